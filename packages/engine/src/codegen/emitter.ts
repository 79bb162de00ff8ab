import type { Instance } from "../analysis/infer-body.ts";
import type * as Tree from "../analysis/tree.ts";
import type { Unit } from "../analysis/unit.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Environment } from "../runtime/environment.ts";
import { Site, type SiteInfo } from "../runtime/site.ts";
import { Kind, mayBe, type Type } from "../values/kind.ts";
import { allOf, type Destination, isNever, member, type Operand, type Source } from "./operand.ts";
import type { Output } from "./output.ts";
import type { SupportName } from "./support.ts";
import type { Writer } from "./writer.ts";

/** An operand that has been computed, and is needed again after other code has run. */
interface Live {
  readonly operand: Operand;
  readonly writeSnapshot: ((code: string) => void) | undefined;
}

/**
 * Writes one JavaScript function. In it `d` is the call depth, `c` the caller's site, `self` the
 * receiver, and `scope` the named variables.
 */
export abstract class Emitter {
  /** Where each enclosing loop's value goes. */
  readonly loops = new Map<Tree.LoopLabel, Destination>();
  readonly isLimited: boolean;
  /** The `try` blocks of the script that are open around the code that is being written. */
  readonly openTries: number[] = [];
  uncountedCall: Tree.NativeCall | undefined = undefined;
  private readonly live: Live[] = [];

  constructor(
    readonly unit: Unit,
    readonly output: Output,
    readonly instance: Instance,
    readonly body: Tree.Body,
    readonly out: Writer,
  ) {
    this.isLimited = unit.mode.hasSizeLimits;
  }

  /** Computes an expression, in the form of its inferred type. */
  abstract value(expr: Tree.Expr): Operand;
  abstract into(expr: Tree.Expr, destination: Destination): void;
  /** Writes a closure or an input, as `head`, its function, and `tail`. */
  abstract nested(body: Tree.Body, head: string, tail: string): void;

  /** Code that runs once is left to the call sites: fast paths would cost more to compile than they save. */
  get isHot(): boolean {
    return this.unit.optimizes && (this.loops.size > 0 || this.body.kind !== "script");
  }

  typeOf(node: Tree.Expr | Tree.Step): Type {
    return this.instance.types.get(node) as Type;
  }

  /** The kinds that a node is likely to have. */
  guessOf(node: Tree.Expr | Tree.Step): Type {
    return this.output.guesses.get(node)?.kinds || Kind.Any;
  }

  guessed(operand: Operand, node: Tree.Expr | Tree.Step): Operand {
    const likely = this.guessOf(node);
    return likely === Kind.Any ? operand : { ...operand, likely };
  }

  use(name: SupportName): string {
    return this.output.use(name);
  }

  site(info: SiteInfo, type: new (environment: Environment, info: SiteInfo) => Site = Site): string {
    return this.output.constant((environment) => new type(environment, info), "s");
  }

  /** Whether a `Failure` can get from here to a `catch` with no exception. */
  get takesFailures(): boolean {
    return (
      this.openTries.length > 0 ||
      (this.body === this.instance.body && this.output.returnsFailures(this.instance))
    );
  }

  /** Passes a `Failure` on. */
  fail(failure: string): void {
    const id = this.openTries.at(-1);
    if (id !== undefined) this.out.line(`error${id} = ${failure}; break failed${id};`);
    else if (this.takesFailures)
      this.out.line(`return ${failure}.leaving(${this.output.literal(this.body.name)}, c);`);
    else this.out.line(`${failure}.raise();`);
  }

  /** A site that is only a place for errors. */
  place(span: Span | undefined, name = ""): string {
    return this.site({ name, span });
  }

  /** The general form of an operand. */
  boxed({ code, type, constant }: Operand): string {
    if (type !== Kind.Float) return code;
    return constant ? this.output.literal(constant.value) : `new ${this.use("Float")}(${code})`;
  }

  /** Code for an operand in the form of a type that includes its own. */
  codeAs(operand: Operand, type: Type): string {
    return type === Kind.Float ? operand.code : this.boxed(operand);
  }

  widen(operand: Operand, type: Type): Operand {
    if (operand.type === type) return operand;
    if (operand.type !== Kind.Float || type === Kind.Never) return { ...operand, type };
    return { code: operand.constant ? this.boxed(operand) : this.out.hold(this.boxed(operand)), type };
  }

  mark({ code, type }: Operand, condition?: string): void {
    const tests = `${condition ? `${condition} && ` : ""}${member(code)}?.shared === false`;
    if (mayBe(type, Kind.Mutable)) this.out.line(`if (${tests}) ${member(code)}.shared = true;`);
  }

  /** Makes an operand safe to store: marks it as shared, unless it is new or can be moved. */
  own(operand: Operand): Operand {
    if (!mayBe(operand.type, Kind.Mutable)) return operand;
    const isOurs = this.take(operand);
    if (isOurs !== undefined) this.mark(operand, isOurs === "false" ? undefined : `!(${isOurs})`);
    return operand;
  }

