import { type Datum, floatText, isFields } from "./datum.ts";
import type { Report } from "./job.ts";

export interface JsonStyle {
  /** Spaces for each level. 0 writes one line. */
  readonly indent?: number | undefined;
  /** Told of each float that JSON has no way to write. */
  readonly onNonFinite?: (value: number) => void;
}

export function warningOfNonFinite(report: Report): JsonStyle["onNonFinite"] {
  return (value) => report.warn("float", `JSON has no ${floatText(value)}, so it was written as null`);
}

export function toJson(datum: Datum, style: JsonStyle = {}, margin = "\n"): string {
  if (datum === undefined) return "null";
  if (typeof datum === "string") return JSON.stringify(datum);
  if (typeof datum === "number") {
    if (Number.isFinite(datum)) return floatText(datum);
    style.onNonFinite?.(datum);
    return "null";
  }
  if (typeof datum !== "object") return String(datum);
  if (datum instanceof Uint8Array) return `[${datum.join()}]`;

  const inner = style.indent ? margin + " ".repeat(style.indent) : "";
  const enclosed = (open: string, parts: string[], close: string) =>
    inner && parts.length > 0
      ? open + inner + parts.join(`,${inner}`) + margin + close
      : open + parts.join() + close;
  if (Array.isArray(datum)) {
    return enclosed(
      "[",
      datum.map((item) => toJson(item, style, inner)),
      "]",
    );
  }
  if (!isFields(datum)) return datum.toJson();
  const colon = inner ? ": " : ":";
  const members = Array.from(
    datum,
    ([key, value]) => JSON.stringify(key) + colon + toJson(value, style, inner),
  );
  return enclosed("{", members, "}");
}

/** An array, an item at a time, so that a large one is never a single string. */
export function* jsonArray(items: Iterable<Datum>, style: JsonStyle): Generator<string> {
  const margin = style.indent ? `\n${" ".repeat(style.indent)}` : "";
  let separator = "[";
  for (const item of items) {
    yield separator + margin + toJson(item, style, margin);
    separator = ",";
  }
  yield separator === "[" ? "[]" : `${margin.slice(0, 1)}]`;
}

/** A cell as text, where a format has nothing but text. Nested values are JSON. */
export function cellText(cell: Datum): string {
  if (typeof cell === "string") return cell;
  if (typeof cell === "number") return floatText(cell);
  if (typeof cell === "object" && "toText" in cell) return cell.toText();
  return cell === undefined ? "" : toJson(cell);
}
