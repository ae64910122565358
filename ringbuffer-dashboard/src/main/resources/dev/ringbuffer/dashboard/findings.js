// What is wrong with a ring. Each rule gives a finding or nothing; the first of the worst level names the ring's state.
import { count, duration, list, percent, plural, simpleName } from "./format.js";

const RECENT_SECONDS = 10;
const RECENTLY = `in the last ${RECENT_SECONDS}\u00a0s`;
const RECENT_ERROR_MS = 60_000;
const NEARLY_FULL = 0.9;
const AGE_PRECISION_MS = 2000;
const OLD_MS = 10_000;

const finding = (level) => (label, text) => ({ level, label, text });
const [trouble, warning, note] = ["trouble", "warning", "note"].map(finding);
const LEVELS = ["trouble", "warning", "note"];

const recent = (rates, key, group) => rates.growth(key, RECENT_SECONDS, group?.name);
const failing = (letters) => letters > 0 && trouble("Failing", `${plural(letters, "event")} dead-lettered ${RECENTLY}`);
const losing = (events, how, why = "") => events > 0 && trouble("Losing", `${plural(events, "event")} ${how} ${RECENTLY}${why}`);

// What a journal's groups dead-letter, miss or fail is told for each group.
const RING_RULES = [
  ({ ring }) => ring.journal?.failed && trouble("File failed", "Its file has failed, and writes are rejected until a restart"),
  ({ rates, groups }) => groups.length === 0 && failing(recent(rates, "dead")),
  ({ rates, groups }) => losing(recent(rates, groups.length === 0 ? "lost" : "lostToAll"), "lost"),
  ({ ring }) => ring.holdsDeadLetters && ring.size > 0 && trouble("Dead letters", `${plural(ring.size, "dead letter")} waiting`),
  ({ ring: { journal } }) => journal?.damaged > 0 && warning("Damaged", `${plural(journal.damaged, "event")} found damaged at start-up`),
  ({ ring: { journal } }) => journal?.recovered > 0 && note("Recovered", `${plural(journal.recovered, "event")} recovered at start-up`),
];

// These read a ring's `consumer`, or one group.
const CONSUMER_RULES = [
  ({ state, listeners }) => state === "stopped" && listeners !== 0 && trouble("Stopped", "The listeners have stopped"),
  ({ state, pausedItself }) => (pausedItself ?? state === "paused") && warning("Paused", "The listeners are paused"),
  ({ retrying }) => retrying > 0 && trouble("Retrying", `Retrying ${plural(retrying, "failed call")}`),
  (consumer) => isBehind(consumer) && trouble("Behind", `The oldest event has waited ${duration(consumer.oldestAgeMillis)}`),
  ({ lastError: error }, { time }) => {
    const age = error && Math.max(0, time - Date.parse(error.at));
    const level = age < RECENT_ERROR_MS ? trouble : note;
    return error && level("Error", `Last error, ${duration(age)} ago: ${simpleName(error.type)} in ${error.listener}`);
  },
  ({ replayFailures: again }) => again > 0 && note("Replaying", `${plural(again, "replay")} failed again`),
  ({ replaying }) => replaying > 0 && note("Replaying", `Replaying ${count(replaying)} of its dead letters`),
];

const GROUP_RULES = [
  (group, { rates }) => failing(recent(rates, "dead", group)),
  (group, { rates }) => losing(recent(rates, "failed", group), "failed"),
  (group, { ring, rates }) => {
    const missed = ring.overwriteExpected ? 0 : recent(rates, "missed", group);
    const lapped = group.leaders.filter((leader) => recent(rates, "missed", leader) >= missed);
    return losing(missed, "missed", lapped.length > 0 ? `, waiting for ${names(lapped)}` : "");
  },
  ...CONSUMER_RULES,
  (group) => {
    const leaders = group.leaders.filter((leader) => leader.state === "paused" || explainsAge(leader, group));
    return leaders.length > 0 && note("Waiting", `Waiting for ${names(leaders)}`);
  },
];

const names = (groups) => list(groups.map(({ name }) => name));

/** A group's events are at least as old as its leader's. It is to blame only for what it adds. */
const explainsAge = ({ oldestAgeMillis: leaders }, { oldestAgeMillis: own }) =>
  own >= OLD_MS && own - leaders < (leaders >= OLD_MS ? OLD_MS : AGE_PRECISION_MS);

export const isBehind = (consumer) => consumer.oldestAgeMillis >= OLD_MS && !consumer.leaders?.some((leader) => explainsAge(leader, consumer));

export const isHistory = (ring) => ring.overwriteExpected && !ring.conflates;

const nearlyFull = (ring) =>
  !isHistory(ring) && ring.fill >= NEARLY_FULL && warning("Nearly full", `The ring is ${percent(ring.fill)} full`);

const examineGroup = (group, view) =>
  GROUP_RULES.map((rule) => rule(group, view))
    .filter(Boolean)
    .map((found) => ({ ...found, group: group.name, text: `Group ${group.name}: ${found.text}` }));

/** The findings, worst first. Those about a group have its name as `group`. */
export function examine(view) {
  const consumers = view.ring.consumer && view.groups.length === 0 ? [view.ring.consumer] : [];
  return [
    ...RING_RULES.map((rule) => rule(view)),
    ...consumers.flatMap((consumer) => CONSUMER_RULES.map((rule) => rule(consumer, view))),
    ...view.groups.flatMap((group) => examineGroup(group, view)),
    nearlyFull(view.ring),
  ]
    .filter(Boolean)
    .sort((one, other) => LEVELS.indexOf(one.level) - LEVELS.indexOf(other.level));
}
