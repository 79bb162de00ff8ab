/** Properties and indexes, for whatever the inline fast paths do not cover. */

import { fail } from "../diagnostics/error.ts";
import { didYouMean } from "../diagnostics/near-names.ts";
import { RhaiArray } from "../values/array.ts";
import { HostObject } from "../values/host-object.ts";
import { Kind, mayBe } from "../values/kind.ts";
import { RhaiMap } from "../values/map.ts";
import { isInt } from "../values/scalars.ts";
import { isText, makeText, stringOf } from "../values/string.ts";
import { kindOf, type Receiver, share, untag, type Value } from "../values/value.ts";
import { type Call, invoke, located } from "./dispatch.ts";
import { finished } from "./driver.ts";
import type { Environment } from "./environment.ts";
import { Failure } from "./failure.ts";
import { mismatch, noProperty, outOfBounds } from "./faults.ts";
import { MOST_ENTRIES, reserveMap } from "./limits.ts";
import { MemberSite } from "./method-site.ts";
import { accepts, GETTER, INDEX_GETTER, INDEX_SETTER, SETTER } from "./native.ts";
import { Site, type SiteInfo } from "./site.ts";
import type { Outcome } from "./suspension.ts";
import { Suspension } from "./suspension.ts";
import { describeParameter, typeName } from "./type-names.ts";

/** One step of a path. */
export interface Accessor extends Site {
  /** Borrowed from the target. */
  get(depth: number, target: Value, key: Value): Outcome;
  /** Returns false if the target has no way to take the value. */
  set(depth: number, target: Receiver, key: Value, value: Value): boolean;
  refuseSet(target: Value, key: Value, value: Value): never;
}

function missingKey(site: Site, depth: number, map: RhaiMap, key: string): Outcome {
  const supplied = site.realm.hooks.missingProperty?.(map, key, site, depth);
  if (!supplied) map.shape.onAbsent?.(key, site);
  if (supplied || !site.realm.settings.failOnInvalidMapProperty) return supplied?.value;
  const failure = new Failure({
    kind: "PropertyNotFound",
    message: `the map has no property \`${key}\``,
    fields: { property: key, variable: key },
    advice: () => ({ hint: didYouMean(key, map.shape.keys) }),
  });
  return site.finish(failure);
}

function setKey(target: Receiver, key: string, value: Value): true {
  const map = target.writable() as RhaiMap;
  map.set(key, value);
  reserveMap(map.size);
  return true;
}

function callSetter(
  site: Site,
  name: string,
  depth: number,
  self: Receiver,
  rest: readonly Value[],
): boolean {
  const args = [self.value, ...rest];
  const native = site.realm.registry.resolve(name, args);
  if (native) finished(invoke(native, { site, depth, self }, args));
  return native !== undefined;
}

export class PropertySite extends MemberSite implements Accessor {
  constructor(environment: Environment, info: SiteInfo) {
    super(environment, { ...info, name: GETTER + info.name }, info.name);
  }

  get(depth: number, target: Value): Outcome {
    const map = untag(target);
    if (!(map instanceof RhaiMap)) return this.call1(depth, target);
    const slot = this.slotIn(map);
    if (slot < 0) return missingKey(this, depth, map, this.member);
    return map === target ? map.at(slot) : share(map.at(slot));
  }

  set(depth: number, target: Receiver, _key: Value, value: Value): boolean {
    if (target.value instanceof RhaiMap) return setKey(target, this.member, value);
    if (callSetter(this, SETTER + this.member, depth, target, [value])) return true;
    return (
      target.value instanceof HostObject &&
      callSetter(this, INDEX_SETTER, depth, target, [makeText(this.member), value])
    );
  }

  refuseSet(target: Value, _key: Value, value: Value): never {
    const { registry } = this.realm;
    const setter = registry
      .overloads(SETTER + this.member)
      .find(({ params }) => accepts(params[0], untag(target)));
    if (!setter) return noProperty(registry, this.member, target, true).raise();
    const expected = describeParameter(setter.params[1], registry);
    return fail("DotExpr", `the property \`${this.member}\` must be ${expected}, not ${typeName(value)}`, {
      fields: { property: this.member },
    });
  }

  protected override notFound(call: Call, [target]: readonly Value[]): Outcome {
    const args = [target, makeText(this.member)];
    const indexer =
      untag(target) instanceof HostObject ? this.realm.registry.resolve(INDEX_GETTER, args) : undefined;
    return indexer
      ? invoke(indexer, call, args)
      : noProperty(this.realm.registry, this.member, target, false);
  }
}

