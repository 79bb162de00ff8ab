import type { Datum } from "../../core/datum.ts";
import { listed, quoted } from "../../core/errors.ts";
import type { Report } from "../../core/job.ts";
import { Assembler } from "../../grid/assembler.ts";
import type { CellOptions } from "../../grid/options.ts";
import { CodedColumn } from "../../table/column.ts";
import { Table } from "../../table/table.ts";
import { hexUnescaped } from "./escapes.ts";
import { runningText, type XmlElement } from "./read.ts";

function byName(elements: readonly XmlElement[]): Map<string, XmlElement[]> {
  const groups = new Map<string, XmlElement[]>();
  for (const element of elements) {
    const group = groups.get(element.name);
    if (group) group.push(element);
    else groups.set(element.name, [element]);
  }
  return groups;
}

/** Attributes that are data, not declarations of namespaces or schemas. */
const attributesOf = (element: XmlElement): [string, string][] =>
  Object.entries(element.attributes).filter(([name]) => !/^(?:xmlns(?::|$)|xsi:)/.test(name));

const hasFields = (element: XmlElement): boolean =>
  element.children.length > 0 || attributesOf(element).length > 0;

const FIELD_TAG =
  /^(?:field|col(?:umn)?|cell|value|attr(?:ibute)?|prop(?:erty)?|entry|param|str|int|long|float|double|bool|date)$/i;

/** `<field name="qty">2</field>` as `<qty>2</qty>`. */
function asNamedField(element: XmlElement): XmlElement {
  if (!FIELD_TAG.test(element.name)) return element;
  const { name, key = name, value, type: _, ...others } = Object.fromEntries(attributesOf(element));
  if (!key || Object.keys(others).length > 0 || (value !== undefined && element.text !== "")) return element;
  return { ...element, name: key, attributes: {}, text: value ?? element.text };
}

/** A lone record that has a list in it looks like a wrapper around rows. */
function warnOfLoneRecord(root: XmlElement, [row]: readonly XmlElement[], report: Report): void {
  const leadsToRow = (element: XmlElement): boolean => element === row || element.children.some(leadsToRow);
  let around = root.children.find(leadsToRow);
  for (; around && around !== row; around = around.children.find(leadsToRow)) {
    const inner = around.children.find(leadsToRow);
    if (around.children.every(({ name }) => name === inner?.name) && !around.attributes.id) continue;
    const message = `the rows are the ${quoted(row.name)} elements, without the rest of ${quoted(around.name)}`;
    const advice = `\`key: ${quoted(around.name)}\` makes that the row, and \`key: ${quoted(row.name)}\` confirms these`;
    report.warn("rows", `${message}; ${advice}`, `line ${around.line}`);
  }
}

/** The shallowest repeated siblings, or those named `key`. */
function findRows(root: XmlElement, key: string | undefined, report: Report): readonly XmlElement[] {
  for (let level = [root]; level.length > 0; level = level.flatMap((element) => element.children)) {
    const named = level.filter((element) => element.name === key);
    if (named.length > 0) return named;
    if (key !== undefined) continue;
    const repeated = level.flatMap((parent) =>
      [...byName(parent.children).values()].filter((group) => group.length > 1),
    );
    const names = [...new Set(repeated.map(([first]) => first.name))];
    if (names.length === 1) {
      const rows = level.flatMap((parent) => parent.children.filter(({ name }) => name === names[0]));
      const isOneRecord = level.length === 1 && /^(?:row|record)$/i.test(level[0].name);
      if (isOneRecord && rows.every((row) => asNamedField(row) !== row)) return level;
      warnOfLoneRecord(root, rows, report);
      return rows;
    }
    if (names.length > 1) {
      throw report.error(`the elements ${listed(names)} could each be the rows; choose with \`key\``);
    }
  }
  if (key !== undefined) throw report.error(`there is no element named ${quoted(key)}`);
  // With nothing repeated, the row is what the wrappers around it hold.
  let row = root;
  while (row.children.length === 1 && hasFields(row.children[0])) row = row.children[0];
  const inner = row === root ? row.children.find((child) => child.children.length > 0) : undefined;
  if (inner) {
    const advice = `if ${quoted(inner.name)} is a row, give \`key: ${quoted(inner.name)}\``;
    report.warn(
      "rows",
      `no element repeats, so the whole document is one row; ${advice}`,
      `line ${inner.line}`,
    );
  }
  return hasFields(row) || row.text.trim() !== "" ? [row] : [];
}

/** An element's attributes, children and own text, by name. Repeated children make an array. */
function fieldsOf(element: XmlElement, textName: string): Map<string, Datum> {
  const fields = new Map<string, Datum>(
    attributesOf(element).map(([name, value]) => [hexUnescaped(name), value]),
  );
  const add = (name: string, value: Datum) => {
    let free = name;
    for (let suffix = 2; fields.has(free); suffix++) free = `${name}_${suffix}`;
    fields.set(free, value);
  };
  const contentOf = (child: XmlElement) => (hasFields(child) ? fieldsOf(child, "text") : child.text);
  for (const [name, group] of byName(element.children.map(asNamedField))) {
    add(hexUnescaped(name), group.length > 1 ? group.map(contentOf) : contentOf(group[0]));
  }
  if (element.text.trim() !== "") add(textName, runningText(element));
  return fields;
}

export function xmlTable(root: XmlElement, options: CellOptions & { key?: string }, report: Report): Table {
  const elements = findRows(root, options.key, report).slice(0, options.limit);
  const records = elements.map((element) => fieldsOf(element, hasFields(element) ? "text" : element.name));
  const names = new Set<string>();
  const nested = new Set<string>();
  for (const record of records) {
    for (const [name, value] of record) {
      names.add(name);
      if (typeof value !== "string") nested.add(name);
    }
  }

  const assembler = new Assembler([...names], { placeOf: (line) => `line ${line}` }, options, report);
  for (const [index, record] of records.entries()) {
    const cells = Array.from(names, (name) => (nested.has(name) ? "" : String(record.get(name) ?? "")));
    assembler.add({ line: elements[index].line, cells });
    assembler.reserve();
    report.job.tick(names.size);
  }
  const nestedColumn = (name: string) =>
    CodedColumn.of(
      "any",
      records.map((record) => record.get(name) || undefined),
    );
  return new Table(
    assembler.take().map(([name, column]) => [name, nested.has(name) ? nestedColumn(name) : column]),
  );
}
