/** Between a script's values and the package's own. */

import { DateTime } from "@rhaikit/dates";
import { type CallContext, type Engine, raw, type Value, values } from "@rhaikit/engine";
import { hostOf } from "@rhaikit/host";
import { type Datum, type Fields, isFields, type Opaque } from "../core/datum.ts";
import { DataError, LimitError } from "../core/errors.ts";
import { type Budget, type Job, Report } from "../core/job.ts";
import { watchMemory } from "../core/memory.ts";
import { parseJson } from "../formats/json/parse.ts";
import { type Column, columnOf, countPresent, NumberColumn, typedColumn } from "../table/column.ts";
import { Table } from "../table/table.ts";

/** A job that works for an engine. */
export interface Call extends Job {
  readonly engine: Engine;
  readonly signal: AbortSignal | undefined;
}

export function callOf(ctx: CallContext): Call {
  return {
    engine: ctx.engine,
    signal: ctx.signal,
    host: hostOf(ctx.engine),
    reserve: (size) => ctx.reserve(size),
    tick(operations) {
      ctx.tick(operations);
      watchMemory(operations);
    },
  };
}

export function tableIn(value: Value): Table | undefined {
  const object = values.objectOf(value);
  return object instanceof Table ? object : undefined;
}

function opaque(value: Value, { engine }: Call): Opaque {
  const object = values.objectOf(value);
  return {
    moment: object instanceof DateTime ? object : undefined,
    typeName: engine.typeOf(value),
    // Marked as shared, since it outlives the call.
    value: raw(value),
    toText: () => engine.toText(value),
    toJson: () => engine.toJson(value),
  };
}

/** What becomes of a value that is not data. */
type Foreign = (value: Value, call: Call) => Datum;

function convert(value: Value, call: Call, foreign: Foreign, depth: number): Datum {
  const kind = values.kindOf(value);
  switch (kind) {
    case "unit":
      return undefined;
    case "int":
      return BigInt(values.intOf(value) as number | bigint);
    case "bool":
    case "float":
    case "char":
    case "string":
    case "blob":
      return values.toJs(value) as Datum;
    case "array":
    case "map":
      break;
    default:
      return foreign(value, call);
  }
  const { nesting } = call.host.limits;
  if (depth > nesting) throw new LimitError(`the value is nested deeper than the limit of ${nesting} levels`);
  const inner = (member: Value) => {
    call.tick(1);
    return convert(member, call, foreign, depth + 1);
  };
  if (kind === "array") return values.itemsOf(value).map(inner);
  return new Map(values.entriesOf(value).map(([key, member]) => [key, inner(member)]));
}

/** For a cell, which can carry any value. */
export const toDatum = (value: Value, call: Call): Datum => convert(value, call, opaque, 1);

function asData(value: Value, call: Call): Datum {
  const table = tableIn(value);
  if (table) return [...table.records()];
  const other = opaque(value, call);
  return parseJson(other.toJson(), new Report(call, other.typeName, true));
}

/** For a file, where a table is its rows, and any other object is what it would be in JSON. */
export const toDocument = (value: Value, call: Call): Datum => convert(value, call, asData, 1);

function toColumn(array: Value, call: Call): Column {
  call.tick(values.lengthOf(array));
  return columnOf(values.itemsOf(array).map((item) => toDatum(item, call)));
}

/** What the science package's tensors show of themselves. That package is not loaded for the sake of its class. */
interface Tensor {
  readonly shape: readonly number[];
  readonly type: string;
  readonly data: Float64Array;
}

function tensorColumn({ shape, type, data }: Tensor): Column {
  if (type === "complex" || shape.length === 0 || shape[0] !== data.length) {
    throw new DataError(
      `a column needs one real number for each row, not a ${type} tensor of shape [${shape.join(", ")}]`,
    );
  }
  if (type === "bool") return typedColumn("bool", Array.from(data, Boolean));
  return new NumberColumn(type === "int" ? "int" : "float", data.slice());
}

/** The cells of an array or a tensor, and undefined for any other value. */
export function columnIn(value: Value, call: Call): Column | undefined {
  if (values.kindOf(value) === "array") return toColumn(value, call);
  const object = values.objectOf(value);
  if (!object || call.engine.typeOf(value) !== "Tensor" || !("data" in object)) return undefined;
  const column = tensorColumn(object as Tensor);
  call.tick(column.length);
  return column;
}

export function toValue(datum: Datum, job: Budget): Value {
  if (typeof datum === "string") {
    job.reserve({ string: datum.length });
    return values.string(datum);
  }
  if (typeof datum === "number") return values.float(datum);
  if (typeof datum === "bigint") return values.int(datum);
  if (typeof datum !== "object" || datum instanceof Uint8Array) return values.from(datum);
  if (isFields(datum)) return mapValue(datum, job);
  if (!Array.isArray(datum)) return datum.value as Value;
  job.reserve({ array: datum.length });
  job.tick(datum.length);
  return values.array(datum.map((item) => toValue(item, job)));
}

function mapValue(fields: Fields, job: Budget): Value {
  job.reserve({ map: fields.size });
  job.tick(fields.size);
  return values.map(Array.from(fields, ([key, member]) => [key, toValue(member, job)]));
}

export function cellValue(column: Column, row: number, job: Budget): Value {
  if (!(column instanceof NumberColumn)) return toValue(column.at(row), job);
  const number = column.numbers[row];
  if (Number.isNaN(number)) return undefined;
  return column.type === "int" ? values.int(number) : values.float(number);
}

/** Kept, or else a loop over `t["x"][i]` would make the whole array at each turn. */
const columnArrays = new WeakMap<Column, Value>();

export function columnValue(column: Column, job: Budget): Value {
  job.reserve({ array: column.length });
  if (!columnArrays.has(column)) {
    job.tick(column.length);
    const isPacked =
      column instanceof NumberColumn && column.type === "float" && countPresent(column) === column.length;
    const cells = () => Array.from({ length: column.length }, (_, row) => cellValue(column, row, job));
    columnArrays.set(column, isPacked ? values.floatArray(column.numbers) : values.array(cells()));
  }
  return columnArrays.get(column) as Value;
}

export function matrixValue(columns: readonly Float64Array[], job: Budget): Value {
  const length = columns[0]?.length ?? 0;
  job.reserve({ array: Math.max(length, columns.length) });
  const rows = Array.from({ length }, (_, row) => {
    job.tick(columns.length);
    return values.floatArray(columns.map((column) => column[row]));
  });
  return values.array(rows);
}
