import { hostJson } from "../runtime/host-values.ts";
import { floatDebug, toText } from "../runtime/text.ts";
import { TextBudget } from "../runtime/text-budget.ts";
import { Kind } from "../values/kind.ts";
import type { RhaiMap } from "../values/map.ts";
import type { Value } from "../values/value.ts";

const NEEDS_ESCAPE = /["\\]|[^ -\uffff]/;
const SHORT_STRING = 16;

export function jsonString(text: string): string {
  if (text.length > SHORT_STRING) return NEEDS_ESCAPE.test(text) ? JSON.stringify(text) : `"${text}"`;
  for (let offset = 0; offset < text.length; offset++) {
    const unit = text.charCodeAt(offset);
    if (unit < 0x20 || unit === 0x22 || unit === 0x5c) return JSON.stringify(text);
  }
  return `"${text}"`;
}

function writeList(items: readonly Value[], budget: TextBudget): string {
  budget.visit(items.length);
  let text = "[";
  for (let index = 0; index < items.length; index++)
    text += (index > 0 ? "," : "") + write(items[index], budget);
  return `${text}]`;
}

function writeMap(map: RhaiMap, budget: TextBudget): string {
  const { shape } = map;
  const slots = shape.sortedSlots();
  budget.visit(slots.length);
  shape.jsonKeys ??= slots.map((slot, index) => `${index > 0 ? "," : ""}${jsonString(shape.keys[slot])}:`);
  const keys = shape.jsonKeys;
  let text = "{";
  for (let index = 0; index < slots.length; index++) {
    budget.spend(keys[index].length - 2);
    text += keys[index] + write(map.at(slots[index]), budget);
  }
  return `${text}}`;
}

function write(value: Value, budget: TextBudget): string {
  if (value === undefined) return "null";
  if (typeof value === "string") return budget.take(jsonString(value));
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
