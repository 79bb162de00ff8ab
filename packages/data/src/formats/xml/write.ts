import { type Datum, describeType, type Fields, isFields } from "../../core/datum.ts";
import { quoted, unknownName } from "../../core/errors.ts";
import type { Report } from "../../core/job.ts";
import { cellText } from "../../core/json-text.ts";
import type { Table } from "../../table/table.ts";
import { hexEscaper } from "./escapes.ts";

const NAME_START =
  ":A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u2070-\\u218f\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd";
const NAME_REST = `\\u0300-\\u036f\\xb7\\d.${NAME_START}-`;
const NAME = new RegExp(`^[${NAME_START}][${NAME_REST}]*$`);
/** XML 1.0 has no way to write these, not even as references. */
export const NOT_IN_XML = /[^\t\n\r\x20-\ufffd]/;
const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const MEMBERS = ["name", "attrs", "text", "children", "at"];

const reference = (char: string): string => ENTITIES[char] ?? `&#${char.charCodeAt(0)};`;

/** A reader would turn a plain CR into LF, and in an attribute any line end or tab into a space. */
export const escapeText = (text: string): string => text.replace(/[&<>\r]/g, reference);
export const escapeAttribute = (text: string): string => text.replace(/[&<>"\t\n\r]/g, reference);

function checkedName(name: Datum, report: Report): string {
  if (typeof name === "string" && NAME.test(name)) return name;
  throw report.error(
    `${typeof name === "string" ? quoted(name) : describeType(name)} cannot be a name in XML`,
  );
}

function checkedText(value: Datum, report: Report): string {
  const text = cellText(value);
  const char = NOT_IN_XML.exec(text)?.[0];
  if (char !== undefined) {
    throw report.error(`XML cannot hold the character ${quoted(char)} in ${quoted(text)}`);
  }
  return text;
}

/** `margin` starts each line. It is undefined inside text, where layout would change the content. */
function* elementOf(element: Datum, margin: string | undefined, report: Report): Generator<string> {
  if (!isFields(element)) throw report.error(`an element is a map with a name, not ${describeType(element)}`);
  const stray = [...element.keys()].find((key) => !MEMBERS.includes(key));
  if (stray !== undefined) throw report.error(unknownName("element member", stray, MEMBERS).message);
  const name = checkedName(element.get("name"), report);
  const attributes = element.get("attrs") ?? new Map();
  const children = element.get("children") ?? [];
  if (!isFields(attributes) || !Array.isArray(children)) {
    throw report.error(`in <${name}>, attrs must be a map and children an array`);
  }
  report.job.tick(1);

  const text = checkedText(element.get("text"), report);
  yield `${margin ?? ""}<${name}`;
  for (const [key, value] of attributes) {
    yield ` ${checkedName(key, report)}="${escapeAttribute(checkedText(value, report))}"`;
  }
  if (text === "" && children.length === 0) return yield "/>";
  if (children.length === 0) return yield `>${escapeText(text)}</${name}>`;
  yield ">";
  const inner = margin === undefined || text !== "" ? undefined : `${margin}  `;
  const chars = [...text];
  let written = 0;
  for (const child of children) {
    const place = Math.max(placeOf(child, report) ?? chars.length, written);
    yield escapeText(chars.slice(written, place).join(""));
    written = place;
    yield* elementOf(child, inner, report);
  }
  yield `${escapeText(chars.slice(written).join(""))}${inner === undefined ? "" : margin}</${name}>`;
}

/** How many characters of its parent's text come before an element. */
function placeOf(element: Datum, report: Report): number | undefined {
  const at = isFields(element) ? element.get("at") : undefined;
  if (at === undefined || typeof at === "bigint") return at === undefined ? at : Number(at);
  throw report.error(`an element's \`at\` must be an integer, not ${describeType(at)}`);
}

export function* toXml(root: Datum, report: Report): Generator<string> {
  yield '<?xml version="1.0" encoding="UTF-8"?>';
  yield* elementOf(root, "\n", report);
  yield "\n";
}

const element = (name: string, member: "text" | "children", content: Datum): Fields =>
  new Map([
    ["name", name],
    [member, content],
  ]);

/** A colon would start a namespace's prefix. */
const escapeName = hexEscaper(`:|^[^${NAME_START}]|[^${NAME_REST}]`);

export function tableAsXml(table: Table): Fields {
  const names = table.columns.map(escapeName);
  const cellsOf = (record: Fields) =>
    Array.from(record.values(), (cell, at) => element(names[at], "text", cell));
  const rows = Array.from(table.records(), (record) => element("row", "children", cellsOf(record)));
  return element("rows", "children", rows);
}