/** The position that an index stands for in an array, or -1. */
function positionIn({ length }: RhaiArray, key: Value): number {
  if (typeof key !== "number") return -1;
  return key < length && key >= -length ? key + (key < 0 ? length : 0) : -1;
}

function indexHint(key: Value): string | undefined {
  const kind = kindOf(key);
  if (kind === Kind.Float) return "convert it with `to_int()`";
  return mayBe(kind, Kind.Range | Kind.InclusiveRange) ? "take a slice with `a.extract(1..3)`" : undefined;
}

function badArrayIndex(array: RhaiArray, key: Value): Failure {
  return isInt(key)
    ? outOfBounds(key, array.length)
    : mismatch("i64", key, "an array's index", indexHint(key));
}

function keyText(key: Value): string {
  return isText(key)
    ? stringOf(key)
    : mismatch("string", key, "a map's key", "convert it with `to_string()`");
}

export class IndexSite extends Site implements Accessor {
  constructor(environment: Environment, info: SiteInfo) {
    super(environment, { ...info, name: INDEX_GETTER });
  }

  get(depth: number, target: Value, key: Value): Outcome {
    const container = untag(target);
    if (!(container instanceof RhaiArray || container instanceof RhaiMap))
      return this.call2(depth, target, key);
    try {
      const item = this.itemOf(depth, container, untag(key));
      return container === target || item instanceof Suspension ? item : share(item);
    } catch (error) {
      throw located(error, this);
    }
  }

  private itemOf(depth: number, container: RhaiArray | RhaiMap, key: Value): Outcome {
    if (container instanceof RhaiMap) {
      const slot = container.shape.slotOf(keyText(key));
      return slot < 0 ? missingKey(this, depth, container, keyText(key)) : container.at(slot);
    }
    const position = positionIn(container, key);
    if (position >= 0) return container.at(position);
    const supplied = isInt(key) ? this.realm.hooks.invalidIndex?.(container, key, this, depth) : undefined;
    return supplied ? supplied.value : this.finish(badArrayIndex(container, key));
  }

  set(depth: number, target: Receiver, tagged: Value, value: Value): boolean {
    const key = untag(tagged);
    if (target.value instanceof RhaiMap) return setKey(target, keyText(key), value);
    if (!(target.value instanceof RhaiArray))
      return callSetter(this, INDEX_SETTER, depth, target, [key, value]);
    const position = positionIn(target.value, key);
    if (position < 0) badArrayIndex(target.value, key).raise();
    (target.writable() as RhaiArray).set(position, value);
    return true;
  }

  refuseSet(target: Value, key: Value, value: Value): never {
    const { registry } = this.realm;
    const fits = (args: readonly Value[]) =>
      registry
        .overloads(INDEX_SETTER)
        .find(({ params }) => args.every((arg, index) => accepts(params[index], untag(arg))));
    const setter = fits([target, key]);
    if (setter)
      mismatch(describeParameter(setter.params[2], registry), value, `what is stored in ${typeName(target)}`);
    if (!registry.resolve(INDEX_GETTER, [target, key])) this.refuseIndex(target, key);
    return fail("IndexingType", `${typeName(target)} cannot be changed by index`, {
      fields: { type: typeName(target) },
    });
  }

  protected override notFound(_call: Call, [target, key]: readonly Value[]): never {
    return this.refuseIndex(untag(target), untag(key));
  }

  private refuseIndex(target: Value, key: Value): never {
    const type = typeName(target);
    if (mayBe(kindOf(target), Kind.String | Kind.Blob | Kind.Int))
      mismatch("i64", key, `an index into ${type}`, indexHint(key));
    const hint =
      target === undefined ? "the value is `()`; `?[…]` skips the rest of the chain when it is" : undefined;
    const by = target instanceof HostObject ? ` by ${typeName(key)}` : "";
    return fail("IndexingType", `${type} cannot be indexed${by}`, { hint, fields: { type } });
  }
}

/** Adds a key that a map does not have. False leaves a full map to the path that reports it. */
export function addedKey(map: RhaiMap, key: string, value: Value): boolean {
  if (map.size >= MOST_ENTRIES) return false;
  map.add(key, value);
  return true;
}
