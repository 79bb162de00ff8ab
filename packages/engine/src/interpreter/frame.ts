import type * as Tree from "../analysis/tree.ts";
import type { Unit } from "../analysis/unit.ts";
import type { RhaiError } from "../diagnostics/error.ts";
import type { Place, Span } from "../diagnostics/source.ts";
import { callScript } from "../runtime/callbacks.ts";
import type { Environment } from "../runtime/environment.ts";
import type { Failure } from "../runtime/failure.ts";
import type { Frame as HookFrame } from "../runtime/realm.ts";
import { active, refuel } from "../runtime/run.ts";
import { Site } from "../runtime/site.ts";
import type { Outcome, Steps } from "../runtime/suspension.ts";
import { Suspension } from "../runtime/suspension.ts";
import type { Variables } from "../runtime/variables.ts";
import { Cell } from "../runtime/variables.ts";
import type { Pointer, ScriptFunction } from "../values/pointer.ts";
import type { Receiver, Value } from "../values/value.ts";

/** What a task asks of the machine: an expression's value, the end of a wait, a call or a jump. */
export type Question = Tree.Expr | Suspension | Activation | Leap;

/** The work on one node. It yields a question and is resumed with the answer. It may return a `Suspension`. */
export type Task<T = Outcome> = Generator<Question, T, Value>;

/** A call of a script's function. It goes on the machine's stack, and not on JavaScript's. */
export class Activation {
  constructor(
    readonly frame: Frame,
    readonly task: Task,
  ) {}
}

/** A `break`, `continue` or `return`. It ends all the work on `target`, which is then taken to have given `value`. */
export class Leap {
  constructor(
    readonly target: Tree.Expr,
    readonly value: Value,
  ) {}
}

export function* awaited(outcome: Outcome): Task<Value> {
  return outcome instanceof Suspension ? yield outcome : outcome;
}

/** The result of steps that give something other than a script's value. */
export function* resultOf<T>(steps: Steps<T>): Task<T> {
  return (yield new Suspension(steps as Steps<Value>)) as T;
}

/** A variable that generated code would keep in a JavaScript local. */
export class Slot extends Cell {
  isBorrowed = false;
}

/** A call of a function or a closure, or the run of a script. */
export interface Invocation {
  readonly depth: number;
  readonly caller?: Place;
  readonly self: Receiver | undefined;
  readonly args: readonly Value[];
  /** The variables of the host or of the caller, or those that a closure has captured by name. */
  readonly given?: Variables | undefined;
  readonly captured?: ReadonlyMap<Tree.Variable, Cell>;
}

/** A unit in one environment: what all its frames share. */
export interface Interpreter {
  readonly unit: Unit;
  readonly environment: Environment;
  readonly sites: ReadonlyMap<object, Site>;
  /** The site that a node calls through, made when it is first needed. */
  site<S extends Site>(node: object, make: (environment: Environment) => S): S;
  activate(body: Tree.Body, invocation: Invocation): Activation;
  /** Runs a call from outside the machine, and gives what the body's signature promises. */
  start(body: Tree.Body, invocation: Invocation): unknown;
  closure(frame: Frame, body: Tree.Body): Pointer;
  /** Counts a call, and gives the function's compiled code once it is hot. */
  hotFunction(body: Tree.Body): ScriptFunction | undefined;
  /** Counts `turns`, and once the loop is hot gives the task that runs the rest of it as compiled code. */
  hotLoop(frame: Frame, loop: Tree.Loop | Tree.For, turns: number, items?: Value): Task | undefined;
}

/** The state of one call. */
export class Frame {
  readonly cells: Map<Tree.Variable, Cell>;
  readonly depth: number;
  readonly self: Receiver | undefined;
  /** The loops that are under way. */
  readonly loops: (Tree.Loop | Tree.For)[] = [];
  /** The error that each `try` has last caught. */
  caught: Map<number, RhaiError | Failure> | undefined = undefined;
  /** The value that has jumped out of a custom syntax. */
  escaped: Value = undefined;

  constructor(
    readonly interpreter: Interpreter,
    readonly body: Tree.Body,
    { depth, self, captured }: Invocation,
    /** Only a body that is given names, or needs them, has any. Nothing in another asks. */
    readonly scope: Variables,
  ) {
    this.cells = captured ? new Map(captured) : new Map();
    this.depth = depth;
    this.self = self;
  }

  /** A site that is only a place for errors. */
  place(span: Span | undefined, name = "", advice?: Tree.Advice): Site {
    return new Site(this.interpreter.environment, { name, span, advice });
  }

  /** The plain site of a node's call. */
  site(node: { readonly span: Span; readonly advice?: Tree.Advice }, name: string): Site {
    return this.interpreter.sites.get(node) ?? this.newSite(node, name);
  }

  private newSite(node: { readonly span: Span; readonly advice?: Tree.Advice }, name: string): Site {
    const { span, advice } = node;
    const maySuspend = this.body.suspends;
    return this.interpreter.site(
      node,
      (environment) => new Site(environment, { name, span, advice, maySuspend }),
    );
  }

  /** This point, as the host's hooks see it. */
  at(span: Span | undefined): HookFrame {
    const site = new Site(this.interpreter.environment, { name: "", span, maySuspend: true });
    return { site, depth: this.depth, scope: this.scope, self: this.self };
  }

  /** Counts one operation, and tells whether to take a breath. */
  tick(span: Span | undefined): boolean {
    const { unit, environment } = this.interpreter;
    if (!unit.mode.countsOperations || --active.fuel >= 0) return false;
    return (
      (refuel({ span, source: environment.source }) || active.wantsBreath) &&
      unit.mode.isInterruptible &&
      this.body.suspends
    );
  }
}

/** Calls one of the script's own functions, in whichever tier it is. */
export function* callFunction(
  frame: Frame,
  target: Tree.Body,
  site: Site,
  self: Receiver | undefined,
  args: readonly Value[],
): Task<Value> {
  const { interpreter, depth } = frame;
  const compiled = interpreter.hotFunction(target);
  if (compiled) return yield* awaited(callScript(compiled, { site, depth, self }, args));
  return yield interpreter.activate(target, { depth: depth + 1, caller: site, self, args });
}
