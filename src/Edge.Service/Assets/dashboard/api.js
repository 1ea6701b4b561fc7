// The JSON API, as docs/dashboard.md describes it. A number that is not known is null.

/**
 * @typedef {number | null} Value
 * @typedef {'Low' | 'Medium' | 'High'} Priority
 * @typedef {{ name: string, value: Value, unit: string }} Amount
 * @typedef {{ loop: string | null, code: string, priority: Priority, cause: string, action: string, since: string | null }} Alarm
 * @typedef {{ name: string, link: 'Up' | 'Lost' | 'Stopped', problem: string | null, missedCycles: number }} Plc
 * @typedef {{ start: string, end: string, blockSeconds: number, turns: string, block: number | null, nextChange: string | null }} Trial
 * @typedef {{ quality: string, correction: number, mean: Value, meanDays: number, dailyLimit: Value, peakLimit: Value }} Outlet
 * @typedef {{ controller: 'Edge' | 'Plc' | 'NoSetpoint' | 'Unknown', edgeShouldControl: boolean, outlet: Outlet | null,
 *   doubts: { role: string, zone: string, doubt: string }[] }} Glance
 * @typedef {{ name: string, type: string, plc: string, mode: string, live: boolean, state: string | null, status: string | null,
 *   reason: string, since: string | null, value: Amount, target: Value, setpoint: Amount | null, alarms: Alarm[],
 *   trial: Trial | null, trace: { column: string, factor: number, correction: string | null }, glance: Glance }} Summary
 * @typedef {{ time: string, demo: boolean, plcs: Plc[], loops: Summary[], alarms: Alarm[], influxBacklog: Value }} Overview
 * @typedef {{ column: string, label: string, style: string, factor: number, aheadSeconds: number, plus?: string | null }} ChartLine
 * @typedef {{ isPlan: boolean, hours: number[], lines: { label: string, style: string, y: Value[] }[] }} Outlook
 * @typedef {{ title: string, unit: string, lines: ChartLine[], ahead?: Outlook | null, note?: string }} Chart
 * @typedef {{ title: string, xLabel: string, x: number[], lines: { name: string, unit: string, y: Value[] }[], note: string,
 *   isAhead: boolean }} Curve
 * @typedef {{ zone: string, unit: string, setpoint: Value, applied: Value, limit: string, min: number, max: Value }} Output
 * @typedef {{ role: string, zone: string, value: Value, unit: string, quality: string, use: string, fallbackLeftSeconds: number, sampled: boolean,
 *   correction: number, doubt: string | null }} Input
 * @typedef {Amount & { meaning: string, aheadSeconds: number }} Estimate
 * @typedef {{ feedforward: Value, feedback: Value, requested: Value, written: boolean, modelVersion: number,
 *   sum: { part: string, value: number }[] }} Parts
 * @typedef {{ summary: Summary, samplePeriodSeconds: number, cycles: number, missedCycles: number, parts: Parts | null, outputs: Output[],
 *   inputs: Input[], estimates: Estimate[], curves: Curve[], charts: Chart[], columns: { name: string, unit: string }[] }} Detail
 * @typedef {{ from: string, to: string, times: number[], series: { column: string, min: Value[], max: Value[], mean: Value[] }[] }} Trend
 * @typedef {{ time: string, loop: string | null, kind: string, priority: Priority | '', code: string, message: string }} PastEvent
 * @typedef {{ totals: (Amount & { coveredHours: number })[] }} Totals
 * @typedef {{ monthBegan: string, mean: Value, coveredHours: number, times: number[], capacity: Value[] }} Lane
 * @typedef {{ id: number, title: string, active: boolean }} Fault
 * @typedef {Record<string, string | number | string[] | undefined>} Parameters
 */

/** Live values must come within this time, or the page says that it has lost the service. */
const LIVE_MS = 4000;
const HISTORY_MS = 30000;

/**
 * @param {string} route
 * @param {Parameters} [parameters]
 */
export function address(route, parameters = {}) {
  const pairs = Object.entries(parameters).flatMap(([name, value]) => [value ?? []].flat().map((one) => [name, String(one)]));
  return `api/${route}?${new URLSearchParams(pairs)}`;
}

/**
 * The address of a file to download. It is named by the browser's clock, as all times on the page are.
 * @param {string} route
 * @param {Parameters} parameters
 */
export const download = (route, parameters) => address(route, { ...parameters, zone: Intl.DateTimeFormat().resolvedOptions().timeZone });

/**
 * @param {string} url
 * @param {number} patience In milliseconds.
 */
async function call(url, patience, method = 'GET') {
  const response = await fetch(url, { method, signal: AbortSignal.timeout(patience) });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.problem);
  return answer;
}

/** @type {() => Promise<Overview>} */
export const overview = () => call(address('overview'), LIVE_MS);

/** @type {(loop: string) => Promise<Detail>} */
export const detail = (loop) => call(address('loop', { loop }), LIVE_MS);

/** @type {(loop: string, input: string) => Promise<import('./probe.js').Probe>} */
export const probe = (loop, input) => call(address('probe', { loop, input }), LIVE_MS);

/** @type {(parameters: Parameters) => Promise<Trend>} */
export const trend = (parameters) => call(address('trend', parameters), HISTORY_MS);

/** @type {(parameters: Parameters) => Promise<PastEvent[]>} */
export const events = (parameters) => call(address('events', parameters), HISTORY_MS);

/** @type {(parameters: Parameters) => Promise<Totals>} */
export const totals = (parameters) => call(address('totals', parameters), HISTORY_MS);

/** @type {(loop: string) => Promise<Lane>} */
export const lane = (loop) => call(address('lane', { loop }), HISTORY_MS);

/** @type {(method?: string, id?: number) => Promise<Fault[]>} */
export const faults = (method, id) => call(`api/demo/faults${id === undefined ? '' : `/${id}`}`, LIVE_MS, method);