  /** A test that nothing else will use an operand, or undefined if that is sure. It may be shared all the same. */
  take(operand: Operand): string | undefined {
    if (!operand.isBorrowed) return undefined;
    if (!operand.movesIf) return "false";
    this.beforeWrite(operand.source, operand);
    return allOf(operand.movesIf);
  }

  /** Keeps an operand as it is now, until the end of the enclosing `keeping`. */
  keep(operand: Operand): Operand {
    if (operand.source)
      this.live.push({ operand, writeSnapshot: operand.isVariable ? this.out.reserve() : undefined });
    return operand;
  }

  keeping<T>(write: () => T): T {
    const { length } = this.live;
    const result = write();
    this.live.length = length;
    return result;
  }

  /** The values of some expressions, in order, each safe from those after it. */
  operands(exprs: readonly Tree.Expr[]): Operand[] {
    return exprs.map((expr) => this.keep(this.value(expr)));
  }

  /** Comes before code that may change a variable, and shields what was read from it and is still needed. */
  beforeWrite(source: Source | undefined, except?: Operand): void {
    for (const live of this.live) {
      if (live.operand.source === source && live.operand !== except) this.shield(live);
    }
  }

  /** Comes before a call of script code, which may change what closures have captured. */
  beforeCall(): void {
    for (const live of this.live) {
      const { source, cell } = live.operand;
      if (cell) this.shield(live, `${cell}.isCaptured`);
      else if (source !== "this" && source?.isWrittenByClosure) this.shield(live);
    }
  }

  /** Comes before code that can reach every variable by name. */
  beforeAnyWrite(): void {
    for (const live of this.live) this.shield(live);
  }

  private shield({ operand, writeSnapshot }: Live, condition?: string): void {
    if (operand.isVariable) {
      const name = this.out.snapshot();
      writeSnapshot?.(`${name} = ${operand.code};`);
      operand.code = name;
      operand.isVariable = false;
    }
    this.mark(operand, condition);
  }

  /** Waits for an outcome if it is a suspension, and passes it on if it is a failure. */
  settle(name: string, maySuspend = this.body.suspends, mayFail = false): void {
    const { out } = this;
    const isFailure = () => `${name} instanceof ${this.use("Failure")}`;
    if (maySuspend) {
      const test = `typeof ${name} === "object" && ${name}.kind === ${Kind.Suspension}`;
      out.block(`if (${allOf([test, mayFail ? `!(${isFailure()})` : undefined])})`, () => out.pause(name));
    }
    if (mayFail) out.block(`if (${isFailure()})`, () => this.fail(name));
  }

  /** Stores the outcome of a call through a site, in the form of `type`. */
  storeOutcome(
    name: string,
    call: string,
    { site, type, maySuspend }: { site: string; type: Type; maySuspend: boolean },
  ): void {
    this.out.line(`${name} = ${call};`);
    this.settle(name, maySuspend, this.takesFailures);
    if (type === Kind.Float) this.out.line(`${name} = ${this.use("floatOf")}(${site}, ${name});`);
  }

  /** Counts one operation. */
  tick(span: Span | undefined, isOutermost = false): void {
    const { countsOperations, isInterruptible } = this.unit.mode;
    if (!countsOperations) return;
    const isSpent = `--${this.use("active")}.fuel < 0`;
    const refuel = `${this.use("refuel")}(${this.place(span)})`;
    if (!isInterruptible || !this.body.suspends) {
      this.out.line(`if (${isSpent}) ${refuel};`);
      return;
    }
    const isDue = isOutermost ? `(${isSpent} && ${refuel}) || active.wantsBreath` : `${isSpent} && ${refuel}`;
    this.out.statement(() =>
      this.out.block(`if (${isDue})`, () => this.out.pause(this.out.hold(`${this.use("breath")}()`))),
    );
  }

  deliver(operand: Operand, destination: Destination, span?: Span): void {
    if (isNever(operand)) return;
    if (destination.isDropped && this.unit.watchesDiscards && mayBe(operand.type, Kind.Host | Kind.Array)) {
      this.reportDiscard(operand, span);
    }
    if (destination.kind === "discard") return;
    const code = this.codeAs(this.own(operand), destination.type);
    this.out.line(destination.kind === "return" ? `return ${code};` : `${destination.name} = ${code};`);
  }

  private reportDiscard({ code }: Operand, span: Span | undefined): void {
    const site = this.site({ name: "", span, maySuspend: this.body.suspends });
    this.out.block(`if (${member(code)}?.kind & ${Kind.Host | Kind.Array})`, () => {
      this.settle(this.out.hold(`${this.use("discard")}(${site}, d, ${code})`));
    });
  }
}
