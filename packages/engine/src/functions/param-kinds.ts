/** The ways to make a kind of parameter out of others. */

import { intValue } from "../bridge/conversion.ts";
import { nearNames } from "../diagnostics/near-names.ts";
import type { RhaiArray } from "../values/array.ts";
import type { RhaiMap } from "../values/map.ts";
import { makeText } from "../values/string.ts";
import { untag, type Value } from "../values/value.ts";
import type { CallContext } from "./context.ts";
import {
  type Alternative,
  type ArgOf,
  ArgumentError,
  Param,
  type ParamSpec,
  paramOf,
  refuse,
  scriptName,
  type Traits,
} from "./param.ts";

export type Params = Readonly<Record<string, ParamSpec>>;
export type ArgsOf<P extends Params> = { -readonly [Name in keyof P]: ArgOf<P[Name]> };

/** The mark tells the types of an option map which of its members are always there. */
export type OptionalParam<T> = Param<T> & { readonly isOptional: true };

export type OptionsOf<P extends Params> = {
  -readonly [Key in keyof P as P[Key] extends OptionalParam<unknown> ? Key : never]: ArgOf<P[Key]>;
} & {
  -readonly [Key in keyof P as P[Key] extends OptionalParam<unknown> ? never : Key]?: ArgOf<P[Key]>;
};

interface KindOptions<Given, T> {
  /** Checks and converts the argument, which errors call `name`. It may throw an `ArgumentError`. */
  readonly read?: (given: Given, name: string, ctx: CallContext) => T;
  /** A further condition. If it fails, the next overload is tried. */
  readonly when?: (value: Value) => boolean;
  /** What signatures call the type, such as `path`. */
  readonly label?: string;
  /** Shown in its place, for one that takes more than it should, in order to refuse it in its own way. */
  readonly shownAs?: ParamSpec;
  readonly doc?: string;
}

function derived<T>(from: ParamSpec, changes: Partial<Traits>): Param<T> {
  return new Param({ ...paramOf(from).traits, ...changes });
}

/** A kind of a package's own, such as a path or a table, on top of the types that scripts give for it. */
function kind<const From extends ParamSpec, T = ArgOf<From>>(
  from: From,
  { read, when, label, shownAs, doc }: KindOptions<ArgOf<From>, T>,
): Param<T> {
  const own = paramOf(from).traits;
  const { shown, wanted, choices, members } = shownAs ? paramOf(shownAs).traits : own;
  const refined = (inner: Alternative): Alternative => {
    const convert = inner.convert ?? ((given: never) => given);
    return {
      form: inner.form,
      convert: read
        ? (given, name, ctx) => read(convert(given, name, ctx) as never, name, ctx)
        : inner.convert,
      when:
        when && inner.when ? (value) => inner.when?.(value) === true && when(value) : (when ?? inner.when),
    };
  };
  const { absent } = own;
  return new Param({
    ...own,
    alternatives: own.alternatives.map(refined),
    absent: absent && read ? (name, ctx) => read(absent(name, ctx) as never, name, ctx) : absent,
    shown: label === undefined ? shown : () => [label],
    wanted,
    choices,
    members,
    doc: doc ?? own.doc,
  });
}

/** It may be left out, and `run` then gets `fallback`. All the parameters after it must be optional too. */
export function optional<const Spec extends ParamSpec>(spec: Spec): OptionalParam<ArgOf<Spec> | undefined>;
export function optional<const Spec extends ParamSpec, const Fallback>(
  spec: Spec,
  fallback: Fallback,
): OptionalParam<ArgOf<Spec> | Fallback>;
export function optional(spec: ParamSpec, fallback?: unknown): Param<unknown> {
  return derived(spec, { absent: () => fallback, fallback });
}

/** The last parameter, for any number of further arguments. */
function rest<const Spec extends ParamSpec>(spec: Spec): Param<ArgOf<Spec>[]> {
  return derived(spec, { isRest: true });
}

