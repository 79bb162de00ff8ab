/** Written here, as smol-toml moves keys such as "2024" to the front and drops `()` in silence. */
import { type Datum, describeType, type Fields, floatText, isFields } from "../../core/datum.ts";
import type { Report } from "../../core/job.ts";
import { describePath, type KeyPath } from "../../core/key-path.ts";

const tomlString = (text: string): string => JSON.stringify(text).replaceAll("\x7f", "\\u007f");

export function tomlKey(keys: KeyPath): string {
  const names = keys.filter((key) => typeof key === "string");
  return names.map((name) => (/^[\w-]+$/.test(name) ? name : tomlString(name))).join(".");
}

/** `dates` are the strings that are to be written as dates. */
export function inlineToml(value: Datum, path: KeyPath, report: Report, dates?: ReadonlySet<string>): string {
  report.job.tick(1);
  if (typeof value === "string") return dates?.has(value) ? value : tomlString(value);
  if (typeof value === "number") return floatText(value).toLowerCase();
  if (typeof value === "bigint" || typeof value === "boolean") return String(value);
  if (value instanceof Uint8Array) return `[${value.join(", ")}]`;
  if (Array.isArray(value)) {
    return `[${value.map((item, index) => inlineToml(item, [...path, index], report, dates)).join(", ")}]`;
  }
  if (!isFields(value)) {
    throw report.error(`${describePath(path)} is ${describeType(value)}, which TOML cannot hold`);
  }
  const members = Array.from(
    value,
    ([key, member]) => `${tomlKey([key])} = ${inlineToml(member, [...path, key], report, dates)}`,
  );
  return members.length === 0 ? "{}" : `{ ${members.join(", ")} }`;
}

export const isTableArray = (value: Datum): value is Fields[] =>
  Array.isArray(value) && value.length > 0 && value.every(isFields);

export const isSection = (value: Datum): boolean => isFields(value) || isTableArray(value);

/** Each block is a header and its assignments. */
export function* blocksOf(
  table: Fields,
  path: KeyPath,
  report: Report,
  dates?: ReadonlySet<string>,
): Generator<string> {
  const plain = [...table].filter(([, value]) => !isSection(value));
  const lines = plain.map(
    ([key, value]) => `${tomlKey([key])} = ${inlineToml(value, [...path, key], report, dates)}\n`,
  );
  if (typeof path.at(-1) === "number") lines.unshift(`[[${tomlKey(path)}]]\n`);
  else if (path.length > 0 && (plain.length > 0 || table.size === 0)) lines.unshift(`[${tomlKey(path)}]\n`);
  if (lines.length > 0) yield lines.join("");
  for (const [key, value] of table) {
    if (isFields(value)) yield* blocksOf(value, [...path, key], report, dates);
    if (!isTableArray(value)) continue;
    for (const [index, item] of value.entries()) yield* blocksOf(item, [...path, key, index], report, dates);
  }
}

export function* toToml(root: Datum, report: Report): Generator<string> {
  if (!isFields(root)) throw report.error(`TOML holds a map, not ${describeType(root)}`);
  let separator = "";
  for (const block of blocksOf(root, [], report)) {
    yield separator + block;
    separator = "\n";
  }
}
