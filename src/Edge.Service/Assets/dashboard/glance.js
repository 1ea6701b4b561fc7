// The overview's two small drawings: a loop's last day, and a trial's blocks. They stretch to any width.
import * as api from './api.js';
import { el } from './dom.js';
import { number } from './words.js';

const [INK, SOFT, LINE] = ['#1f2327', '#51585f', '#8b9197'];

/** A quarter of an hour each, which the journal answers from its roll-ups. */
const POINTS = 96;

/**
 * @typedef {object} Day
 * @property {number[]} x From 0 to 1.
 * @property {api.Value[]} value Each quarter hour's mean.
 * @property {api.Value[]} target
 * @property {number[]} extremes Each quarter hour's lowest and highest reading.
 */

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {Element[]} children
 */
function shape(tag, attributes, ...children) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries({ 'vector-effect': 'non-scaling-stroke', ...attributes })) element.setAttribute(name, `${value}`);
  element.append(...children);
  return element;
}

/**
 * @param {string} label
 * @param {number} height In pixels. The shapes are drawn in a square of 100.
 * @param {Element[]} shapes
 */
const drawing = (label, height, ...shapes) =>
  shape('svg', { role: 'img', 'aria-label': label, width: '100%', height, viewBox: '0 0 100 100', preserveAspectRatio: 'none', display: 'block', overflow: 'visible' }, ...shapes);

/**
 * @param {api.Summary} loop
 * @returns {Promise<Day>}
 */
export async function lastDay(loop) {
  const { column, factor, correction } = loop.trace;
  const trend = await api.trend({ loop: loop.name, column: [column, correction ?? [], loop.setpoint ? 'Target' : []].flat(), hours: 24, points: POINTS });
  const [from, to] = [trend.from, trend.to].map((time) => Date.parse(time) / 1000);
  /** @param {string | null} name */
  const seriesOf = (name) => trend.series.find((series) => series.column === name);
  const added = seriesOf(correction)?.mean ?? [];
  /** @param {'min' | 'mean' | 'max'} figure */
  const values = (figure) => (seriesOf(column)?.[figure] ?? [])
    .map((value, i) => (value === null ? null : factor * Math.max(0, value + (added[i] ?? 0))));
  return {
    x: trend.times.map((time) => (time - from) / (to - from)),
    value: values('mean'),
    target: seriesOf('Target')?.mean ?? [],
    extremes: [...values('min'), ...values('max')].filter((value) => value !== null),
  };
}

/**
 * @param {Day | undefined} day
 * @param {api.Summary} loop
 * @param {boolean} small
 */
export function sparkline(day, loop, small) {
  const values = day?.value.filter((value) => value !== null) ?? [];
  const all = [...values, ...(day?.target.filter((value) => value !== null) ?? [])];
  const [low, high] = [Math.min(...all), Math.max(...all)];

  // Noise of a hundredth must not fill the height.
  const span = Math.max(high - low, 0.2 * Math.abs(high)) || 1;
  /** @param {api.Value[]} line A gap lifts the pen, and a lone value is a dot. */
  const path = (line) => line.map((value, i) => (value === null ? ''
    : `${(line[i - 1] ?? null) === null ? 'M' : 'L'}${(100 * (day?.x[i] ?? 0)).toFixed(1)} ${(50 - (90 * (value - (low + high) / 2)) / span).toFixed(1)}h0`)).join('');

  // The present value is newer than the day's history.
  const read = [...(day?.extremes ?? []), loop.value.value ?? []].flat();
  const words = `Last 24 hours: ${read.length === 0 ? 'no readings yet' : `${number(Math.min(...read))} to ${number(Math.max(...read))}`}`;
  return el('div', { class: 'spark' },
    drawing(words, small ? 24 : 120,
      shape('path', { d: path(day?.target ?? []), fill: 'none', stroke: SOFT, 'stroke-dasharray': '4 3' }),
      shape('path', { d: path(day?.value ?? []), fill: 'none', stroke: INK, 'stroke-width': 1.5, 'stroke-linecap': 'round', 'stroke-linejoin': 'round' })),
    el('div', { class: 'soft more', 'aria-hidden': 'true' }, words));
}

/**
 * Edge's blocks are filled and the plant's are hollow. Those to come are paler, and the present one stands taller.
 * @param {api.Trial} trial
 * @param {number} done How many blocks are over.
 */
export function blockStrip(trial, done) {
  const width = 100 / trial.turns.length;
  /** @param {(block: number, turn: string) => boolean} belongs */
  const blocks = (belongs) => [...trial.turns].map((turn, i) => (!belongs(i, turn) ? ''
    : `M${((i + 0.1) * width).toFixed(3)} ${i + 1 === trial.block ? '0v100' : '20v60'}h${(0.8 * width).toFixed(3)}v${i + 1 === trial.block ? -100 : -60}z`)).join('');
  return drawing(`The schedule: ${done} of ${trial.turns.length} blocks are over.`, 26,
    ...[true, false].flatMap((begun) => ['E', 'P'].map((arm) => shape('path', {
      d: blocks((i, turn) => turn === arm && (i < (trial.block ?? done)) === begun),
      fill: arm === 'P' ? '#fff' : begun ? INK : LINE,
      stroke: begun ? INK : LINE,
    }))));
}
