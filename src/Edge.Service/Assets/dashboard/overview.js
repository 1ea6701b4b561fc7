import * as api from './api.js';
import { alarmTable } from './alarms.js';
import { el, facts, panel, show, soft, throttled } from './dom.js';
import { lastDay, sparkline } from './glance.js';
import { monthlyReport, trials } from './reports.js';
import { againstTarget, alarmBadge, controlBadge, doubtLines, headline, reading, reason } from './standing.js';
import { PRIORITIES, amount, badge, loopAddress, named, totalFacts, urgency } from './words.js';

/** With more loops than this, tiles shrink and those that need attention come first. */
const FEW_LOOPS = 12;
const MOST_TILES = 400;
const MOST_ALARMS = 3;

/**
 * While an Active loop waits for its permit, its setpoint only follows the PLC's, and so says nothing.
 * @param {api.Summary} loop
 */
function setpoint({ setpoint: latest, glance, mode, type }) {
  const label = glance.controller === 'Edge' ? 'Setpoint' : mode !== 'Active' && 'Edge would ask for';
  if (!label || !latest || latest.value === null) return null;
  const turn = type === 'Intermittent' && (latest.value === 0 ? 'air off' : !latest.unit && 'air on');
  return el('div', { class: 'more' }, `${label}: `, turn || amount(latest.value, latest.unit));
}

/**
 * @param {api.Summary} loop
 * @param {Element} trend
 */
function tile(loop, trend) {
  return el('a', { class: `panel tile ${urgency(loop)?.toLowerCase() ?? ''}`, href: loopAddress(loop.name) },
    el('div', { class: 'row' }, controlBadge(loop), el('span', { class: 'push' }, alarmBadge(loop))),
    el('div', { class: 'name' }, el('strong', {}, loop.name), el('span', { class: 'soft more' }, ` ${named(loop.value.name)}`)),
    reading(loop),
    againstTarget(loop),
    trend,
    setpoint(loop),
    ...doubtLines(loop),
    el('p', { class: 'soft more' }, reason(loop)));
}

/**
 * Tiles change places with their urgency, and the focus goes with its loop.
 * @param {Element} holder
 * @param {() => void} redraw
 */
function keepingFocus(holder, redraw) {
  const focused = holder.contains(document.activeElement) && document.activeElement?.getAttribute('href');
  redraw();
  if (focused) [...holder.querySelectorAll('a')].find((link) => link.getAttribute('href') === focused)?.focus({ preventScroll: true });
}

/** @param {api.Overview} now */
function links(now) {
  const names = { Up: 'Connected', Lost: 'No link', Stopped: 'In STOP' };
  /** @type {[string, import('./dom.js').Child][]} */
  const rows = now.plcs.map((plc) => [`PLC ${plc.name}`, badge(names[plc.link], plc.link === 'Up' ? undefined : 'High')]);
  rows.push(['Missed cycles', `${now.plcs.reduce((sum, plc) => sum + plc.missedCycles, 0)}`]);
  if (now.influxBacklog !== null) rows.push(['Records waiting for InfluxDB', `${now.influxBacklog}`]);
  return [facts(rows), ...now.plcs.map((plc) => plc.problem && soft(plc.problem))];
}

/** @returns {import('./app.js').Page} */
export function overviewPage() {
  const [tiles, service, totals] = [0, 1, 2].map(() => el('div'));
  const [alarms, trialPanel, trouble, trendTrouble] = [0, 1, 2, 3].map(() => el('div', { class: 'stack' }));
  const [lead, report] = [el('div', { class: 'row lead' }), monthlyReport()];
  /** @type {Map<string, import('./glance.js').Day>} */
  const days = new Map();
  /** @type {api.Summary[]} */
  let shown = [];

  // One request at a time, so that hundreds of loops leave the journal to others too.
  const readDays = throttled(async () => {
    for (const loop of shown) if (shown.length > 0) days.set(loop.name, await lastDay(loop));
  }, trendTrouble);
  const filter = el('input', { type: 'search' });
  const finder = el('label', { class: 'push' }, 'Find a loop ', filter);
  filter.addEventListener('change', () => readDays(0));
  const readTotals = throttled(async () => show(totals, totalFacts(await api.totals({ hours: 24 }))), trouble);
  /** @param {api.Summary} loop */
  const rank = (loop) => [...PRIORITIES].reverse().findIndex((priority) => priority === urgency(loop));

  return {
    title: 'Overview',
    element: el('div', { class: 'stack' }, el('div', { class: 'row' }, el('h1', {}, 'Overview'), lead, finder),
      alarms, tiles, trendTrouble, trouble, trialPanel,
      el('div', { class: 'pair' }, panel('Used in the last 24 hours', totals), panel('Service', service), report.element)),
    async refresh(now) {
      const many = now.loops.length > FEW_LOOPS;
      const loops = now.loops.filter((loop) => loop.name.toLowerCase().includes(filter.value.toLowerCase())).sort((a, b) => (many ? rank(b) - rank(a) : 0));
      const further = now.alarms.length - MOST_ALARMS;
      finder.hidden = !many;
      show(lead, ...headline(now.loops));
      show(alarms, now.alarms.length > 0 && panel('Alarms', alarmTable(now.alarms.slice(0, MOST_ALARMS)),
        further > 0 && el('p', {}, el('a', { href: '#/events' }, `And ${further} more`))));
      shown = loops.slice(0, MOST_TILES);
      const drawn = shown.map((loop) => tile(loop, sparkline(days.get(loop.name), loop, many)));
      keepingFocus(tiles, () => show(tiles, el('div', { class: many ? 'tiles dense' : 'tiles' }, ...drawn),
        loops.length > MOST_TILES && soft(`${loops.length - MOST_TILES} more loops are not shown. Find them by name.`)));
      show(service, ...links(now));
      show(trialPanel, trials(loops, now.time));
      report.offer(now.loops);
      readDays(many ? 300000 : now.demo ? 2000 : 60000);
      readTotals(now.demo ? 2000 : 60000);
    },
    blank() {
      [tiles, service, totals].forEach((part) => show(part, soft('Not known.')));
      [lead, alarms, trialPanel].forEach((part) => show(part));
    },
    close: () => { shown = []; },
  };
}
