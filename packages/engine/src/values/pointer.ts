import type { Environment, ScriptCode, ScriptSignature } from "../runtime/environment.ts";
import { Kind, setOnPrototype } from "./kind.ts";
import type { Value } from "./value.ts";

const NOTHING_CURRIED: readonly Value[] = [];

/**
 * A function pointer. A closure or a host's function brings its `code`; any other is only a name,
 * which is looked up in `home` when the number of arguments is known.
 */
export class Pointer {
  declare readonly kind: Kind.Pointer;
  declare readonly shared: true;
  /** The number of arguments with which `code` may be called as it is, or -1. */
  readonly directArity: number;

  constructor(
    readonly signature: ScriptSignature,
    readonly code: ScriptCode | undefined,
    readonly home: Environment | undefined,
    readonly curried: readonly Value[] = NOTHING_CURRIED,
  ) {
    this.directArity = curried.length === 0 && !signature.suspends ? signature.arity : -1;
  }

  static named(name: string, home: Environment | undefined): Pointer {
    return new Pointer({ name, arity: -1, isAnonymous: false, suspends: false }, undefined, home);
  }

  get name(): string {
    return this.signature.name;
  }

  get isAnonymous(): boolean {
    return this.signature.isAnonymous;
  }

  /** The arguments must be marked as shared. */
  curry(args: readonly Value[]): Pointer {
    return new Pointer(this.signature, this.code, this.home, [...this.curried, ...args]);
  }
}
setOnPrototype(Pointer, { kind: Kind.Pointer, shared: true });
