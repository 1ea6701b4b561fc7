// The overview's panel of trials, and the downloads of reports.
import * as api from './api.js';
import { el, panel, show, soft, table } from './dom.js';
import { blockStrip } from './glance.js';
import { clock, loopAddress } from './words.js';

const MOST_TRIALS = 12;
const TURNS_AHEAD = 60;

/** @param {string} turn */
const whose = (turn) => (turn === 'E' ? 'Edge' : "the plant's own control");

/** @param {api.Trial} trial */
function ahead(trial) {
  const first = (trial.block ?? 1) - 1;
  const turns = [...trial.turns.slice(first, first + TURNS_AHEAD)];
  return el('details', {}, el('summary', {}, 'The turns ahead'),
    table(['Block', 'From', 'Turn of'], turns.map((turn, i) => [`${first + i + 1}`, clock(Date.parse(trial.start) + 1000 * (first + i) * trial.blockSeconds), whose(turn)])));
}

/**
 * @param {string} name
 * @param {api.Trial} trial
 * @param {string} now
 */
function progress(name, trial, now) {
  const over = Date.parse(now) >= Date.parse(trial.end);
  const words = trial.block === null ? (over ? `It ended ${clock(trial.end)}. Edge controls all the time.` : `It starts ${clock(trial.start)}.`)
    : `Block ${trial.block} of ${trial.turns.length}: ${whose(trial.turns[trial.block - 1])}${trial.nextChange ? `, until ${clock(trial.nextChange)}` : ''}. It ends ${clock(trial.end)}.`;
  return el('div', {},
    el('div', { class: 'row' }, el('a', { href: loopAddress(name) }, el('strong', {}, name)), words,
      el('a', { class: 'push', href: api.download('report', { loop: name }), download: '', 'aria-label': `Download the trial's report for ${name}` }, "Download the trial's report")),
    blockStrip(trial, over ? trial.turns.length : (trial.block ?? 1) - 1),
    trial.block !== null && ahead(trial));
}

/**
 * @param {api.Summary[]} loops
 * @param {string} now
 */
export function trials(loops, now) {
  const all = loops.flatMap((loop) => (loop.trial ? [{ name: loop.name, trial: loop.trial }] : []));
  return all.length > 0 && panel('Trials', soft("Edge has the filled blocks, and the plant's own control the hollow ones."),
    el('div', { class: 'stack' }, ...all.slice(0, MOST_TRIALS).map(({ name, trial }) => progress(name, trial, now))),
    all.length > MOST_TRIALS && soft(`${all.length - MOST_TRIALS} more trials are not shown. Find them by name.`));
}

/** A choice of all loops or one, and the link to their last 30 days. */
export function monthlyReport() {
  const [choice, link] = [el('select'), el('a', { class: 'button', download: '' }, 'Download')];
  const follow = () => link.setAttribute('href', api.download('report', { loop: choice.value || undefined, trial: 'false' }));
  choice.addEventListener('change', follow);
  return {
    element: panel('Report of the last 30 days', el('div', { class: 'row' }, el('label', {}, 'Loop ', choice), link)),
    /** @param {api.Summary[]} loops */
    offer(loops) {
      show(choice, el('option', { value: '' }, 'All loops'), ...loops.map((loop) => el('option', { value: loop.name }, loop.name)));
      follow();
    },
  };
}
