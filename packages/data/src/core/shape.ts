/** The type that nested cells have in a format or a database whose columns are typed at every depth. */
import { type Datum, type Fields, isFields } from "./datum.ts";

export type Shape =
  | { readonly kind: "int" | "float" | "bool" | "string" | "blob" }
  /** Values of several types, which only JSON keeps as they are. */
  | { readonly kind: "mixed" }
  | { readonly kind: "list" | "map"; readonly item: Shape }
  | { readonly kind: "struct"; readonly members: ReadonlyMap<string, Shape> };

/** Readers tell a struct's members apart by dotted paths, without regard to case. */
function canBeStruct(maps: readonly Fields[]): boolean {
  const keys = [...maps[0].keys()];
  return (
    keys.length > 0 &&
    keys.every((key) => key !== "" && !/[.\0]/.test(key)) &&
    new Set(keys.map((key) => key.toLowerCase())).size === keys.length &&
    maps.every((map) => map.size === keys.length && keys.every((key) => map.has(key)))
  );
}

function shapeOfMaps(maps: readonly Fields[]): Shape {
  if (maps.some((map) => map.has("__proto__"))) return { kind: "mixed" };
  if (!canBeStruct(maps)) return { kind: "map", item: shapeOf(maps.flatMap((map) => [...map.values()])) };
  const members = Array.from(
    maps[0].keys(),
    (key) => [key, shapeOf(maps.map((map) => map.get(key)))] as const,
  );
  return { kind: "struct", members: new Map(members) };
}

/** A shape from which every one of the cells comes back as it was. */
export function shapeOf(cells: readonly Datum[]): Shape {
  const present = cells.filter((cell) => cell !== undefined);
  if (present.every((cell) => typeof cell === "string")) return { kind: "string" };
  if (present.every((cell) => typeof cell === "bigint")) return { kind: "int" };
  if (present.every((cell) => typeof cell === "number")) return { kind: "float" };
  if (present.every((cell) => typeof cell === "boolean")) return { kind: "bool" };
  if (present.every((cell) => cell instanceof Uint8Array)) return { kind: "blob" };
  if (present.every((cell) => Array.isArray(cell))) return { kind: "list", item: shapeOf(present.flat()) };
  return present.every(isFields) ? shapeOfMaps(present) : { kind: "mixed" };
}
