// The last minute of a ring's rates, worked out from its counters.
const WINDOW_SECONDS = 60;
const HEIGHT = 112;
export const compact = new Intl.NumberFormat("en", { notation: "compact" }).format;
const colour = (name) => () => getComputedStyle(document.documentElement).getPropertyValue(name);

export class RateChart {
  samples = [];

  constructor(element) {
    const axis = { stroke: colour("--muted"), font: "11px system-ui, sans-serif", ticks: { show: false }, gap: 2 };
    const line = (name, dash) => ({ stroke: colour(name), width: 2, dash, points: { show: false } });
    this.plot = new uPlot(
      {
        width: element.clientWidth,
        height: HEIGHT,
        padding: [8, 14, 0, 0],
        legend: { show: false },
        cursor: { show: false },
        scales: {
          x: { time: false, range: [-WINDOW_SECONDS, 0] },
          y: { range: (plot, least, most) => [0, Math.max(10, (most ?? 0) * 1.1)] },
        },
        axes: [
          { ...axis, size: 26, gap: 9, grid: { show: false }, splits: [-60, -30, 0], values: () => ["−60 s", "−30 s", "now"] },
          { ...axis, size: 40, space: 28, grid: { stroke: colour("--line"), width: 1 }, values: (plot, ticks) => ticks.map(compact) },
        ],
        series: [{}, line("--in"), line("--out"), line("--lost", [5, 4])],
      },
      [[], [], [], []],
      element,
    );
    new ResizeObserver(() => this.plot.setSize({ width: element.clientWidth, height: HEIGHT })).observe(element);
  }

  /** Takes the counters in, out and lost, and returns their rates. A restarted server's counters start again at 0. */
  add(now, counters) {
    const last = this.samples.at(-1);
    const rates = counters.map((count, series) => (last ? Math.max(0, count - last.counters[series]) / (now - last.now) : 0));
    this.samples = [...this.samples.filter((sample) => now - sample.now <= WINDOW_SECONDS), { now, counters, rates }];
    const column = (value) => this.samples.map(value);
    this.plot.setData([column((sample) => sample.now - now), ...rates.map((rate, series) => column((sample) => sample.rates[series]))]);
    return rates;
  }
}
