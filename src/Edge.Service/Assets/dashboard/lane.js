// A planned lane's long view: this month against its target, and the capacity over weeks.
import * as api from './api.js';
import { el, facts, panel, show, soft } from './dom.js';
import { Plot } from './plot.js';
import { amount, number } from './words.js';

/** @import { PanelKind } from './panels.js' */

/** Seconds. A younger record is still drawn on a week, so that a day's wobble does not look like a trend. */
const SHORTEST_SPAN = 7 * 86400;

/** @param {api.Detail} loop */
const isLane = ({ estimates }) => estimates.some((estimate) => estimate.name === 'QuarterMean');

/**
 * @param {api.Lane} lane
 * @param {api.Summary} loop
 */
function month({ mean, coveredHours }, { target, glance }) {
  const off = mean === null || target === null ? null : Math.round(100 * (mean / target - 1));
  return panel('Ammonium this month', facts([
    [`Flow-weighted mean${glance.outlet?.correction ? ', corrected' : ''}`, el('strong', {}, amount(mean, 'mg N/L'))],
    ['Target', amount(target, 'mg N/L')],
    ['Against the target', off === null ? '–' : off === 0 ? 'On it' : `${Math.abs(off)} % ${off > 0 ? 'above' : 'below'}`],
  ]), soft(`From ${number(coveredHours / 24)} days of readings in this calendar month. The target holds over weeks, so the first days may lie far from it.`));
}

/** @type {PanelKind} */
export const monthPanel = {
  suits: isLane,
  place: 'side',
  create() {
    const element = el('div', { class: 'stack' });
    return { element, read: async ({ summary }) => show(element, month(await api.lane(summary.name), summary)) };
  },
};

/** @type {PanelKind} */
export const capacityPanel = {
  suits: isLane,
  place: 'trends',
  create() {
    const plot = new Plot();
    return {
      element: plot.element,
      async read({ summary }) {
        const lane = await api.lane(summary.name);
        const last = lane.times.at(-1) ?? Date.parse(lane.monthBegan) / 1000;
        plot.draw('Nitrification capacity, kg N/d', [{ label: 'Estimated', style: 'measured', x: lane.times, y: lane.capacity }], {
          span: [Math.min(lane.times[0] ?? last, last - SHORTEST_SPAN), last],
          fromZero: true,
          note: 'Up to eight weeks. It follows the temperature and the sludge age; a sudden fall is a toxic load or washout.',
        });
      },
      close: () => plot.close(),
    };
  },
};
