/** Warnings about a script's line that only a run can give. */
import { type CallContext, type Value, values } from "@rhaikit/engine";
import type { Host } from "@rhaikit/host";
import { counted, quoted } from "../core/errors.ts";
import { type Column, hasValues } from "../table/column.ts";
import type { Call } from "./convert.ts";

type Place = Pick<CallContext, "source" | "position">;

const warnedOf = new WeakMap<Host, Set<string>>();

/** A loop, or the batches of a stream, would say the same many times. */
export function warnOnce(host: Host, { source, position }: Place, topic: string, message: string): void {
  const place = [source, position && `line ${position.line}`].filter(Boolean).join(", ");
  const warned = warnedOf.get(host) ?? new Set();
  warnedOf.set(host, warned);
  if (warned.size < warned.add(`${place} ${topic}`).size) host.warn(place ? `${place}: ${message}` : message);
}

/** Rhai's `replace`, `trim` and `sort` work in place and give `()`, as does a closure that ends in a semicolon. */
export function warnIfEmpty(name: string, column: Column, ctx: CallContext, { host }: Call): void {
  if (column.length === 0 || hasValues(column) || ctx.isSilenced("empty-column")) return;
  const finding = `the closure gave () for column ${quoted(name)} in all of ${counted(column.length, "row")}`;
  const advice =
    "`replace` and `trim` change a string in place and give (); `replaced` and `trimmed` give a copy";
  warnOnce(host, ctx, `empty ${name}`, `${finding}; ${advice}`);
}

/** Interpolation and `to_string` give an expression's description, and not its cells. */
export function warnIfSpelledExpr(value: Value, ctx: CallContext, { host }: Call): void {
  const text = values.stringOf(value);
  if (!text?.includes('col("') || ctx.isSilenced("expression-as-text")) return;
  const advice = 'to make text of cells, write `"id " + col("id").cast("string")`';
  warnOnce(host, ctx, "expression", `every row gets the same text, ${quoted(text)}; ${advice}`);
}
