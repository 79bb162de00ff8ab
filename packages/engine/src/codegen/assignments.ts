import type * as Tree from "../analysis/tree.ts";
import { compoundType } from "../analysis/typing-rules.ts";
import { CompoundSite } from "../runtime/assignment.ts";
import { Kind, mayBe, mustBe, type Type } from "../values/kind.ts";
import { type Branch, fastBranches, writeBranches } from "./branches.ts";
import { limitedConcatenation } from "./calls.ts";
import type { Emitter } from "./emitter.ts";
import { allOf, isNever, kindTest, member, NEVER, type Operand, UNIT_OPERAND } from "./operand.ts";
import { accessorSite, keyList, pathSite } from "./paths.ts";
import { CONSTANT, OWNED, type Place, placeOf } from "./places.ts";

/** Values that add nothing to the size of what they are stored in. */
const SIZELESS = Kind.Number | Kind.Bool | Kind.Char | Kind.Unit;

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
    const site = emitter.site({ name, span }, CompoundSite);
    const call = `${site}.update(d, ${emitter.boxed(old)}, ${access}, ${emitter.boxed(value)})`;
    emitter.storeOutcome(result, call, { site, type, maySuspend: false });
  };
  writeBranches(emitter, [
    ...limitedConcatenation(emitter, { name, span }, args, result),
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
    out.line(
      `if (${stored.code}?.kind & ${Kind.Mutable}) ${emitter.use("checkRoot")}(${emitter.place(assign.span)}, ${stored.code});`,
    );
  }
}

/** An existing slot that can be written in place if `test` holds. */
interface Slot {
  readonly test: string | undefined;
  /** The JavaScript list, and the index in it. */
  readonly list: string;
  readonly index: string;
  readonly isPacked?: boolean;
}

/** The ways in which a step can land in a container that is not shared. */
function slotsOf(emitter: Emitter, step: Tree.PathStep, target: Operand, key: Operand | undefined): Slot[] {
  const code = member(target.code);
  const isOwn = (kind: Type) => allOf([kindTest(target, kind), `!${code}.shared`]);
  const slots: Slot[] = [];
  if (mayBe(target.type, Kind.Map) && (!key || mayBe(key.type, Kind.String))) {
    const index = emitter.out.temporary();
    const site = key ? "" : accessorSite(emitter, step);
    const find = key
      ? `${code}.shape.slotOf(${key.code})`
      : `${code}.shape === ${site}.shape ? ${site}.slot : ${site}.slotIn(${code})`;
    const test = allOf([isOwn(Kind.Map), key && kindTest(key, Kind.String), `(${index} = ${find}) >= 0`]);
    slots.push({ test, list: `${code}.values`, index });
  }
  if (key && mayBe(target.type, Kind.Array) && mayBe(key.type, Kind.SmallInt)) {
    const within = (list: string) =>
      allOf([
        isOwn(Kind.Array),
        kindTest(key, Kind.SmallInt),
        `${key.code} >= 0 && ${key.code} < ${list}.length`,
      ]);
    slots.push({ test: within(`${code}.items`), list: `${code}.items`, index: key.code });
    slots.push({ test: within(`${code}.floats`), list: `${code}.floats`, index: key.code, isPacked: true });
  }
  return slots;
}

/** The branch that stores into one slot, and leaves the block named `done`. */
function storeBranch(
  emitter: Emitter,
  assign: Tree.Assign,
  slot: Slot,
  value: Operand,
  done: string,
): Branch[] {
  const { out } = emitter;
  const target = `${slot.list}[${slot.index}]`;
  if (slot.isPacked && !mayBe(value.type, assign.operator ? Kind.Number : Kind.Float)) return [];
  const write = () => {
    const old = (): Operand => ({ code: out.hold(target), type: slot.isPacked ? Kind.Float : Kind.Any });
    const stored = assign.operator ? emitUpdate(emitter, assign, old(), value, OWNED) : value;
    if (!slot.isPacked) out.line(`${target} = ${emitter.boxed(stored)};`);
    else if (stored.type === Kind.Float) out.line(`${target} = ${stored.code};`);
    else if (assign.operator)
      out.line(`${slot.list.replace(/floats$/, "set")}(${slot.index}, ${stored.code});`);
    else out.line(`${target} = ${member(stored.code)}.value;`);
    out.line(`break ${done};`);
  };
  return [
    {
      test: allOf([slot.test, slot.isPacked && !assign.operator ? kindTest(value, Kind.Float) : undefined]),
      write,
    },
  ];
}

/** Walks a path in place while nothing on it is shared or missing, and otherwise falls out of its block. */
function writeInPlace(
  emitter: Emitter,
  assign: Tree.Assign,
  place: Place,
  keys: readonly (Operand | undefined)[],
  value: Operand,
): void {
  const { out } = emitter;
  let target = place.value;
  if (place.access !== OWNED) out.line(`if (${place.access} !== ${OWNED}) break slow;`);
  for (const [level, step] of assign.steps.entries()) {
    const slots = slotsOf(emitter, step, target, keys[level]);
    if (level === assign.steps.length - 1) {
      writeBranches(
        emitter,
        slots.flatMap((slot) => storeBranch(emitter, assign, slot, value, "stored")),
      );
      return;
    }
    const child = out.temporary();
    const descend = ({ test, list, index }: Slot): Branch => ({
      test,
      write: () => out.line(`${child} = ${list}[${index}];`),
    });
    const inner = slots.filter((slot) => !slot.isPacked).map(descend);
    writeBranches(emitter, [...inner, { test: undefined, write: () => out.line("break slow;") }]);
    target = { code: child, type: Kind.Any };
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
  const mayGrow = emitter.isLimited && (operator === "+" || !mustBe(value.type, SIZELESS));
  if (!emitter.isHot || !place.store || mayGrow) {
    general();
    return;
  }
  out.block("stored:", () => {
    out.block("slow:", () => writeInPlace(emitter, assign, place, keys, value));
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
