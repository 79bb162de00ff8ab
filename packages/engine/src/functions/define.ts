/** Turns a definition into natives: one for each way to call it. */

import type { DeclaredFunction, DeclaredParameter, TypeNames } from "../runtime/declared.ts";
import type { Namespace } from "../runtime/namespace.ts";
import { GETTER, INDEX_GETTER, INDEX_SETTER, type Native, SETTER } from "../runtime/native.ts";
import type { Value } from "../values/value.ts";
import type { Definition } from "./definition.ts";
import { type Form, formOf } from "./forms.ts";
import type { ParamSpec } from "./param.ts";
import { type Alternative, type Param, paramOf } from "./param.ts";

/** One way to call a defined function. */
export interface Overload {
  /** As it is registered. */
  readonly name: string;
  readonly definition: Definition;
  /** All but the rest parameter. */
  readonly params: readonly (readonly [name: string, param: Param<unknown>])[];
  /** The type of each argument that is given. */
  readonly given: readonly Alternative[];
  readonly rest: readonly [name: string, param: Param<unknown>] | undefined;
  readonly result: Form;
  readonly when: ((args: readonly Value[]) => boolean) | undefined;
  readonly declared: (names: TypeNames) => DeclaredFunction;
}

/** How definitions become natives. */
export interface Binding {
  readonly nativeOf: (overload: Overload) => Native;
  /** For a definition that does not say. */
  readonly returns: ParamSpec;
}

function registeredNames(name: string, property: Definition["property"]): string[] {
  if (name === "[]") return [INDEX_GETTER];
  if (name === "[]=") return [INDEX_SETTER];
  if (property === "setter") return [SETTER + name];
  if (property === "only") return [GETTER + name];
  return property === "also" ? [GETTER + name, name] : [name];
}

function typeLists([first, ...others]: readonly Param<unknown>[]): Alternative[][] {
  if (!first) return [[]];
  const tails = typeLists(others);
  const given = first.traits.alternatives.flatMap((one) => tails.map((tail) => [one, ...tail]));
  return first.traits.absent ? [[], ...given] : given;
}

function conditionOf(given: readonly Alternative[]): Overload["when"] {
  if (!given.some(({ when }) => when)) return undefined;
  return (args) => given.every(({ when }, index) => !when || when(args[index]));
}

function parameterText({ name, type, isOptional, isRest }: DeclaredParameter): string {
  return `${isRest ? "..." : ""}${name}${isOptional ? "?" : ""}: ${type}`;
}

function parametersOf(name: string, { params = {} }: Definition): [string, Param<unknown>][] {
  const all = Object.entries(params).map(([key, spec]): [string, Param<unknown>] => [key, paramOf(spec)]);
  for (const [index, [key, { traits }]] of all.entries()) {
    const before = all[index - 1]?.[1].traits;
    if (before?.isRest || (before?.absent && !traits.absent))
      throw new TypeError(`\`${key}\` of \`${name}\` cannot follow an optional or a rest parameter`);
  }
  return all;
}

function overloadsOf(name: string, registered: string, definition: Definition, binding: Binding): Overload[] {
  const all = parametersOf(name, definition);
  const rest = all.at(-1)?.[1].traits.isRest ? all.at(-1) : undefined;
  const params = rest ? all.slice(0, -1) : all;
  const returned = paramOf(definition.returns ?? binding.returns);
  const { alternatives } = returned.traits;
  const result = alternatives.length === 1 ? alternatives[0].form : formOf("any");
  const declared = (names: TypeNames): DeclaredFunction => {
    const described = all.map(([key, param]) => param.describe(key, names));
    const returns = returned.shown(names);
    const head = `${name}(${described.map(parameterText).join(", ")})`;
    return { signature: returns === "()" ? head : `${head} -> ${returns}`, params: described, returns };
  };
  return typeLists(params.map(([, param]) => param))
    .filter((given) => !registered.startsWith(GETTER) || given.length === 1)
    .map((given) => {
      return {
        name: registered,
        definition,
        params,
        given,
        rest,
        result,
        when: conditionOf(given),
        declared,
      };
    });
}

/** Refuses a faulty definition now, since its natives are made only when a script first names it. */
export function checkDefinition(name: string, definition: Definition): void {
  if (typeof name !== "string" || name === "") throw new TypeError("a function needs a name");
  const code = ["run", "runAsync", "steps"].filter(
    (key) => typeof Reflect.get(definition, key) === "function",
  );
  if (code.length !== 1) throw new TypeError(`\`${name}\` needs one of \`run\`, \`runAsync\` and \`steps\``);
  parametersOf(name, definition);
  paramOf(definition.returns ?? "any");
}

export function addDefinition(
  namespace: Namespace,
  names: string | readonly string[],
  definition: Definition,
  binding: Binding,
): void {
  for (const name of typeof names === "string" ? [names] : names) {
    for (const registered of registeredNames(name, definition.property))
      namespace.defer(registered, () =>
        overloadsOf(name, registered, definition, binding).map(binding.nativeOf),
      );
  }
}
