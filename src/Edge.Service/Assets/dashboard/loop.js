import { alarmTable, eventTable } from './alarms.js';
import * as api from './api.js';
import { el, panel, show, soft, throttled } from './dom.js';
import { estimatePanel, heading, outletPanel, probePanel, setpointPanel } from './explain.js';
import { PANELS } from './panels.js';
import { Plot } from './plot.js';
import { RangePicker } from './range.js';
import { Trends } from './trends.js';
import { totalFacts } from './words.js';

const CURVE_STYLES = ['measured', 'estimate', 'forecast', 'other'];
const MOST_EVENTS = 10;

/** @param {import('./dom.js').Child[]} children */
const stack = (...children) => el('div', { class: 'stack' }, ...children);

/**
 * @param {string} name
 * @returns {import('./app.js').Page}
 */
export function loopPage(name) {
  const [state, totals, past] = [el('div'), el('div'), el('div')];
  const [alarms, why, probes, estimates, trouble, panelTrouble] = [0, 1, 2, 3, 4, 5].map(() => stack());
  const places = { side: stack(), lead: stack(), trends: stack(), specialist: stack() };
  const curves = el('div', { class: 'pair' });
  const fold = el('details', { class: 'fold' }, el('summary', {}, 'For specialists: models, estimates and any column'),
    stack(curves, places.specialist, estimates));
  const download = el('a', { class: 'button push', download: '' }, 'Download CSV');
  const range = new RangePicker(6, changeRange);
  const trends = new Trends();
  /** @type {(import('./panels.js').Panel & { isFolded: boolean })[] | undefined} */
  let panels;
  /** @type {Plot[]} */
  const curvePlots = [];
  /** @type {api.Detail | undefined} */
  let latest;

  const readHistory = throttled(async () => {
    const asked = range.parameters;
    const stretch = { loop: name, ...asked };
    const [used, events] = await Promise.all([
      api.totals(stretch),
      api.events({ ...stretch, show: 'operation', limit: MOST_EVENTS }),
      latest && trends.read(latest, asked),
    ]);
    show(totals, totalFacts(used));
    show(past, eventTable(events), events.length === MOST_EVENTS && el('p', {}, el('a', { href: '#/events' }, 'All events')));
    if (JSON.stringify(asked) === JSON.stringify(range.parameters)) trends.element.removeAttribute('aria-busy');
  }, trouble);
  const readPanels = throttled(async () => {
    const visible = (panels ?? []).filter((one) => fold.open || !one.isFolded);
    await Promise.all(visible.map((one) => latest && one.read?.(latest, range.parameters)));
  }, panelTrouble);
  const linkDownload = () => download.setAttribute('href', api.download('export', { loop: name, ...range.parameters }));

  /** The link follows at once, and the trends are faded until they have. */
  function changeRange() {
    linkDownload();
    trends.element.setAttribute('aria-busy', 'true');
    [readHistory, readPanels].forEach((read) => read(0));
  }

  /** @param {api.Detail} loop */
  const addPanels = (loop) => PANELS.filter((kind) => kind.suits(loop)).map((kind) => {
    const made = kind.create();
    places[kind.place].append(made.element);
    return Object.assign(made, { isFolded: kind.place === 'specialist' });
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

  linkDownload();
  fold.addEventListener('toggle', () => readPanels(0));
  return {
    title: name,
    element: stack(el('h1', {}, name), state, alarms,
      el('div', { class: 'split' },
        stack(el('div', { class: 'row' }, range.element, download), trouble, places.lead, trends.element, places.trends),
        el('div', { class: 'stack side' }, why, places.side, probes, panel('Used in this time', totals))),
      panelTrouble, panel('Latest events in this time', past), fold),
    async refresh(now) {
      if (!now.loops.some((loop) => loop.name === name)) return show(state, soft('There is no loop of this name.'));
      const loop = latest = await api.detail(name);
      const standing = now.alarms.filter((alarm) => alarm.loop === name || alarm.code.endsWith(`:${loop.summary.plc}`));
      show(state, ...heading(loop));
      show(alarms, standing.length > 0 && panel('Alarms', alarmTable(standing)));
      show(why, outletPanel(loop), setpointPanel(loop));
      show(probes, probePanel(loop));
      show(estimates, estimatePanel(loop));
      drawCurves(fold.open ? loop.curves.filter((curve) => !curve.isAhead) : []);
      readHistory(now.demo ? 500 : range.hours > 24 ? 30000 : 2000);
      (panels ??= addPanels(loop)).forEach((one) => one.show?.(loop));
      readPanels(now.demo ? 2000 : 30000);
    },
    blank() {
      show(state, soft('The state is not known. The trends end where contact was lost.'));
      [alarms, why, probes, estimates].forEach((part) => show(part));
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
