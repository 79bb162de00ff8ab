/** The kernels on text. Positions and lengths count characters, as scripts do. */
import type { Datum } from "../core/datum.ts";
import type { Job } from "../core/job.ts";
import { type ColumnType, isTimeType } from "../table/column.ts";
import type { Kernel } from "./expr.ts";
import { isBlank, mapCells, wrongType } from "./operands.ts";

/** A step of work for every so many characters, so that long texts count against a script's limit. */
const CHARACTERS_PER_OPERATION = 64;

export function textFunction(type: ColumnType, compute: (texts: string[], job: Job) => Datum): Kernel {
  return (columns, job) => {
    const other = columns.find((column) => column.type !== "string" && !isBlank(column));
    if (other)
      throw wrongType(other, "text", isTimeType(other.type) ? "`format` makes a date text" : undefined);
    return mapCells(type, columns, (texts: string[]) => {
      job.tick(Math.ceil(texts[0].length / CHARACTERS_PER_OPERATION));
      return compute(texts, job);
    });
  };
}

export const joinedTexts = textFunction("string", ([first, second], job) => {
  job.reserve({ string: first.length + second.length });
  return first + second;
});

const hasPairs = (text: string): boolean => /[\ud800-\udbff]/.test(text);

export const lengthOf = (text: string): number => (hasPairs(text) ? [...text].length : text.length);

/** A negative start counts from the end. */
export function subString(text: string, start: number, length: number): string {
  const from = start < 0 ? Math.max(lengthOf(text) + start, 0) : start;
  return hasPairs(text) ? [...text].slice(from, from + length).join("") : text.slice(from, from + length);
}

export const partsOf = (text: string, separator: string): string[] =>
  separator === "" ? [...text] : text.split(separator);

export function replaced([text, old, replacement]: string[], job: Job): string {
  const parts = old === "" ? ["", ...text, ""] : text.split(old);
  job.reserve({ string: text.length + (parts.length - 1) * (replacement.length - old.length) });
  return parts.join(replacement);
}
