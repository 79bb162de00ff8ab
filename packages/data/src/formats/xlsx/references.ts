/** Cell references such as `B7`. Rows count from 1, as they are shown, and columns from 0. */
import { spelled } from "../../core/kinds.ts";

export const MOST_ROWS = 1_048_576;
export const MOST_COLUMNS = 16_384;

export interface Area {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

export function columnLetters(column: number): string {
  const letter = String.fromCharCode(65 + (column % 26));
  return column < 26 ? letter : columnLetters(Math.floor(column / 26) - 1) + letter;
}

/** The column of a reference, or -1 if it starts with no letter. */
export function columnOfReference(reference: string): number {
  let number = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) {
    number = number * 26 + (reference.charCodeAt(at) & 31);
  }
  return number - 1;
}

/** `B2:D9`, `B:D`, `2:9`, or `B2` for everything from there on. */
export function parseArea(reference: string): Area | undefined {
  const match = /^([A-Z]{0,3})(\d{0,7})(?::([A-Z]{0,3})(\d{0,7}))?$/i.exec(reference.replaceAll("$", ""));
  if (!match || match[1] + match[2] === "") return undefined;
  const [, left, top, right, bottom] = match;
  const area = {
    top: Number(top || 1),
    left: left ? columnOfReference(left) : 0,
    bottom: Number(bottom || MOST_ROWS),
    right: right ? columnOfReference(right) : MOST_COLUMNS - 1,
  };
  return area.top <= area.bottom && area.left <= area.right ? area : undefined;
}

export const areaOption = spelled('cells such as "B2:F40"', parseArea);
