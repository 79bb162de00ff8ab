/** What a template computes with: JSON's values, with big integers, and `null` for `()`. */
export type Item = null | boolean | number | bigint | string | Item[] | { [key: string]: Item };
export type Members = { [key: string]: Item };

/** A mistake in a template. The renderer adds the place. */
export class Mistake extends Error {}

export const isNumber = (item: unknown): item is number | bigint =>
  typeof item === "number" || typeof item === "bigint";
export const isMap = (item: unknown): item is Members =>
  typeof item === "object" && item !== null && !Array.isArray(item);

export function kindOf(item: Item): string {
  if (item === null) return "nothing";
  if (isNumber(item)) return "a number";
  if (Array.isArray(item)) return "an array";
  return isMap(item) ? "a map" : `a ${typeof item}`;
}

function expecting<T extends Item>(wanted: string, fits: (item: Item) => item is T): (item: Item) => T {
  return (item) => {
    if (!fits(item)) throw new Mistake(`expected ${wanted}, not ${kindOf(item)}`);
    return item;
  };
}

export const asText = expecting("a string", (item) => typeof item === "string");
export const asArray = expecting<Item[]>("an array", Array.isArray);
export const asMap = expecting<Members>("a map", isMap);
export const asNumber = (item: Item): number =>
  Number(expecting<number | bigint>("a number", isNumber)(item));

export function isTruthy(item: Item | undefined): boolean {
  if (typeof item === "object" && item !== null) return Object.keys(item).length > 0;
  return Boolean(item);
}

export function toText(item: Item): string {
  if (Array.isArray(item)) return `[${item.map(toText).join(", ")}]`;
  return isMap(item) ? toJson(item) : String(item ?? "");
}

export const sortedEntries = (map: Members): [string, Item][] =>
  Object.entries(map).sort(([a], [b]) => (a < b ? -1 : 1));

export function toJson(item: Item, indent = "", margin = "\n"): string {
  if (typeof item !== "object" || item === null)
    return typeof item === "bigint" ? String(item) : JSON.stringify(item);
  const inner = (member: Item) => toJson(member, indent, margin + indent);
  const [open, close] = Array.isArray(item) ? "[]" : "{}";
  const parts = Array.isArray(item)
    ? item.map(inner)
    : sortedEntries(item).map(([key, member]) => `${JSON.stringify(key)}:${indent && " "}${inner(member)}`);
  if (indent === "" || parts.length === 0) return open + parts.join(",") + close;
  return open + parts.map((part) => margin + indent + part).join(",") + margin + close;
}

export const areEqual = (a: Item, b: Item): boolean => a === b || toJson(a) === toJson(b);

export function compare(a: Item, b: Item): number {
  const areComparable = isNumber(a) ? isNumber(b) : typeof a === typeof b && typeof a !== "object";
  if (!areComparable) throw new Mistake(`cannot compare ${kindOf(a)} with ${kindOf(b)}`);
  return Number((a as number) > (b as number)) - Number((a as number) < (b as number));
}

/** Only a value's own members, so that nothing of JavaScript can be reached. */
export function memberOf(item: Item | undefined, key: Item): Item | undefined {
  if (Array.isArray(item)) return /^\d+$/.test(toText(key)) ? item[Number(key)] : undefined;
  return isMap(item) && Object.hasOwn(item, toText(key)) ? item[toText(key)] : undefined;
}

export function contains(whole: Item, part: Item): boolean {
  if (Array.isArray(whole)) return whole.some((item) => areEqual(item, part));
  return isMap(whole) ? memberOf(whole, part) !== undefined : asText(whole).includes(asText(part));
}

/** How many values and characters `item` holds, counting a shared part each time that it occurs. */
export function weightOf(item: Item, known: WeakMap<object, number>): number {
  if (typeof item !== "object" || item === null) return typeof item === "string" ? item.length : 1;
  const weight =
    known.get(item) ?? Object.values(item).reduce<number>((sum, part) => sum + weightOf(part, known), 1);
  known.set(item, weight);
  return weight;
}
