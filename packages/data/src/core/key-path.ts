import { ArgumentError, param } from "@rhaikit/engine";
import { type Datum, describeType, isFields } from "./datum.ts";
import { counted, DataError, quoted } from "./errors.ts";

/** The way to a value in a document: keys of maps and indexes of arrays. */
export type KeyPath = readonly (string | number)[];

function stepsIn(text: string): KeyPath {
  const steps = text.replace(/(?<!^)\[(?=\d+\])/g, ".[").split(".");
  return steps.map((step) => (/^\[\d+\]$/.test(step) ? Number(step.slice(1, -1)) : step));
}

/** `"spec.ports[0].name"`, `"spec.ports.0.name"`, or an array of keys and indexes. */
export const keyPath = param.kind(["string", param.listOf(["string", "int"])], {
  read(given, name): KeyPath {
    if (given.length > 0) return typeof given === "string" ? stepsIn(given) : given;
    throw new ArgumentError(
      `\`${name}\` must be a path such as "image.tag", or an array of keys and indexes`,
    );
  },
});

export function describePath(path: KeyPath): string {
  if (path.length === 0) return "the top level";
  const steps = path.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`));
  return quoted(steps.join("").replace(/^\./, ""));
}

/** Where a path leaves the values that a document has. */
export interface Location {
  /** The steps that exist, with each index as a number from 0. */
  readonly found: KeyPath;
  /** The steps to be made. The first may be the index just past an array's end. */
  readonly absent: KeyPath;
  /** The value at `found`. */
  readonly value: Datum;
}

export function locate(document: Datum, path: KeyPath): Location {
  const found: (string | number)[] = [];
  let value = document;
  for (const [depth, step] of path.entries()) {
    if (Array.isArray(value)) {
      const index = indexIn(value, step, found);
      if (index === value.length) return { found, absent: [index, ...path.slice(depth + 1)], value };
      found.push(index);
      value = value[index];
    } else if (isFields(value) && value.has(String(step))) {
      found.push(String(step));
      value = value.get(String(step));
    } else if (isFields(value) || value === undefined) {
      return { found, absent: path.slice(depth).map(String), value };
    } else {
      throw new DataError(
        `${describePath(found)} is ${describeType(value)}, so it has no ${describePath([step])}`,
      );
    }
  }
  return { found, absent: [], value };
}

function indexIn(array: readonly Datum[], step: string | number, path: KeyPath): number {
  const given = typeof step === "number" || /^-?\d+$/.test(step) ? Number(step) : Number.NaN;
  const index = given < 0 ? given + array.length : given;
  if (index >= 0 && index <= array.length) return index;
  const size = counted(array.length, "item");
  throw new DataError(`${describePath(path)} is an array of ${size}, so it has no ${describePath([step])}`);
}

/** A copy of `document` with `value` at a path that `locate` gave. */
export function withValueAt(document: Datum, [step, ...rest]: KeyPath, value: Datum): Datum {
  if (step === undefined) return value;
  if (Array.isArray(document)) {
    return document.toSpliced(Number(step), 1, withValueAt(document[Number(step)], rest, value));
  }
  const fields = new Map(isFields(document) ? document : []);
  return fields.set(String(step), withValueAt(fields.get(String(step)), rest, value));
}
