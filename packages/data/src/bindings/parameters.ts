import type { FnPtr, ParamType, Value } from "@rhaikit/engine";
import type { Datum, Fields } from "../core/datum.ts";
import { DataError, quoted } from "../core/errors.ts";
import { integer, type Option, type OptionsOf, parseOptions, type Schema, texts } from "../core/options.ts";
import { Stream } from "../table/stream.ts";
import { Table } from "../table/table.ts";
import { toDatum } from "./convert.ts";
import type { Parameter } from "./declare.ts";
import { tableOfMaps } from "./table-param.ts";

export function plain<T>(name: string, ...types: ParamType[]): Parameter<T> {
  return { name, types, read: (given: T) => given };
}

export function optional<T, Fallback>(parameter: Parameter<T>, fallback: Fallback): Parameter<T | Fallback> {
  return { ...parameter, absent: () => fallback };
}

export const string = (name: string): Parameter<string> => plain(name, "string");

export const closure = (name: string): Parameter<FnPtr> => plain(name, "Fn");

export function datum(name: string, type: ParamType = "value"): Parameter<Datum> {
  return { name, types: [type], read: toDatum };
}

/** An argument that is checked as an option is. */
export function checked<T>(name: string, option: Option<T>, type: ParamType = "value"): Parameter<T> {
  return { name, types: [type], read: (given: Value, call) => option(toDatum(given, call), name) };
}

export function count(name: string, least = 0): Parameter<number> {
  return { name, types: ["bigint"], read: (given: bigint) => integer(least)(BigInt(given), name) };
}

/** A name, or an array of names. */
export function names(name: string): Parameter<string[]> {
  return {
    name,
    types: ["string", "arrayValue"],
    read(given: string | Value, call) {
      const list = typeof given === "string" ? [given] : texts(toDatum(given, call), name);
      const seen = new Set<string>();
      const repeated = list.find((each) => seen.size === seen.add(each).size);
      if (repeated !== undefined) throw new DataError(`\`${name}\` has ${quoted(repeated)} twice`);
      return list;
    },
  };
}

export const COLS = names("cols");
export const TABLE = plain<Table>("t", Table);
export const STREAM = plain<Stream>("s", Stream);

export function options<S extends Schema>(schema: S): Parameter<OptionsOf<S>> {
  return {
    name: "opts",
    types: ["mapValue"],
    read: (given: Value, call) => parseOptions(schema, toDatum(given, call) as Fields),
    absent: () => ({}),
  };
}

/** A table, or an array of maps. */
export const ROWS: Parameter<Table> = {
  name: "t",
  types: [Table, "arrayValue"],
  read: (given: Table | Value, call) => (given instanceof Table ? given : tableOfMaps(given, call)),
};
