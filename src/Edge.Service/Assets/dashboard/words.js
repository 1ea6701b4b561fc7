// How numbers, times, probes and states read on every page. The API keeps its own names, and they end here.
import { el, facts, soft } from './dom.js';

/** @import { Priority, Summary, Totals, Value } from './api.js' */

const SHAPES = { High: '■', Medium: '▲', Low: '◆' };

/** @type {Record<string, Priority | undefined>} */
const STATUS_PRIORITY = { Failure: 'High', OutOfSpecification: 'Medium', MaintenanceRequired: 'Low' };

/** @type {Record<string, string | undefined>} */
const PLANT_WORDS = {
  AmmoniumIn: 'Inlet ammonium',
  AmmoniumOut: 'Outlet ammonium',
  NitrateIn: 'Inlet nitrate',
  NitrateOut: 'Outlet nitrate',
  NitriteOut: 'Outlet nitrite',
  NOxIn: 'Inlet NOx',
  NOxOut: 'Outlet NOx',
  NitrateBed: 'Nitrate in the bed',
  NitriteBed: 'Nitrite in the bed',
  SubstrateIn: 'Inlet substrate',
  BiomassIn: 'Inlet biomass',
  WaterFlow: 'Water flow',
  AirFlow: 'Air flow',
  ReturnFlow: 'Return sludge flow',
  RecycleFlow: 'Recycle flow',
};

// After a colon, a name is part of a configuration key, which the reader must find as it is.
const ROLE = new RegExp(`(?<![:\\w])(${Object.keys(PLANT_WORDS).join('|')})\\b`, 'g');
const UTC_STAMP = /\d{4}-\d\d-\d\d \d\d:\d\d(:\d\d)?Z/g;

/** @type {Record<string, string | undefined>} */
const DOUBTS = {
  Held: 'Set aside',
  NotANumber: 'No number',
  Spike: 'Jumped',
  Stale: 'No data',
  Suspect: 'Not believed',
  ToppedOut: 'At the top of its range',
  Drift: 'Drifted',
  Floor: 'May have drifted',
};

/** @type {Priority[]} */
export const PRIORITIES = ['High', 'Medium', 'Low'];

/** @param {Value | undefined} value */
export function number(value) {
  if (value === null || value === undefined) return '–';
  const digits = Math.abs(value) >= 100 ? 0 : Math.abs(value) >= 10 ? 1 : 2;
  return fixed(value, digits);
}

/**
 * @param {number} value
 * @param {number} digits
 */
export const fixed = (value, digits) => value
  .toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits })
  .replace(/^-(?=[0.]*$)/, '')
  .replace('-', '−');

/**
 * @param {Value} value
 * @param {string} unit
 */
export const amount = (value, unit) => el('span', { class: 'amount' }, value === null ? '–' : `${number(value)} ${unit}`);

/**
 * In the browser's zone, as 2026-01-05 08:00:00.
 * @param {string | number | null} time
 */
export const clock = (time) => (time === null ? '–' : new Date(time).toLocaleString('sv'));

/** @param {number} seconds */
export function duration(seconds) {
  const hours = seconds / 3600;
  return hours < 2 ? `${Math.ceil(60 * hours)} min` : hours < 48 ? `${Math.floor(hours)} h` : `${Math.floor(hours / 24)} days`;
}

/**
 * "OxygenUptake" becomes "Oxygen uptake".
 * @param {string} name
 */
export const phrase = (name) => name.replace(/(?<=[a-z])[A-Z](?![A-Z])/g, (letter) => ` ${letter.toLowerCase()}`);

/**
 * An input or an estimate: "AmmoniumOut" becomes "Outlet ammonium".
 * @param {string} name
 */
export const named = (name) => PLANT_WORDS[name] ?? phrase(name);

/** @param {{ role: string, zone: string }} input */
export const inputName = ({ role, zone }) => (zone ? `${named(role)}, ${zone}` : named(role));

/** @param {string} text */
export const uncapitalised = (text) => text.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());

/**
 * A sentence of the service's, with the plant's words for its probes, and its times in the browser's zone.
 * @param {string} text
 */
export const plain = (text) => text
  .replace(ROLE, (role, _, at) => (/(^|[.:] )$/.test(text.slice(0, at)) ? named(role) : uncapitalised(named(role))))
  .replace(UTC_STAMP, (stamp) => clock(stamp.replace(' ', 'T')));

/**
 * What is amiss with a probe, from its quality or the kind of its alarm.
 * @param {string} doubt
 */
export const doubtWords = (doubt) => DOUBTS[doubt] ?? phrase(doubt);

/**
 * @param {string} text
 * @param {Priority | '' | undefined} [priority]
 */
export const badge = (text, priority) => priority
  ? el('span', { class: `badge ${priority.toLowerCase()}` }, el('span', { 'aria-hidden': 'true' }, `${SHAPES[priority]} `), text)
  : el('span', { class: 'badge' }, text);

/**
 * Whether the PLC controls a loop that is meant to be Edge's. That may be an operator's choice, so it is no alarm, but it is not normal.
 * @param {Summary} loop
 */
export const isWithheld = ({ glance }) => glance.edgeShouldControl && glance.controller !== 'Edge';

/**
 * The worst of a loop's status and its alarms.
 * @param {Summary} loop
 */
export const urgency = (loop) => PRIORITIES.find((priority) => (priority === 'High' && !loop.live)
  || (priority === 'Low' && isWithheld(loop))
  || STATUS_PRIORITY[loop.status ?? ''] === priority
  || loop.alarms.some((alarm) => alarm.priority === priority));

/** @param {string} name */
export const loopAddress = (name) => `#/loop/${encodeURIComponent(name)}`;

/** @param {Totals} answer */
export const totalFacts = ({ totals }) => (totals.length === 0 ? soft('No air or methanol flow is measured.') : facts(
  totals.map((total) => [`${total.name}, in ${total.coveredHours.toFixed(1)} recorded hours`, amount(total.value, total.unit)])));
