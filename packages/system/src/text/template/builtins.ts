import { DateTime, formatDate, parseDate } from "@rhaikit/dates";
import { Regex } from "@rhaikit/regex";
import type { Meter } from "../../meter.ts";
import { prefix } from "../layout.ts";
import { replaceLiterally } from "../replacer.ts";
import {
  areEqual,
  asArray,
  asMap,
  asNumber,
  asText,
  compare,
  contains,
  type Item,
  isMap,
  isNumber,
  Mistake,
  memberOf,
  sortedEntries,
  toJson,
  toText,
} from "./values.ts";

/** A filter's parameters by name, each with its default; one without a default is required. */
type Parameters = Readonly<Record<string, Item | undefined>>;

export interface Filter {
  parameters: Parameters;
  apply(input: Item, args: Record<string, Item>, meter: Meter): Item;
}

const REQUIRED = undefined;
const HTML_ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#x27;",
  "/": "&#x2F;",
};

const filter = (parameters: Parameters, apply: Filter["apply"]): Filter => ({ parameters, apply });
const onText = (change: (text: string) => Item) => filter({}, (input) => change(asText(input)));
const escaping = (special: RegExp) =>
  filter({}, (input) => toText(input).replace(special, (sign) => HTML_ENTITIES[sign]));
const capitalize = (text: string) => text.toLowerCase().replace(/^./u, (first) => first.toUpperCase());
const percentEncode = (text: string) =>
  encodeURIComponent(text).replace(/[!'()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);

/** `path` is dotted, and `null` means the item itself. */
function attributeOf(item: Item, path: Item): Item {
  const keys = path === null ? [] : asText(path).split(".");
  return keys.reduce<Item | undefined>(memberOf, item) ?? null;
}

function toNumber(input: Item, fallback: Item): number {
  const number = isNumber(input) || toText(input).trim() !== "" ? Number(input) : Number.NaN;
  return Number.isNaN(number) ? asNumber(fallback) : number;
}

function round(input: Item, { method, precision }: Record<string, Item>): number {
  const scale = 10 ** asNumber(precision);
  const scaled = asNumber(input) * scale;
  if (method === "ceil" || method === "floor") return Math[method](scaled) / scale;
  if (method !== "common") throw new Mistake("the method is common, ceil or floor");
  return (Math.sign(scaled) * Math.round(Math.abs(scaled))) / scale;
}

function trimMatches(text: string, pattern: string, side: "start" | "end"): string {
  let [start, end] = [0, text.length];
  if (pattern === "") return text;
  while (side === "start" && text.startsWith(pattern, start)) start += pattern.length;
  while (side === "end" && text.endsWith(pattern, end)) end -= pattern.length;
  return text.slice(start, end);
}

function groupBy(input: Item, { attribute }: Record<string, Item>): Item {
  const groups = new Map<string, Item[]>();
  for (const item of asArray(input)) {
    const key = toText(attributeOf(item, attribute));
    const group = groups.get(key) ?? [];
    group.push(item);
    groups.set(key, group);
  }
  return Object.fromEntries(groups);
}

function unique(input: Item, { attribute, case_sensitive }: Record<string, Item>): Item {
  const seen = new Set<string>();
  return asArray(input).filter((item) => {
    const key = toJson(attributeOf(item, attribute));
    return seen.size < seen.add(case_sensitive ? key : key.toLowerCase()).size;
  });
}

function indent(input: Item, { prefix: start, first }: Record<string, Item>, meter: Meter): string {
  const margin = asText(start);
  const lines = prefix(asText(input), margin, meter).split("\n");
  const isSpared = (line: string, index: number) =>
    (index === 0 && !first) || line.slice(margin.length).trim() === "";
  return lines.map((line, index) => (isSpared(line, index) ? line.slice(margin.length) : line)).join("\n");
}

function date(input: Item, { format, timezone }: Record<string, Item>): string {
  const moment = isNumber(input) ? DateTime.fromUnix(Number(input)) : parseDate(asText(input));
  return formatDate(timezone === null ? moment : moment.inZone(asText(timezone)), asText(format));
}

/** Tera's filters. `default` is the renderer's own, since it alone accepts an undefined input. */
export const FILTERS: Readonly<Record<string, Filter>> = {
  lower: onText((text) => text.toLowerCase()),
  upper: onText((text) => text.toUpperCase()),
  capitalize: onText(capitalize),
  title: onText((text) => text.replace(/[\p{L}\p{N}][\p{L}\p{N}']*/gu, capitalize)),
  trim: onText((text) => text.trim()),
  trim_start: onText((text) => text.trimStart()),
  trim_end: onText((text) => text.trimEnd()),
  trim_start_matches: filter({ pat: REQUIRED }, (input, { pat }) =>
    trimMatches(asText(input), asText(pat), "start"),
  ),
  trim_end_matches: filter({ pat: REQUIRED }, (input, { pat }) =>
    trimMatches(asText(input), asText(pat), "end"),
  ),
  wordcount: onText((text) => text.match(/\S+/g)?.length ?? 0),
  addslashes: onText((text) => text.replace(/[\\"']/g, "\\$&")),
  linebreaksbr: onText((text) => text.replace(/\r?\n/g, "<br>")),
  striptags: onText((text) => text.replace(/<[^<>]*>/g, "")),
  slugify: onText((text) =>
    (
      text
        .normalize("NFKD")
        .replace(/\p{M}/gu, "")
        .toLowerCase()
        .match(/[a-z\d]+/g) ?? []
    ).join("-"),
  ),
  urlencode: onText((text) => percentEncode(text).replaceAll("%2F", "/")),
  urlencode_strict: onText(percentEncode),
  escape: escaping(/[&<>"'/]/g),
  escape_xml: escaping(/[&<>"']/g),
  safe: filter({}, (input) => input),
  as_str: filter({}, toText),
  indent: filter({ prefix: "    ", first: false }, indent),
  split: filter({ pat: REQUIRED }, (input, { pat }) =>
    pat === "" ? [...asText(input)] : asText(input).split(asText(pat)),
  ),
  replace: filter({ from: REQUIRED, to: REQUIRED }, (input, { from, to }, meter) =>
    replaceLiterally(asText(input), asText(from), asText(to), meter),
  ),
  truncate: filter({ length: 255, end: "…" }, (input, { length, end }) => {
    const letters = [...asText(input)];
    return letters.length > asNumber(length)
      ? letters.slice(0, asNumber(length)).join("") + asText(end)
      : input;
  }),
  json_encode: filter({ pretty: false }, (input, { pretty }) => toJson(input, pretty ? "  " : "")),
  date: filter({ format: "%Y-%m-%d", timezone: null }, date),

  abs: filter({}, (input) => Math.abs(asNumber(input))),
  round: filter({ method: "common", precision: 0 }, round),
  int: filter({ default: 0 }, (input, args) => Math.trunc(toNumber(input, args.default))),
  float: filter({ default: 0 }, (input, args) => toNumber(input, args.default)),
  pluralize: filter({ singular: "", plural: "s" }, (input, { singular, plural }) =>
    Math.abs(asNumber(input)) === 1 ? singular : plural,
  ),

  length: filter(
    {},
    (input) =>
      (typeof input === "string" ? [...input] : isMap(input) ? sortedEntries(input) : asArray(input)).length,
  ),
  reverse: filter({}, (input) =>
    typeof input === "string" ? [...input].reverse().join("") : asArray(input).toReversed(),
  ),
  first: filter({}, (input) => asArray(input)[0] ?? ""),
  last: filter({}, (input) => asArray(input).at(-1) ?? ""),
  nth: filter({ n: REQUIRED }, (input, { n }) => asArray(input)[asNumber(n)] ?? ""),
  join: filter({ sep: "" }, (input, { sep }, meter) => {
    meter.reserve({ string: (asArray(input).length - 1) * asText(sep).length });
    return asArray(input).map(toText).join(asText(sep));
  }),
  slice: filter({ start: 0, end: null }, (input, { start, end }) =>
    asArray(input).slice(asNumber(start), end === null ? undefined : asNumber(end)),
  ),
  concat: filter({ with: REQUIRED }, (input, args) => asArray(input).concat(args.with)),
  sort: filter({ attribute: null }, (input, { attribute }) =>
    asArray(input).toSorted((a, b) => compare(attributeOf(a, attribute), attributeOf(b, attribute))),
  ),
  unique: filter({ attribute: null, case_sensitive: false }, unique),
  map: filter({ attribute: REQUIRED }, (input, { attribute }) =>
    asArray(input).map((item) => attributeOf(item, attribute)),
  ),
  filter: filter({ attribute: REQUIRED, value: null }, (input, { attribute, value }) =>
    asArray(input).filter((item) =>
      value === null ? attributeOf(item, attribute) !== null : areEqual(attributeOf(item, attribute), value),
    ),
  ),
  group_by: filter({ attribute: REQUIRED }, groupBy),
  get: filter({ key: REQUIRED, default: null }, (input, args) => {
    const found = memberOf(asMap(input), args.key) ?? args.default;
    if (found === null) throw new Mistake(`the map has no key \`${toText(args.key)}\``);
    return found;
  }),
};

/** Tera's functions, as filters that ignore their input. */
export const FUNCTIONS: Readonly<Record<string, Filter>> = {
  range: filter({ end: REQUIRED, start: 0, step_by: 1 }, (_, { start, end, step_by }, meter) => {
    const step = asNumber(step_by);
    if (!(step > 0)) throw new Mistake("step_by must be positive");
    const length = Math.max(Math.ceil((asNumber(end) - asNumber(start)) / step), 0);
    meter.reserve({ array: length });
    return Array.from({ length }, (_, index) => asNumber(start) + index * step);
  }),
  now: filter({}, () => DateTime.now().toString()),
  throw: filter({ message: REQUIRED }, (_, { message }) => {
    throw new Mistake(toText(message));
  }),
};

/** What may follow `is`, beside `defined` and `undefined`. */
export const TESTS: Readonly<Record<string, (input: Item, argument: Item) => boolean>> = {
  odd: (input) => Math.abs(asNumber(input) % 2) === 1,
  even: (input) => asNumber(input) % 2 === 0,
  divisibleby: (input, divisor) => asNumber(input) % asNumber(divisor) === 0,
  string: (input) => typeof input === "string",
  number: isNumber,
  iterable: Array.isArray,
  object: isMap,
  starting_with: (input, start) => asText(input).startsWith(asText(start)),
  ending_with: (input, end) => asText(input).endsWith(asText(end)),
  containing: contains,
  matching: (input, pattern) => Regex.compile(asText(pattern)).test(asText(input)),
};
