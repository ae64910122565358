// Numbers, times and names as people read them.

export const exact = new Intl.NumberFormat("en", { maximumFractionDigits: 0 }).format;
export const compact = new Intl.NumberFormat("en", { notation: "compact" }).format;
const rounded = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 }).format;

export const count = (number) => (number < 10_000_000 ? exact(number) : rounded(number));
export const perSecond = (rate) => `${compact(rate)}/s`;
export const plural = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;
export const list = (names) => new Intl.ListFormat("en").format(names);
export const byName = new Intl.Collator("en", { numeric: true }).compare;
export const simpleName = (className) => className.slice(className.lastIndexOf(".") + 1);

const SIZES = [["GB", 2 ** 30], ["MB", 2 ** 20]];

/** In the units of `journal.size`, where 1 KB is 1,024 bytes. */
export function bytes(size) {
  const [unit, length] = SIZES.find(([, length]) => size >= length) ?? ["KB", 2 ** 10];
  return `${Number((size / length).toFixed(1))} ${unit}`;
}

/** 0% only when empty, and 100% only when full. */
export function percent(fill) {
  return fill > 0 && fill < 0.01 ? "<1%" : `${Math.floor(fill * 100 + 1e-9)}%`;
}

const UNITS = [["d", 86_400_000], ["h", 3_600_000], ["min", 60_000]];

export function duration(millis) {
  const [unit, length] = UNITS.find(([, length]) => millis >= 2 * length) ?? ["s", 1000];
  return `${Math.floor(millis / length)} ${unit}`;
}
