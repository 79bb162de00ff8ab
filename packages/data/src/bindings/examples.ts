/** The beginnings that the functions' examples share. */

export const SALES = 'let t = table(["shop", "qty"], [["north", 3], ["south", 5], ["north", 4]]);';

export const GAPS = 'let t = table(["shop", "qty"], [["north", 3], ["south", ()]]);';

export const SCANNED = `${SALES} write_csv("sales.csv", t); let s = scan_csv("sales.csv");`;

/** An expression on a table whose column `x` has these cells. */
export const sample = (cells: string, expr: string, result: string): string =>
  `let t = table(#{x: ${cells}}); t[${expr}] // => ${result}`;
