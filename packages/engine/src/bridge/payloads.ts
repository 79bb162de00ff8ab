/** JavaScript has one type of number and Rhai has two. A shape lets a host say which it means. */

import { typeName } from "../runtime/type-names.ts";
import { RhaiArray } from "../values/array.ts";
import { HostObject } from "../values/host-object.ts";
import type { Type } from "../values/kind.ts";
import { Kind, mayBe } from "../values/kind.ts";
import { RhaiMap } from "../values/map.ts";
import { Float, isInt } from "../values/scalars.ts";
import type { Value } from "../values/value.ts";
import { kindOf, share } from "../values/value.ts";
import { toValue } from "./conversion.ts";

/** A type, with `?` if it may be null or absent; an array of one shape for all items; or a shape for each key. */
export type PayloadShape =
  Scalar | `${Scalar}?` | readonly [PayloadShape] | { readonly [key: string]: PayloadShape };
type Scalar = "int" | "float" | "string" | "bool" | "any";

const SCALARS: Readonly<Record<Scalar, Type>> = {
  int: Kind.Int,
  float: Kind.Float,
  string: Kind.String,
  bool: Kind.Bool,
  any: Kind.Any,
};

function misfit(path: string, wanted: string, value: Value): never {
  const found =
    value instanceof Float
      ? String(value.value)
      : value instanceof HostObject
        ? value.className
        : typeName(value);
  throw new TypeError(`${path} must be ${wanted}, not ${value === undefined ? "null or absent" : found}`);
}

function fittedScalar(value: Value, shape: string, path: string): Value {
  const name = shape.replace(/\?$/, "");
  if (!Object.hasOwn(SCALARS, name))
    throw new TypeError(`the shape of ${path} is "${shape}"; use one of ${Object.keys(SCALARS).join(", ")}`);
  if (value === undefined && name !== shape) return undefined;
  if (name === "float" && isInt(value)) return new Float(Number(value));
  if (name === "int" && value instanceof Float && value.value === 0) return 0;
  return mayBe(kindOf(value), SCALARS[name as Scalar]) ? value : misfit(path, name, value);
}

function fitted(value: Value, shape: PayloadShape, path: string): Value {
  if (typeof shape === "string") return fittedScalar(value, shape, path);
  if (Array.isArray(shape)) {
    if (!(value instanceof RhaiArray)) return misfit(path, "an array", value);
    return RhaiArray.of(
      value.values().map((item, index) => share(fitted(item, shape[0], `${path}[${index}]`))),
    );
  }
  if (!(value instanceof RhaiMap)) return misfit(path, "an object", value);
  const map = value.shared ? value.copy() : value;
  for (const [key, part] of Object.entries(shape)) map.set(key, fitted(map.get(key), part, `${path}.${key}`));
  return map;
}

/**
 * The data with the types that a shape gives it. What does not fit is a `TypeError` that names the place.
 * A key that the shape lacks crosses as usual.
 */
export function shaped(data: unknown, shape: PayloadShape): Value {
  return fitted(toValue(data), shape, "value");
}
