import { param, type Value, values } from "@rhaikit/engine";
import { tableOfRecords } from "../table/records.ts";
import { Table } from "../table/table.ts";
import { type Call, callOf, toDatum } from "./convert.ts";

export function tableOfMaps(array: Value, call: Call): Table {
  return tableOfRecords(
    values.itemsOf(array).map((item) => toDatum(item, call)),
    call,
  );
}

/** A table, or an array of maps. */
export const tableParam = param.kind([Table, "arrayValue"], {
  read: (given, _, ctx) => (given instanceof Table ? given : tableOfMaps(given, callOf(ctx))),
});
