/** Writes through paths such as `a[i].x += v`, copying whatever is shared on the way. */

import { RhaiArray } from "../values/array.ts";
import { Kind, mayBe } from "../values/kind.ts";
import { RhaiMap } from "../values/map.ts";
import { Access, kindOf, Receiver, Tagged, untag, type Value } from "../values/value.ts";
import { type Accessor, PropertySite } from "./access.ts";
import { type Call, checkSizeAt, located } from "./dispatch.ts";
import { finished } from "./driver.ts";
import type { Environment } from "./environment.ts";
import { Failure } from "./failure.ts";
import { assignmentToConstant } from "./faults.ts";
import { Site, type SiteInfo } from "./site.ts";
import type { Outcome } from "./suspension.ts";
import { addWeight, weigh } from "./weight.ts";

/** `+=` and the like: an operator that works in place if there is one, or else the plain one. */
export class CompoundSite extends Site {
  private readonly plain: Site;
  private readonly hasHostOverloads: boolean;

  constructor(environment: Environment, info: SiteInfo) {
    super(environment, { ...info, name: `${info.name}=` });
    this.plain = new Site(environment, info);
    this.hasHostOverloads = this.realm.registry.overloads(this.name).some((native) => !native.isBuiltIn);
  }

  /** The new value, which is `old` itself if that could be changed in place. */
  update(depth: number, old: Value, access: Access, operand: Value): Outcome {
    if (!this.hasHostOverloads && !mayBe(kindOf(old), Kind.Mutable))
      return this.plain.call2(depth, old, operand);
    const target = new Receiver(old, access);
    const outcome = this.callOn(depth, target, [operand]);
    return outcome instanceof Failure ? outcome : target.value;
  }

  protected override notFound({ depth, self }: Call, [old, operand]: readonly Value[]): Outcome {
    const outcome = this.plain.call2(depth, old, operand);
    if (outcome instanceof Failure) return outcome;
    self?.set(outcome as Value);
    return undefined;
  }
}

export interface PathStep {
  readonly accessor: Accessor;
  readonly isOptional: boolean;
}

export class PathSite extends Site {
  constructor(
    environment: Environment,
    info: SiteInfo,
    private readonly steps: readonly PathStep[],
    /** An operator to apply; or `write-back`, which passes over a step that cannot be written. */
    private readonly action: CompoundSite | "assign" | "write-back",
  ) {
    super(environment, info);
  }

  /** Returns the new root. `keys` has an entry for each step, though properties ignore theirs. */
  assign(depth: number, root: Value, access: Access, keys: readonly Value[], value: Value): Value {
    if (access === Access.Constant) this.fail(() => assignmentToConstant(this.name));
    const receiver = new Receiver(root, access);
    this.write(depth, receiver, keys, value, 0);
    // The caller counts the root as its own from now on.
    const written = receiver.access === Access.Owned ? receiver.value : receiver.writable();
    if (this.isLimited) checkSizeAt(this, written);
    return written;
  }

  private write(depth: number, target: Receiver, keys: readonly Value[], value: Value, level: number): void {
    const { accessor, isOptional } = this.steps[level];
    if (isOptional && untag(target.value) === undefined) return;
    if (target.value instanceof Tagged && !setsTag(accessor, target.value)) {
      const tagged = target.writable() as Tagged;
      const inner = new Receiver(tagged.value, Access.Owned);
      this.write(depth, inner, keys, value, level);
      tagged.value = inner.value;
      return;
    }
    try {
      const isLast = level === this.steps.length - 1;
      const key = keys[level];
      let stored = value;
      if (!isLast || this.action instanceof CompoundSite) {
        // What a getter gives may be held by the host, or be a copy that only its setter can put back.
        const isContainer = target.value instanceof RhaiArray || target.value instanceof RhaiMap;
        const old = finished(accessor.get(depth, isContainer ? ownContainer(target) : target.value, key));
        const child = new Receiver(old, isContainer ? Access.Owned : Access.Borrowed);
        const before = this.isLimited ? weigh(old) : 0;
        if (isLast) child.set((this.action as CompoundSite).update(depth, old, child.access, value) as Value);
        else this.write(depth, child, keys, value, level + 1);
        if (this.isLimited) addWeight(target.value, weigh(child.value) - before + Number(old === undefined));
        if (!isLast && child.value === old) return;
        stored = child.value;
      }
      const isRequired = isLast && this.action !== "write-back";
      if (!accessor.set(depth, target, key, stored) && isRequired)
        accessor.refuseSet(target.value, key, stored);
      // What is written back has been weighed by its method's caller.
      if (this.isLimited && isLast && this.action === "assign") addWeight(target.value, 1 + weigh(stored));
    } catch (error) {
      throw located(error, accessor);
    }
  }
}

function setsTag(accessor: Accessor, { value }: Tagged): boolean {
  return accessor instanceof PropertySite && accessor.member === "tag" && !(value instanceof RhaiMap);
}

/** A copy on a path keeps its weight, since each write along the path adds to that. */
function ownContainer(target: Receiver): Value {
  const { weight } = target.value as RhaiArray | RhaiMap;
  const own = target.writable() as RhaiArray | RhaiMap;
  own.weight = weight;
  return own;
}
