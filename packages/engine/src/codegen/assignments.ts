import type * as Tree from "../analysis/tree.ts";
import { compoundType } from "../analysis/typing-rules.ts";
import { CompoundSite } from "../runtime/assignment.ts";
import { Kind, mayBe } from "../values/kind.ts";
import { fastBranches, writeBranches } from "./branches.ts";
import type { Emitter } from "./emitter.ts";
import { writeInPlace } from "./in-place.ts";
import { isNever, likelyKinds, NEVER, type Operand, UNIT_OPERAND } from "./operand.ts";
import { keyList, pathSite } from "./paths.ts";
import { CONSTANT, OWNED, type Place, placeOf } from "./places.ts";
import { checkWeight, weightOf } from "./weights.ts";

/** Computes `old op value`, where `old` may be changed in place as far as `access` allows. */
function emitUpdate(
  emitter: Emitter,
  assign: Tree.Assign,
  old: Operand,
  value: Operand,
  access: string,
): Operand {
  const name = assign.operator as string;
  const { span } = assign;
  const type = emitter.instance.isVague
    ? Kind.Any
    : compoundType(emitter.unit, name, old.type, value.type, assign.value);
  const result = emitter.out.temporary();
  const args = [old, value];
  const general = () => {
    const site = emitter.site({ name, span, takesFailures: emitter.takesFailures }, CompoundSite);
    const call = `${site}.update(d, ${emitter.boxed(old)}, ${access}, ${emitter.boxed(value)})`;
    emitter.storeOutcome(result, call, { site, type, maySuspend: false });
  };
  writeBranches(emitter, [
    ...fastBranches(emitter, { name, args, result, type, alsoBuiltIn: `${name}=` }),
    { test: undefined, write: general },
  ]);
  return { code: result, type };
}

function assignVariable(emitter: Emitter, assign: Tree.Assign, place: Place, value: Operand): void {
  const { out } = emitter;
  const refuse = () => `${emitter.use("refuseConstant")}(${emitter.place(assign.span, place.name)});`;
  if (!place.store) {
    out.line(refuse());
    return;
  }
  // A local's access is a literal or a flag, and never becomes constant.
  if (!place.value.isVariable) out.line(`if (${place.access} === ${CONSTANT}) ${refuse()}`);
  const stored = assign.operator ? emitUpdate(emitter, assign, place.value, value, place.access) : value;
  place.store(emitter.codeAs(stored, place.type));
  if (emitter.isLimited && assign.operator && mayBe(stored.type, Kind.Mutable)) {
    checkWeight(
      emitter,
      weightOf(emitter, { ...stored, likely: likelyKinds(place.value) }) ?? "0",
      assign.span,
      stored.code,
    );
  }
}

function assignPath(
  emitter: Emitter,
  assign: Tree.Assign,
  place: Place,
  keys: readonly (Operand | undefined)[],
  value: Operand,
): void {
  const { out } = emitter;
  const { operator, span, steps } = assign;
  const general = () => {
    const site = pathSite(emitter, {
      name: place.name,
      span,
      steps,
      action: operator ? { operator } : "assign",
    });
    const call = `${site}.assign(d, ${emitter.boxed(place.value)}, ${place.access}, ${keyList(emitter, keys)}, ${emitter.boxed(value)})`;
    if (place.store) place.store(call);
    else out.line(`${call};`);
  };
  if (!emitter.isHot || !place.store) {
    general();
    return;
  }
  const update = operator ? (old: Operand) => emitUpdate(emitter, assign, old, value, OWNED) : undefined;
  out.block("stored:", () => {
    out.block("slow:", () => writeInPlace(emitter, place, { steps, keys, value, update }));
    general();
  });
}

export function emitAssign(emitter: Emitter, assign: Tree.Assign): Operand {
  const value = emitter.value(assign.value);
  // What is stored as it is needs an owner now. An operand is only read.
  if (!assign.operator) emitter.own(value);
  if (assign.operator || assign.steps.length > 0) emitter.keep(value);
  const keys = assign.steps.map((step) =>
    step.kind === "index" ? emitter.keep(emitter.value(step.key)) : undefined,
  );
  const place = placeOf(emitter, assign.root);
  if (isNever(value) || keys.some((key) => key && isNever(key)) || (isNever(place.value) && assign.operator))
    return NEVER;
  emitter.beforeWrite(place.value.source);
  if (assign.steps.length === 0) assignVariable(emitter, assign, place, value);
  else assignPath(emitter, assign, place, keys, value);
  return UNIT_OPERAND;
}
