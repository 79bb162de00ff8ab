import type { Place } from "../diagnostics/source.ts";
import { Kind, setOnPrototype } from "./kind.ts";
import type { Receiver, Value } from "./value.ts";

/** A compiled function. If its signature `suspends`, it is a generator. */
export type ScriptCode = (
  depth: number,
  caller: Place,
  self: Receiver | undefined,
  ...args: Value[]
) => unknown;

export interface ScriptSignature {
  readonly name: string;
  /** -1 if it takes any number of arguments. */
  readonly arity: number;
  readonly isAnonymous: boolean;
  readonly suspends: boolean;
}

export interface ScriptFunction {
  readonly signature: ScriptSignature;
  readonly code: ScriptCode;
}

const NOTHING_CURRIED: readonly Value[] = [];

/**
 * A function pointer. A closure or a host's function brings its `code`; any other is only a name,
 * which is looked up in `home` when the number of arguments is known.
 */
export class Pointer {
  declare readonly kind: Kind.Pointer;
  declare readonly shared: true;
  /** The number of arguments with which `direct` may be called as it is, or -1. */
  directArity = -1;
  direct: ScriptCode | undefined = undefined;

  constructor(
    readonly signature: ScriptSignature,
    readonly code: ScriptCode | undefined,
    /** The script that made it, of which only the runtime knows more. */
    readonly home: object | undefined,
    readonly curried: readonly Value[] = NOTHING_CURRIED,
  ) {
    if (code) this.shortCut({ signature, code });
  }

  static named(name: string, home: object | undefined): Pointer {
    return new Pointer({ name, arity: -1, isAnonymous: false, suspends: false }, undefined, home);
  }

  get name(): string {
    return this.signature.name;
  }

  get isAnonymous(): boolean {
    return this.signature.isAnonymous;
  }

  /** Lets generated code call the function that this pointer reaches, with no lookup. */
  shortCut({ signature: { arity, suspends }, code }: ScriptFunction): void {
    const { curried } = this;
    if (suspends || arity < curried.length) return;
    this.directArity = arity - curried.length;
    this.direct =
      curried.length === 0
        ? code
        : (depth, caller, self, ...args) => code(depth, caller, self, ...curried, ...args);
  }

  /** The arguments must be marked as shared. */
  curry(args: readonly Value[]): Pointer {
    return new Pointer(this.signature, this.code, this.home, [...this.curried, ...args]);
  }
}
setOnPrototype(Pointer, { kind: Kind.Pointer, shared: true });
