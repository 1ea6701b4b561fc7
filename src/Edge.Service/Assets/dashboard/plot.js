import { el, show } from './dom.js';
import { clock, number } from './words.js';

/** @import { Value } from './api.js' */
/** @typedef {{ label: string, style: string, x: number[], y: Value[], scales?: boolean }} Line Unless it scales, it may lie off the plot. */
/** @typedef {{ from: number, label: string }} Future The part of a time axis that has not happened yet. */
/** @typedef {{ from: number, to: number, share: number }} Band A stretch that is shaded, fully at a share of 1. */

/**
 * Lines differ by weight and dash, so that they need no colour. A style with a fill is drawn as points alone.
 * @type {Record<string, { stroke: string, width: number, dash?: number[], marker: string, fill?: string }>}
 */
const STYLES = {
  measured: { stroke: '#1f2327', width: 1.25, marker: 'solid' },
  applied: { stroke: '#b4b9be', width: 5, marker: 'solid' },
  estimate: { stroke: '#5b7083', width: 2, dash: [7, 4], marker: 'dashed' },
  forecast: { stroke: '#6f767d', width: 1.75, dash: [2, 3], marker: 'dotted' },
  band: { stroke: '#9aa0a6', width: 1, dash: [2, 3], marker: 'dotted' },
  other: { stroke: '#8a9199', width: 3, dash: [12, 5], marker: 'dashed' },
  target: { stroke: '#9aa0a6', width: 2, marker: 'solid' },
  sample: { stroke: '#1f2327', width: 0, marker: 'solid', fill: '#1f2327' },
  aside: { stroke: '#1f2327', width: 0, marker: 'solid', fill: '#fff' },
};

const HEIGHT = 190;
const AXIS = { stroke: '#51585f', grid: { stroke: '#dcdfe1', width: 1 }, ticks: { show: false }, font: '12px system-ui, sans-serif' };

/** @type {uPlot.Axis.DynamicValues} */
const timeLabels = (_, ticks) => ticks.map((tick, i) => {
  const [day, time] = clock(tick * 1000).split(' ');
  const isNewDay = i === 0 || !clock(ticks[i - 1] * 1000).startsWith(day);
  return time.slice(0, 5) + (isNewDay ? `\n${day.slice(5)}` : '');
});

/** @type {(style: string) => uPlot.Series} */
const marks = (style) => (STYLES[style].fill ? { paths: () => null, points: { show: true, size: 9, width: 1.5, fill: STYLES[style].fill } } : { points: { show: false } });

/**
 * @param {uPlot} plot
 * @param {Future | undefined} future
 */
function shade(plot, future) {
  if (!future) return;
  const { ctx, bbox } = plot;
  const left = plot.valToPos(future.from, 'x', true);
  ctx.save();
  ctx.fillStyle = '#fff';
  ctx.fillRect(left, bbox.top, bbox.left + bbox.width - left, bbox.height);
  ctx.fillStyle = AXIS.stroke;
  ctx.fillRect(left, bbox.top, devicePixelRatio, bbox.height);
  Object.assign(ctx, { font: `${12 * devicePixelRatio}px system-ui, sans-serif`, textAlign: 'left', textBaseline: 'bottom' });
  ctx.fillText(future.label, left, bbox.top - 2);
  ctx.restore();
}

/**
 * @param {uPlot} plot
 * @param {Band[]} bands
 */
function drawBands(plot, bands) {
  const { ctx, bbox } = plot;
  /** @param {number} x */
  const place = (x) => Math.min(Math.max(Math.round(plot.valToPos(x, 'x', true)), bbox.left), bbox.left + bbox.width);
  ctx.save();
  for (const { from, to, share } of bands) {
    ctx.fillStyle = `rgb(70 120 170 / ${0.2 * share})`;
    ctx.fillRect(place(from), bbox.top, place(to) - place(from), bbox.height);
  }
  ctx.restore();
}

/** A titled plot that keeps its canvas between refreshes. */
export class Plot {
  #heading = el('h2');
  #area = el('div');
  #note = el('p', { class: 'soft' });
  #shape = '';
  #height = HEIGHT;
  /** @type {Future | undefined} */
  #future;
  /** @type {Band[]} */
  #bands = [];
  /** @type {uPlot | null} */
  #plot = null;
  #resizing = new ResizeObserver(() => this.#plot?.setSize({ width: this.#area.clientWidth, height: this.#height }));

  /** @param {Node[]} extras They stand between the title and the plot. */
  constructor(...extras) {
    this.element = el('section', { class: 'panel' }, this.#heading, ...extras, this.#area, this.#note);
    this.#resizing.observe(this.#area);
  }

  /**
   * @param {string} title
   * @param {Line[]} lines A null is a gap.
   * @param {{ xLabel?: string, span?: [number, number], future?: Future, bands?: Band[], note?: string, fromZero?: boolean,
   *   height?: number }} axis With a span, x is Unix time.
   */
  draw(title, lines, { xLabel, span, future, bands = [], note, fromZero, height = HEIGHT }) {
    [this.#future, this.#bands, this.#height] = [future, bands, height];
    const shape = JSON.stringify([title, lines.map((line) => line.label)]);
    if (shape !== this.#shape || !this.#plot) {
      this.#plot?.destroy();
      this.#shape = shape;
      this.#plot = this.#create(title, lines, xLabel, fromZero);
    }

    const plot = this.#plot;
    const data = uPlot.join(lines.map((line) => [line.x, line.y]));
    plot.batch(() => {
      plot.setData(data);
      if (span) plot.setScale('x', { min: span[0], max: span[1] });
    });
    plot.ctx.canvas.setAttribute('aria-label', `Plot of ${title}${future ? `. Beyond the present: ${future.label}` : ''}`);
    show(this.#heading, title);
    show(this.#note, lines.every((line) => line.y.every((y) => y === null)) ? `No values yet. ${note ?? ''}` : note);
  }

  close() {
    this.#resizing.disconnect();
    this.#plot?.destroy();
    this.element.remove();
  }

  /**
   * @param {string} title
   * @param {Line[]} lines
   * @param {string | undefined} xLabel
   * @param {boolean | undefined} fromZero
   */
  #create(title, lines, xLabel, fromZero) {
    const plot = new uPlot({
      width: this.#area.clientWidth,
      height: this.#height,
      hooks: { drawClear: [(drawn) => shade(drawn, this.#future), (drawn) => drawBands(drawn, this.#bands)] },
      scales: { x: { time: !xLabel }, y: fromZero ? { range: (_, __, max) => [0, 1.15 * max || 1] } : {} },
      cursor: { drag: { x: false, y: false } },
      legend: { markers: { dash: (_, i) => STYLES[lines[i - 1].style].marker } },
      axes: [xLabel ? { ...AXIS, label: xLabel, size: 24, labelSize: 18, labelFont: AXIS.font } : { ...AXIS, size: 38, space: 70, values: timeLabels }, { ...AXIS, size: 52 }],
      series: [
        { label: 'At', value: (_, x) => (x === null ? '–' : xLabel ? number(x) : clock(x * 1000)) },
        ...lines.map((line) => ({
          label: line.label,
          auto: line.scales ?? true,
          ...STYLES[line.style],
          ...marks(line.style),
          value: /** @type {uPlot.Series.Value} */ ((_, y) => number(y)),
        })),
      ],
    }, [[], ...lines.map(() => [])], this.#area);
    plot.ctx.canvas.setAttribute('role', 'img');
    return plot;
  }
}
