// A card's tables of counts. A row is a label, a value, and whether that value is bad.
// One that is `rare` is shown only once it has counted something.
import { element, setText } from "./dom.js";
import { isBehind } from "./findings.js";
import { bytes, count, duration, exact } from "./format.js";

const some = (value) => value > 0;

export const RING_FIGURES = [
  { label: "offered", read: (ring) => ring.offered },
  { label: "rejected", read: (ring) => ring.lost.rejected, bad: some },
  { label: "overwritten", read: (ring) => ring.lost.overwritten, bad: (value, ring) => some(value) && !ring.overwriteExpected },
  { label: "discarded", read: (ring) => ring.lost.discarded, bad: some },
  { label: "failed", read: (ring) => ring.lost.failed, bad: some },
];

export const CONSUMER_FIGURES = [
  { label: "handled", read: (consumer) => consumer.handled },
  { label: "in flight", read: (consumer) => consumer.inFlight },
  { label: "dead-lettered", read: (consumer) => consumer.deadLettered, bad: some },
  { label: "retrying", read: (consumer) => consumer.retrying, bad: some },
  { label: "replayed", read: (consumer) => consumer.replayed },
  { label: "oldest", read: (consumer) => consumer.oldestAgeMillis, format: duration, bad: (age, consumer) => isBehind(consumer) },
];

export const GROUP_FIGURES = [
  { label: "lag", read: (group) => group.lag },
  { label: "missed", read: (group) => group.missed, bad: some },
  { label: "failed", read: (group) => group.failed, bad: some },
  { label: "discarded", read: (group) => group.discarded, bad: some },
  ...CONSUMER_FIGURES,
  { label: "finished earlier", read: (group) => group.finishedEarlier, rare: true },
  { label: "repeated", read: (group) => group.repeated, rare: true },
];

export const FILE_FIGURES = [
  { label: "recovered", read: (file) => file.recovered },
  { label: "file", read: (file) => file.size, format: bytes },
  { label: "damaged", read: (file) => file.damaged, bad: some, rare: true },
];

export class Figures {
  #root;
  #rows;
  #select;

  /** `select` picks what the rows read from a card's view. Without that, the table is hidden. */
  constructor(root, rows, select) {
    this.#root = root;
    this.#select = select;
    this.#rows = rows.map((row) => {
      const cell = element("dd");
      cell.dataset.figure = row.label;
      root.appendChild(element("div")).append(element("dt", "", row.label), cell);
      return { ...row, cell };
    });
  }

  show(view) {
    const subject = this.#select(view);
    this.#root.hidden = !subject;
    for (const { cell, read, format, bad, rare } of subject ? this.#rows : []) {
      const value = read(subject) ?? 0;
      cell.parentElement.hidden = Boolean(rare) && !some(value);
      setText(cell, (format ?? count)(value));
      cell.title = format ? "" : exact(value);
      cell.classList.toggle("bad", Boolean(bad?.(value, subject)));
    }
  }
}