function oneOf<const Choice extends string>(...choices: readonly Choice[]): Param<Choice> {
  const quoted = choices.map((choice) => JSON.stringify(choice));
  const wanted = `one of ${quoted.join(", ")}`;
  const read = (given: string, name: string) =>
    choices.includes(given as Choice) ? given : refuse(name, wanted, makeText(given));
  return derived(kind("string", { read }), { shown: () => quoted, wanted, choices });
}

/** With no `most`, one past 2^53 arrives as the largest safe integer. */
function integer(least: number, most?: number): Param<number> {
  const wanted = `an integer ${most === undefined ? `of ${least} or more` : `from ${least} to ${most}`}`;
  const read = (given: bigint, name: string) => {
    if (given < least || (most !== undefined && given > most)) refuse(name, wanted, intValue(given));
    return Math.min(Number(given), Number.MAX_SAFE_INTEGER);
  };
  return derived(kind("bigint", { read }), { wanted });
}

/** An array whose every item is checked. */
function listOf<const Spec extends ParamSpec>(spec: Spec): Param<ArgOf<Spec>[]> {
  const item = paramOf(spec);
  const read = (array: Value, name: string, ctx: CallContext) =>
    (array as RhaiArray).values().map((value, index) => item.read(value, `${name}[${index}]`, ctx));
  return derived(kind("arrayValue", { read }), { shown: (names) => [`[${item.shown(names)}]`] });
}

/** A map with any keys, whose every value is checked. */
function mapOf<const Spec extends ParamSpec>(spec: Spec): Param<Map<string, ArgOf<Spec>>> {
  const member = paramOf(spec) as Param<ArgOf<Spec>>;
  const read = (map: Value, name: string, ctx: CallContext) => {
    const entries = (map as RhaiMap).entries();
    return new Map(entries.map(([key, value]) => [key, member.read(value, `${name}.${key}`, ctx)]));
  };
  return kind("mapValue", { read });
}

function unknownOption(key: string, known: readonly string[]): never {
  const [near] = nearNames(key, known);
  const advice = near ? `did you mean \`${near}\`?` : `the options are ${known.join(", ")}`;
  throw new ArgumentError(`unknown option \`${key}\`; ${advice}`);
}

/** Reads a map with known keys, or the lack of one. A member that is `()` counts as left out. */
function membersReader(members: ReadonlyMap<string, Param<unknown>>, isNested: boolean) {
  const known = [...members.keys()].map(scriptName);
  const all = Array.from(members, ([key, member], index) => ({ key, member, shown: known[index] }));
  return (given: Value, name: string, ctx: CallContext): Record<string, unknown> => {
    const map = given as RhaiMap | undefined;
    const unknown = map?.shape.keys.find((key) => !known.includes(key));
    if (unknown !== undefined) unknownOption(unknown, known);
    const record: Record<string, unknown> = {};
    for (const { key, member, shown } of all) {
      const place = isNested ? `${name}.${shown}` : shown;
      const value = map?.get(shown);
      const { absent } = member.traits;
      if (untag(value) === undefined && !absent) throw new ArgumentError(`\`${place}\` is missing`);
      const read = untag(value) === undefined ? absent?.(place, ctx) : member.read(value, place, ctx);
      if (read !== undefined) record[key] = read;
    }
    return record;
  };
}

/** A map with these keys and no others. Each must be there, unless it is `optional`. */
function record<const P extends Params>(params: P): Param<ArgsOf<P>> {
  const members = new Map(Object.entries(params).map(([key, spec]) => [key, paramOf(spec)]));
  return derived(kind("mapValue", { read: membersReader(members, true) }), { members });
}

/** A map that may be left out, as may each of its keys. Any other key is an error. */
function options<const P extends Params>(params: P): OptionalParam<OptionsOf<P>> {
  const lenient = (spec: ParamSpec) => (paramOf(spec).traits.absent ? paramOf(spec) : optional(spec));
  const members = new Map(Object.entries(params).map(([key, spec]) => [key, lenient(spec)]));
  const read = membersReader(members, false);
  return derived(kind(optional("mapValue"), { read }), { members }) as OptionalParam<OptionsOf<P>>;
}

export const param = { kind, optional, rest, oneOf, integer, listOf, mapOf, record, options };
