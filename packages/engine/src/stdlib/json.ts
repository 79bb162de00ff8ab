import { hostJson } from "../runtime/host-values.ts";
import { floatDebug, toText } from "../runtime/text.ts";
import { TextBudget } from "../runtime/text-budget.ts";
import { Kind } from "../values/kind.ts";
import type { RhaiMap } from "../values/map.ts";
import type { Value } from "../values/value.ts";

function writeList(items: readonly Value[], budget: TextBudget): string {
  budget.visit(items.length);
  return `[${items.map((item) => write(item, budget)).join(",")}]`;
}

function writeMap(map: RhaiMap, budget: TextBudget): string {
  budget.visit(map.size);
  const members = map.entries().map(([key, value]) => `${write(key, budget)}:${write(value, budget)}`);
  return `{${members.join(",")}}`;
}

function write(value: Value, budget: TextBudget): string {
  if (value === undefined) return "null";
  if (typeof value === "string") return budget.take(JSON.stringify(value));
  if (typeof value !== "object") return budget.take(String(value));
  switch (value.kind) {
    case Kind.Float:
      return budget.take(Number.isFinite(value.value) ? floatDebug(value.value) : "null");
    case Kind.Array:
      return writeList(value.values(), budget);
    case Kind.Blob:
      budget.visit(value.length);
      return `[${value.bytes.join(",")}]`;
    case Kind.Map:
      return writeMap(value, budget);
    case Kind.Pointer:
      if (value.curried.length === 0) return write(value.name, budget);
      return writeList([value.name, ...value.curried], budget);
    case Kind.Host:
      return write(hostJson(value), budget);
    case Kind.Tagged:
      return write(value.value, budget);
    default:
      return write(toText(value), budget);
  }
}

/** Always valid JSON: NaN and the infinities are `null`, and what JSON has no form for is a string. */
export function toJson(value: Value): string {
  return write(value, new TextBudget());
}
