/** The kernels that pick each cell from one column or another, or from a list of labels. */
import { floatText } from "../core/datum.ts";
import { counted, DataError } from "../core/errors.ts";
import { countBelow } from "../operations/sort.ts";
import { type Column, NO_ROW, typedColumn } from "../table/column.ts";
import { concatColumns } from "../table/concat-columns.ts";
import { alike, comparable } from "./conditions.ts";
import type { Kernel } from "./expr.ts";
import { Flag, flagsIn, floatsIn } from "./operands.ts";

/** `takesFirst` gives undefined for a missing cell. */
function chosen(first: Column, second: Column, takesFirst: (row: number) => boolean | undefined): Column {
  const { length } = first;
  const sources = new Int32Array(length);
  for (let row = 0; row < length; row++) {
    const choice = takesFirst(row);
    sources[row] = choice === undefined ? NO_ROW : row + (choice ? 0 : length);
  }
  return concatColumns(alike(first, second)).take(sources);
}

export const ifElse: Kernel = ([test, yes, no]) => {
  const flags = flagsIn(test);
  return chosen(yes, no, (row) => (flags[row] === Flag.Missing ? undefined : flags[row] === Flag.True));
};

export const filled: Kernel = ([column, filler]) => chosen(column, filler, (row) => !column.isMissing(row));

function extreme(isLarger: boolean): Kernel {
  return ([first, second]) => {
    const [a, b] = comparable(first, second);
    return chosen(first, second, (row) =>
      Number.isNaN(a[row]) || Number.isNaN(b[row]) ? undefined : a[row] > b[row] === isLarger,
    );
  };
}

export const larger = extreme(true);

export const smaller = extreme(false);

function intervalNames(edges: readonly number[]): Column {
  const texts = edges.map((edge) => floatText(edge).replace(/\.0$/, ""));
  return typedColumn(
    "string",
    texts.slice(1).map((text, at) => `(${texts[at]}, ${text}]`),
  );
}

/** Each bin has its upper edge and not its lower. A number outside them all has no bin. */
export function binning(edges: readonly number[], labels = intervalNames(edges)): Kernel {
  if (edges.length < 2 || edges.some((edge, at) => at > 0 && !(edge > edges[at - 1]))) {
    throw new DataError("`edges` must be two or more numbers, each above the one before");
  }
  if (labels.length !== edges.length - 1) {
    throw new DataError(
      `there are ${counted(labels.length, "label")} for ${counted(edges.length - 1, "bin")}`,
    );
  }
  return ([column]) => {
    const numbers = floatsIn(column);
    const bins = new Int32Array(numbers.length);
    for (let row = 0; row < bins.length; row++) {
      const bin = countBelow(edges, numbers[row]) - 1;
      bins[row] = bin < labels.length ? bin : NO_ROW;
    }
    return labels.take(bins);
  };
}
