/** Finds which items of a list are which after a change. */
import { type Datum, floatText, isFields } from "../core/datum.ts";

/** The same only for values that a file would spell alike, so 1 differs from 1.0. */
function signatureOf(value: Datum): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "number") return floatText(value);
  if (Array.isArray(value)) return `[${value.map(signatureOf).join()}]`;
  if (!isFields(value)) return value instanceof Uint8Array ? `<${value.join()}>` : String(value);
  const members = Array.from(value, ([key, member]) => `${JSON.stringify(key)}:${signatureOf(member)}`);
  return `{${members.sort().join()}}`;
}

export function isSame(a: Datum, b: Datum): boolean {
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, index) => isSame(item, b[index]));
  }
  if (isFields(a) && isFields(b)) {
    return a.size === b.size && [...a].every(([key, member]) => b.has(key) && isSame(member, b.get(key)));
  }
  return a instanceof Uint8Array ? signatureOf(a) === signatureOf(b) : Object.is(a, b);
}

/** Indexes of an old item and of the new one that it has become. */
type Match = readonly [old: number, now: number];

/** Past this many pairs, only equal items are looked for. */
const MOST_COMPARED = 40_000;

/** More than nothing, so that an item is rather changed than removed and added. */
function likeness(a: Datum, b: Datum): number {
  if (isSame(a, b)) return 4;
  if (!isFields(a) || !isFields(b)) return 0.01;
  return 0.02 + [...a].filter(([key, member]) => isSame(member, b.get(key))).length / (a.size || 1);
}

function likeliestMatches(old: readonly Datum[], now: readonly Datum[]): Match[] {
  const best = Array.from({ length: old.length + 1 }, () => new Float64Array(now.length + 1));
  const ifMatched = (from: number, to: number) => likeness(old[from], now[to]) + best[from + 1][to + 1];
  for (let from = old.length - 1; from >= 0; from--) {
    for (let to = now.length - 1; to >= 0; to--) {
      best[from][to] = Math.max(ifMatched(from, to), best[from + 1][to], best[from][to + 1]);
    }
  }
  const matches: Match[] = [];
  for (let [from, to] = [0, 0]; from < old.length && to < now.length; ) {
    if (best[from][to] === ifMatched(from, to)) matches.push([from++, to++]);
    else if (best[from][to] === best[from + 1][to]) from++;
    else to++;
  }
  return matches;
}

/** The longest run of equal items that have kept their order. */
function equalMatches(old: readonly Datum[], now: readonly Datum[]): Match[] {
  const places = new Map<string, number[]>();
  for (let from = old.length - 1; from >= 0; from--) {
    const signature = signatureOf(old[from]);
    if (!places.get(signature)?.push(from)) places.set(signature, [from]);
  }
  type Run = { readonly match: Match; readonly before: Run | undefined };
  const ends: Run[] = [];
  for (const [to, item] of now.entries()) {
    const from = places.get(signatureOf(item))?.pop();
    if (from === undefined) continue;
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (ends[middle].match[0] < from) low = middle + 1;
      else high = middle;
    }
    ends[low] = { match: [from, to], before: ends[low - 1] };
  }
  const matches: Match[] = [];
  for (let run = ends.at(-1); run; run = run.before) matches.push(run.match);
  return matches.reverse();
}

function matchesOf(old: readonly Datum[], now: readonly Datum[], looksForEquals = true): Match[] {
  if (old.length * now.length <= MOST_COMPARED) return likeliestMatches(old, now);
  if (!looksForEquals) return Array.from({ length: Math.min(old.length, now.length) }, (_, at) => [at, at]);
  const matches: Match[] = [];
  let [from, to] = [0, 0];
  for (const equal of [...equalMatches(old, now), [old.length, now.length] as const]) {
    const between = matchesOf(old.slice(from, equal[0]), now.slice(to, equal[1]), false);
    for (const match of between) matches.push([from + match[0], to + match[1]]);
    matches.push(equal);
    [from, to] = [equal[0] + 1, equal[1] + 1];
  }
  return matches.slice(0, -1);
}

/** What becomes of the members of a list or a map, by their positions in the text. */
export interface Plan<Added> {
  /** The new value of each member that stays, in order. */
  readonly kept: ReadonlyMap<number, Datum>;
  /** What is new after a member that stays, or at -1 before them all. */
  readonly added: ReadonlyMap<number, readonly Added[]>;
}

/** With `isInPlace`, no item has moved, whatever it now looks like. */
export function planItems(old: readonly Datum[], now: readonly Datum[], isInPlace: boolean): Plan<Datum> {
  const kept = new Map<number, Datum>();
  const added = new Map<number, Datum[]>();
  const matches = isInPlace ? old.slice(0, now.length).map((_, at): Match => [at, at]) : matchesOf(old, now);
  let [previous, next] = [-1, 0];
  for (const [from, to] of [...matches, [old.length, now.length]]) {
    if (to > next) added.set(previous, now.slice(next, to));
    if (from < old.length) kept.set(from, now[to]);
    [previous, next] = [from, to + 1];
  }
  return { kept, added };
}

export type Entry = readonly [key: string, value: Datum];

/** New keys come last. */
export function planKeys(keys: readonly string[], now: ReadonlyMap<string, Datum>): Plan<Entry> {
  const kept = new Map(
    [...keys.entries()].filter(([, key]) => now.has(key)).map(([at, key]) => [at, now.get(key)]),
  );
  const known = new Set(keys);
  const fresh = [...now].filter(([key]) => !known.has(key));
  return { kept, added: new Map(fresh.length > 0 ? [[[...kept.keys()].at(-1) ?? -1, fresh]] : []) };
}
