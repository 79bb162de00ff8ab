import type { HostObject } from "../values/host-object.ts";
import { Kind, mustBe, type Type } from "../values/kind.ts";
import { kindOf, untag, type Value } from "../values/value.ts";
import type { TypeNames } from "./declared.ts";
import { GETTER, INDEX_GETTER, INDEX_SETTER, type Native, type Parameter, SETTER } from "./native.ts";
import { active } from "./run.ts";

/** As `type_of` spells them. */
const NAMES: readonly (readonly [Type, string])[] = [
  [Kind.Int, "i64"],
  [Kind.Float, "f64"],
  [Kind.Bool, "bool"],
  [Kind.String, "string"],
  [Kind.Char, "char"],
  [Kind.Array, "array"],
  [Kind.Blob, "blob"],
  [Kind.Map, "map"],
  [Kind.Range | Kind.Sequence, "range"],
  [Kind.InclusiveRange, "range="],
  [Kind.Pointer, "Fn"],
  [Kind.Timestamp, "timestamp"],
  [Kind.Unit, "()"],
];

const NAME_OF_KIND: readonly (string | undefined)[] = Array.from(
  { length: 32 },
  (_, zeros) => NAMES.find(([type]) => mustBe(1 << (31 - zeros), type))?.[1],
);

export function typeName(tagged: Value): string {
  const value = untag(tagged);
  return NAME_OF_KIND[Math.clz32(kindOf(value))] ?? hostTypeName(value as HostObject);
}

function hostTypeName(value: HostObject): string {
  return active.run.realm.registry.hostType(value.object).name ?? value.className;
}

/** The kinds that a type's name stands for, if it is built in. */
export function typeNamed(name: string): Type | undefined {
  return NAMES.find(([, other]) => other === name)?.[0];
}

export function describeType(type: Type): string {
  if (type === Kind.Any) return "any";
  if (type === Kind.Number) return "number";
  if (type === Kind.Sequence) return "iterator";
  const names = NAMES.filter(([kinds]) => kinds & type).map(([, name]) => name);
  return names.join(" | ") || "any";
}

export function describeParameter(
  { type, hostClass }: Omit<Parameter, "name">,
  registry?: TypeNames,
): string {
  if (!hostClass) return describeType(type);
  return registry?.nameOf(hostClass) ?? hostClass.name;
}

export type Role = "function" | "getter" | "setter" | "indexGetter" | "indexSetter";

/** What a native is, and the name that scripts know it by. */
export function roleOf(name: string): { role: Role; name: string } {
  if (name === INDEX_GETTER) return { role: "indexGetter", name: "[]" };
  if (name === INDEX_SETTER) return { role: "indexSetter", name: "[]=" };
  if (name.startsWith(GETTER)) return { role: "getter", name: name.slice(GETTER.length) };
  if (name.startsWith(SETTER)) return { role: "setter", name: name.slice(SETTER.length) };
  return { role: "function", name };
}

/** Such as `area(w: f64, h: f64) -> f64`. */
export function describeNative(native: Native, registry: TypeNames): string {
  if (native.declared) return native.declared(registry).signature;
  const describe = (param: Parameter) =>
    (param.name ? `${param.name}: ` : "") + describeParameter(param, registry);
  const params = [...native.params.map(describe), ...(native.rest ? [`...${describe(native.rest)}`] : [])];
  const result =
    native.returns.type === Kind.Unit ? "" : ` -> ${describeParameter(native.returns, registry)}`;
  return `${native.name}(${params.join(", ")})${result}`;
}
