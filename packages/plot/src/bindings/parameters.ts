import { Table } from "@rhaikit/data";
import { param, type Value, values } from "@rhaikit/engine";
import { Tensor } from "@rhaikit/sci";
import type { Place } from "../chart/figure.ts";
import { parseColor } from "../colors.ts";
import { PlotError } from "../errors.ts";
import { listOf, tableOf } from "./arguments.ts";
import { arrayOf } from "./tensors.ts";

/** An array, or a tensor as one. */
export const array = ["arrayValue", param.kind(Tensor, { read: arrayOf })] as const;

export const list = param.kind(array, { read: listOf });
export const listOrRange = [list, param.kind("range", { read: listOf })] as const;
export const series = [...array, "mapValue"] as const;
export const rows = [
  Table,
  param.kind("arrayValue", { read: (maps, _, ctx) => tableOf(maps, ctx) }),
] as const;
export const columnNames = ["string", "array"] as const;
export const text = param.kind(["string", "char", "number"], { read: (given) => String(given) });
export const color = param.kind("string", { read: (css) => parseColor(css) });

/** On an axis. A date from another package is an object whose text is the date. */
export const place = param.kind("value", {
  shownAs: ["number", "string"],
  read(given: Value, name, ctx): Place {
    const isWritten = ["string", "char", "bool", "object"].includes(values.kindOf(given));
    const found = isWritten ? ctx.engine.toText(given) : values.numberOf(given);
    if (found !== undefined) return found;
    throw new PlotError(`${name} must be a number, a date or a category, not ${ctx.engine.typeOf(given)}`);
  },
});
