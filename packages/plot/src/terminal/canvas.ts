import type { Color } from "../colors.ts";
import type { Scale } from "../scale/axis.ts";
import { graphemesOf } from "../text/display.ts";
import { cellWidth } from "../text/width.ts";
import type { Surface } from "../thinning/surface.ts";
import type { Cell, Pen } from "./pen.ts";

export const DOTS_ACROSS = 2;
export const DOTS_DOWN = 4;

/** Braille's bit for each dot of a cell, row by row. */
const DOT_BITS = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];

/** The inside of the frame, in cells from its top left corner. */
export class Canvas implements Surface {
  readonly rows: (Cell | undefined)[][];
  /** The same in braille dots. */
  readonly fine: Surface;
  readonly #dots: Uint8Array;

  constructor(
    readonly pen: Pen,
    readonly width: number,
    readonly height: number,
    readonly x: Scale,
    readonly y: Scale,
  ) {
    this.rows = Array.from({ length: height }, () => new Array<Cell | undefined>(width).fill(undefined));
    this.#dots = new Uint8Array(width * height);
    this.fine = {
      width: width * DOTS_ACROSS,
      height: height * DOTS_DOWN,
      x: (value) => x(value) * DOTS_ACROSS,
      y: (value) => y(value) * DOTS_DOWN,
    };
  }

  #has(column: number, row: number): boolean {
    return column >= 0 && column < this.width && row >= 0 && row < this.height;
  }

  put(column: number, row: number, cell: Cell): void {
    if (!this.#has(column, row)) return;
    this.rows[row][column] = cell;
    this.#dots[row * this.width + column] = 0;
  }

  /** Each character takes the cells that it is wide. */
  write(column: number, row: number, text: string, color?: Color): void {
    if (!this.#has(column, row) || column + cellWidth(text) > this.width) return;
    const cells = this.rows[row];
    let next = column;
    const clearHalf = (at: number): void => {
      // Half of a wide character cannot stay.
      if (cells[at]?.char !== "") return;
      const start = cells.findLastIndex((cell, index) => index < at && cell?.char !== "");
      cells.fill(undefined, start, start + cellWidth(cells[start]?.char ?? ""));
    };
    clearHalf(column);
    clearHalf(column + cellWidth(text));
    for (const char of graphemesOf(text).filter((grapheme) => cellWidth(grapheme) > 0)) {
      const size = cellWidth(char);
      for (let part = 0; part < size; part++) this.put(next++, row, { char: part === 0 ? char : "", color });
    }
  }

  dot(across: number, down: number, color: Color | undefined): void {
    const [column, row] = [Math.floor(across / DOTS_ACROSS), Math.floor(down / DOTS_DOWN)];
    if (!this.#has(column, row)) return;
    const index = row * this.width + column;
    this.#dots[index] |= DOT_BITS[(down % DOTS_DOWN) * DOTS_ACROSS + (across % DOTS_ACROSS)];
    this.rows[row][column] = { char: this.pen.glyphs.dots(this.#dots[index]), color };
  }
}
