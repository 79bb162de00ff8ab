/** Finds the properties and indexes that no type which can reach them has. */
import type * as Tree from "../analysis/tree.ts";
import { didYouMean } from "../diagnostics/near-names.ts";
import type { Span } from "../diagnostics/source.ts";
import { GETTER, INDEX_GETTER, INDEX_SETTER, SETTER } from "../runtime/native.ts";
import type { Registry } from "../runtime/registry.ts";
import { RENAMED } from "../syntax/habits.ts";
import { Kind, mayBe } from "../values/kind.ts";
import type { CheckCode, Finding } from "./findings.ts";
import { ANY, fitting, type KnownType, nameOfType, resultOf } from "./known-types.ts";
import type { Surroundings } from "./surroundings.ts";

/** Reports a finding, and gives the type with which the check goes on. */
type Fault = (code: CheckCode, span: Span, wording: Finding["wording"], isDoubtful: boolean) => KnownType;

export class MemberCheck {
  private readonly registry: Registry;

  constructor(
    private readonly surroundings: Surroundings,
    private readonly fault: Fault,
  ) {
    this.registry = surroundings.realm.registry;
  }

  read(step: Tree.PathStep, args: readonly KnownType[]): KnownType {
    const [receiver, key] = args;
    const { supplies, isOpen } = this.surroundings;
    const name = step.kind === "index" ? INDEX_GETTER : GETTER + step.name;
    const found = fitting(this.registry.overloads(name), args, this.registry);
    const isKeyed = (container: Kind, kind: Kind) =>
      mayBe(receiver.type, container) && (!key || mayBe(key.type, kind));
    if (supplies(name) || isKeyed(Kind.Map, Kind.String) || (key && isKeyed(Kind.Array, Kind.Int)))
      return ANY;
    if (found.length > 0) return resultOf(found);
    const type = this.nameOf(receiver);
    if (step.kind === "index") {
      return this.fault(
        "wrong-type",
        step.span,
        () => ({ message: `${type} cannot be indexed by ${this.nameOf(key)}` }),
        isOpen,
      );
    }
    const fits = (other: string, given: readonly KnownType[]) =>
      fitting(this.registry.overloads(other), given, this.registry).length > 0;
    if (mayBe(receiver.type, Kind.Host) && fits(INDEX_GETTER, [receiver, { type: Kind.String }])) return ANY;
    const wording = () => {
      const getters = this.registry
        .functionNames()
        .filter((other) => other.startsWith(GETTER) && fits(other, args));
      const near = RENAMED.get(step.name) ?? step.name;
      const hint = fits(step.name, args)
        ? `it is a method: \`.${step.name}()\``
        : near === step.name
          ? didYouMean(
              step.name,
              getters.map((getter) => getter.slice(GETTER.length)),
            )
          : `in Rhai this is \`${near}\``;
      return { message: `${type} has no property \`${step.name}\``, hint };
    };
    return this.fault("unknown-property", step.span, wording, isOpen);
  }

  write(step: Tree.PropertyStep, receiver: KnownType, value: KnownType): void {
    const { name, span } = step;
    const { supplies, isOpen } = this.surroundings;
    const fits = (native: string, ...args: KnownType[]) =>
      supplies(native) ||
      fitting(this.registry.overloads(native), [receiver, ...args], this.registry).length > 0;
    if (fits(SETTER + name, value) || fits(INDEX_SETTER, { type: Kind.String }, ANY)) return;
    const property = `the property \`${name}\` of ${this.nameOf(receiver)}`;
    if (fits(SETTER + name, ANY))
      this.fault(
        "argument-type",
        span,
        () => ({ message: `${property} cannot be set to ${this.nameOf(value)}` }),
        isOpen,
      );
    else if (fits(GETTER + name) || fits(INDEX_GETTER, { type: Kind.String }))
      this.fault("unknown-property", span, () => ({ message: `${property} cannot be set` }), isOpen);
    else this.read(step, [receiver]);
  }

  private nameOf(type: KnownType): string {
    return nameOfType(type, this.registry);
  }
}
