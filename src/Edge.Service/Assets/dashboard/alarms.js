// The tables of standing alarms and of past events.
import { el, soft, table } from './dom.js';
import { badge, clock, loopAddress, plain } from './words.js';

/** @import { Alarm, PastEvent } from './api.js' */

/** @type {Record<string, string | undefined>} */
const STATES = {
  Shadow: 'PLC in control',
  Advisory: 'PLC in control',
  Tracking: 'PLC in control',
  Controlling: 'Edge in control',
  Holding: 'Paused',
  Degraded: 'Needs attention',
  FallenBack: 'Edge has stood down',
  OutOfService: 'Out of service',
};

/** @param {string | null} name */
const source = (name) => (name === null ? 'Service' : el('a', { href: loopAddress(name) }, name));

/** @param {string | null} time */
const stamp = (time) => el('time', {}, clock(time));

/** @param {Alarm[]} alarms */
export const alarmTable = (alarms) => (alarms.length === 0 ? soft('No alarm stands.') : table(
  ['Priority', 'Since', 'Where', 'Cause', 'What to do'],
  alarms.map((alarm) => [badge(alarm.priority, alarm.priority), stamp(alarm.since), source(alarm.loop), plain(alarm.cause), plain(alarm.action)])));

/** @param {PastEvent} event */
const kindOf = ({ kind, code, priority }) => (kind === 'Alarm' ? badge(`${priority} alarm`) : code === 'sample' ? 'Sample' : kind);

/** @param {PastEvent} event */
const told = ({ kind, code, message }) => plain(kind === 'State' ? message.replace(`${code}:`, `${STATES[code] ?? code}.`) : message);

/**
 * Past alarms stay grey: colour is for what is abnormal now.
 * @param {PastEvent[]} events
 */
export const eventTable = (events) => (events.length === 0 ? soft('Nothing of this kind happened in this time.') : table(
  ['Time', 'Kind', 'Where', 'What happened'],
  events.map((event) => [stamp(event.time), kindOf(event), source(event.loop), told(event)])));
