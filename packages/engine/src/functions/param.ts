/** A kind of parameter: the values that it takes, what `run` gets for them, and how it is shown. */

import type { DeclaredParameter, TypeNames } from "../runtime/declared.ts";
import { accepts } from "../runtime/native.ts";
import { toDebug } from "../runtime/text.ts";
import { describeParameter, typeName } from "../runtime/type-names.ts";
import { markAsOurs, refuseOtherCopy } from "../values/copies.ts";
import { Kind } from "../values/kind.ts";
import { Char, Float } from "../values/scalars.ts";
import { textOfChar } from "../values/string.ts";
import { untag, type Value } from "../values/value.ts";
import type { CallContext } from "./context.ts";
import { type Form, formOf, type JsType, type ParamType } from "./forms.ts";

/** A type, a kind that `param` has made, or a list of them, of which any will do. */
export type ParamSpec = ParamType | Param<unknown> | readonly (ParamType | Param<unknown>)[];

/** What `run` gets for a parameter. */
export type ArgOf<Spec> =
  Spec extends Param<infer T> ? T : Spec extends readonly (infer One)[] ? ArgOf<One> : JsType<Spec>;

/** An argument or option is not what was declared. Scripts catch its message. */
export class ArgumentError extends Error {
  override name = "ArgumentError";
}

/** One of the types that a parameter takes. Each makes an overload. */
export interface Alternative {
  readonly form: Form;
  /** Goes on from what the form has read. */
  readonly convert?: ((given: never, name: string, ctx: CallContext) => unknown) | undefined;
  readonly when?: ((value: Value) => boolean) | undefined;
}

export interface Traits {
  readonly alternatives: readonly Alternative[];
  /** The parts of its type, as a signature has them. */
  readonly shown: (names: TypeNames) => readonly string[];
  /** What "it must be" goes on with. */
  readonly wanted?: string | undefined;
  readonly doc?: string | undefined;
  readonly choices?: readonly string[] | undefined;
  readonly members?: ReadonlyMap<string, Param<unknown>> | undefined;
  /** Present if it may be left out. */
  readonly absent?: ((name: string, ctx: CallContext) => unknown) | undefined;
  readonly fallback?: unknown;
  readonly isRest?: boolean | undefined;
}

const IN_WORDS: Readonly<Record<string, string>> = {
  bool: "true or false",
  i64: "an integer",
  f64: "a float",
  number: "a number",
  string: "a string",
  char: "a character",
  array: "an array",
  blob: "a blob",
  map: "a map",
  Fn: "a function",
};

const LONGEST_VALUE_SHOWN = 40;

/** A short value is shown itself, and any other by its type. */
function found(value: Value): string {
  const text = typeof value !== "object" || value instanceof Float ? toDebug(value) : undefined;
  return text !== undefined && text.length <= LONGEST_VALUE_SHOWN ? text : typeName(value);
}

export function refuse(name: string, wanted: string, value: Value): never {
  throw new ArgumentError(`\`${name}\` must be ${wanted}, not ${found(untag(value))}`);
}

export class Param<T> {
  /** @internal */
  readonly traits: Traits;

  /** @internal */
  constructor(traits: Traits) {
    this.traits = traits;
  }

  /** Checks and converts a value that is no argument itself, such as a map's. Errors call it `name`. */
  read(tagged: Value, name: string, ctx: CallContext): T {
    const value = untag(tagged);
    const taking = ({ form, when }: Alternative) => accepts(form, value) && (!when || when(value));
    const alternative = this.traits.alternatives.find(taking);
    if (alternative) {
      const given = alternative.form.read(alternative.form.type === Kind.Any ? tagged : value);
      return (alternative.convert ? alternative.convert(given as never, name, ctx) : given) as T;
    }
    if (value instanceof Char) return this.read(textOfChar(value), name, ctx);
    return refuse(name, this.wanted(ctx.origin.run.realm.registry), value);
  }

  /** @internal */
  wanted(names: TypeNames): string {
    const inWords = (type: string) => (type.startsWith("[") ? "an array" : (IN_WORDS[type] ?? type));
    return this.traits.wanted ?? [...new Set(this.traits.shown(names).map(inWords))].join(" or ");
  }

  /** @internal */
  shown(names: TypeNames): string {
    return [...new Set(this.traits.shown(names))].join(" | ");
  }

  /** @internal */
  describe(name: string, names: TypeNames): DeclaredParameter {
    const { doc, choices, members, absent, fallback, isRest = false } = this.traits;
    const isLiteral = ["number", "boolean", "string"].includes(typeof fallback);
    return {
      name: scriptName(name),
      type: this.shown(names),
      isOptional: absent !== undefined,
      isRest,
      fallback: isLiteral ? JSON.stringify(fallback) : undefined,
      doc,
      choices,
      options: members && [...members].map(([key, member]) => member.describe(key, names)),
    };
  }
}

markAsOurs(Param.prototype);

/** Scripts write `dry_run` where TypeScript has `dryRun`. */
export function scriptName(name: string): string {
  return name.replace(/([a-z])([A-Z])/g, (_, before: string, capital: string) => {
    return `${before}_${capital.toLowerCase()}`;
  });
}

export function paramOfForm<T>(form: Form): Param<T> {
  return new Param({ alternatives: [{ form }], shown: (names) => [describeParameter(form, names)] });
}

export function paramOf(spec: ParamSpec): Param<unknown> {
  if (spec instanceof Param) return spec;
  refuseOtherCopy(spec);
  if (!Array.isArray(spec)) return paramOfForm(formOf(spec as ParamType));
  const parts = spec.map((one) => paramOf(one).traits);
  const takesAnyString = ({ alternatives, choices }: Traits) =>
    !choices && alternatives.some(({ form }) => form.type & Kind.String);
  const choices = parts.some(takesAnyString) ? [] : parts.flatMap((part) => part.choices ?? []);
  return new Param({
    alternatives: parts.flatMap(({ alternatives }) => alternatives),
    shown: (names) => parts.flatMap(({ shown }) => shown(names)),
    choices: choices.length > 0 ? choices : undefined,
    members: parts.find(({ members }) => members)?.members,
  });
}
