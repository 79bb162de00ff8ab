import { escapeControls } from "../core/errors.ts";
import { cellText } from "../core/json-text.ts";
import { isNumberType } from "../table/column.ts";
import type { Table } from "../table/table.ts";

/** What would start markup. An underscore inside a word and a lone ampersand do not. */
const MARKUP = /[\\|`*[\]<~]|&(?=#?\w+;)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;

function escaped(text: string): string {
  return escapeControls(text.replace(MARKUP, "\\$&").replace(/\r\n?|\n/g, "<br>"));
}

const lineOf = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;

/** Every row, with exact values. Cells are not padded, as one long cell would widen every line. */
export function* markdownLines(table: Table): Generator<string> {
  const columns = table.pick(table.columns);
  if (columns.length === 0) return;
  yield lineOf(table.columns.map(escaped));
  yield `\n${lineOf(columns.map(({ type }) => (isNumberType(type) ? "---:" : "---")))}`;
  for (let row = 0; row < table.length; row++) {
    yield `\n${lineOf(columns.map((column) => escaped(cellText(column.at(row)))))}`;
  }
}
