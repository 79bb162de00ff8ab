/** The keywords that look like functions, and other operations that have no function behind them. */

import { fail, RhaiError } from "../diagnostics/error.ts";
import type { Place } from "../diagnostics/source.ts";
import { FUNCTION_KEYWORDS, isIdentifier, isReservedWord } from "../syntax/vocabulary.ts";
import { Pointer } from "../values/pointer.ts";
import { Float, isInt, Range } from "../values/scalars.ts";
import { isText, stringOf, type Text } from "../values/string.ts";
import { type Receiver, shareAll, untag, type Value } from "../values/value.ts";
import { failAt, located } from "./dispatch.ts";
import { identical } from "./equality.ts";
import { leave, tooDeep } from "./exceptions.ts";
import { assignmentToConstant, mismatch, notACondition } from "./faults.ts";
import { joinTexts } from "./long-text.ts";
import { isDefined } from "./named-variables.ts";
import { active, enter } from "./run.ts";
import { asPointer, Site } from "./site.ts";
import { type Outcome, type Steps, Suspension } from "./suspension.ts";
import { textValue } from "./text.ts";
import type { Variables } from "./variables.ts";
import { checkSize } from "./weight.ts";

/** The keywords that are ordinary functions underneath, so that a pointer can name them. */
const POINTABLE_KEYWORDS = new Set(["print", "debug", "type_of"]);

const OPERATIONS_PER_EVAL = 20;

function stringArgument(site: Site, tagged: Value, what: string): string {
  const value = untag(tagged);
  return isText(value) ? stringOf(value) : site.fail(() => mismatch("string", value, what));
}

const MOST_POINTERS_KEPT = 256;

/** `Fn(name)`. It gives the same pointer again for a name, which has then found its function already. */
export class NamingSite extends Site {
  private readonly made = new Map<Value, Pointer>();

  pointerTo(name: Value): Pointer {
    let pointer = this.made.get(name);
    if (!pointer) {
      pointer = makePointer(this, name);
      if (typeof name === "string" && this.made.size < MOST_POINTERS_KEPT) this.made.set(name, pointer);
    }
    return pointer;
  }
}

function makePointer(site: Site, nameValue: Value): Pointer {
  const name = stringArgument(site, nameValue, "a function's name");
  if (isIdentifier(name) && (!isReservedWord(name) || POINTABLE_KEYWORDS.has(name))) {
    return Pointer.named(name, site.environment);
  }
  const reason = FUNCTION_KEYWORDS.has(name) ? "is a keyword" : "is not a function's name";
  return site.fail(() => fail("FunctionNotFound", `"${name}" ${reason}`, { fields: { function: name } }));
}

/** It takes over the list. */
export function curry(site: Site, target: Value, args: Value[]): Value {
  shareAll(args);
  if (target instanceof Pointer && !active.run.mode.hasSizeLimits) return target.curry(args);
  return site.attempt(() => asPointer(target).curry(args)) as Value;
}

/** `x.call(…)`: calls `x` if it is a pointer, and otherwise calls the first argument with `x` as `this`. */
export function callAsMethod(site: Site, depth: number, self: Receiver, args: readonly Value[]): Outcome {
  if (untag(self.value) instanceof Pointer || args.length === 0)
    return site.callPointer(depth, self.value, undefined, args);
  return site.callPointer(depth, args[0], self, args.slice(1));
}

export function isFunctionDefined(site: Site, ...args: Value[]): boolean {
  const arity = untag(args[args.length - 1]);
  const name = stringArgument(site, args[args.length - 2], "a function's name");
  const thisType = args.length > 2 ? stringArgument(site, args[0], "a type's name") : undefined;
  if (!isInt(arity)) return site.fail(() => mismatch("i64", arity, "the number of parameters"));
  const query = { name, arity: Number(arity), thisType };
  return site.environment.header(query) !== undefined || site.realm.registry.scriptWith(query) !== undefined;
}

export function isVariableDefined(site: Site, scope: Variables, name: Value): boolean {
  return isDefined(site, scope, stringArgument(site, name, "a variable's name"));
}

function* evaluation(
  site: Site,
  depth: number,
  scope: Variables,
  text: string,
  isTopLevel: boolean,
): Steps<Value> {
  try {
    return yield* site.environment.evaluate(text, scope, depth + 1, isTopLevel);
  } catch (error) {
    // As in Rhai, a syntax error is reported at the call. Its place in the text is then in a note.
    const isSyntax = error instanceof RhaiError && error.kind === "Parsing" && error.trace.length === 0;
    if (isSyntax && error.line !== undefined && error.span?.file !== site.span?.file) {
      error.notes = [...error.notes, `at ${error.line}:${error.column} of the text that \`eval\` was given`];
      error.others = [];
      error.movedTo(site);
    }
    throw leave(error, "eval", site);
  }
}

export function evaluate(
  site: Site,
  depth: number,
  scope: Variables,
  script: Value,
  isTopLevel: boolean,
): Outcome {
  const text = stringArgument(site, script, "what `eval` runs");
  if (depth >= active.run.limits.callLevels) tooDeep(site);
  // Compiling takes time in proportion to the text.
  active.fuel -= OPERATIONS_PER_EVAL + (text.length >> 2);
  return site.attempt(() => new Suspension(evaluation(site, depth, scope, text, isTopLevel)));
}

export function condition(site: Site, tagged: Value): boolean {
  const value = untag(tagged);
  return typeof value === "boolean" ? value : site.fail(() => notACondition(value));
}

/** The result of a call that inference took for a float. Only a function registered mid-run can disappoint it. */
export function floatOf(site: Site, value: Value): number {
  return value instanceof Float ? value.value : site.fail(() => mismatch("f64", value, "the result"));
}

/** Whether a `switch` subject falls in a range. Floats do too, and so does that very range. */
export function isInRange(subject: Value, range: Range): boolean {
  if (subject instanceof Range) return identical(subject, range);
  const { start, end, inclusive } = range;
  const number = subject instanceof Float ? subject.value : subject;
  return isInt(number) && number >= start && (inclusive ? number <= end : number < end);
}

/** Adds a value's text to an interpolated string. */
export function interpolate(site: Site, depth: number, text: Text, value: Value): Text {
  enter(site, depth);
  try {
    const joined = joinTexts(text, textValue(value));
    if (active.run.mode.hasSizeLimits) checkSize(joined);
    return joined;
  } catch (error) {
    throw located(error, site);
  }
}

export function refuseConstant(site: Site): never {
  return site.fail(() => assignmentToConstant(site.name));
}

export function unboundThis(place: Place): never {
  const hint = "`this` is set by a method call such as `x.f()`, and closures do not inherit it";
  return failAt(place, () => fail("UnboundThis", "there is no `this` here", { hint }));
}
