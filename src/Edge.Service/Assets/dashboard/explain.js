// The panels that say why a loop does what it does.
import { el, facts, panel, soft, table } from './dom.js';
import { againstTarget, controlBadge, doubtLines, reading, reason } from './standing.js';
import { amount, badge, clock, doubtWords, duration, fixed, inputName, named, number, plain } from './words.js';

/** @import { Detail, Input, Output, Parts, Priority } from './api.js' */
/** @typedef {[string, import('./dom.js').Child]} Fact */

/** @type {Record<string, string>} */
const PARTS = {
  Feedforward: 'From the load',
  Feedback: 'From the outlet',
  Plan: 'From the plan',
  Turn: 'From the present turn',
  Dither: 'Test signal (dither)',
  Handover: 'Fading from the last change',
  Cap: 'Ceiling or floor',
  Held: 'Frozen for the wash',
  Guard: 'Added by the guard',
};

/** @type {Record<string, string | undefined>} */
const LIMITS = { Min: 'Held at the minimum', Max: 'Held at the maximum', Rate: 'Held to the rate of change', Applied: 'Held near the PLC' };

/** These are listed even at zero. */
const MAIN_PARTS = ['Feedforward', 'Feedback', 'Plan', 'Turn', 'Held'];

/** @param {Detail} loop */
export function heading({ summary, samplePeriodSeconds }) {
  return [
    el('div', { class: 'row' }, controlBadge(summary), el('span', {}, reason(summary) || plain(summary.reason))),
    soft(`${summary.type} loop on PLC ${summary.plc}, every ${samplePeriodSeconds} s. In this state since ${clock(summary.since)}.`),
  ];
}

/** @param {Detail} loop */
export function outletPanel({ summary }) {
  const { dailyLimit = null, peakLimit = null } = summary.glance.outlet ?? {};
  const limits = [dailyLimit !== null && `${number(dailyLimit)} over a day`, peakLimit !== null && `${number(peakLimit)} at any moment`];
  return panel(named(summary.value.name), reading(summary), againstTarget(summary),
    limits.some(Boolean) && soft(`Limits: ${limits.filter(Boolean).join(', and ')}.`), ...doubtLines(summary));
}

/**
 * All are shown to one number of digits, and what is shown adds up as well: the largest part takes up the rounding.
 * @param {Parts} parts
 * @param {Output} output
 * @param {Record<string, string | undefined>} words
 * @returns {Fact[]}
 */
function sum(parts, { setpoint, unit, limit }, words) {
  const sizes = parts.sum.map(({ value }) => Math.abs(value));
  const largest = Math.max(...sizes);
  const digits = largest >= 1000 ? 0 : largest >= 100 ? 1 : 2;
  /** @param {number} value In units of the last digit. */
  const shown = (value) => `${fixed(value / 10 ** digits, digits)} ${unit}`;
  const total = Math.round((setpoint ?? 0) * 10 ** digits);
  const rounded = parts.sum.map(({ value }) => Math.round(value * 10 ** digits));
  rounded[sizes.indexOf(largest)] += total - rounded.reduce((a, b) => a + b, 0);

  /** @type {Fact[]} */
  const rows = parts.sum.flatMap(({ part }, i) => (rounded[i] === 0 && !MAIN_PARTS.includes(part) ? []
    : [[words[part] ?? LIMITS[limit] ?? 'Limits', el('span', { class: 'amount part' }, shown(rounded[i]))]]));
  return [...rows, [parts.written ? 'Written to the PLC' : 'Proposed, not written', el('strong', { class: 'amount total' }, shown(total))]];
}

/** @param {Detail} loop */
export function setpointPanel({ parts, outputs, estimates, summary }) {
  const [main, ...zones] = outputs;
  if (!main) return null;
  if (!parts || main.setpoint === null) {
    return panel('Last setpoint', soft('Edge has no setpoint now.'), facts([['Applied by the PLC', amount(main.applied, main.unit)]]));
  }

  const planning = estimates.find((estimate) => estimate.name === 'Planning');
  /** @type {Fact[]} */
  const further = [
    [parts.written ? 'Applied before it' : 'Applied by the PLC', amount(main.applied, main.unit)],
    ...zones.map((zone) => /** @type {Fact} */ ([`Setpoint of ${zone.zone}`, amount(zone.setpoint, zone.unit)])),
  ];
  if (planning) further.unshift(['Chosen by', main.limit === 'Guard' ? 'The guard' : planning.value ? 'The plan' : 'The cascade']);
  const words = summary.state === 'Tracking' ? { ...PARTS, Handover: 'To match the PLC' } : PARTS;
  return panel(zones.length > 0 ? 'Last setpoint of the main tank' : 'Last setpoint',
    el('div', { class: 'sum' }, facts(sum(parts, main, words))), facts(further));
}

/** @param {Input} input */
function health({ quality, doubt, use, fallbackLeftSeconds }) {
  if (doubt === null && quality !== 'Stale') return quality === 'Held' ? doubtWords(quality) : 'Good';
  const isUnusable = !['Good', 'Held', 'Suspect', 'ToppedOut'].includes(quality);
  const isSpent = isUnusable && (fallbackLeftSeconds <= 0 || quality === 'Stale');
  /** @type {Priority} */
  const priority = doubt === 'Floor' || (isUnusable && use === 'Auxiliary') ? 'Low' : isSpent ? 'High' : 'Medium';
  const left = isUnusable && priority === 'Medium' && ` ${duration(fallbackLeftSeconds)} left`;
  return el('span', {}, badge(doubtWords(doubt ?? quality), priority), left);
}

/**
 * @param {string} loop
 * @param {Input} input
 */
function probeRow(loop, input) {
  const name = input.sampled ? el('a', { href: `#/probe/${encodeURIComponent(loop)}/${input.role}` }, inputName(input)) : inputName(input);
  const corrected = Math.abs(input.correction) >= 0.005 && ` then corrected by ${number(input.correction)}`;
  return [name, el('span', input.quality === 'Good' ? {} : { class: 'unused' }, amount(input.value, input.unit), corrected), health(input)];
}

/** @param {Detail} loop */
export const probePanel = ({ inputs, summary }) =>
  panel('Probes', table(['Input', 'Reading', 'Health'], inputs.map((input) => probeRow(summary.name, input))));

/**
 * Forecasts are left to their trend.
 * @param {Detail} loop
 */
export const estimatePanel = ({ estimates }) => estimates.length > 0 && panel('Estimates, not measurements', table(
  ['Name', 'Value', 'Meaning'],
  estimates.filter(({ aheadSeconds }) => aheadSeconds === 0).map(({ name, value, unit, meaning }) => [name, amount(value, unit), meaning]),
  true));
