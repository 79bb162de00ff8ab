// Shows a value to a person, who wants its shape and its ends more than every digit.
import { type Engine, type Value, values } from "@rhaikit/engine";
import { firstChars } from "../text/characters.ts";
import { type Cell, type Column, ELLIPSIS, gridOf } from "./grid.ts";

const MOST_ITEMS = 50;
const MOST_ROWS = 30;
/** Of more than that, this many are shown at each end. */
const AT_EACH_END = 10;
const LONGEST_CELL = 40;
const SIGNIFICANT_DIGITS = 7;
/** Anything deeper is left to the debug form. */
const DEEPEST = 3;

const isArray = (value: Value): boolean => values.kindOf(value) === "array";
const isMap = (value: Value): boolean => values.kindOf(value) === "map";

/** The positions to show, with undefined where some are left out. */
function positionsOf(length: number, most: number): (number | undefined)[] {
  const from = (start: number, count: number): number[] =>
    Array.from({ length: count }, (_, step) => start + step);
  if (length <= most) return from(0, length);
  return [...from(0, AT_EACH_END), undefined, ...from(length - AT_EACH_END, AT_EACH_END)];
}

/** The debug form, with each long array cut down to its ends. */
function inline(engine: Engine, value: Value, depth = 0): string {
  if (depth < DEEPEST && isMap(value)) {
    const entry = ([key, member]: [string, Value]): string =>
      `${engine.toDebug(values.string(key))}: ${inline(engine, member, depth + 1)}`;
    return `#{${values.entriesOf(value).map(entry).join(", ")}}`;
  }
  if (depth >= DEEPEST || !isArray(value)) return engine.toDebug(value);
  const length = values.lengthOf(value);
  const items = positionsOf(length, MOST_ITEMS).map((position) =>
    position === undefined ? ELLIPSIS : inline(engine, values.itemAt(value, position), depth + 1),
  );
  return `[${items.join(", ")}]${length > MOST_ITEMS ? ` (${length} items)` : ""}`;
}

const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** One short line, with nothing in it that a terminal would obey. */
function fitted(text: string): string {
  const isShort = firstChars(text, LONGEST_CELL).length === text.length;
  return (isShort ? text : firstChars(text, LONGEST_CELL - 1) + ELLIPSIS).replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (char) => ESCAPES[char] ?? `\\u{${char.charCodeAt(0).toString(16)}}`,
  );
}

function cellOf(engine: Engine, value: Value): Cell {
  const kind = values.kindOf(value);
  if (kind === "int") return { text: engine.toText(value), isNumber: true };
  if (kind === "float") {
    const float = values.numberOf(value) as number;
    // Rounding the whole part would show zeros that are not there.
    const isLong = Math.abs(float) >= 10 ** SIGNIFICANT_DIGITS && Math.abs(float) < 1e16;
    const shown = isLong ? Math.round(float) : Number(float.toPrecision(SIGNIFICANT_DIGITS));
    return { text: engine.toText(values.float(shown)), isNumber: true };
  }
  const text = kind === "object" ? engine.toDebug(value) : (values.stringOf(value) ?? inline(engine, value));
  return { text: fitted(text) };
}

function isMatrix(rows: readonly Value[]): boolean {
  const width = values.lengthOf(rows[0]);
  const holdsNumbers = (row: Value): boolean =>
    values.floatsOf(row) !== undefined ||
    values.itemsOf(row).every((item) => item === undefined || values.numberOf(item) !== undefined);
  return (
    width > 0 && rows.every((row) => isArray(row) && values.lengthOf(row) === width && holdsNumbers(row))
  );
}

/** `names` head the columns of an array of maps. */
function gridText(engine: Engine, rows: readonly Value[], names?: readonly string[]): string {
  const count = names?.length ?? values.lengthOf(rows[0]);
  const positions = positionsOf(rows.length, MOST_ROWS);
  const columnAt = (index: number): Column => ({
    heading: names && fitted(names[index]),
    cells: positions.map((position) => {
      if (position === undefined) return { text: ELLIPSIS };
      const row = rows[position];
      return cellOf(engine, names ? values.member(row, names[index]) : values.itemAt(row, index));
    }),
  });
  const { lines, isWhole } = gridOf(count, columnAt);
  const counted = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? "" : "s"}`;
  if (!isWhole || rows.length > MOST_ROWS)
    lines.push(`${counted(rows.length, "row")} × ${counted(count, "column")}`);
  return lines.join("\n");
}

/** What `disp` prints: a matrix in columns, an array of maps as a table, and a long array by its ends. */
export function displayText(engine: Engine, value: Value): string {
  if (!isArray(value) && !isMap(value)) return value === undefined ? "()" : engine.toText(value);
  const first = values.itemAt(value, 0);
  if (isArray(first) || isMap(first)) {
    const rows = values.itemsOf(value);
    if (isMatrix(rows)) return gridText(engine, rows);
    const names = new Set<string>();
    if (rows.every(isMap)) {
      for (const row of rows) for (const [name] of values.entriesOf(row)) names.add(name);
    }
    if (names.size > 0) return gridText(engine, rows, [...names]);
  }
  return inline(engine, value);
}
