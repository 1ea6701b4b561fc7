// One probe against its grab samples.
import { alarmTable } from './alarms.js';
import * as api from './api.js';
import { el, facts, panel, show, soft, table, throttled } from './dom.js';
import { Plot } from './plot.js';
import { RangePicker } from './range.js';
import { seconds, toLine } from './trends.js';
import { amount, badge, clock, doubtWords, loopAddress, named, number } from './words.js';

/**
 * @typedef {{ time: string, value: api.Value, qualifier: 'None' | 'Below' | 'Above', reading: api.Value, counts: boolean, remark: string }} Sample
 * @typedef {{ time: string, error: number, deviation: number }} ErrorPoint
 * @typedef {{ time: string, role: string, unit: string, reading: api.Value, correction: number, tolerance: number, maxCorrection: number, drifted: boolean,
 *   nextSample: string | null, errors: ErrorPoint[], samples: Sample[], column: string, correctionColumn: string | null }} Probe
 */

const SIGNS = { None: '', Below: '<', Above: '>' };

/**
 * @template {{ time: string }} Point
 * @param {string} label
 * @param {string} style
 * @param {Point[]} points
 * @param {(point: Point) => api.Value} y
 * @returns {import('./plot.js').Line}
 */
const line = (label, style, points, y) => ({ label, style, x: points.map((point) => seconds(point.time)), y: points.map(y) });

/**
 * @param {Probe} probe
 * @param {api.Input} input
 */
function standing({ time, unit, correction, tolerance, maxCorrection, drifted, nextSample, errors, samples }, { value: reading, quality }) {
  const now = errors.at(-1);
  const isFading = !now && Math.abs(correction) >= 0.005;
  const used = quality === 'Good' && reading !== null ? amount(Math.max(0, reading + correction), unit) : `Nothing: ${doubtWords(quality).toLowerCase()}`;
  const noError = samples.length > 0 ? 'No sample counts' : 'No sample yet';
  return panel('Now', facts([
    ['Raw reading', amount(reading, unit)],
    ['Correction', maxCorrection > 0 ? el('span', {}, amount(correction, unit), isFading && ', fading to zero') : 'None: only watching'],
    ['Used for control', el('strong', {}, used)],
    ['Estimated error', now ? el('span', {}, drifted && badge('Drifted', 'Medium'), ` ${number(now.error)} ± `, amount(2 * now.deviation, unit)) : noError],
    ['Tolerance', amount(tolerance, unit)],
    ['Largest correction', amount(maxCorrection, unit)],
    ['Next sample', nextSample === null || seconds(nextSample) <= seconds(time) ? el('strong', {}, 'Due now') : clock(nextSample)],
  ]));
}

/** @param {Probe} probe */
const sampleTable = ({ samples, unit }) => (samples.length === 0 ? soft('None yet. Give each result to edge sample, or type it into the tags of the input\'s Lab section.') : table(
  ['Time', `Result, ${unit}`, 'Probe read', 'What came of it'],
  [...samples].reverse().map((sample) => [el('time', {}, clock(sample.time)), SIGNS[sample.qualifier] + number(sample.value), number(sample.reading), sample.remark])));

/**
 * @param {string} loop
 * @param {string} input
 * @returns {import('./app.js').Page}
 */
export function probePage(loop, input) {
  const [alarms, trouble] = [0, 1].map(() => el('div', { class: 'stack' }));
  const state = el('div', { class: 'stack side' });
  const samples = el('div');
  const [levels, errors] = [new Plot(), new Plot()];
  const range = new RangePicker(720, () => readHistory(0));
  /** @type {Probe | undefined} */
  let latest;

  const readHistory = throttled(async () => {
    if (!latest) return;
    const probe = latest;
    const asked = { loop, ...range.parameters, points: 600, column: [probe.column, probe.correctionColumn ?? []].flat() };
    let trend = await api.trend(asked);
    // A journal that is younger than the range gets all the points to itself.
    if (trend.times[0] > (seconds(trend.from) + seconds(trend.to)) / 2) trend = await api.trend({ ...asked, from: new Date(trend.times[0] * 1000).toISOString() });
    /** @type {[number, number]} */
    const span = [seconds(trend.from), seconds(trend.to)];
    const column = (/** @type {string} */ name, /** @type {string} */ label, /** @type {string} */ style) => toLine(trend, { column: name, label, style, factor: 1, aheadSeconds: 0 });
    const compared = probe.samples.filter((sample) => sample.value !== null && sample.reading !== null);
    const marks = (/** @type {(sample: Sample) => api.Value} */ y) => [
      line('● Sample', 'sample', compared.filter((sample) => sample.counts), y),
      { ...line('○ Set aside', 'aside', compared.filter((sample) => !sample.counts), y), scales: false },
    ];
    const note = compared.some((sample) => !sample.counts) ? 'A sample that is set aside may lie off the plot. The table has them all.' : '';
    levels.draw(`Samples against readings, ${probe.unit}`, [column(probe.column, 'Raw reading', 'target'), ...marks((sample) => sample.value)], { span, note });
    errors.draw(`Error of the probe, ${probe.unit}`, [
      ...(probe.correctionColumn && probe.maxCorrection > 0 ? [toLine(trend, { column: probe.correctionColumn, label: 'Taken off by Edge', style: 'applied', factor: -1, aheadSeconds: 0 })] : []),
      line('Estimated', 'measured', probe.errors, (point) => point.error),
      line('Band, top', 'forecast', probe.errors, (point) => point.error + 2 * point.deviation),
      line('Band, bottom', 'forecast', probe.errors, (point) => point.error - 2 * point.deviation),
      ...marks((sample) => (sample.reading ?? 0) - (sample.value ?? 0)),
    ], { span, note: 'The reading less the truth, at the probe\'s usual level. The band is two standard deviations.' });
  }, trouble);

  return {
    title: `${named(input)} of ${loop}`,
    element: el('div', { class: 'stack' }, el('h1', {}, `${named(input)} of `, el('a', { href: loopAddress(loop) }, loop)), alarms, range.element, trouble,
      el('div', { class: 'split' }, el('div', { class: 'stack' }, levels.element, errors.element), state), panel('Samples and recalibrations', samples)),
    async refresh(now) {
      const known = now.loops.some((one) => one.name === loop) && (await api.detail(loop)).inputs.find((one) => one.role === input && one.sampled);
      if (!known) return show(state, soft('There is no such probe.'));
      const probe = latest = await api.probe(loop, input);
      const own = now.alarms.filter((alarm) => alarm.loop === loop && alarm.code.endsWith(`-${input.toLowerCase()}`));
      show(alarms, own.length > 0 && panel('Alarms', alarmTable(own)));
      show(state, standing(probe, known));
      show(samples, sampleTable(probe));
      readHistory(now.demo ? 500 : 10000);
    },
    blank() {
      show(alarms);
      show(state, soft('The state is not known.'));
    },
    close() {
      [levels, errors].forEach((plot) => plot.close());
    },
  };
}
