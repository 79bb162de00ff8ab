import { readDated } from "@rhaikit/dates";
import type { Datum } from "../../core/datum.ts";
import type { Report } from "../../core/job.ts";
import { describePath, type KeyPath, nestedUnder } from "../../core/key-path.ts";
import { lineEndAt, newlineOf, splice } from "../../core/text.ts";
import type { Editor } from "../edit.ts";
import { parseToml } from "./read.ts";
import { type Assignment, itemsOf, type Position, type Section, sectionsOf, type ValueNode } from "./tree.ts";
import { inlineToml, tomlKey, toToml } from "./write.ts";

const startsWith = (path: KeyPath, prefix: KeyPath): boolean =>
  prefix.every((step, depth) => path[depth] === step);

/** The deepest written value on the way to `path`, with its own path. */
function valueOnPath(
  assignments: readonly Assignment[],
  base: KeyPath,
  path: KeyPath,
): [ValueNode, KeyPath] | undefined {
  const assignment = assignments.find(({ key }) => startsWith(path, [...base, ...key.value]));
  return assignment && descend(assignment.value, [...base, ...assignment.key.value], path);
}

function descend(node: ValueNode, own: KeyPath, path: KeyPath): [ValueNode, KeyPath] {
  if (own.length === path.length) return [node, own];
  if (node.type === "InlineTable") return valueOnPath(itemsOf(node), own, path) ?? [node, own];
  const step = path[own.length];
  const item = node.type === "InlineArray" ? itemsOf(node)[Number(step)] : undefined;
  return item ? descend(item, [...own, step], path) : [node, own];
}

class Splicer {
  readonly #lineStarts: number[];

  constructor(
    private readonly text: string,
    private readonly path: KeyPath,
    private readonly value: Datum,
    private readonly report: Report,
  ) {
    this.#lineStarts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  }

  /** A date stays a date, and a literal string keeps its quotes. */
  replace(node: ValueNode): string {
    const { value } = this;
    let spelled = inlineToml(value, this.path, this.report);
    if (
      typeof value === "string" &&
      node.type === "DateTime" &&
      /^\d{4}-\d\d-\d\d/.test(value) &&
      readDated(value)
    ) {
      spelled = value;
    } else if (
      typeof value === "string" &&
      node.type === "String" &&
      /^'(?!'')/.test(node.raw) &&
      !/['\p{Cc}]/u.test(value)
    ) {
      spelled = `'${value}'`;
    }
    return splice(this.text, this.#offsetOf(node.loc.start), this.#offsetOf(node.loc.end), spelled);
  }

  addInline(node: ValueNode, depth: number): string {
    const isArray = node.type === "InlineArray";
    const member = isArray
      ? inlineToml(nestedUnder(this.path.slice(depth + 1), this.value), this.path, this.report)
      : this.#assignment(depth);
    const last = "items" in node ? itemsOf<Assignment | ValueNode>(node).at(-1) : undefined;
    const at = last ? this.#offsetOf(last.loc.end) : this.#offsetOf(node.loc.start) + 1;
    return splice(this.text, at, at, last ? `, ${member}` : member);
  }

  addTo({ path, header, assignments }: Section): string {
    const { text } = this;
    const newline = newlineOf(text);
    const line = this.#assignment(path.length);
    const last = assignments.at(-1) ?? header;
    if (!last) return line + newline + text;
    const margin = /^[ \t]*/.exec(text.slice(this.#lineStarts[last.loc.start.line - 1]))?.[0];
    const end = lineEndAt(text, this.#offsetOf(last.loc.end));
    return splice(text, end, end, newline + margin + line);
  }

  /** New headers, at the end of the file. */
  addSections(): string {
    const wrapped = this.path.reduceRight<Datum>(
      (inner, step) => (typeof step === "number" ? [inner] : new Map([[step, inner]])),
      this.value,
    );
    const added = `${this.text.endsWith("\n") ? "" : "\n"}\n${[...toToml(wrapped, this.report)].join("")}`;
    return this.text + added.replaceAll("\n", newlineOf(this.text));
  }

  #assignment(depth: number): string {
    return `${tomlKey(this.path.slice(depth))} = ${inlineToml(this.value, this.path, this.report)}`;
  }

  #offsetOf({ line, column }: Position): number {
    return this.#lineStarts[line - 1] + column;
  }
}

export const tomlEditor: Editor = {
  parse: parseToml,
  edit(text, { found, absent }, value, report) {
    const path = [...found, ...absent];
    const splicer = new Splicer(text, path, value, report);
    const sections = sectionsOf(text, report).filter((section) => startsWith(path, section.path));
    for (const section of sections) {
      const [node, own] = valueOnPath(section.assignments, section.path, path) ?? [];
      if (node && own) {
        return own.length === path.length ? splicer.replace(node) : splicer.addInline(node, own.length);
      }
    }
    if (absent.length === 0) {
      throw report.error(`${describePath(path)} is a whole table; set its keys one at a time`);
    }

    const section = sections.reduce((deepest, other) =>
      other.path.length > deepest.path.length ? other : deepest,
    );
    const [step, ...rest] = path.slice(section.path.length);
    const isBesideOthers = rest.length === 0 || section.assignments.some(({ key }) => key.value[0] === step);
    const isInArray = section.path.some((each) => typeof each === "number");
    return isBesideOthers || isInArray ? splicer.addTo(section) : splicer.addSections();
  },
};
