/** Inferred types, narrowed to one of the host's classes where the declarations allow. */
import type { Class } from "../runtime/declared.ts";
import type { Native, Parameter } from "../runtime/native.ts";
import { parameterAt, takes } from "../runtime/native.ts";
import type { Registry } from "../runtime/registry.ts";
import { describeParameter, describeType, typeNamed } from "../runtime/type-names.ts";
import { Kind, mayBe, mustBe } from "../values/kind.ts";

export type KnownType = Omit<Parameter, "name">;

export const ANY: KnownType = { type: Kind.Any };

/** A result may be of a subclass of the declared one. Classes of one name count as one, for declared hosts. */
function areRelated(a: Class, b: Class, registry: Registry): boolean {
  const inherits = (child: Class, parent: Class) => child.prototype instanceof (parent as ObjectConstructor);
  return (
    a === b ||
    inherits(a, b) ||
    inherits(b, a) ||
    (registry.nameOf(a) ?? a.name) === (registry.nameOf(b) ?? b.name)
  );
}

export function mayFit(given: KnownType, param: KnownType, registry: Registry): boolean {
  if (!mayBe(given.type, param.type | Kind.Tagged)) return false;
  return !given.hostClass || !param.hostClass || areRelated(given.hostClass, param.hostClass, registry);
}

export function fitting(
  natives: readonly Native[],
  args: readonly KnownType[],
  registry: Registry,
): Native[] {
  return natives.filter(
    (native) =>
      takes(native, args.length) &&
      args.every((arg, index) => mayFit(arg, parameterAt(native, index), registry)),
  );
}

/** What any of these natives gives. */
export function resultOf(natives: readonly Native[]): KnownType {
  if (natives.length === 0) return ANY;
  const { hostClass } = natives[0].returns;
  const type = natives.reduce((union, { returns }) => union | returns.type, 0);
  return natives.every(({ returns }) => returns.hostClass === hostClass) ? { type, hostClass } : { type };
}

/** As `FunctionInfo` spells types, with `object` for one of the host's whose class is not known. */
export function nameOfType(known: KnownType, registry: Registry): string {
  if (known.hostClass || mayBe(known.type, Kind.Tagged) || !mayBe(known.type, Kind.Host)) {
    return mayBe(known.type, Kind.Tagged) ? "any" : describeParameter(known, registry);
  }
  return mustBe(known.type, Kind.Host) ? "object" : `${describeType(known.type & ~Kind.Host)} | object`;
}

/** The reverse of `nameOfType`. */
export function typeFromName(name: string, registry: Registry): KnownType {
  const [hostClass] = registry.types().find(([, type]) => type.name === name) ?? [];
  if (hostClass) return { type: Kind.Host, hostClass };
  const kindsOf = (part: string) => (part === "number" ? Kind.Number : (typeNamed(part) ?? Kind.Any));
  return { type: name.split(" | ").reduce((union, part) => union | kindsOf(part), 0) };
}
