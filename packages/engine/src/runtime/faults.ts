/** The wording of the errors that scripts run into. */

import { fail } from "../diagnostics/error.ts";
import { didYouMean } from "../diagnostics/near-names.ts";
import { RENAMED } from "../syntax/habits.ts";
import { isIdentifier } from "../syntax/vocabulary.ts";
import { HostObject } from "../values/host-object.ts";
import { Kind, mayBe } from "../values/kind.ts";
import type { Pointer } from "../values/pointer.ts";
import { Float, type Int, isInt } from "../values/scalars.ts";
import { isText } from "../values/string.ts";
import { kindOf, untag, type Value } from "../values/value.ts";
import type { Environment, FunctionHeader } from "./environment.ts";
import type { Fault } from "./failure.ts";
import { Failure } from "./failure.ts";
import { accepts, GETTER, type Native, parameterAt, takes } from "./native.ts";
import type { Registry } from "./registry.ts";
import { active } from "./run.ts";
import { describeNative, typeName } from "./type-names.ts";

const MOST_OVERLOADS_SHOWN = 8;

export function plural(count: number | bigint, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function notFound(name: string, args: readonly Value[], message: string, advice?: Fault["advice"]): Failure {
  const fields = { function: `${name} (${args.map(typeName).join(", ")})` };
  return new Failure({ kind: "FunctionNotFound", message, fields, advice });
}

export function nothingTakes(name: string, args: readonly Value[], advice: Fault["advice"]): Failure {
  return notFound(name, args, `no function \`${name}\` takes (${args.map(typeName).join(", ")})`, advice);
}

/** A hint names a package's function only where the engine has it. */
function isOffered(name: string): boolean {
  return active.run?.realm.registry.functionNames().includes(name) === true;
}

function itemByItemHint(operator: string): string {
  const tensor = isOffered("tensor") ? ` or \`tensor(a) ${operator} 2\`` : "";
  const repeat = operator === "*" && isOffered("repeat") ? "; `a.repeat(2)` repeats an array" : "";
  return `operators do not work item by item; write \`a.map(|x| x ${operator} 2)\`${tensor}${repeat}`;
}

function operatorHint(name: string, args: readonly Value[]): string | undefined {
  const has = (kinds: Kind) => args.some((arg) => mayBe(kindOf(untag(arg)), kinds));
  if (has(Kind.Unit))
    return "`()` is a missing key or cell, or the result of a function that returns nothing; test for it with `x == ()`";
  if (name === "!") return "there is no truthiness; compare explicitly";
  if (has(Kind.Bool) && has(Kind.Int) && "&|^".includes(name))
    return "comparisons bind tighter; write `(a & b) == c`";
  if (name === "^" && has(Kind.Float)) return "a power is written `**`";
  if (name.startsWith(".."))
    return "a range needs integers; use `to_int()`, or `range(from, to, step)` for floats";
  if (has(Kind.Array) && name === "+")
    return `\`+\` joins two arrays; \`push\` adds one item${has(Kind.Number) ? ", and `a.map(|x| x + 2)` adds to each" : ""}`;
  if (has(Kind.Array) && ["*", "/", "-", "%", "**"].includes(name)) return itemByItemHint(name);
  if (has(Kind.Char) && has(Kind.Number)) return "`to_int()` gives a character's code point";
  if (has(Kind.String) && has(Kind.Int) && name === "*")
    return `\`${isOffered("repeat") ? "repeat" : "pad"}\` repeats a string, and \`parse_int\` turns one into a number`;
  if (has(Kind.String) && has(Kind.Number))
    return "`parse_int` and `parse_float` turn a string into a number";
  return undefined;
}

export function noOperator(name: string, args: readonly Value[]): Failure {
  const message = `\`${name}\` does not apply to ${args.map(typeName).join(" and ")}`;
  return notFound(name, args, message, () => ({ hint: operatorHint(name, args) }));
}

function describeHeader({ name, params, thisType }: FunctionHeader): string {
  return `fn ${thisType === undefined ? "" : `${thisType}.`}${name}(${params.join(", ")})`;
}

/** The overloads that come closest to a call, for its error. */
export function overloadNotes(
  headers: readonly FunctionHeader[],
  natives: readonly Native[],
  args: readonly Value[],
  registry: Registry,
): string[] {
  const score = (native: Native) =>
    Number(takes(native, args.length)) +
    2 * Number(args.length > 0 && !!native.params[0] && accepts(native.params[0], untag(args[0])));
  const ranked = natives
    .toSorted((a, b) => score(b) - score(a))
    .map((native) => describeNative(native, registry));
  const all = [...new Set([...headers.map(describeHeader), ...ranked])];
  const shown = all.slice(0, MOST_OVERLOADS_SHOWN).map((signature) => `there is ${signature}`);
  return all.length > shown.length ? [...shown, `and ${all.length - shown.length} more`] : shown;
}

const spellings = new WeakMap<Environment, Map<string, string | undefined>>();

/** Remembered, since a script may catch the same error in a loop. */
function spellingHint(environment: Environment, name: string): string | undefined {
  const known = spellings.get(environment) ?? new Map<string, string | undefined>();
  spellings.set(environment, known);
  if (!known.has(name)) {
    const names = [
      ...environment.headers.map((header) => header.name),
      ...environment.realm.registry.functionNames(),
    ];
    known.set(name, didYouMean(name, names.filter(isIdentifier)));
  }
  return known.get(name);
}

function renamedHint(name: string): string | undefined {
  return RENAMED.has(name) ? `in Rhai this is \`${RENAMED.get(name)}\`` : undefined;
}

function argumentHint(name: string, args: readonly Value[]): string | undefined {
  if (name === "print" && args.length > 1)
    return "it takes one value; join several in backticks: print(`${a} ${b}`)";
  if (args.length === 0 || args[0] !== undefined) return undefined;
  return "`()` comes from a missing key, or a method such as `trim` or `sort`, which works in place and returns nothing";
}

function conversionHint(natives: readonly Native[], args: readonly Value[]): string | undefined {
  const wouldFit = (convert: (arg: Value) => Value) =>
    natives.some(
      (native) =>
        takes(native, args.length) &&
        args.every((arg, index) =>
          [arg, convert(arg)].some((form) => accepts(parameterAt(native, index), form)),
        ),
    );
  if (wouldFit((arg) => (isInt(arg) ? new Float(0) : arg)))
    return "it takes a float; write `2.0`, or use `to_float()`";
  return wouldFit((arg) => (arg instanceof Float ? 0 : arg))
    ? "it takes an integer; use `to_int()`"
    : undefined;
}

export function functionNotFound(
  environment: Environment,
  name: string,
  args: readonly Value[],
  advice?: () => string | undefined,
): Failure {
  if (!isIdentifier(name)) return noOperator(name, args);
  return nothingTakes(name, args, () => {
    const { registry } = environment.realm;
    const headers = environment.headers.filter((header) => header.name === name);
    const natives = registry.overloads(name);
    const exists = headers.length + natives.length > 0;
    const hint =
      advice?.() ??
      conversionHint(natives, args) ??
      renamedHint(name) ??
      (exists ? argumentHint(name, args) : spellingHint(environment, name));
    return { hint, notes: overloadNotes(headers, natives, args, registry) };
  });
}

export function wrongArgumentCount({ name, signature, curried }: Pointer, args: readonly Value[]): never {
  const given = args.length - curried.length;
  const message = `the closure takes ${plural(signature.arity - curried.length, "argument")}, but was given ${given}`;
  return notFound(name, args, message).raise();
}

export function mismatch(expected: string, value: Value, what: string, hint?: string): never {
  const actual = typeName(value);
  return fail("MismatchDataType", `${what} must be ${expected}, not ${actual}`, {
    hint,
    fields: { requested: expected, actual },
  });
}

export function notACondition(value: Value): never {
  let example = "x != ()";
  if (isInt(value) || value instanceof Float) example = "x != 0";
  else if (isText(value) || mayBe(kindOf(value), Kind.Array | Kind.Map)) example = "!x.is_empty()";
  const host = untag(value);
  const own = host instanceof HostObject ? active.run.realm.registry.hostType(host.object) : undefined;
  const hint = own?.conditionHint ?? `there is no truthiness; write a test such as \`${example}\``;
  return mismatch("bool", value, "a condition", hint);
}

export function outOfBounds(index: Int, length: number): Failure {
  const hint =
    index === length && length > 0
      ? "indexes start at 0, and -1 is the last; `push` adds an item"
      : undefined;
  return new Failure({
    kind: "ArrayBounds",
    message: `index ${index} is out of bounds for an array of ${plural(length, "item")}`,
    fields: { index, length },
    advice: () => ({ hint }),
  });
}

function takesReceiver(registry: Registry, name: string, target: Value): boolean {
  return registry
    .overloads(name)
    .some(({ params }) => params.length > 0 && accepts(params[0], untag(target)));
}

function propertyHint(registry: Registry, name: string, target: Value): string | undefined {
  if (target === undefined)
    return "the value before the dot is `()`; `?.` skips the rest of the chain when it is";
  if (takesReceiver(registry, name, target)) return `it is a method: \`.${name}()\``;
  const getters = registry
    .functionNames()
    .filter((other) => other.startsWith(GETTER) && takesReceiver(registry, other, target))
    .map((getter) => getter.slice(GETTER.length));
  return renamedHint(name) ?? didYouMean(name, getters);
}

export function noProperty(registry: Registry, name: string, target: Value, isWrite: boolean): Failure {
  const type = typeName(target);
  const isReadOnly = isWrite && takesReceiver(registry, GETTER + name, target);
  return new Failure({
    kind: "DotExpr",
    message: isReadOnly
      ? `the property \`${name}\` of ${type} is read-only`
      : `${type} has no property \`${name}\``,
    fields: { property: name },
    advice: () => ({ hint: isReadOnly ? undefined : propertyHint(registry, name, target) }),
  });
}

export function variableNotFound(name: string, hint: string | undefined): never {
  return fail("VariableNotFound", `there is no variable \`${name}\``, { hint, fields: { variable: name } });
}

export function assignmentToConstant(name: string): never {
  return fail("AssignmentToConstant", `\`${name}\` is a constant, and cannot be changed`, {
    hint: "copy it into a `let` variable, and change that",
    fields: { variable: name },
  });
}
