// A script's arrays, matrices, maps and tables as the variables that layers are made of.
import { type Datum, Table } from "@rhaikit/data";
import { type CallContext, Range, type Value, values } from "@rhaikit/engine";
import { checkSeriesCount } from "../data/layer.ts";
import { columnVariable, numberVariable, type Origin, type Variable, variableOf } from "../data/variable.ts";
import { grouped, PlotError, quoted } from "../errors.ts";
import { MOST_CELLS } from "../limits.ts";
import { isTensor, unpacked } from "./tensors.ts";

const isArray = (value: Value): boolean => values.kindOf(value) === "array";
const isMap = (value: Value): boolean => values.kindOf(value) === "map";

/** What stands for anything that cannot be plotted, for `variableOf` to refuse. */
const NESTED = {};

function cellOf(value: Value, ctx: CallContext): unknown {
  const kind = values.kindOf(value);
  if (kind === "unit" || kind === "bool" || kind === "int") return values.toJs(value);
  // The text of a date or a path from another package is what should be plotted.
  if (kind === "object") return ctx.engine.toText(value);
  return values.numberOf(value) ?? values.stringOf(value) ?? NESTED;
}

function itemsVariable(items: readonly Value[], origin: Origin, ctx: CallContext): Variable {
  ctx.tick(items.length);
  return variableOf(
    items.map((item) => cellOf(item, ctx)),
    origin,
  );
}

function rangeVariable({ start, end, inclusive }: Range, origin: Origin, ctx: CallContext): Variable {
  const length = Math.max(Number(BigInt(end) - BigInt(start)) + Number(inclusive), 0);
  if (length > MOST_CELLS) {
    throw new PlotError(
      `${origin.subject} is a range of more than the limit of ${grouped(MOST_CELLS)} values`,
    );
  }
  ctx.reserve({ array: length });
  ctx.tick(length);
  return numberVariable(
    new Float64Array(length).map((_, index) => Number(start) + index),
    origin,
  );
}

export function flatList(given: Value, origin: Origin, ctx: CallContext): Variable {
  const list = unpacked(given, origin.subject);
  if (!isArray(list)) {
    throw new PlotError(`${origin.subject} must be an array, not ${ctx.engine.typeOf(list)}`);
  }
  const numbers = values.floatsOf(list);
  if (!numbers) return itemsVariable(values.itemsOf(list), origin, ctx);
  ctx.tick(numbers.length);
  return numberVariable(new Float64Array(numbers), origin);
}

const unpackedItems = (list: Value, subject: string): Value =>
  values.array(values.itemsOf(list).map((item, index) => unpacked(item, `${subject}[${index}]`)));

const isMatrix = (list: Value): boolean =>
  isArray(values.itemAt(list, 0)) && values.itemsOf(list).every(isArray);

/** A flat array, a range, or a matrix of one row or one column, as the sci package has them. */
export function listOf(list: Value | Range, subject: string, ctx: CallContext): Variable {
  const origin = { subject };
  if (list instanceof Range) return rangeVariable(list, origin, ctx);
  if (isMatrix(list)) {
    const rows = values.itemsOf(list);
    if (rows.length === 1) return flatList(rows[0], origin, ctx);
    if (rows.every((row) => values.lengthOf(row) === 1)) return matrixColumn(rows, 0, origin, ctx);
  }
  return flatList(list, origin, ctx);
}

function matrixColumn(rows: readonly Value[], column: number, origin: Origin, ctx: CallContext): Variable {
  return itemsVariable(
    rows.map((row) => values.itemAt(row, column)),
    origin,
    ctx,
  );
}

function matrixSeries(
  matrix: Value,
  subject: string,
  length: number | undefined,
  ctx: CallContext,
): Variable[] {
  const rows = values.itemsOf(matrix);
  const width = values.lengthOf(rows[0]);
  const isRectangle = rows.every((row) => values.lengthOf(row) === width);
  const areColumns = isRectangle && width !== length && (width === 1 || rows.length === length);
  const count = areColumns ? width : rows.length;
  checkSeriesCount(count, subject);
  return Array.from({ length: count }, (_, index) => {
    const name = count > 1 ? `series ${index + 1}` : undefined;
    if (!areColumns) return flatList(rows[index], { subject: `${subject}[${index}]`, name }, ctx);
    return matrixColumn(rows, index, { subject: `column ${index} of ${subject}`, name }, ctx);
  });
}

/**
 * One list, a map of named ones, or an array of several. That is read by columns if it has only one, or
 * if only its columns have the `length` of x.
 */
export function seriesOf(given: Value, subject: string, ctx: CallContext, length?: number): Variable[] {
  const lists =
    isTensor(values.itemAt(given, 0)) || isArray(values.itemAt(given, 0))
      ? unpackedItems(given, subject)
      : given;
  if (isMatrix(lists)) return matrixSeries(lists, subject, length, ctx);
  if (!isMap(given)) return [flatList(given, { subject }, ctx)];
  checkSeriesCount(values.lengthOf(given), subject);
  return values
    .entriesOf(given)
    .map(([name, list]) => flatList(list, { subject: `${subject}[${quoted(name)}]`, name }, ctx));
}

/** A map of single values, such as counts, as its keys and its values. */
export function talliesOf(given: Value, ctx: CallContext): { keys: Variable; amounts: Variable } | undefined {
  const entries = values.entriesOf(given);
  if (!isMap(given) || entries.some(([, member]) => isArray(member) || isTensor(member))) return undefined;
  const keys = entries.map(([key]) => key);
  const amounts = entries.map(([, amount]) => amount);
  return {
    keys: variableOf(keys, { subject: "the map's keys" }),
    amounts: itemsVariable(amounts, { subject: "the map's values" }, ctx),
  };
}

/** A table with a column for each key of an array of maps. */
export function tableOf(given: Value, ctx: CallContext): Table {
  const rows = values.itemsOf(given);
  const misfit = rows.findIndex((row) => !isMap(row));
  if (misfit !== -1) {
    const type = ctx.engine.typeOf(rows[misfit]);
    throw new PlotError(`column names need a table or an array of maps, but index ${misfit} has ${type}`);
  }
  const names = new Set(rows.flatMap((row) => values.entriesOf(row).map(([name]) => name)));
  if (names.size * rows.length > MOST_CELLS) {
    throw new PlotError(
      `an array of maps is limited to ${grouped(MOST_CELLS)} cells; make a table of it first`,
    );
  }
  ctx.tick(names.size * rows.length);
  const datumOf = (value: Value): Datum => {
    const cell = cellOf(value, ctx);
    return cell === NESTED ? [] : (cell as Datum);
  };
  return Table.from(
    Array.from(names, (name) => [name, rows.map((row) => datumOf(values.member(row, name)))]),
  );
}

export function columnOf(table: Table, name: string, ctx: CallContext): Variable {
  ctx.tick(table.length);
  return columnVariable(table, name);
}

export function columnsOf(table: Table, names: string | readonly unknown[], ctx: CallContext): Variable[] {
  const list = typeof names === "string" ? [names] : names;
  checkSeriesCount(list.length, "these columns");
  return list.map((name, index) => {
    if (typeof name !== "string")
      throw new PlotError(`the name of a column must be a string, but index ${index} is not`);
    return columnOf(table, name, ctx);
  });
}
