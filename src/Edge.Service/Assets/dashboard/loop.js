import * as api from './api.js';
import { el, panel, show, soft, throttled } from './dom.js';
import { estimatePanel, heading, probePanel, setpointPanel } from './explain.js';
import { PANELS } from './panels.js';
import { Plot } from './plot.js';
import { RangePicker } from './range.js';
import { Trends } from './trends.js';
import { alarmTable, eventTable, totalFacts } from './words.js';

const CURVE_STYLES = ['measured', 'estimate', 'forecast', 'other'];
const MOST_EVENTS = 30;

/**
 * @param {string} name
 * @returns {import('./app.js').Page}
 */
export function loopPage(name) {
  const [state, totals, past] = [el('div'), el('div'), el('div')];
  const [alarms, why, estimates, trouble, panelTrouble] = [0, 1, 2, 3, 4].map(() => el('div', { class: 'stack' }));
  const curves = el('div', { class: 'pair' });
  const download = el('a', { class: 'button push', download: '' }, 'Download CSV');
  const range = new RangePicker(6, () => [readHistory, readPanels].forEach((read) => read(0)));
  const trends = new Trends(() => readHistory(0));
  const places = { side: el('div', { class: 'stack' }), trends: el('div', { class: 'stack' }), specialist: el('div', { class: 'stack' }) };
  /** @type {import('./panels.js').Panel[] | undefined} */
  let panels;
  /** @type {Plot[]} */
  const curvePlots = [];
  /** @type {api.Detail | undefined} */
  let latest;

  const readHistory = throttled(async () => {
    const stretch = { loop: name, ...range.parameters };
    download.href = api.address('export', stretch);
    const [used, events] = await Promise.all([api.totals(stretch), api.events({ ...stretch, limit: MOST_EVENTS }), latest && trends.read(latest, range.parameters)]);
    show(totals, totalFacts(used));
    show(past, eventTable(events));
  }, trouble);
  const readPanels = throttled(async () => {
    await Promise.all((panels ?? []).map((one) => latest && one.read?.(latest, range.parameters)));
  }, panelTrouble);

  /** @param {api.Detail} loop */
  const addPanels = (loop) => PANELS.filter((kind) => kind.suits(loop)).map((kind) => {
    const made = kind.create();
    places[kind.place].append(made.element);
    return made;
  });

  /** @param {api.Curve[]} wanted */
  function drawCurves(wanted) {
    curvePlots.splice(wanted.length).forEach((plot) => plot.close());
    wanted.forEach((curve, i) => {
      if (!curvePlots[i]) curves.append((curvePlots[i] = new Plot()).element);
      const lines = curve.lines.map((line, n) => ({ label: line.name, style: CURVE_STYLES[n % CURVE_STYLES.length], x: curve.x, y: line.y }));
      curvePlots[i].draw(`${curve.title}, ${curve.lines[0].unit}`, lines, { xLabel: curve.xLabel, note: curve.note });
    });
  }

  return {
    title: name,
    element: el('div', { class: 'stack' }, el('h1', {}, name), state, alarms, el('div', { class: 'row' }, range.element, download), trouble,
      el('div', { class: 'split' }, el('div', { class: 'stack' }, trends.element, places.trends), el('div', { class: 'stack' }, places.side, why, panel('Used in this time', totals))),
      curves, panelTrouble, places.specialist, estimates, panel('Latest events in this time', past)),
    async refresh(now) {
      if (!now.loops.some((loop) => loop.name === name)) return show(state, soft('There is no loop of this name.'));
      const loop = latest = await api.detail(name);
      const standing = now.alarms.filter((alarm) => alarm.loop === name || alarm.code.endsWith(`:${loop.summary.plc}`));
      show(state, ...heading(loop));
      show(alarms, standing.length > 0 && panel('Alarms', alarmTable(standing)));
      show(why, setpointPanel(loop), probePanel(loop));
      show(estimates, estimatePanel(loop));
      drawCurves(loop.curves);
      readHistory(now.demo ? 500 : range.hours > 24 ? 30000 : 2000);
      (panels ??= addPanels(loop)).forEach((one) => one.show?.(loop));
      readPanels(now.demo ? 2000 : 30000);
    },
    blank() {
      show(state, soft('The state is not known. The trends end where contact was lost.'));
      [alarms, why, estimates].forEach((part) => show(part));
      panels?.forEach((one) => one.blank?.());
      drawCurves([]);
    },
    close() {
      trends.close();
      panels?.forEach((one) => one.close?.());
      drawCurves([]);
    },
  };
}
