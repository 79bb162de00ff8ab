/** Hands a loop that has proved hot over to compiled code. */

import { fragmentOf } from "../analysis/fragments.ts";
import type * as Tree from "../analysis/tree.ts";
import type { Unit } from "../analysis/unit.ts";
import type { CompiledUnit, EntryCode } from "../codegen/generate.ts";
import type { Steps } from "../runtime/suspension.ts";
import { Suspension } from "../runtime/suspension.ts";
import type { Cell, Variables } from "../runtime/variables.ts";
import { Kind } from "../values/kind.ts";
import { Range } from "../values/scalars.ts";
import type { Value } from "../values/value.ts";
import { dropsValueOf } from "./drops.ts";
import type { Frame, Task } from "./frame.ts";
import { Leap, Slot } from "./frame.ts";
import type { Heat } from "./promotion.ts";

/** What a fragment's code is given. It returns this very object if it comes to its end, and not to a `return`. */
export interface Given {
  readonly slots: readonly (Cell | undefined)[];
  readonly scope: Variables | undefined;
  value: Value;
}

/** A `for` loop has worked out its items already. These variables, which no script has, bring them in. */
const STAND_IN_ID = 1e9;

function standIn({ variable, span }: Tree.For, index: number): Tree.Read {
  const flags = {
    isConstant: true,
    isBorrowed: false,
    isCaptured: false,
    isWritten: false,
    isWrittenByClosure: false,
  };
  const standing: Tree.Variable = { ...variable, ...flags, id: STAND_IN_ID + index, storage: "local" };
  return { kind: "read", variable: standing, span, advice: undefined };
}

function overItems(loop: Tree.For): Tree.For {
  return { ...loop, iterable: standIn(loop, 0) };
}

function overRange(loop: Tree.For, name: string): Tree.For {
  const args = [standIn(loop, 0), standIn(loop, 1)];
  const call = { name, args, readsFirstLast: false, isOperator: true, span: loop.span, advice: undefined };
  return { ...loop, iterable: { kind: "nativeCall", ...call } };
}

/** The loop as it is to be compiled, what tells that form from the others, and the values of its stand-ins. */
function formOf(unit: Unit, loop: Tree.Loop | Tree.For, items: Value): [() => Tree.Expr, string, Value[]] {
  if (loop.kind === "loop") return [() => loop, "", []];
  const operator = items instanceof Range && items.inclusive ? "..=" : "..";
  if (items instanceof Range && unit.callees.isBuiltIn(operator, [Kind.Int, Kind.Int]))
    return [() => overRange(loop, operator), operator, [items.start, items.end]];
  return [() => overItems(loop), "", [items]];
}

function* running(frame: Frame, code: EntryCode, given: Given): Task {
  const result = code(frame.depth, given, frame.self);
  const ending: unknown = frame.body.suspends ? yield new Suspension(result as Steps<Value>) : result;
  return ending === given ? given.value : yield new Leap(frame.body.root, ending as Value);
}

export function compiledLoop(
  frame: Frame,
  loop: Tree.Loop | Tree.For,
  items: Value,
  heat: Heat,
  entryOf: (code: CompiledUnit) => EntryCode,
): Task | undefined {
  const [root, form, brought] = formOf(frame.interpreter.unit, loop, items);
  const piece = heat.piece(loop, form, () => fragmentOf(frame.body, root()), dropsValueOf(frame, loop));
  if (!piece) return undefined;
  const slots = piece.fragment.free.map((variable) =>
    variable.id >= STAND_IN_ID
      ? new Slot("", brought[variable.id - STAND_IN_ID], true)
      : frame.cells.get(variable),
  );
  const code = piece.codeFor(slots);
  return code && running(frame, entryOf(code), { slots, scope: frame.scope, value: undefined });
}
