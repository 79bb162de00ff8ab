import { readDated } from "@rhaikit/dates";
import { type Datum, describeType, type Fields, isFields } from "../core/datum.ts";
import type { Report } from "../core/job.ts";
import type { KeyPath } from "../core/key-path.ts";
import { parseToml, parseTomlWithDates } from "../formats/toml/read.ts";
import { itemsOf, sectionsOf, type ValueNode } from "../formats/toml/tree.ts";
import { blocksOf, inlineToml, isSection, isTableArray, tomlKey } from "../formats/toml/write.ts";
import { type Entry, isSame, planItems, planKeys } from "./align.ts";
import { patchBracketed } from "./bracketed.ts";
import type { Editor, Splices } from "./splices.ts";
import { Lines, lastLineOf, type Outline, outlineOf } from "./toml-outline.ts";

const RADIXES: Readonly<Record<string, number | undefined>> = { "0x": 16, "0o": 8, "0b": 2 };

/** A date stays a date, a string keeps its kind of quotes, and an integer its base. */
function inStyleOf(node: ValueNode, value: Datum): string | undefined {
  if (node.type === "Integer" && typeof value === "bigint" && value >= 0n) {
    const radix = RADIXES[node.raw.slice(0, 2)];
    return radix ? node.raw.slice(0, 2) + value.toString(radix) : undefined;
  }
  if (typeof value !== "string") return undefined;
  if (node.type === "DateTime") {
    const isDate = /^\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\d\S*)?$/.test(value) && readDated(value);
    return isDate || /^(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?$/.test(value) ? value : undefined;
  }
  if (node.type !== "String" || /(?![\n\t])\p{Cc}/u.test(value)) return undefined;
  if (!value.includes("\n"))
    return node.raw.startsWith("'") && !value.includes("'") ? `'${value}'` : undefined;
  if (node.raw.startsWith("'''") && !/'''|'$/.test(value)) return `'''\n${value}'''`;
  return node.raw.startsWith('"""') ? `"""\n${value.replace(/\\|"(?="|$)/g, "\\$&")}"""` : undefined;
}

class Patcher {
  readonly #lines: Lines;
  readonly #dates: ReadonlySet<string>;
  /** New headers are inserted last, since they would take in any assignment that is added at the same place. */
  readonly #headers: [offset: number, text: string][] = [];
  /** Where assignments go in a top level that has none. */
  #top = 0;

  constructor(
    private readonly splices: Splices,
    private readonly style: { readonly isInPlace: boolean; readonly isCautious?: boolean | undefined },
    private readonly report: Report,
  ) {
    this.#lines = new Lines(splices.text);
    this.#dates = parseTomlWithDates(splices.text, report).dates;
  }

  document(before: Fields, after: Fields): void {
    const sections = sectionsOf(this.splices.text, this.report);
    const firstHeader = sections[1]?.header?.loc.start.line;
    this.#top = firstHeader
      ? this.#lines.startOf(this.#lines.withComments(firstHeader))
      : this.splices.text.length;
    this.#table({ ...outlineOf(sections), lastLine: Number.POSITIVE_INFINITY }, [], before, after);
    for (const [offset, text] of this.#headers) this.splices.insert(offset, text);
  }

  #table(outline: Outline, path: KeyPath, before: Fields, after: Fields): void {
    const added: Fields = new Map([...after].filter(([key]) => !before.has(key)));
    for (const [key, old] of before) {
      const child = outline.children.get(key) as Outline;
      if (after.has(key) && this.#change(child, [...path, key], old, after.get(key))) continue;
      this.#remove(child);
      if (after.has(key)) added.set(key, after.get(key));
    }
    if (added.size > 0) this.#add(outline, path, added);
  }

  /** False if the value has to be written anew. */
  #change(outline: Outline, path: KeyPath, before: Datum, after: Datum): boolean {
    if (isSame(before, after)) return true;
    if (outline.assignment) this.#value(outline.assignment.value, path, before, after);
    else if (isTableArray(before) && isTableArray(after)) this.#tables(outline, path, before, after);
    else if (isFields(before) && isFields(after) && (after.size > 0 || outline.section)) {
      this.#table(outline, path, before, after);
    } else return false;
    return true;
  }

  #tables(outline: Outline, path: KeyPath, before: Fields[], after: Fields[]): void {
    const { kept, added } = planItems(before, after, this.style.isInPlace);
    const spell = (items: readonly Datum[] = []) =>
      items.flatMap((item) => [...blocksOf(item as Fields, [...path, 0], this.report, this.#dates)]);
    for (const [index, old] of before.entries()) {
      const item = outline.children.get(index) as Outline;
      if (index === 0) {
        const start = this.#lines.startOf(
          this.#lines.withComments(item.section?.header?.loc.start.line ?? 1),
        );
        for (const block of spell(added.get(-1))) this.#headers.push([start, `${block}\n`]);
      }
      if (kept.has(index)) this.#table(item, [...path, index], old, kept.get(index) as Fields);
      else this.#remove(item);
      this.#addHeaders(item, spell(added.get(index)));
    }
  }

  #addHeaders({ lastLine }: Outline, blocks: Iterable<string>): void {
    for (const block of blocks) {
      const gap = this.splices.text === "" && this.#headers.length === 0 ? "" : "\n";
      this.#headers.push([this.#lines.startOf(lastLine + 1), gap + block]);
    }
  }

  #add(outline: Outline, path: KeyPath, added: Fields): void {
    const { section, dotted } = outline;
    if (!section && !dotted) {
      this.#addHeaders(outline, blocksOf(added, path, this.report, this.#dates));
      return;
    }
    const neighbour = dotted?.last ?? section?.assignments.at(-1) ?? section?.header;
    const margin = neighbour ? this.splices.marginOfLine(this.#lines.extentOf(neighbour).start) : "";
    const offset = neighbour ? this.#lines.startOf(neighbour.loc.end.line + 1) : this.#top;
    // As among a package's dependencies, a new table is written the way its neighbours are.
    const hasInlineTables = section?.assignments.some(({ value }) => value.type === "InlineTable");
    for (const [key, value] of added) {
      if (dotted || !isSection(value) || (hasInlineTables && isFields(value))) {
        const name = tomlKey([...path, key].slice(dotted?.depth ?? path.length));
        this.splices.insert(offset, `${margin}${name} = ${this.#inline(value, [...path, key])}\n`);
      } else {
        // Without its indexes the path gives no header of its own, and the same names.
        const names = path.filter((step) => typeof step === "string");
        this.#addHeaders(outline, blocksOf(new Map([[key, value]]), names, this.report, this.#dates));
      }
    }
  }

  #remove({ assignment, section, children }: Outline): void {
    const lines = this.#lines;
    const removeLines = (first: number, last: number) =>
      this.splices.replace(lines.startOf(first), lines.startOf(last + 1), "");
    if (assignment) removeLines(assignment.loc.start.line, assignment.loc.end.line);
    if (section?.header) {
      const [first, last] = [section.header.loc.start.line, lastLineOf(section)];
      const leavesTwoGaps = first > 1 && lines.textOf(first - 1) === "" && lines.textOf(last + 1) === "";
      removeLines(leavesTwoGaps ? first - 1 : first, last);
    }
    for (const child of children.values()) this.#remove(child);
  }

  #value(node: ValueNode, path: KeyPath, before: Datum, after: Datum): void {
    if (isSame(before, after)) return;
    const lines = this.#lines;
    const { start, end } = lines.extentOf(node);
    const pairs = node.type === "InlineTable" ? itemsOf(node) : [];
    if (node.type === "InlineArray" && Array.isArray(before) && Array.isArray(after)) {
      const items = itemsOf(node);
      const plan = planItems(before, after, this.style.isInPlace);
      for (const [index, item] of plan.kept) this.#value(items[index], [...path, index], before[index], item);
      const members = items.map((item) => lines.extentOf(item));
      patchBracketed(this.splices, { open: start, members, spell: (item) => this.#inline(item, path) }, plan);
    } else if (
      isFields(before) &&
      isFields(after) &&
      pairs.length > 0 &&
      pairs.every(({ key }) => key.value.length === 1)
    ) {
      const keys = pairs.map(({ key }) => key.value[0]);
      const plan = planKeys(keys, after);
      for (const [at, value] of plan.kept)
        this.#value(pairs[at].value, [...path, keys[at]], before.get(keys[at]), value);
      const spell = ([key, value]: Entry) => `${tomlKey([key])} = ${this.#inline(value, [...path, key])}`;
      patchBracketed(
        this.splices,
        { open: start, members: pairs.map((pair) => lines.extentOf(pair)), spell },
        plan,
      );
    } else {
      const styled = this.style.isCautious ? undefined : inStyleOf(node, after);
      this.splices.replace(start, end, styled ?? inlineToml(after, path, this.report));
    }
  }

  #inline(value: Datum, path: KeyPath): string {
    return inlineToml(value, path, this.report, this.#dates);
  }
}

export const tomlEditor: Editor = {
  parse: (text, report) => parseToml(text, report),
  patch(splices, { before, after, path, isCautious }, report) {
    if (!isFields(after)) throw report.error(`TOML holds a map, not ${describeType(after)}`);
    new Patcher(splices, { isInPlace: path !== undefined, isCautious }, report).document(
      before as Fields,
      after,
    );
  },
};
