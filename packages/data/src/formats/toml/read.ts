import { readDated } from "@rhaikit/dates";
import { type Datum, type Fields, isFields } from "../../core/datum.ts";
import type { Report } from "../../core/job.ts";
import type { KeyPath } from "../../core/key-path.ts";
import { integerOrDigits } from "../json/parse.ts";
import { type Assignment, itemsOf, sectionsOf, type ValueNode } from "./tree.ts";

/** The table at `path`, made where it is not there yet. The text is known to be valid. */
function tableAt(root: Fields, path: KeyPath): Fields {
  let container: Fields | Datum[] = root;
  for (const [depth, step] of path.entries()) {
    const empty = typeof path[depth + 1] === "number" ? [] : new Map();
    const existing: Datum = isFields(container) ? container.get(String(step)) : container[Number(step)];
    if (existing === undefined && isFields(container)) container.set(String(step), empty);
    else if (existing === undefined && Array.isArray(container)) container.push(empty);
    container = (existing ?? empty) as Fields | Datum[];
  }
  return container as Fields;
}

class Builder {
  /** The strings that were written as dates. */
  readonly dates = new Set<string>();

  constructor(private readonly report: Report) {}

  assign(table: Fields, assignments: readonly Assignment[], depth: number): Fields {
    for (const { key, value, loc } of assignments) {
      const inner = depth + key.value.length;
      this.report.checkNesting(inner, () => `line ${loc.start.line}`);
      tableAt(table, key.value.slice(0, -1)).set(key.value.at(-1) as string, this.#value(value, inner));
    }
    return table;
  }

  #value(node: ValueNode, depth: number): Datum {
    const place = () => `line ${node.loc.start.line}`;
    this.report.job.tick(1);
    switch (node.type) {
      case "String":
      case "Boolean":
        return node.value;
      case "Integer":
        return integerOrDigits(String(BigInt(node.raw.replaceAll("_", ""))), this.report, place);
      case "Float":
        return Number(node.raw.replaceAll("_", "").replace("inf", "Infinity"));
      case "DateTime":
        return this.#date(node.raw, place);
      case "InlineArray":
        this.report.checkNesting(depth + 1, place);
        return itemsOf(node).map((item) => this.#value(item, depth + 1));
      case "InlineTable":
        return this.assign(new Map(), itemsOf(node), depth);
    }
  }

  /** As written, but with `T` and `Z` in their ISO form. */
  #date(raw: string, place: () => string): string {
    const iso = raw.toUpperCase().replace(" ", "T");
    if (iso[4] === "-" && !readDated(iso.slice(0, 10))) {
      throw this.report.error(`${raw} is not a date`, place());
    }
    this.dates.add(iso);
    return iso;
  }
}

export function parseTomlWithDates(
  text: string,
  report: Report,
): { root: Fields; dates: ReadonlySet<string> } {
  const builder = new Builder(report);
  const root: Fields = new Map();
  for (const { path, assignments } of sectionsOf(text, report)) {
    builder.assign(tableAt(root, path), assignments, path.length);
  }
  return { root, dates: builder.dates };
}

export const parseToml = (text: string, report: Report): Fields => parseTomlWithDates(text, report).root;
