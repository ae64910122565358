// The last minute of a ring's counters, and the rates that follow from them.

const KEPT_SECONDS = 60;
const SMOOTHED_SECONDS = 2.5;

/** A history and a conflating ring overwrite by design, so that is no loss. */
const lost = (ring) => ring.lost.total - (ring.overwriteExpected ? ring.lost.overwritten : 0);

/** The lines of the chart. One that is `rare` is shown only once it has counted something. */
export const SERIES = [
  { key: "in", label: "in", read: (ring) => ring.accepted },
  { key: "out", label: "out", read: (ring) => (ring.consumer ? undefined : ring.consumed), rare: true },
  { key: "handled", label: "handled", read: (ring) => ring.consumer?.handled },
  { key: "dead", label: "dead-lettered", read: (ring) => ring.consumer && ring.consumer.deadLettered + ring.consumer.replayFailures, rare: true },
  { key: "lost", label: "lost", read: lost },
];

export class Rates {
  #samples = [];

  add(ring, seconds) {
    if (ring.offered < this.#samples.at(-1)?.offered) {
      this.#samples = []; // a restarted server counts from 0 again
    }
    const counts = Object.fromEntries(SERIES.map(({ key, read }) => [key, read(ring)]));
    this.#samples = this.#samples.filter((sample) => seconds - sample.seconds <= KEPT_SECONDS);
    this.#samples.push({ seconds, offered: ring.offered, counts });
  }

  /** The series that this ring has. */
  get series() {
    const { counts } = this.#samples.at(-1);
    return SERIES.filter(({ key, rare }) => (rare ? counts[key] > 0 : counts[key] !== undefined));
  }

  now(key) {
    return this.#rateAt(this.#samples.length - 1, key);
  }

  /** How much a counter has grown in the last seconds. */
  growth(key, seconds) {
    const last = this.#samples.at(-1);
    return growth(this.#samples.find((sample) => last.seconds - sample.seconds <= seconds), last, key);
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
    return from === to ? 0 : growth(from, to, key) / (to.seconds - from.seconds);
  }
}

const growth = (from, to, key) => Math.max(0, to.counts[key] - from.counts[key]) || 0;
