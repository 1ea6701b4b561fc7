// A tank that is aerated in turns: why its air is on or off, and its phases behind ammonium and nitrate.
import * as api from './api.js';
import { el, facts, panel, show, soft } from './dom.js';
import { Plot } from './plot.js';
import { seconds, toLine } from './trends.js';
import { amount, named } from './words.js';

/** @import { PanelKind } from './panels.js' */

const POINTS = 600;
const NITRATES = ['NitrateOut', 'NOxOut'];
const BANDS = 'The air ran in the shaded stretches.';

/**
 * By PhaseReason: why Edge wants the air off, and why it wants it on.
 * @type {[string, string][]}
 */
const REASONS = [
  ['Ammonium has not risen to the upper threshold yet.', 'Ammonium has not fallen to the lower threshold yet.'],
  ['', 'Ammonium is above the upper threshold.'],
  ['Ammonium is below the lower threshold.', ''],
  ['The rest has not had its least time yet.', 'The run has not had its least time yet.'],
  ['The run has had its longest time.', 'The rest has had its longest time.'],
  ['The blower gives more oxygen than is needed, so runs end early.', ''],
  ['There is no ammonium to go by, so the learned day runs as a timer.', 'There is no ammonium to go by, so the learned day runs as a timer.'],
  ['An instrument is in doubt, so the air runs by a generous timer.', 'The guard wants more air: an instrument is in doubt, or the outlet is high.'],
];

/** @param {api.Detail} loop */
const suits = ({ estimates }) => estimates.some((estimate) => estimate.name === 'PhaseReason');

/** @param {api.Detail} loop */
function phase({ estimates, outputs: [output], summary }) {
  /** @param {string} name */
  const value = (name) => estimates.find((estimate) => estimate.name === name)?.value ?? null;
  const [on, reason] = [value('AirOn'), value('PhaseReason')];
  if (on === null || reason === null || output.setpoint === null) return panel('The air', soft('Edge does not follow the phases now.'));

  const wanted = output.setpoint > 0;
  const word = wanted ? 'on' : 'off';
  const opening = summary.glance.controller !== 'Edge' ? `The PLC decides. Edge would have it ${word}. `
    : wanted !== on > 0 ? `Edge asks to switch it ${word}. ` : '';
  return panel('The air',
    el('p', {}, el('strong', {}, `${on ? 'On' : 'Off'} for ${Math.round(value('PhaseMinutes') ?? 0)} min`)),
    el('p', {}, opening, REASONS[reason]?.[wanted ? 1 : 0]),
    facts([
      ['Starts above', amount(value('OnAbove'), 'mg N/L')],
      ['Stops below', amount(value('OffBelow'), 'mg N/L')],
      ['Starts in 24 hours', `${value('StartsPerDay') ?? '–'}`],
    ]));
}

/**
 * A record tells of the time since the one before. Over a long range a point holds many, and its shade is their share of air.
 * @param {api.Trend} trend
 * @returns {import('./plot.js').Band[]}
 */
function runs({ times, series }) {
  const shares = series.find(({ column }) => column === 'AirOn')?.mean ?? [];
  return shares.flatMap((share, i) => (share && i > 0 && shares[i - 1] !== null ? [{ from: times[i - 1], to: times[i], share }] : []));
}

/** @type {PanelKind} */
export const phasePanel = {
  suits,
  place: 'side',
  create() {
    const element = el('div', { class: 'stack' });
    return { element, show: (loop) => show(element, phase(loop)), blank: () => show(element) };
  },
};

/** @type {PanelKind} */
export const turnsPanel = {
  suits,
  place: 'lead',
  create() {
    const plots = [new Plot(), new Plot()];
    const element = el('div', { class: 'stack' }, plots[0].element);
    return {
      element,
      async read({ summary: { name, trace }, inputs }, range) {
        const nitrate = inputs.find(({ role }) => NITRATES.includes(role));
        const column = [trace.column, trace.correction ?? [], 'OnAbove', 'OffBelow', 'AirOn', nitrate?.role ?? []].flat();
        const trend = await api.trend({ loop: name, ...range, points: POINTS, column });
        /** @type {(column: string, label: string, style: string, more?: Partial<api.ChartLine>) => import('./plot.js').Line} */
        const line = (column, label, style, more) => toLine(trend, { column, label, style, factor: 1, aheadSeconds: 0, ...more });
        /** @type {[number, number]} */
        const span = [seconds(trend.from), seconds(trend.to)];
        const axis = { span, bands: runs(trend), fromZero: true, note: BANDS };
        plots[0].draw('Ammonium and its thresholds, mg N/L', [
          line(trace.column, 'Ammonium', 'measured', { factor: trace.factor, plus: trace.correction }),
          line('OnAbove', 'Air starts above', 'estimate'),
          line('OffBelow', 'Air stops below', 'forecast'),
        ], { ...axis, height: 240 });
        if (!nitrate) return;
        if (!plots[1].element.isConnected) element.append(plots[1].element);
        plots[1].draw(`${named(nitrate.role)}, ${nitrate.unit}`, [line(nitrate.role, 'Measured', 'measured')], axis);
      },
      close: () => plots.forEach((plot) => plot.close()),
    };
  },
};
