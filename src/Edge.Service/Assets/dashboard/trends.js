import * as api from './api.js';
import { el } from './dom.js';
import { Plot } from './plot.js';
import { named } from './words.js';

/** @import { Line } from './plot.js' */

const POINTS = 500;

/** @param {string} time */
export const seconds = (time) => Date.parse(time) / 1000;

/**
 * Draws each thinned bucket through both its lowest and its highest value, so that no peak is lost.
 * @param {api.Trend} trend
 * @param {api.ChartLine} line
 * @returns {Line}
 */
export function toLine(trend, line) {
  const { min, max } = /** @type {api.Trend['series'][0]} */ (trend.series.find((series) => series.column === line.column));
  const added = trend.series.find((series) => series.column === line.plus)?.min ?? [];

  // A correction takes no reading below zero.
  const lowest = line.plus ? 0 : -Infinity;
  /** @type {Line} */
  const drawn = { label: line.label, style: line.style, x: [], y: [] };
  trend.times.forEach((time, i) => {
    if (time + line.aheadSeconds > seconds(trend.to)) return;
    const falling = (max[i] ?? 0) < (max[i - 1] ?? -Infinity);
    (min[i] === max[i] ? [min[i]] : falling ? [max[i], min[i]] : [min[i], max[i]]).forEach((value, second) => {
      drawn.x.push(time + line.aheadSeconds + second / 2000);
      drawn.y.push(value === null ? null : Math.max(lowest, value + (added[i] ?? 0)) * line.factor);
    });
  });
  return drawn;
}

/**
 * Carries the past's lines on through a plan or a forecast.
 * @param {Line[]} lines
 * @param {api.Outlook} ahead
 * @param {number} now
 */
function carryOn(lines, ahead, now) {
  for (const { label, style, y } of ahead.lines) {
    if (!lines.some((line) => line.label === label)) lines.push({ label, style, x: [], y: [] });
    const line = /** @type {Line} */ (lines.find((one) => one.label === label));
    line.x.push(...ahead.hours.map((hours) => now + 1 + 3600 * hours));
    line.y.push(...y);
  }
}

/**
 * @param {api.Summary} loop
 * @param {api.Outlook} ahead
 */
const aheadWords = (loop, ahead) => (!ahead.isPlan ? 'Forecast' : loop.glance.controller === 'Edge' ? 'Plan' : 'Plan, not applied');

/** @param {api.Chart} chart */
const titleOf = ({ title, unit }) => (unit ? `${named(title)}, ${unit}` : named(title));

/**
 * @param {string} loop
 * @param {api.Chart[]} charts
 * @param {api.Parameters} range
 */
function readTrend(loop, charts, range) {
  const columns = charts.flatMap((chart) => chart.lines).flatMap((line) => [line.column, line.plus ?? line.column]);
  return api.trend({ loop, ...range, points: POINTS, column: [...new Set(columns)] });
}

/** A loop's standing trends. Past and plan share their time axis. */
export class Trends {
  element = el('div', { class: 'stack' });
  /** @type {Plot[]} */
  #plots = [];

  /**
   * @param {api.Detail} loop
   * @param {api.Parameters} range
   */
  async read({ charts, summary }, range) {
    const trend = await readTrend(summary.name, charts, range);
    const [from, to] = [seconds(trend.from), seconds(trend.to)];
    const outlooks = charts.map((chart) => (range.to === undefined && chart.ahead?.lines[0].y.some((y) => y !== null) ? chart.ahead : null));

    // The future takes at most half of the width.
    const furthest = Math.max(0, ...outlooks.flatMap((ahead) => ahead?.hours ?? []));
    /** @type {[number, number]} */
    const span = [from, to + Math.min(3600 * furthest, to - from)];
    this.#plots.splice(charts.length).forEach((plot) => plot.close());
    charts.forEach((chart, i) => {
      const [lines, ahead] = [chart.lines.map((line) => toLine(trend, line)), outlooks[i]];
      const peak = i === 0 ? summary.glance.outlet?.peakLimit : null;
      if (peak) lines.push({ label: 'Peak limit', style: 'other', x: span, y: [peak, peak] });
      if (ahead) carryOn(lines, ahead, to);
      if (!this.#plots[i]) this.element.append((this.#plots[i] = new Plot()).element);
      const future = ahead ? { from: to, label: aheadWords(summary, ahead) } : undefined;
      this.#plots[i].draw(titleOf(chart), lines, { span, future, height: 240, note: range.to === undefined ? chart.note : '' });
    });
  }

  close() {
    this.#plots.forEach((plot) => plot.close());
  }
}

/**
 * The trend of any column that the user picks.
 * @type {import('./panels.js').PanelKind}
 */
export const columnPanel = {
  suits: () => true,
  place: 'specialist',
  create() {
    const choice = el('select');
    const plot = new Plot(el('label', {}, 'Column ', choice));
    /** @type {import('./panels.js').Panel['read'] & {}} */
    const read = async (loop, range) => {
      if (choice.length === 0) choice.append(...loop.columns.map((column) => el('option', {}, column.name)));

      // The next refresh tries again, and tells of a failure.
      choice.onchange = () => read(loop, range).catch(() => {});
      const { name, unit } = loop.columns[choice.selectedIndex];
      const chart = { title: name, unit, lines: [{ column: name, label: name, style: 'measured', factor: 1, aheadSeconds: 0 }] };
      const trend = await readTrend(loop.summary.name, [chart], range);
      plot.draw(unit ? `${name}, ${unit}` : name, [toLine(trend, chart.lines[0])], { span: [seconds(trend.from), seconds(trend.to)] });
    };
    return { element: plot.element, read, close: () => plot.close() };
  },
};
