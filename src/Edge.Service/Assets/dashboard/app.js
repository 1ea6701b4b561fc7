// Shows the page that the address names, refreshes it, and says so when the service is lost.
import { route } from './address.js';
import * as api from './api.js';
import { el, show } from './dom.js';
import { eventsPage } from './events.js';
import { refreshFaults } from './faults.js';
import { loopPage } from './loop.js';
import { overviewPage } from './overview.js';
import { probePage } from './probe.js';
import { PRIORITIES, badge, clock } from './words.js';

/**
 * @typedef {object} Page
 * @property {string} title
 * @property {HTMLElement} element
 * @property {(now: api.Overview) => Promise<void>} refresh
 * @property {() => void} blank Takes away all that would pass for live.
 * @property {() => void} [close]
 */

const REFRESH_MS = 1000;

/** A browser stops the timers of a hidden tab or a sleeping tablet. Numbers older than this are taken away on waking. */
const STALE_MS = 5000;

const [holder, offline, summary, time, faults] = ['page', 'offline', 'summary', 'clock', 'faults'].map((id) => /** @type {HTMLElement} */ (document.getElementById(id)));

/** @type {Page} */
let page;
/** @type {number | null} */
let lastContact = null;
let round = 0;

/** @param {string} hash */
function pageFor(hash) {
  try {
    const [, loop, input] = /^#\/probe\/(.+)\/(\w+)$/.exec(hash) ?? [];
    if (input) return probePage(decodeURIComponent(loop), input);
    return hash.startsWith('#/loop/') ? loopPage(decodeURIComponent(hash.slice('#/loop/'.length))) : hash === '#/events' ? eventsPage() : overviewPage();
  } catch {
    return overviewPage();
  }
}

function navigate() {
  page?.close?.();
  page = pageFor(route());
  document.title = `${page.title} – Edge`;
  holder.replaceChildren(page.element);
  scrollTo(0, 0);
  document.querySelectorAll('nav a').forEach((link) => (link.textContent === page.title ? link.setAttribute('aria-current', 'page') : link.removeAttribute('aria-current')));
  refresh();
}

function blank() {
  page.blank();
  [summary, time].forEach((part) => show(part));
  faults.hidden = true;
}

/** @param {api.Overview} now */
function showHeader(now) {
  const counts = PRIORITIES.map((priority) => ({ priority, count: now.alarms.filter((alarm) => alarm.priority === priority).length }));
  show(summary, ...counts.map(({ priority, count }) => count > 0 && badge(`${count} ${priority}`, priority)), now.alarms.length === 0 && 'No alarms');
  show(time, `${now.demo ? 'Simulated time ' : ''}${clock(now.time)}`);
}

/** A later call ends the rounds of an earlier one. */
async function refresh() {
  const mine = ++round;
  try {
    const now = await api.overview();
    if (mine !== round) return;
    showHeader(now);
    await Promise.all([page.refresh(now), now.demo && refreshFaults(faults)]);
    [lastContact, offline.hidden, faults.hidden] = [Date.now(), true, !now.demo];
  } catch {
    if (mine !== round) return;
    blank();
    offline.hidden = false;
    show(offline, el('span', { 'aria-hidden': 'true' }, '■ '),
      `No contact with Edge${lastContact ? ` since ${clock(lastContact)}` : ''}. Nothing here is live. Look at the SCADA system: if Edge has stopped, the PLC controls. Trying again…`);
  }

  setTimeout(() => mine === round && refresh(), REFRESH_MS);
}

addEventListener('hashchange', navigate);
document.addEventListener('visibilitychange', () => {
  if (document.hidden) return;
  if (Date.now() - (lastContact ?? 0) > STALE_MS) blank();
  refresh();
});
navigate();
