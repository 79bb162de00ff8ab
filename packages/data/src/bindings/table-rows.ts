/** A table's methods that choose, order and combine rows. */
import { counted, DataError } from "../core/errors.ts";
import { flag, listOf } from "../core/options.ts";
import { concatTables, dropMissing } from "../operations/columns.ts";
import { uniqueRows } from "../operations/group.ts";
import { JOIN_OPTIONS, join } from "../operations/join.ts";
import { sortRows } from "../operations/sort.ts";
import type { Column } from "../table/column.ts";
import { Table } from "../table/table.ts";
import { computedColumn, filterRows } from "./closures.ts";
import type { Declarations } from "./declare.ts";
import { GAPS, SALES } from "./examples.ts";
import { COLS, closure, count, names, optional, options, ROWS, TABLE } from "./parameters.ts";

export const HEAD_ROWS = optional(count("n"), 10);

const SORT_OPTIONS = options({ descending: listOf(flag) });
const OTHER = { ...ROWS, name: "other" };

function sorted(table: Table, columns: readonly Column[], descending: readonly boolean[] = [false]): Table {
  if (descending.length !== 1 && descending.length !== columns.length) {
    throw new DataError(
      `\`descending\` has ${counted(descending.length, "value")} for ${counted(columns.length, "column")}`,
    );
  }
  return sortRows(
    table,
    columns.map((column, at) => ({ column, isDescending: descending[at] ?? descending[0] })),
  );
}

export function declareRowChoices(declare: Declarations): void {
  declare.fn(
    "head",
    {
      params: [TABLE, HEAD_ROWS],
      returns: Table,
      doc: "The first `n` rows, or the first 10.",
      example: `${SALES} t.head(2)["qty"] // => [3, 5]`,
    },
    ([table, rows]) => table.slice(0, rows),
  );
  declare.fn(
    "tail",
    {
      params: [TABLE, HEAD_ROWS],
      returns: Table,
      doc: "The last `n` rows, or the last 10.",
      example: `${SALES} t.tail(2)["qty"] // => [5, 4]`,
    },
    ([table, rows]) => table.slice(table.length - rows, table.length),
  );
  declare.resumable(
    "filter",
    {
      params: [TABLE, closure("test")],
      returns: Table,
      doc: "The rows for which the closure gives true.",
      example: `${SALES} t.filter(|row| row.qty > 3)["qty"] // => [5, 4]`,
    },
    ([table, test], call) => filterRows(table, test, call),
  );
  declare.fn(
    "unique",
    {
      params: [TABLE, optional(COLS, undefined)],
      returns: Table,
      doc: "The first of the rows that are equal in these columns, or in all.",
      example: `${SALES} t.unique("shop")["qty"] // => [3, 5]`,
    },
    ([table, cols]) => uniqueRows(table, cols ?? table.columns),
  );
  declare.fn(
    "drop_missing",
    {
      params: [TABLE, optional(COLS, undefined)],
      returns: Table,
      doc: "Leaves out the rows with a missing cell in these columns, or in any.",
      example: `${GAPS} t.drop_missing("qty")["shop"] // => ["north"]`,
    },
    ([table, cols]) => dropMissing(table, cols ?? table.columns),
  );
}

export function declareSorting(declare: Declarations): void {
  declare.fn(
    "sort_by",
    {
      params: [TABLE, COLS, SORT_OPTIONS],
      returns: Table,
      doc: "Sorts by columns, stably and with missing cells last; `descending` is a bool, or one for each column.",
      example: `${SALES} t.sort_by("qty", #{descending: true})["qty"] // => [5, 4, 3]`,
    },
    ([table, cols, { descending }], call) => {
      call.tick(table.length);
      return sorted(table, table.pick(cols), descending);
    },
  );
  declare.resumable(
    "sort_by",
    {
      params: [TABLE, closure("key"), SORT_OPTIONS],
      returns: Table,
      doc: "Sorts by what the closure gives for each row; arrays compare item by item.",
      example: `${SALES} t.sort_by(|row| row.qty % 4)["qty"] // => [4, 5, 3]`,
    },
    function* ([table, key, { descending }], call) {
      return sorted(table, [yield* computedColumn(table, key, call)], descending);
    },
  );
}

export function declareCombining(declare: Declarations): void {
  declare.fn(
    "concat",
    {
      params: [TABLE, OTHER],
      returns: Table,
      doc: "Appends the rows of another table, matching columns by name.",
      example: `${SALES} t.concat(table([#{shop: "east"}]))["qty"] // => [3, 5, 4, ()]`,
    },
    (tables, call) => concatTables(tables, call),
  );
  declare.fn(
    "join",
    {
      params: [TABLE, OTHER, names("on"), options(JOIN_OPTIONS)],
      returns: Table,
      doc: "Pairs the rows whose keys are equal; `how` is inner, left, right or outer.",
      example: `${SALES} t.join(table([#{shop: "south", staff: 2}]), "shop", #{how: "left"})["staff"] // => [(), 2, ()]`,
    },
    ([left, right, on, given], call) => join(left, right, on, given, call),
  );
}
