// The last minute of a ring's counters, and the rates that follow from them.
import { hasGroups } from "./journal.js";

const KEPT_SECONDS = 60;
const SMOOTHED_SECONDS = 2.5;

/** A history and a conflating ring overwrite by design, so that is no loss. */
const lost = (ring) => ring.lost.total - (ring.overwriteExpected ? ring.lost.overwritten : 0);

const dead = (consumer) => consumer.deadLettered + consumer.replayFailures;

/**
 * The lines of the chart. One that is `rare` is shown only once it has counted something. A journal's `handled` counts an
 * event once for each group, so its line is of the events that all groups have finished.
 */
export const SERIES = [
  { key: "in", label: "in", read: (ring) => ring.accepted },
  { key: "out", label: "out", read: (ring) => (ring.consumer ? undefined : ring.consumed), rare: true },
  { key: "handled", label: "handled", read: (ring) => (hasGroups(ring) ? undefined : ring.consumer?.handled) },
  { key: "finished", label: "finished by all", read: (ring) => (hasGroups(ring) ? ring.consumed : undefined) },
  { key: "dead", label: "dead-lettered", read: (ring) => ring.consumer && dead(ring.consumer), rare: true },
  { key: "lost", label: "lost", read: lost },
];

export class Rates {
  #samples = [];

  add(ring, seconds) {
    const last = this.#samples.at(-1);
    const recovered = ring.journal?.recovered;
    if (ring.offered < last?.offered || recovered !== last?.recovered) {
      this.#samples = []; // a restarted server counts from 0 again, or from what it found in a file
    }
    const counts = Object.fromEntries(SERIES.map(({ key, read }) => [key, read(ring)]));
    counts.lostToAll = ring.lost.rejected + ring.lost.discarded;
    const groups = new Map(Object.entries(ring.groups ?? {}).map(([name, group]) => [name, { ...group, dead: dead(group) }]));
    this.#samples = this.#samples.filter((sample) => seconds - sample.seconds <= KEPT_SECONDS);
    this.#samples.push({ seconds, offered: ring.offered, recovered, counts, groups });
  }

  /** The series that this ring has. */
  get series() {
    const { counts } = this.#samples.at(-1);
    return SERIES.filter(({ key, rare }) => (rare ? counts[key] > 0 : counts[key] !== undefined));
  }

  now(key) {
    return this.#rateAt(this.#samples.length - 1, key);
  }

  /** How much a counter of the ring, or of the group with this name, has grown in the last seconds. */
  growth(key, seconds, group) {
    const last = this.#samples.at(-1);
    const first = this.#samples.find((sample) => last.seconds - sample.seconds <= seconds);
    const counts = (sample) => (group === undefined ? sample.counts : sample.groups.get(group));
    return growth(counts(first), counts(last), key);
  }

  /** Pairs of a time, in seconds up to 0, and a rate. */
  points(key) {
    const last = this.#samples.at(-1);
    return this.#samples.map(({ seconds }, index) => [seconds - last.seconds, this.#rateAt(index, key)]).slice(1);
  }

  /** Over a few polls, since a listener's batches would make the rate of one poll jump. */
  #rateAt(index, key) {
    const to = this.#samples[index];
    const from = this.#samples.findLast((sample) => to.seconds - sample.seconds >= SMOOTHED_SECONDS) ?? this.#samples[0];
    return from === to ? 0 : growth(from.counts, to.counts, key) / (to.seconds - from.seconds);
  }
}

const growth = (from, to, key) => Math.max(0, to[key] - from?.[key]) || 0;
