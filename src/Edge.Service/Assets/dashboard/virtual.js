// A lane's virtual ammonium probe, with its interval, against the real one.
import * as api from './api.js';
import { Plot } from './plot.js';

/** @import { PanelKind } from './panels.js' */

const POINTS = 300;
const [VALUE, LOW, HIGH] = ['VirtualAmmonium', 'VirtualAmmoniumLow', 'VirtualAmmoniumHigh'];

const KNOWN = 'It is worked out from the air and the flow. While the probe is away it may add air, and it never takes any away.';
const UNKNOWN = 'It is not known now. It needs the air and the flow, and a week of learning from the probe.';

/** @type {PanelKind} */
export const virtualPanel = {
  suits: ({ estimates }) => estimates.some((estimate) => estimate.name === VALUE),
  place: 'trends',
  create() {
    const plot = new Plot();
    return {
      element: plot.element,
      async read({ summary, estimates }, range) {
        const { column, factor, correction } = summary.trace;
        const trend = await api.trend({ loop: summary.name, ...range, points: POINTS, column: [...new Set([column, correction ?? column, VALUE, LOW, HIGH])] });
        /** @param {string | null} name */
        const means = (name) => trend.series.find((series) => series.column === name)?.mean ?? [];
        const added = means(correction);
        const probe = means(column).map((value, i) => (value === null ? null : (value + (added[i] ?? 0)) * factor));
        const x = trend.times;
        plot.draw('Virtual ammonium probe, mg N/L', [
          { label: 'Real probe', style: 'measured', x, y: probe },
          { label: 'Virtual probe', style: 'estimate', x, y: means(VALUE) },
          { label: '90 % interval, high', style: 'forecast', x, y: means(HIGH) },
          { label: 'low', style: 'forecast', x, y: means(LOW) },
        ], {
          span: [Date.parse(trend.from) / 1000, Date.parse(trend.to) / 1000],
          fromZero: true,
          note: estimates.find((estimate) => estimate.name === VALUE)?.value === null ? UNKNOWN : KNOWN,
        });
      },
      close: () => plot.close(),
    };
  },
};
