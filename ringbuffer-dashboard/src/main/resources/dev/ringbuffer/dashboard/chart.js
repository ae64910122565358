// A ring's rates as lines, with their present values as the legend.
import { arrange, element, setText } from "./dom.js";
import { perSecond } from "./format.js";
import { SERIES } from "./rates.js";

export class Chart {
  #root;
  #parts = new Map();

  constructor(root) {
    this.#root = root;
    for (const { key, label } of SERIES) {
      const line = document.createElementNS("http://www.w3.org/2000/svg", "polyline");
      line.classList.add(key);
      const entry = element("span", key, `${label} `);
      this.#parts.set(key, { line, entry, value: entry.appendChild(element("b")) });
    }
  }

  show({ rates }) {
    const shown = rates.series.map(({ key }) => ({ key, points: rates.points(key), ...this.#parts.get(key) }));
    const top = roundUp(Math.max(1, ...shown.flatMap(({ points }) => points.map(([, rate]) => rate))));
    for (const { key, points, line, value } of shown) {
      line.setAttribute("points", points.map(([time, rate]) => `${time.toFixed(2)},${(100 - (100 * rate) / top).toFixed(1)}`).join(" "));
      line.classList.toggle("flat", points.every(([, rate]) => rate === 0));
      setText(value, perSecond(rates.now(key)));
      value.classList.toggle("some", rates.now(key) > 0);
    }
    setText(this.#root.querySelector(".scale"), perSecond(top));
    arrange(this.#root.querySelector("svg"), shown.map(({ line }) => line));
    arrange(this.#root.querySelector(".legend"), shown.map(({ entry }) => entry));
  }
}

/** To 1, 2 or 5 times a power of ten. */
function roundUp(rate) {
  const power = 10 ** Math.floor(Math.log10(rate));
  return power * [1, 2, 5, 10].find((step) => step * power >= rate);
}
