/** A table's rows as a script's maps. A map gives `()` for a key that it lacks, so a misspelt column gets a warning. */
import { nearNames, type Value, values } from "@rhaikit/engine";
import type { Host } from "@rhaikit/host";
import { unknownName } from "../core/errors.ts";
import type { Budget } from "../core/job.ts";
import type { Table } from "../table/table.ts";
import { cellValue } from "./convert.ts";
import { warnOnce } from "./warnings.ts";

/** Rows that a script keeps may well be asked for keys that only some maps have. */
type Watch = "any name" | "near names";

/** After this many different keys, the rows are being used to look things up. */
const MOST_WATCHED_KEYS = 10;

/** A job with no host has nobody to warn. */
type Reader = Budget & { readonly host?: Host };

type RowMaker = (row: number, job: Budget) => Value;

export function rowMaker(table: Table, { host }: Reader, watch: Watch): RowMaker {
  const names = table.columns;
  const columns = table.pick(names);
  const seen = new Set<string>();
  const makeMap = values.mapMaker(names, (read) => {
    if (!host || seen.has(read.key) || seen.size >= MOST_WATCHED_KEYS) return;
    seen.add(read.key);
    if (
      (watch === "near names" && nearNames(read.key, names).length === 0) ||
      read.isSilenced("unknown-column")
    )
      return;
    warnOnce(
      host,
      read,
      read.key,
      `a row gives () for the ${unknownName("column", read.key, names).message}`,
    );
  });
  return (row, job) => {
    job.reserve({ map: names.length });
    job.tick(names.length);
    const cells: Value[] = [];
    for (const column of columns) cells.push(cellValue(column, row, job));
    return makeMap(cells);
  };
}

/** Kept, or else a loop over `t[i]` would make a shape at each turn. */
const makers = new WeakMap<Table, { host: Host | undefined; make: RowMaker }>();

export function rowValue(table: Table, row: number, job: Reader): Value {
  let maker = makers.get(table);
  if (!maker || maker.host !== job.host) {
    maker = { host: job.host, make: rowMaker(table, job, "near names") };
    makers.set(table, maker);
  }
  return maker.make(row, job);
}

export function* rowValues(table: Table, job: Reader): Generator<Value> {
  for (let row = 0; row < table.length; row++) yield rowValue(table, row, job);
}

export function rowsValue(table: Table, job: Reader): Value {
  job.reserve({ array: table.length });
  return values.array([...rowValues(table, job)]);
}
