/** The type and the value that DuckDB is given for a cell or a parameter. */
import type { DuckDBType, DuckDBValue } from "@duckdb/node-api";
import type { Datum } from "@rhaikit/data";
import { type Fields, type Report, type Shape, shapeOf } from "@rhaikit/data/internal";
import { instantIn, jsonText } from "../core/cells.ts";
import { duckdb } from "../core/libraries.ts";
import { quotedName } from "../core/tokens.ts";

export function typeNameOf(shape: Shape): string {
  switch (shape.kind) {
    case "list":
      return `${typeNameOf(shape.item)}[]`;
    case "map":
      return `map(varchar, ${typeNameOf(shape.item)})`;
    case "struct":
      return `struct(${Array.from(shape.members, ([name, member]) => `${quotedName(name)} ${typeNameOf(member)}`).join(", ")})`;
    default:
      return {
        int: "bigint",
        float: "double",
        bool: "boolean",
        string: "varchar",
        blob: "blob",
        mixed: "json",
      }[shape.kind];
  }
}

function typeOf(shape: Shape): DuckDBType {
  const { BIGINT, BLOB, BOOLEAN, DOUBLE, LIST, MAP, DuckDBStructType, VARCHAR } = duckdb();
  switch (shape.kind) {
    case "list":
      return LIST(typeOf(shape.item));
    case "map":
      return MAP(VARCHAR, typeOf(shape.item));
    case "struct":
      return new DuckDBStructType([...shape.members.keys()], Array.from(shape.members.values(), typeOf));
    default:
      return { int: BIGINT, float: DOUBLE, bool: BOOLEAN, string: VARCHAR, blob: BLOB, mixed: VARCHAR }[
        shape.kind
      ];
  }
}

export function duckValue(cell: Datum, shape: Shape, report: Report): DuckDBValue {
  if (cell === undefined) return null;
  const { blobValue, listValue, mapValue, structValue } = duckdb();
  switch (shape.kind) {
    case "list":
      return listValue((cell as Datum[]).map((item) => duckValue(item, shape.item, report)));
    case "map":
      return mapValue(
        Array.from(cell as Fields, ([key, item]) => ({ key, value: duckValue(item, shape.item, report) })),
      );
    case "struct": {
      const members = Array.from(shape.members, ([name, member]) => [
        name,
        duckValue((cell as Fields).get(name), member, report),
      ]);
      return structValue(Object.fromEntries(members));
    }
    case "blob":
      return blobValue(cell as Uint8Array);
    case "mixed":
      return jsonText(cell, report);
    default:
      return cell as DuckDBValue;
  }
}

export function parameterOf(given: Datum, report: Report): [DuckDBValue, DuckDBType] {
  const { INTEGER, SQLNULL, TIMESTAMPTZ, timestampTZValue } = duckdb();
  const time = instantIn(given);
  if (time !== undefined) return [timestampTZValue(BigInt(Math.round(time))), TIMESTAMPTZ];
  if (given === undefined) return [null, SQLNULL];
  // As for a literal, since some functions take no wider integer.
  if (typeof given === "bigint" && BigInt.asIntN(32, given) === given) return [Number(given), INTEGER];
  const shape = shapeOf([given]);
  return [duckValue(given, shape, report), typeOf(shape)];
}
