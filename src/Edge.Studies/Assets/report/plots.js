// Draws each <figure> of a report from the JSON inside it. Plot.cs writes that JSON.
(() => {
  "use strict";

  /** @typedef {(number | null)[]} Values */
  /** @typedef {{ name: string, x: number[], y: Values, stroke: "Solid" | "Dashed" | "Points" | "Rings" }} Line */
  /** @typedef {{ name: string, x: number[], lower: Values, upper: Values, colour: number }} Band */
  /** @typedef {{ name: string, y: number }} Level */
  /** @typedef {{ time: boolean, xLabel: string, yLabel: string, lines: Line[], bands: Band[], levels: Level[] }} PlotData */

  const HEIGHT = 250;
  const FEW_DOTS = 200;
  // Told apart with any common colour blindness.
  const COLOURS = ["#0b62a4", "#d55e00", "#00845f", "#a4508b", "#6b6b6b", "#b58900"];
  const GRID = { stroke: "#e8ecef", width: 1 };

  /** @param {number} index */
  const colour = (index) => COLOURS[index % COLOURS.length];

  /** @param {number | null | undefined} value */
  const spellNumber = (value) => (value == null ? "–" : String(Number(value.toPrecision(6))));

  /** @param {number | null} seconds */
  const spellTime = (seconds) => (seconds == null ? "–" : new Date(seconds * 1000).toISOString().slice(0, 19).replace("T", " "));

  /** @type {uPlot.Axis.DynamicValues} */
  const timeTicks = (_chart, ticks, _axis, _space, step) =>
    ticks.map(spellTime).map((text, i, all) => {
      const day = text.slice(0, 10);
      const clock = text.slice(11, step < 60 ? 19 : 16);
      if (step >= 86400) return day;
      return i > 0 && all[i - 1].startsWith(day) ? clock : `${clock}\n${day}`;
    });

  /** @type {uPlot.Range.Function} */
  const roomForDots = (_chart, min, max) => [min - 0.02 * (max - min), max + 0.02 * (max - min)];

  /**
   * A reading with a gap on both sides has no line, so it gets a dot.
   * @type {uPlot.Series.Points.Filter}
   */
  const loneReadings = (chart, series) => {
    const values = chart.data[series];
    const own = Array.from(values.keys()).filter((i) => values[i] !== undefined);
    return own.filter((i, n) => values[i] !== null && values[own[n - 1]] == null && values[own[n + 1]] == null);
  };

  /**
   * @param {HTMLElement} figure
   * @param {PlotData} plot
   */
  function draw(figure, plot) {
    const drawn = [...plot.lines, ...plot.bands].filter((part) => part.x.length > 0);
    if (drawn.length === 0) {
      figure.append("No readings.");
      return;
    }

    /** @type {uPlot.AlignedData[]} */
    const tables = [];
    /** @type {uPlot.Series[]} */
    const series = [{ label: plot.xLabel, value: (_chart, x) => (plot.time ? spellTime(x) : spellNumber(x)) }];
    /** @type {uPlot.Band[]} */
    const bands = [];
    /** @type {(x: number[], y: Values, style: uPlot.Series) => void} */
    const add = (x, y, style) => {
      tables.push([x, y]);
      series.push({ points: { show: false }, value: (_chart, value) => spellNumber(value), ...style });
    };

    plot.lines.forEach((line, i) => {
      const rings = line.stroke === "Rings";
      const dots = rings || line.stroke === "Points";
      const few = dots && line.x.length <= FEW_DOTS;
      add(line.x, line.y, {
        label: line.name,
        stroke: colour(i),
        width: 1.4,
        dash: line.stroke === "Dashed" ? [6, 4] : undefined,
        ...(dots ? { paths: () => null, class: "dot", fill: rings ? "#fff" : colour(i) } : {}),
        points: { show: dots, filter: dots ? undefined : loneReadings, size: few ? 9 : 4, width: rings ? 2 : 0, fill: rings ? "#fff" : colour(i) + (dots && !few ? "80" : "") },
      });
    });
    for (const band of plot.bands) {
      const fill = `${colour(band.colour)}30`;
      bands.push({ series: [series.length, series.length + 1], fill });
      add(band.x, band.upper, { label: band.name, stroke: fill, width: 0.5 });
      add(band.x, band.lower, { label: band.name, stroke: fill, width: 0.5, class: "hidden" });
    }
    const ends = [Math.min(...drawn.map((part) => part.x[0])), Math.max(...drawn.map((part) => part.x[part.x.length - 1]))];
    plot.levels.forEach((level, i) => add(ends, [level.y, level.y], { label: level.name, stroke: i % 2 ? "#b3261e" : "#1c2630", width: 1, dash: [3, 4] }));

    const chart = new uPlot(
      {
        width: figure.clientWidth,
        height: HEIGHT,
        padding: [10, 36, 0, 0],
        series,
        bands,
        scales: { x: { time: plot.time, ...(plot.lines.some((line) => line.stroke === "Rings") ? { range: roomForDots } : {}) } },
        tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC"),
        cursor: { y: false, hover: { skip: [undefined] } },
        axes: [
          plot.time ? { grid: GRID, space: 90, values: timeTicks } : { grid: GRID, size: 32, label: plot.xLabel, labelSize: 20 },
          { grid: GRID, size: 64, label: plot.yLabel, labelSize: 20, values: (_chart, ticks) => ticks.map(spellNumber) },
        ],
      },
      // Mode 2 spreads a gap over the points that only other series have.
      uPlot.join(tables, tables.map(() => [2, 2])),
      figure,
    );
    chart.ctx.canvas.setAttribute("role", "img");
    chart.ctx.canvas.setAttribute("aria-label", `Plot: ${figure.querySelector("figcaption")?.textContent}`);
    addEventListener("resize", () => chart.setSize({ width: figure.clientWidth, height: HEIGHT }));
  }

  // On a phone, a table that does not fit shows each row as a card, in which a cell carries its column's heading.
  for (const holder of document.querySelectorAll(".table")) {
    const headings = [...holder.querySelectorAll("th")].map((heading) => heading.textContent ?? "");
    holder.querySelectorAll("td").forEach((cell) => (cell.dataset.heading = headings[cell.cellIndex]));
    const fit = () => {
      holder.classList.remove("cards");
      holder.classList.toggle("cards", holder.scrollWidth > holder.clientWidth);
    };
    addEventListener("resize", fit);
    fit();
  }

  for (const figure of document.querySelectorAll("figure")) {
    draw(figure, JSON.parse(figure.querySelector("script")?.textContent ?? ""));
  }
})();
