// A journal's groups, and who waits for whom.
import { byName } from "./format.js";

/** Each with its `name` and its `leaders`, and after those. None if `default` is alone: the ring's figures are then its own. */
export function groupsOf(ring) {
  const groups = new Map(Object.entries(ring.groups ?? {}).map(([name, group]) => [name, { ...group, name }]));
  if (groups.size === 1 && groups.has("default")) {
    return [];
  }
  const ordered = new Set();
  const place = (group) => {
    group.leaders ??= group.after.map((name) => place(groups.get(name)));
    ordered.add(group);
    return group;
  };
  [...groups.keys()].sort(byName).forEach((name) => place(groups.get(name)));
  return [...ordered];
}

export const hasGroups = (ring) => groupsOf(ring).length > 0;
