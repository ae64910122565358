// What is wrong with a ring. Each rule gives a finding or nothing; the first of the worst level names the ring's state.
import { count, duration, percent, plural, simpleName } from "./format.js";

const RECENT_SECONDS = 10;
const RECENT_ERROR_MS = 60_000;
const NEARLY_FULL = 0.9;
export const OLD_MS = 10_000;

const finding = (level) => (label, text) => ({ level, label, text });
const [trouble, warning, note] = ["trouble", "warning", "note"].map(finding);
const LEVELS = ["trouble", "warning", "note"];

const RING_RULES = [
  ({ rates }) => {
    const letters = rates.growth("dead", RECENT_SECONDS);
    return letters > 0 && trouble("Failing", `${plural(letters, "event")} dead-lettered in the last ${RECENT_SECONDS}\u00a0s`);
  },
  ({ rates }) => {
    const lost = rates.growth("lost", RECENT_SECONDS);
    return lost > 0 && trouble("Losing", `${plural(lost, "event")} lost in the last ${RECENT_SECONDS}\u00a0s`);
  },
  ({ ring }) => ring.holdsDeadLetters && ring.size > 0 && trouble("Dead letters", `${plural(ring.size, "dead letter")} waiting`),
];

const CONSUMER_RULES = [
  ({ state }) => state === "stopped" && trouble("Stopped", "The listeners have stopped"),
  ({ state }) => state === "paused" && warning("Paused", "The listeners are paused"),
  ({ retrying }) => retrying > 0 && trouble("Retrying", `Retrying ${plural(retrying, "failed call")}`),
  ({ oldestAgeMillis: age }) => age >= OLD_MS && trouble("Behind", `The oldest event has waited ${duration(age)}`),
  ({ lastError: error }, time) => {
    const age = error && Math.max(0, time - Date.parse(error.at));
    const level = age < RECENT_ERROR_MS ? trouble : note;
    return error && level("Error", `Last error, ${duration(age)} ago: ${simpleName(error.type)} in ${error.listener}`);
  },
  ({ replayFailures: again }) => again > 0 && note("Replaying", `${plural(again, "replay")} failed again`),
  ({ replaying }) => replaying > 0 && note("Replaying", `Replaying ${count(replaying)} of its dead letters`),
];

export const isHistory = (ring) => ring.overwriteExpected && !ring.conflates;

const nearlyFull = (ring) =>
  !isHistory(ring) && ring.fill >= NEARLY_FULL && warning("Nearly full", `The ring is ${percent(ring.fill)} full`);

/** The findings, worst first. */
export function examine(view) {
  const consumers = view.ring.consumer ? [view.ring.consumer] : [];
  return [
    ...RING_RULES.map((rule) => rule(view)),
    ...consumers.flatMap((consumer) => CONSUMER_RULES.map((rule) => rule(consumer, view.time))),
    nearlyFull(view.ring),
  ]
    .filter(Boolean)
    .sort((one, other) => LEVELS.indexOf(one.level) - LEVELS.indexOf(other.level));
}
