/** Assigns through a path without leaving the generated code, while nothing on the way is shared. */
import type * as Tree from "../analysis/tree.ts";
import { INDEX_SETTER } from "../runtime/native.ts";
import { Kind, mayBe, type Type } from "../values/kind.ts";
import { type Branch, writeBranches } from "./branches.ts";
import type { Emitter } from "./emitter.ts";
import { allOf, kindTest, likelyKinds, member, type Operand } from "./operand.ts";
import { accessorSite, expectedSlot, slotCode } from "./paths.ts";
import { OWNED, type Place } from "./places.ts";

/** Values that add nothing to the size of what they are stored in. */
const SIZELESS = Kind.Number | Kind.Bool | Kind.Char | Kind.Unit;

export interface PathAssignment {
  readonly steps: readonly Tree.PathStep[];
  readonly keys: readonly (Operand | undefined)[];
  readonly value: Operand;
  /** For a compound assignment: computes what is stored from what was there. */
  readonly update: ((old: Operand) => Operand) | undefined;
}

/** An existing slot that can be written in place if `test` holds. */
interface Slot {
  readonly test: string | undefined;
  /** Code for what it holds. */
  readonly read: string;
  /** The statement that stores into it. */
  readonly write: (code: string) => string;
  /** For a packed float: the statement that stores a value of any other type. */
  readonly unpack?: (code: string) => string;
}

function isOwn(target: Operand, kind: Type): string | undefined {
  return allOf([kindTest(target, kind), `!${member(target.code)}.shared`]);
}

function isLikely(operand: Operand | undefined, kinds: Type): operand is Operand {
  return operand !== undefined && mayBe(likelyKinds(operand), kinds);
}

function mapSlot(emitter: Emitter, step: Tree.PathStep, target: Operand, key: Operand | undefined): Slot {
  const map = member(target.code);
  const index = emitter.out.temporary();
  const site = key ? "" : accessorSite(emitter, step);
  const expected = expectedSlot(emitter, step);
  const find = key
    ? `${map}.shape.slotOf(${key.code})`
    : `${map}.shape === ${site}.shape ? ${expected ?? `${site}.slot`} : ${site}.slotIn(${map})`;
  const test = allOf([
    isOwn(target, Kind.Map),
    key && kindTest(key, Kind.String),
    `(${index} = ${find}) >= 0`,
  ]);
  const read = `${map}.at(${index})`;
  const write = (code: string) => `${map}.put(${index}, ${code});`;
  if (expected === undefined) return { test, read, write };
  const [isExpected, field] = [`${index} === ${expected}`, slotCode(map, expected)];
  return {
    test,
    read: `${isExpected} ? ${field} : ${read}`,
    write: (code) => `if (${isExpected}) ${field} = ${code}; else ${write(code)}`,
  };
}

function listSlot(target: Operand, key: Operand, list: "items" | "floats" | "buffer"): Slot {
  const length = `${member(target.code)}${list === "buffer" ? "" : `.${list}`}.length`;
  const constant = key.constant?.value;
  const isFromEnd = typeof constant === "number" && constant < 0;
  const index = isFromEnd ? `${length} + ${key.code}` : key.code;
  const isWithin = isFromEnd ? `${index} >= 0` : `${index} >= 0 && ${index} < ${length}`;
  const own = isOwn(target, list === "buffer" ? Kind.Blob : Kind.Array);
  const read = `${member(target.code)}.${list}[${index}]`;
  const unpack =
    list === "floats" ? (code: string) => `${member(target.code)}.set(${index}, ${code});` : undefined;
  return {
    test: allOf([own, kindTest(key, Kind.SmallInt), isWithin]),
    read,
    write: (code) => `${read} = ${code};`,
    unpack,
  };
}

/** The ways in which a step is likely to land in an array or a map. */
function slotsOf(emitter: Emitter, step: Tree.PathStep, target: Operand, key: Operand | undefined): Slot[] {
  const slots: Slot[] = [];
  if (isLikely(target, Kind.Map) && (!key || isLikely(key, Kind.String)))
    slots.push(mapSlot(emitter, step, target, key));
  if (isLikely(target, Kind.Array) && isLikely(key, Kind.SmallInt)) {
    const item = emitter.guessOf(step);
    if (item !== Kind.Float) slots.push(listSlot(target, key, "items"));
    if (mayBe(item, Kind.Float)) slots.push(listSlot(target, key, "floats"));
  }
  return slots;
}

