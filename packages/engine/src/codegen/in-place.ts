/** Assigns through a path without leaving the generated code, copying what is shared on the way. */

import type * as Tree from "../analysis/tree.ts";
import { INDEX_SETTER } from "../runtime/native.ts";
import { Kind, mayBe, type Type } from "../values/kind.ts";
import { type Branch, writeBranches } from "./branches.ts";
import type { Emitter } from "./emitter.ts";
import { allOf, kindTest, likelyKinds, member, type Operand } from "./operand.ts";
import { accessorSite, expectedSlot, slotCode } from "./paths.ts";
import { BORROWED, CONSTANT, OWNED, type Place } from "./places.ts";
import { addingWeight, hasRoom, isWeightless, weightOf } from "./weights.ts";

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
      ? isWeightless({ code: `(${slot.read})`, type: Kind.Any })
      : undefined;
  return [{ test: allOf([slot.test, isFloat, isSizeless]), write }];
}

/** Stores that need no slot of an array or map: a byte of a blob, and a new key. */
function otherBranches(emitter: Emitter, assignment: PathAssignment, path: readonly Operand[]): Branch[] {
  const target = path[path.length - 1];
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
  if (isLikely(target, Kind.Map) && (!key || isLikely(key, Kind.String))) {
    const name = step.kind === "property" ? emitter.output.literal(step.name) : key?.code;
    const room = emitter.isLimited ? hasRoom(emitter, path[0], "1") : undefined;
    const call = `${emitter.use("addedKey")}(${target.code}, ${name}, ${emitter.boxed(value)})`;
    branches.push({
      test: allOf([isOwn(target, Kind.Map), key && kindTest(key, Kind.String), room, call]),
      write: () => out.line(`${room ? `${addingWeight(path, "1")} ` : ""}break stored;`),
    });
  }
  return branches;
}

/** A test that a value is an array or a map, and likely to be, that has to be copied before it is written. */
function needsCopy(target: Operand, isBorrowed?: string): string | undefined {
  const kinds = likelyKinds(target) & (Kind.Array | Kind.Map);
  const isShared = `${member(target.code)}?.shared === true`;
  return kinds
    ? allOf([isBorrowed ? `(${isBorrowed} || ${isShared})` : isShared, kindTest(target, kinds)])
    : "false";
}

/** Gives the root, which is its place's own if it is an array or a map. */
function ownRoot(emitter: Emitter, place: Place): Operand {
  const { out } = emitter;
  const { access, value: root } = place;
  const isBorrowed = access === OWNED ? undefined : `${access} === ${BORROWED}`;
  const isVariable = access === OWNED || root.isVariable ? undefined : `${access} !== ${CONSTANT}`;
  out.block(`if (${allOf([needsCopy(root, isBorrowed), isVariable])})`, () => {
    place.store?.(`${member(root.code)}.copy()`);
    if (root.code !== place.current) out.line(`${root.code} = ${place.current};`);
  });
  if (access !== OWNED) out.line(`if (${access} !== ${OWNED}) break slow;`);
  return root;
}

/** Gives code for the weight that a store adds to all on its path, having made sure that there is room for it. */
function addedWeight(emitter: Emitter, root: Operand, { value, update }: PathAssignment): string | undefined {
  const weight = emitter.isLimited ? weightOf(emitter, value) : undefined;
  if (!weight) return undefined;
  const name = emitter.out.hold(weight);
  const fits = update ? isWeightless(value) : `${name} === 0 || ${hasRoom(emitter, root, name)}`;
  emitter.out.line(`if (!(${fits})) break slow;`);
  return update ? undefined : name;
}

/** Leaves the block named `stored` if it has done the job, and otherwise the one named `slow`. */
export function writeInPlace(emitter: Emitter, place: Place, assignment: PathAssignment): void {
  const { out } = emitter;
  const { steps, keys } = assignment;
  const path = [ownRoot(emitter, place)];
  const weight = addedWeight(emitter, path[0], assignment);
  for (const [level, step] of steps.slice(0, -1).entries()) {
    const child = { code: out.temporary(), type: Kind.Any, likely: emitter.guessOf(step) };
    const descend = ({ read, write }: Slot) => {
      out.line(`${child.code} = ${read};`);
      out.block(`if (${needsCopy(child)})`, () =>
        out.line(`${child.code} = ${child.code}.copy(); ${write(child.code)}`),
      );
    };
    const inner = slotsOf(emitter, step, path[level], keys[level])
      .filter(({ unpack }) => !unpack)
      .map((slot): Branch => ({ test: slot.test, write: () => descend(slot) }));
    writeBranches(emitter, [...inner, { test: undefined, write: () => out.line("break slow;") }]);
    path.push(child);
  }
  const target = path[path.length - 1];
  if (weight)
    out.line(
      `if (${allOf([`${weight} > 0`, isOwn(target, Kind.Array | Kind.Map)])}) { ${addingWeight(path, weight)} }`,
    );
  const slots = slotsOf(emitter, steps[steps.length - 1], target, keys[steps.length - 1]);
  const stores = slots.flatMap((slot) => storeBranch(emitter, assignment, slot));
  writeBranches(emitter, [...stores, ...otherBranches(emitter, assignment, path)]);
}
