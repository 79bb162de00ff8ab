// Blocks of text side by side, for facets and grids.
import { cellWidth } from "../text/width.ts";

export interface TileRoom {
  readonly width: number;
  /** Without it, each takes the lines that suit it. */
  readonly height?: number;
}

/** Draws one block in the room that it is given. */
export type Tile = (room: TileRoom) => string[];

export const blank: Tile = () => [];

const GAP = 2;
const NARROWEST = 24;
const LOWEST = 5;

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the codes of our own colours
const COLOR_CODES = /\x1b\[[\d;]+m/g;

function sideBySide(blocks: readonly string[][], width: number): string[] {
  const padded = (line = ""): string =>
    line + " ".repeat(width + GAP - cellWidth(line.replace(COLOR_CODES, "")));
  const count = Math.max(...blocks.map(({ length }) => length));
  return Array.from({ length: count }, (_, row) =>
    blocks
      .map((lines) => padded(lines[row]))
      .join("")
      .trimEnd(),
  );
}

export const mostTiles = (width: number): number =>
  Math.max(Math.floor((width + GAP) / (NARROWEST + GAP)), 1);

/** A row that is too wide goes on below, in parts that are as even as can be. */
function wrapped(row: readonly Tile[], width: number): { tiles: readonly Tile[]; width: number }[] {
  const parts = Math.ceil(row.length / mostTiles(width));
  const columns = Math.ceil(row.length / parts);
  return Array.from({ length: Math.ceil(row.length / columns) }, (_, part) => ({
    tiles: row.slice(part * columns, (part + 1) * columns),
    width: Math.floor((width + GAP) / columns) - GAP,
  }));
}

/** Rows that have no room are left out, and counted. */
export function tiledLines(rows: readonly (readonly Tile[])[], { width, height }: TileRoom): string[] {
  const all = rows.flatMap((row) => wrapped(row, width));
  if (height === undefined) {
    return all.flatMap((row, index) => [
      ...(index > 0 ? [""] : []),
      ...sideBySide(
        row.tiles.map((tile) => tile({ width: row.width })),
        row.width,
      ),
    ]);
  }
  const shown = all.length * LOWEST <= height ? all : all.slice(0, Math.floor((height - 1) / LOWEST));
  const leftOut = all
    .slice(shown.length)
    .reduce((total, { tiles }) => total + tiles.filter((tile) => tile !== blank).length, 0);
  const each = Math.floor((height - Number(shown !== all)) / shown.length);
  const lines = shown.flatMap((row) =>
    sideBySide(
      row.tiles.map((tile) => tile({ width: row.width, height: each })),
      row.width,
    ),
  );
  return leftOut > 0 ? [...lines, `no room for ${leftOut} more`] : lines;
}
