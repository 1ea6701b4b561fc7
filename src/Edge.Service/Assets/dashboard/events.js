import { choose, chosen } from './address.js';
import { alarmTable, eventTable } from './alarms.js';
import * as api from './api.js';
import { el, panel, show, soft, throttled } from './dom.js';
import { RangePicker } from './range.js';

const MOST_EVENTS = 500;
const USUAL = 'operation';
const FILTERS = { operation: 'All but samples', alarms: 'Alarms', samples: 'Laboratory samples', all: 'Everything' };

/** @returns {import('./app.js').Page} */
export function eventsPage() {
  const [alarms, past, trouble] = [el('div'), el('div'), el('div', { class: 'stack' })];
  const range = new RangePicker(24, () => read(0));
  const filter = el('select', {}, ...Object.entries(FILTERS).map(([value, label]) => el('option', { value }, label)));
  filter.value = Object.hasOwn(FILTERS, chosen('show')) ? chosen('show') : USUAL;
  filter.addEventListener('change', () => {
    choose({ show: filter.value === USUAL ? '' : filter.value });
    read(0);
  });
  const read = throttled(async () => {
    const events = await api.events({ ...range.parameters, show: filter.value, limit: MOST_EVENTS });
    const isCut = events.length === MOST_EVENTS;
    show(past, eventTable(events), isCut && soft(`These are the latest ${MOST_EVENTS}. Choose an earlier end to see more.`));
  }, trouble);

  return {
    title: 'Alarms and events',
    element: el('div', { class: 'stack' }, el('h1', {}, 'Alarms and events'), panel('Standing alarms', alarms),
      el('div', { class: 'row' }, range.element, el('label', { class: 'push' }, 'Show ', filter)), trouble, panel('Events', past)),
    async refresh(now) {
      show(alarms, alarmTable(now.alarms));
      read(now.demo ? 500 : 5000);
    },
    blank: () => show(alarms, soft('Not known.')),
  };
}
