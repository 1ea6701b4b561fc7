// What an operator asks of a loop first: who controls, where the outlet stands, and whether a probe is in doubt.
import { el } from './dom.js';
import { PRIORITIES, badge, doubtWords, inputName, isWithheld, number, plain, uncapitalised, urgency } from './words.js';

/** @import { Summary, Value } from './api.js' */

/** A mean within this share of its target is on it, as in the reports. */
const TOLERANCE = 0.1;

/** @param {Summary} loop */
function controlWords({ glance, state }) {
  if (state === null) return 'Starting';
  if (glance.controller === 'Unknown') return glance.edgeShouldControl ? 'Edge not in control' : 'No data';
  if (state === 'OutOfService') return 'Out of service';
  if (glance.controller === 'NoSetpoint') return state === 'FallenBack' ? 'No estimates' : 'Estimates only';
  return glance.controller === 'Edge' ? 'Edge in control' : 'PLC in control';
}

/**
 * It has a colour only where Edge should be at work and is not.
 * @param {Summary} loop
 */
export function controlBadge(loop) {
  const failed = !loop.live || loop.state === 'FallenBack';
  return el('strong', { class: 'control' }, badge(controlWords(loop), failed ? 'High' : isWithheld(loop) ? 'Low' : undefined));
}

/** @param {Summary} loop */
export function alarmBadge({ alarms }) {
  const worst = PRIORITIES.flatMap((priority) => alarms.filter((alarm) => alarm.priority === priority))[0];
  return worst && badge(alarms.length === 1 ? 'Alarm' : `${alarms.length} alarms`, worst.priority);
}

/**
 * Why the loop is as it is; nothing where that would only say that all is well.
 * @param {Summary} loop
 */
export function reason(loop) {
  const isWell = loop.live && loop.status === 'Normal' && (loop.state === 'Controlling' || loop.state === 'Estimating');
  return isWell ? plain(loop.alarms[0]?.cause ?? '') : plain(loop.reason);
}

/**
 * The present value. A reading that Edge does not use is never shown large.
 * @param {Summary} loop
 */
export function reading(loop) {
  const { value, glance: { outlet } } = loop;
  const words = value.value === null ? '' : `${number(value.value)} ${value.unit}`;
  if (outlet && loop.live && outlet.quality !== 'Good') {
    const why = outlet.quality === 'Held' ? 'No reading now' : doubtWords(outlet.quality);
    return el('div', {}, el('span', { class: 'number' }, '–'), ' ', el('strong', {}, why),
      words && outlet.quality !== 'Held' && el('span', { class: 'soft more' }, `, at ${words}`));
  }

  const correction = Math.abs(outlet?.correction ?? 0) >= 0.005 && `, corrected by ${number(outlet?.correction)}`;
  return el('div', {}, el('span', { class: 'number' }, number(value.value)), ` ${value.unit}`,
    el('span', { class: 'soft more' }, ' now', correction));
}

/**
 * @param {Value} mean
 * @param {number} target
 */
function verdict(mean, target) {
  if (mean === null) return null;
  const off = mean / target - 1;
  if (Math.abs(off) <= TOLERANCE) return 'On target';
  return off > 0 ? el('strong', {}, '↑ Above target') : '↓ Below target';
}

/**
 * An alarm about the outlet outranks any mean.
 * @param {Summary} loop
 */
function outletAlarm({ alarms }) {
  const alarm = ['limit-exceeded', 'outlet-high'].flatMap((code) => alarms.filter((one) => one.code === code))[0];
  return alarm && badge(alarm.code === 'outlet-high' ? 'Outlet high' : 'Above the limit', alarm.priority);
}

/**
 * The target beside the mean that it is for, since a single reading swings through the day.
 * @param {Summary} loop
 */
export function againstTarget(loop) {
  const { target, glance: { outlet, doubts }, value } = loop;
  if (target === null) return null;
  if (!outlet) return el('div', {}, `Target ${number(target)}`);
  const isDoubted = doubts.some((doubt) => doubt.role === value.name);
  const judged = outletAlarm(loop) ?? (isDoubted || loop.state === 'OutOfService' ? null : verdict(outlet.mean, target));

  // In a trial, a plan keeps its mean over its own blocks.
  const over = outlet.meanDays === 1 ? '24-hour' : loop.trial?.block ? "Edge's own" : `${outlet.meanDays}-day`;
  return el('div', { class: 'target' },
    el('span', { class: 'amount' }, `${over} mean ${number(outlet.mean)}`), ', ',
    el('span', { class: 'amount' }, `target ${number(target)}`),
    judged && el('div', {}, judged));
}

/** @param {Summary} loop */
export const doubtLines = (loop) => loop.glance.doubts.map(({ doubt, ...input }) => el('div', { class: 'doubt' },
  badge('Probe in doubt', urgency(loop) === 'High' ? 'High' : doubt === 'Floor' ? 'Low' : 'Medium'),
  ` ${inputName(input)}`, el('span', { class: 'more' }, `: ${uncapitalised(doubtWords(doubt))}`)));

/**
 * The sentence at the top of the overview.
 * @param {Summary[]} loops
 */
export function headline(loops) {
  const controlling = loops.filter((loop) => loop.setpoint);
  const edges = controlling.filter((loop) => loop.glance.controller === 'Edge').length;
  const doubted = loops.filter((loop) => loop.glance.doubts.length > 0).length;
  /** @param {number} count */
  const many = (count) => `${count} ${count === 1 ? 'loop' : 'loops'}`;
  const control = `Edge controls ${edges} of ${many(controlling.length)}`;
  return [
    controlling.length > 0 && (loops.some(isWithheld) ? badge(control, 'Low') : el('span', {}, control)),
    doubted > 0 && badge(`A probe in doubt on ${many(doubted)}`, 'Medium'),
  ];
}
