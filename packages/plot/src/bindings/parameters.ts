import { Table } from "@rhaikit/data";
import { param } from "@rhaikit/engine";
import { listOf, tableOf } from "./arguments.ts";

export const list = param.kind("arrayValue", { read: listOf });
export const listOrRange = [list, param.kind("range", { read: listOf })] as const;
export const series = ["arrayValue", "mapValue"] as const;
export const rows = [
  Table,
  param.kind("arrayValue", { read: (maps, _, ctx) => tableOf(maps, ctx) }),
] as const;
export const columnNames = ["string", "array"] as const;
