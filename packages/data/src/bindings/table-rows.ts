/** A table's methods that choose, order and combine rows. */

import type { CallContext } from "@rhaikit/engine";
import { type Define, param } from "@rhaikit/engine";
import { counted, DataError } from "../core/errors.ts";
import { oneOrMore } from "../core/kinds.ts";
import { evaluateAll, frameOf } from "../expressions/evaluate.ts";
import { dropMissing } from "../operations/columns.ts";
import { uniqueRows } from "../operations/group.ts";
import { JOIN_OPTIONS, join } from "../operations/join.ts";
import { sampleRows } from "../operations/sample.ts";
import { sortRows } from "../operations/sort.ts";
import type { Column } from "../table/column.ts";
import { appended, concatTables } from "../table/concat.ts";
import { Table } from "../table/table.ts";
import { computedColumn, filterRows } from "./closures.ts";
import { callOf } from "./convert.ts";
import { GAPS, SALES } from "./examples.ts";
import { keysParam } from "./expressions/parameters.ts";
import { headRowsParam, namesParam, wholeTableParam } from "./parameters.ts";
import { tableParam } from "./table-param.ts";

const SORT_OPTIONS = param.options({ descending: oneOrMore(param.kind("bool", {})) });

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

const samplesDrawn = new WeakMap<object, bigint>();

/** In a run that has a seed, each sample is another one, and all are repeatable. */
function nextSeed({ stateOwner, runOptions }: CallContext): bigint | undefined {
  if (runOptions?.seed === undefined) return undefined;
  const count = (samplesDrawn.get(stateOwner) ?? 0n) + 1n;
  samplesDrawn.set(stateOwner, count);
  return (count << 32n) + BigInt(runOptions.seed);
}

export function defineRowChoices(define: Define): void {
  define("head", {
    params: { t: Table, n: headRowsParam },
    returns: Table,
    doc: "The first `n` rows, or the first 10.",
    example: `${SALES} t.head(2)["qty"] // => [3, 5]`,
    run: ({ t, n }) => t.slice(0, n),
  });
  define("tail", {
    params: { t: Table, n: headRowsParam },
    returns: Table,
    doc: "The last `n` rows, or the last 10.",
    example: `${SALES} t.tail(2)["qty"] // => [5, 4]`,
    run: ({ t, n }) => t.slice(t.length - n, t.length),
  });
  define("extract", {
    params: { t: Table, rows: "range" },
    returns: Table,
    doc: "The rows in a range, as far as there are any.",
    example: `${SALES} t.extract(1..3)["qty"] // => [5, 4]`,
    run: ({ t, rows }) => t.slice(Number(rows.start), Number(rows.end) + Number(rows.inclusive)),
  });
  define("sample", {
    params: { t: Table, n: param.integer(0), opts: param.options({ seed: "bigint" }) },
    returns: Table,
    volatile: true,
    doc: "`n` different rows, chosen and ordered at random. The same `seed` gives the same rows.",
    example: `${SALES} t.sample(2, #{seed: 1}).len // => 2`,
    run({ t, n, opts }, ctx) {
      ctx.tick(t.length);
      return sampleRows(t, n, opts.seed ?? nextSeed(ctx));
    },
  });
  define("filter", {
    params: { t: Table, test: "Fn" },
    returns: Table,
    doc: "The rows for which the closure gives true.",
    example: `${SALES} t.filter(|row| row.qty > 3)["qty"] // => [5, 4]`,
    steps: ({ t, test }, ctx) => filterRows(t, test, callOf(ctx)),
  });
  define("unique", {
    params: { t: Table, cols: param.optional(namesParam) },
    returns: Table,
    doc: "The first of the rows that are equal in these columns, or in all.",
    example: `${SALES} t.unique("shop")["qty"] // => [3, 5]`,
    run: ({ t, cols }) => uniqueRows(t, cols ?? t.columns),
  });
  define("drop_missing", {
    params: { t: Table, cols: param.optional(namesParam) },
    returns: Table,
    doc: "Leaves out the rows with a missing cell in these columns, or in any.",
    example: `${GAPS} t.drop_missing("qty")["shop"] // => ["north"]`,
    run: ({ t, cols }) => dropMissing(t, cols ?? t.columns),
  });
}

export function defineSorting(define: Define): void {
  define("sort_by", {
    params: { t: wholeTableParam, keys: keysParam, opts: SORT_OPTIONS },
    returns: Table,
    doc: "Sorts by columns or expressions, stably and with missing cells last; `descending` is a bool, or one for each.",
    example: `${SALES} t.sort_by("qty", #{descending: true})["qty"] // => [5, 4, 3]`,
    *steps({ t, keys, opts: { descending } }, ctx) {
      const call = callOf(ctx);
      call.tick(t.length);
      return sorted(
        t,
        yield* evaluateAll(
          keys.map(({ expr }) => expr),
          frameOf(t, call),
        ),
        descending,
      );
    },
  });
  define("sort_by", {
    params: { t: Table, key: "Fn", opts: SORT_OPTIONS },
    returns: Table,
    doc: "Sorts by what the closure gives for each row; arrays compare item by item.",
    example: `${SALES} t.sort_by(|row| row.qty % 4)["qty"] // => [4, 5, 3]`,
    *steps({ t, key, opts: { descending } }, ctx) {
      return sorted(t, [yield* computedColumn(t, key, callOf(ctx))], descending);
    },
  });
}

export function defineCombining(define: Define): void {
  define("concat", {
    params: { t: Table, other: tableParam },
    returns: Table,
    doc: "Appends the rows of another table, matching columns by name.",
    example: `${SALES} t.concat(table([#{shop: "east"}]))["qty"] // => [3, 5, 4, ()]`,
    run: ({ t, other }, ctx) => appended(t, other, callOf(ctx)),
  });
  define("concat", {
    params: { tables: param.listOf(tableParam) },
    returns: Table,
    doc: "The rows of all these tables, matching columns by name.",
    example: `${SALES} concat([t, t.head(1), t.tail(1)])["qty"] // => [3, 5, 4, 3, 4]`,
    run: ({ tables }, ctx) => concatTables(tables, callOf(ctx)),
  });
  define("join", {
    params: { t: Table, other: tableParam, on: namesParam, opts: param.options(JOIN_OPTIONS) },
    returns: Table,
    doc: "Pairs the rows whose keys are equal; `semi` and `anti` keep the left's rows with and without a partner, and `asof` takes the latest in the last key.",
    example: `${SALES} t.join(table([#{shop: "south", staff: 2}]), "shop", #{how: "left"})["staff"] // => [(), 2, ()]`,
    run: ({ t, other, on, opts }, ctx) => join(t, other, on, opts, callOf(ctx)),
  });
}
