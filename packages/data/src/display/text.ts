/** A table as a terminal shows it. */
import { type Datum, floatText } from "../core/datum.ts";
import { counted, escapeControls } from "../core/errors.ts";
import { cellText } from "../core/json-text.ts";
import { isNumberType } from "../table/column.ts";
import type { NamedColumn, Table } from "../table/table.ts";
import { displayWidth, padded, truncated } from "./width.ts";

const EDGE_ROWS = 10;
const WIDEST_CELL = 40;
/** Enough for the widest cell, however many code units its characters take. */
const LONGEST_CELL = 1000;
const MOST_NAMED = 100;
const SHOWN_DIGITS = 7;
const MOST_ALIGNED_DECIMALS = 6;
const GAP = "  ";

const shown = (text: string): string => truncated(escapeControls(text.slice(0, LONGEST_CELL)), WIDEST_CELL);

/** Seven digits, but never fewer than two after the point. */
function roundedText(value: number): string {
  const isLarge = Math.abs(value) >= 10 ** (SHOWN_DIGITS - 2) && Math.abs(value) < 1e16;
  return floatText(Number(isLarge ? value.toFixed(2) : value.toPrecision(SHOWN_DIGITS)));
}

/** Gives a column's floats the same number of decimals, so that their points line up. */
function floatWriter(cells: readonly Datum[]): (value: number) => string {
  const decimalsOf = (value: number) => /\.(\d+)$/.exec(roundedText(value))?.[1].length ?? 0;
  const floats = cells.filter((cell) => typeof cell === "number");
  const decimals = Math.max(...floats.map(decimalsOf).filter((count) => count <= MOST_ALIGNED_DECIMALS), 1);
  return (value) => {
    const own = decimalsOf(value);
    // Past fifteen digits, more decimals would show the noise of binary fractions.
    const fits = own > 0 && own <= decimals && Math.abs(value) < 10 ** (15 - decimals);
    return fits ? value.toFixed(decimals) : roundedText(value);
  };
}

/** The lines of one column, all of the same width. */
function columnLines([name, column]: NamedColumn, rows: readonly number[]): string[] {
  const cells = rows.map((row) => column.at(row));
  const writeFloat = column.type === "float" ? floatWriter(cells) : roundedText;
  const texts = cells.map((cell) => {
    if (cell === undefined) return "()";
    return typeof cell === "number" ? writeFloat(cell) : shown(cellText(cell));
  });
  if (rows.length < column.length) texts.splice(EDGE_ROWS, 0, "…");
  const head = [shown(name), column.type];
  const width = Math.max(...[...head, ...texts].map(displayWidth));
  const side = isNumberType(column.type) ? "right" : "left";
  return [...head, "-".repeat(width), ...texts].map((text) => padded(text, width, side));
}

function visibleRows(length: number): number[] {
  const hidden = Math.max(length - 2 * EDGE_ROWS, 0);
  return Array.from({ length: length - hidden }, (_, at) => (at < EDGE_ROWS ? at : at + hidden));
}

export function tableText(table: Table, width: number): string {
  const rows = visibleRows(table.length);
  const blocks: string[][] = [];
  let room = width;
  for (const entry of table.entries()) {
    const lines = columnLines(entry, rows);
    room -= displayWidth(lines[0]);
    if (room < 0 && blocks.length > 0) break;
    room -= GAP.length;
    blocks.push(lines);
  }
  const lines = (blocks[0] ?? []).map((_, at) =>
    blocks
      .map((block) => block[at])
      .join(GAP)
      .trimEnd(),
  );
  lines.push(`${counted(table.length, "row")} × ${counted(table.columns.length, "column")}`);
  const hidden = table.columns.slice(blocks.length);
  if (hidden.length > 0) lines.push(...wrapped(hiddenWords(hidden), width));
  return lines.join("\n");
}

function hiddenWords(names: readonly string[]): string[] {
  const words = names.slice(0, MOST_NAMED).map(shown);
  if (names.length > MOST_NAMED) words.push(`and ${names.length - MOST_NAMED} more`);
  return ["not shown:", ...words.map((word, at) => (at < words.length - 1 ? `${word},` : word))];
}

function wrapped(words: readonly string[], width: number): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && displayWidth(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines;
}