function storeBranch(emitter: Emitter, { steps, value, update }: PathAssignment, slot: Slot): Branch[] {
  const { out } = emitter;
  const { unpack } = slot;
  if (unpack && !mayBe(value.type, update ? Kind.Number : Kind.Float)) return [];
  const write = () => {
    const type = unpack ? Kind.Float : Kind.Any;
    const stored =
      update?.({ code: out.hold(slot.read), type, likely: emitter.guessOf(steps[steps.length - 1]) }) ??
      value;
    if (!unpack) out.line(slot.write(emitter.boxed(stored)));
    else if (stored.type === Kind.Float) out.line(slot.write(stored.code));
    else out.line(update ? unpack(stored.code) : slot.write(`${member(stored.code)}.value`));
    out.line("break stored;");
  };
  const isFloat = unpack && !update ? kindTest(value, Kind.Float) : undefined;
  // An operator may append to what was there.
  const isSizeless =
    update && emitter.isLimited && !unpack
      ? kindTest({ code: `(${slot.read})`, type: Kind.Any }, SIZELESS)
      : undefined;
  return [{ test: allOf([slot.test, isFloat, isSizeless]), write }];
}

/** Stores that need no slot of an array or map: a byte of a blob, and a new key. */
function otherBranches(emitter: Emitter, assignment: PathAssignment, target: Operand): Branch[] {
  const { out, unit } = emitter;
  const { steps, keys, value } = assignment;
  const [step, key] = [steps[steps.length - 1], keys[keys.length - 1]];
  const branches: Branch[] = [];
  if (assignment.update) return branches;
  const mayBeByte =
    likelyKinds(target) === Kind.Blob && isLikely(key, Kind.SmallInt) && isLikely(value, Kind.SmallInt);
  if (mayBeByte && unit.callees.isBuiltIn(INDEX_SETTER, [Kind.Blob, Kind.SmallInt, Kind.SmallInt])) {
    const slot = listSlot(target, key, "buffer");
    branches.push(
      ...storeBranch(emitter, assignment, {
        ...slot,
        test: allOf([slot.test, kindTest(value, Kind.SmallInt)]),
      }),
    );
  }
  if (isLikely(target, Kind.Map) && (!key || isLikely(key, Kind.String)) && !emitter.isLimited) {
    const name = step.kind === "property" ? emitter.output.literal(step.name) : key?.code;
    const call = `${emitter.use("addedKey")}(${target.code}, ${name}, ${emitter.boxed(value)})`;
    branches.push({
      test: allOf([isOwn(target, Kind.Map), key && kindTest(key, Kind.String), call]),
      write: () => out.line("break stored;"),
    });
  }
  return branches;
}

/** Leaves the block named `stored` if it has done the job, and otherwise the one named `slow`. */
export function writeInPlace(emitter: Emitter, place: Place, assignment: PathAssignment): void {
  const { out } = emitter;
  const { steps, keys } = assignment;
  let target = place.value;
  if (place.access !== OWNED) out.line(`if (${place.access} !== ${OWNED}) break slow;`);
  const isSizeless = emitter.isLimited ? kindTest(assignment.value, SIZELESS) : undefined;
  if (isSizeless) out.line(`if (!(${isSizeless})) break slow;`);
  for (const [level, step] of steps.slice(0, -1).entries()) {
    const child = out.temporary();
    const inner = slotsOf(emitter, step, target, keys[level])
      .filter(({ unpack }) => !unpack)
      .map(({ test, read }): Branch => ({ test, write: () => out.line(`${child} = ${read};`) }));
    writeBranches(emitter, [...inner, { test: undefined, write: () => out.line("break slow;") }]);
    target = { code: child, type: Kind.Any, likely: emitter.guessOf(step) };
  }
  const slots = slotsOf(emitter, steps[steps.length - 1], target, keys[steps.length - 1]);
  const stores = slots.flatMap((slot) => storeBranch(emitter, assignment, slot));
  writeBranches(emitter, [...stores, ...otherBranches(emitter, assignment, target)]);
}
