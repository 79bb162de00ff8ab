// Functions that take one item at a time, so that a range of any length needs no array.
import { type CallContext, type FnPtr, RhaiError, type Steps, type Value, values } from "@rhaikit/engine";
import { pushChecked } from "./ranges.ts";

type Items = Iterable<Value>;

function holds(answer: Value, ctx: CallContext): boolean {
  if (values.kindOf(answer) === "bool") return values.toJs(answer) === true;
  throw new RhaiError(
    "MismatchOutputType",
    `the test of \`${ctx.fnName}\` must give true or false, not ${ctx.engine.typeOf(answer)}`,
  );
}

export function* filtered(items: Items, test: FnPtr, ctx: CallContext): Steps<Value> {
  const kept: Value[] = [];
  for (const item of items) {
    if (holds(yield* test.valueSteps(item), ctx)) pushChecked(kept, item, ctx);
  }
  return values.array(kept);
}

/** `itemsIn` reads what `expand` gives. */
export function* flatMapped(
  items: Items,
  expand: FnPtr,
  itemsIn: (part: Value) => Items,
  ctx: CallContext,
): Steps<Value> {
  const results: Value[] = [];
  for (const item of items) {
    for (const result of itemsIn(yield* expand.valueSteps(item))) pushChecked(results, result, ctx);
  }
  return values.array(results);
}

export function* counted(items: Items, test: FnPtr, ctx: CallContext): Steps<number> {
  let count = 0;
  for (const item of items) {
    if (holds(yield* test.valueSteps(item), ctx)) count++;
  }
  return count;
}

/** Whether the test gives `answer` for any item. It stops at the first. */
export function* anyGives(items: Items, test: FnPtr, answer: boolean, ctx: CallContext): Steps<boolean> {
  for (const item of items) {
    if (holds(yield* test.valueSteps(item), ctx) === answer) return true;
  }
  return false;
}
