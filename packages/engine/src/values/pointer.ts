import type { Place } from "../diagnostics/source.ts";
import { Kind, setOnPrototype, UNWEIGHED } from "./kind.ts";
import type { Receiver, Value } from "./value.ts";

/** A function of a script. It gives an `Outcome`, or `Steps` if it is a generator. */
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
  /** Whether it may have to wait. It then gives a `Suspension`, unless it is a generator itself. */
  readonly suspends: boolean;
  readonly isGenerator?: boolean;
  /** One bit for each parameter that it changes or keeps, and so would rather own than borrow. */
  readonly takesOver?: number;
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
  /** The same for a caller that can wait. */
  waitingArity = -1;
  direct: ScriptCode | undefined = undefined;
  /** The parameters of `direct` that can be handed over. */
  takesOver = 0;
  weight = UNWEIGHED;
  /** The pointer that was curried to make this one, and what any pointer made from it has reached. */
  private origin: Pointer = this;
  private reached: ScriptFunction | undefined = undefined;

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
  shortCut(target: ScriptFunction): void {
    const { curried } = this;
    const { arity, suspends, isGenerator, takesOver = 0 } = target.signature;
    if (isGenerator || arity < curried.length) return;
    this.origin.reached = target;
    this.waitingArity = arity - curried.length;
    this.directArity = suspends ? -1 : this.waitingArity;
    this.takesOver = curried.length === 0 ? takesOver : 0;
    this.direct = curried.length === 0 ? target.code : withCurried(target.code, curried, arity);
  }

  /** The arguments must be marked as shared. It takes over their list. */
  curry(args: readonly Value[]): Pointer {
    const all = this.curried.length === 0 ? args : [...this.curried, ...args];
    const pointer = new Pointer(this.signature, this.code, this.home, all);
    pointer.origin = this.origin;
    if (!this.code && this.origin.reached) pointer.shortCut(this.origin.reached);
    return pointer;
  }
}
setOnPrototype(Pointer, { kind: Kind.Pointer, shared: true });

/** The common cases make no list at each call. */
function withCurried(code: ScriptCode, curried: readonly Value[], arity: number): ScriptCode {
  const first = curried[0];
  if (arity <= 4 && curried.length === 1)
    return (depth, caller, self, a, b, c) => code(depth, caller, self, first, a, b, c);
  if (arity <= 4 && curried.length === 2)
    return (depth, caller, self, a, b) => code(depth, caller, self, first, curried[1], a, b);
  return (depth, caller, self, ...args) => code(depth, caller, self, ...curried, ...args);
}
