import { Kind } from "../values/kind.ts";
import type { RhaiMap } from "../values/map.ts";
import type { ScriptFunction } from "../values/pointer.ts";
import { Pointer } from "../values/pointer.ts";
import type { Shape } from "../values/shape.ts";
import { Access, type Boxed, Receiver, untag, type Value } from "../values/value.ts";
import { callScript, visibleFunction } from "./callbacks.ts";
import type { Call } from "./dispatch.ts";
import type { Environment } from "./environment.ts";
import { importsOf, Site, type SiteInfo } from "./site.ts";
import type { Outcome } from "./suspension.ts";
import { typeName } from "./type-names.ts";

const MOST_OTHER_SHAPES = 6;
const NO_SHAPES: readonly Shape[] = [];

/** A site that looks a name up in maps, and remembers its slot in the shapes that it sees. */
export class MemberSite extends Site {
  /** Null, which is no value's `shape`, until a record has been seen. */
  shape: Shape | null = null;
  slot = -1;
  /** The other shapes that it has seen, and the slot in each, or -1. */
  private otherShapes: Shape[] | undefined = undefined;
  private otherSlots: number[] | undefined = undefined;

  constructor(
    environment: Environment,
    info: SiteInfo,
    readonly member: string,
  ) {
    super(environment, info);
  }

  /** The member's slot in a map, or -1. */
  slotIn({ shape }: RhaiMap): number {
    if (shape === this.shape) return this.slot;
    const { otherShapes = NO_SHAPES } = this;
    for (let index = 0; index < otherShapes.length; index++) {
      if (otherShapes[index] === shape) return (this.otherSlots as number[])[index];
    }
    return this.lookUp(shape);
  }

  private lookUp(shape: Shape): number {
    const slot = shape.slotOf(this.member);
    if (shape.isPrivate) return slot;
    const isExpected = slot >= 0 && slot === (this.info.slot ?? slot);
    if (isExpected && (this.shape === null || this.otherShapes?.length === MOST_OTHER_SHAPES)) {
      this.shape = shape;
      this.slot = slot;
    } else if (this.otherShapes?.length !== MOST_OTHER_SHAPES) {
      this.otherShapes = [...(this.otherShapes ?? []), shape];
      this.otherSlots = [...(this.otherSlots ?? []), slot];
    }
    return slot;
  }
}

export class MethodSite extends MemberSite {
  constructor(environment: Environment, info: SiteInfo) {
    super(environment, info, info.name);
  }

  /** The function that a map holds under the method's name, which goes before all others. */
  pointerIn(receiver: Value): Pointer | undefined {
    const kind = (receiver as Boxed | undefined)?.kind;
    if (kind !== Kind.Map) return kind === Kind.Tagged ? this.pointerIn(untag(receiver)) : undefined;
    const slot = this.slotIn(receiver as RhaiMap);
    if (slot < 0) return undefined;
    const member = untag((receiver as RhaiMap).at(slot));
    return member instanceof Pointer ? member : undefined;
  }

  protected override callScripted(
    call: Call,
    [receiver, ...args]: readonly Value[],
  ): { outcome: Outcome } | undefined {
    const target = this.scriptMethod(receiver, args.length);
    const self = call.self ?? new Receiver(receiver, Access.Borrowed);
    return target && { outcome: callScript(target, { site: this, depth: call.depth, self }, args) };
  }

  private scriptMethod(receiver: Value, arity: number): ScriptFunction | undefined {
    const { environment, name, realm } = this;
    const typed = { name, arity, thisType: typeName(receiver) };
    const own = environment.findFunction(typed) ?? realm.registry.scriptFunction(typed);
    const found = own ?? visibleFunction(environment, name, arity);
    if (found) return found;
    // Of a module's functions, only the typed methods are reached without its name.
    const modules = [
      ...importsOf(environment).map(([, module]) => module),
      ...realm.registry.own.children.values(),
    ];
    return modules
      .map((module) => module.scriptWith(typed))
      .find(Boolean)
      ?.findFunction(typed);
  }
}
