// What a script asks of each item: the result of a closure, or a field by its name.
import {
  type CallContext,
  type FnPtr,
  nearNames,
  RhaiError,
  type Steps,
  type Value,
  values,
} from "@rhaikit/engine";
import { KeyOrder } from "./order.ts";

export type Key = FnPtr | string;

/** A field may be missing from some maps, but one that none has is a slip of the pen. */
function fieldsOf(items: readonly Value[], name: string, ctx: CallContext): Value[] {
  ctx.tick(items.length);
  const fields = items.map((item, index) => {
    if (values.kindOf(item) === "map") return values.member(item, name);
    throw new RhaiError(
      "MismatchDataType",
      `${ctx.fnName} by the field "${name}" needs maps, but index ${index} has ${ctx.engine.typeOf(item)}`,
      { hint: `give a closure, as in \`${ctx.fnName}(|item| item.len)\`` },
    );
  });
  if (items.length === 0 || fields.some((field) => field !== undefined)) return fields;
  const known = new Set(items.flatMap((item) => values.entriesOf(item).map(([key]) => key)));
  if (known.has(name)) return fields;
  const [nearest] = nearNames(name, known);
  throw new RhaiError("PropertyNotFound", `no item has the field "${name}"`, {
    hint: nearest && `did you mean "${nearest}"?`,
  });
}

export function* keysOf(items: readonly Value[], key: Key, ctx: CallContext): Steps<Value[]> {
  if (typeof key === "string") return fieldsOf(items, key, ctx);
  const keys: Value[] = [];
  for (const item of items) keys.push(yield* key.valueSteps(item));
  return keys;
}

export function sortedBy(items: readonly Value[], order: KeyOrder): Value {
  return values.array(order.sortedPositions().map((position) => items[position]));
}

/** The item with the least key, or with the greatest if `direction` is -1. */
export function* extremeBy(
  items: readonly Value[],
  key: Key,
  direction: 1 | -1,
  ctx: CallContext,
): Steps<Value> {
  const position = new KeyOrder(yield* keysOf(items, key, ctx), direction, ctx).firstPosition();
  return position === undefined ? undefined : items[position];
}

/** The keys of a map are text, so any other key is written as `print` would. */
export const keyText = (key: Value, ctx: CallContext): string =>
  values.stringOf(key) ?? ctx.engine.toText(key);

export function* groupedBy(items: readonly Value[], key: Key, ctx: CallContext): Steps<Value> {
  const groups = new Map<string, Value[]>();
  for (const [position, itemKey] of (yield* keysOf(items, key, ctx)).entries()) {
    const text = keyText(itemKey, ctx);
    const group = groups.get(text);
    if (group) group.push(items[position]);
    else groups.set(text, [items[position]]);
  }
  ctx.reserve({ map: groups.size });
  return values.map(Array.from(groups, ([text, group]) => [text, values.array(group)]));
}
