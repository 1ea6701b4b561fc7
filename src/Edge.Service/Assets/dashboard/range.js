import { choose, chosen } from './address.js';
import { el } from './dom.js';

/** @type {[string, number][]} */
const SPANS = [['1 h', 1], ['6 h', 6], ['24 h', 24], ['7 days', 168], ['30 days', 720]];

/** Chooses the stretch of history: so many hours, up to the present, to a time, or to the end of a day. */
export class RangePicker {
  #day = el('input', { type: 'date', 'aria-label': 'Until this day', max: '2999-12-31' });
  #time = el('input', { type: 'time', 'aria-label': 'Until this time, or else the end of the day' });
  #now = el('button', { type: 'button' }, 'Now');
  #spans = SPANS.map(([label]) => el('button', { type: 'button' }, label));

  /**
   * @param {number} usual The hours, unless the address has others.
   * @param {() => void} changed
   */
  constructor(usual, changed) {
    this.hours = SPANS.find(([, span]) => `${span}` === chosen('hours'))?.[1] ?? usual;
    [this.#day.value, this.#time.value = ''] = chosen('until').split('T');
    const change = () => {
      const until = this.#day.value && [this.#day.value, this.#time.value || []].flat().join('T');
      choose({ hours: this.hours === usual ? '' : `${this.hours}`, until });
      this.#mark();
      changed();
    };
    this.#spans.forEach((button, i) => button.addEventListener('click', () => {
      this.hours = SPANS[i][1];
      change();
    }));
    this.#now.addEventListener('click', () => {
      [this.#day.value, this.#time.value] = ['', ''];
      change();
    });
    [this.#day, this.#time].forEach((input) => input.addEventListener('change', change));
    this.#mark();
    this.element = el('div', { class: 'row', role: 'group', 'aria-label': 'Time range' },
      ...this.#spans, el('span', { class: 'row' }, 'until', this.#day, this.#time, this.#now));
  }

  get parameters() {
    return { hours: this.hours, to: this.#end()?.toISOString() };
  }

  #end() {
    // A year that is still being typed is no day yet.
    return this.#day.value < '1970' ? undefined : new Date(`${this.#day.value}T${this.#time.value || '24:00'}`);
  }

  #mark() {
    this.#spans.forEach((button, i) => button.setAttribute('aria-pressed', `${SPANS[i][1] === this.hours}`));
    this.#now.setAttribute('aria-pressed', `${!this.#end()}`);
    this.#time.disabled = !this.#day.value;
  }
}
