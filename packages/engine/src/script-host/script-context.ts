import { type CallOptions, FunctionCall } from "../api/calling.ts";
import type { Engine } from "../api/engine.ts";
import type { Delivery } from "../api/running.ts";
import { Scope } from "../bridge/scope.ts";
import type { RhaiError } from "../diagnostics/error.ts";
import type { RunOptions } from "../functions/run-options.ts";
import { Script } from "../link/linked-script.ts";
import type { Ast } from "../modules/ast.ts";
import { Suspension } from "../runtime/suspension.ts";
import { type Cell, Variables } from "../runtime/variables.ts";
import { functionKey } from "../syntax/definitions.ts";
import { share, type Value } from "../values/value.ts";
import type { Job } from "./jobs.ts";

/** One version of a script, before it runs. */
export interface Edition {
  readonly id: string;
  readonly text: string;
  readonly ast: Ast;
  readonly vars: Scope;
  readonly runOptions: HostRunOptions;
}

export type HostRunOptions = Pick<
  RunOptions,
  "tag" | "signal" | "limits" | "onUsage" | "isolated" | "seed" | "unitAsNull"
>;

/** Any call may change any of them, as if a closure had captured them all. */
class SharedVariables extends Variables {
  override push(name: string, value: Value, isConstant?: boolean): Cell {
    const cell = super.push(name, value, isConstant);
    cell.isCaptured = true;
    return cell;
  }
}

/** A copy of a script whose top level and functions share a scope, as in a `ScriptHost`. Run it with that scope. */
export function sharingScope(ast: Ast, scope: Scope): Ast {
  const { cells } = scope.variables;
  scope.variables = new SharedVariables();
  for (const { name, value, isConstant } of cells) scope.variables.push(name, value, isConstant);
  const copy = ast.clone();
  copy.script = new Script({ ...ast.program, context: scope.variables });
  return copy;
}

/** The later options win, but limits add to each other, and either signal ends the run. */
function combined(base: CallOptions, given: HostRunOptions | undefined): CallOptions {
  if (!given) return base;
  const signals = [base.signal, given.signal].filter((signal) => signal !== undefined);
  const limits =
    base.limits && given.limits ? { ...base.limits, ...given.limits } : (given.limits ?? base.limits);
  return { ...base, ...given, limits, signal: signals.length > 1 ? AbortSignal.any(signals) : signals[0] };
}

/** A loaded script. It is also the scope that the script's top level and all its functions share. */
export class ScriptContext extends Scope {
  /** @internal */
  readonly edition: Edition;
  readonly #engine: Engine;
  readonly #script: Script;
  readonly #lifetime = new AbortController();
  readonly #options: CallOptions;
  /** The variables that pre-handling initializers have pushed. */
  readonly #perCall = new Map<string, Cell>();

  /** @internal */
  constructor(engine: Engine, edition: Edition, onUnhandledError: (error: RhaiError) => void) {
    super();
    this.edition = edition;
    this.variables = new SharedVariables();
    for (const { name, value } of edition.vars.variables.cells) this.variables.push(name, share(value));
    this.#engine = engine;
    this.#script = new Script({ ...edition.ast.program, context: this.variables });
    const own = { scope: this, evalAst: false, signal: this.#lifetime.signal, onUnhandledError };
    this.#options = combined(own, edition.runOptions);
  }

  get id(): string {
    return this.edition.id;
  }

  /** Empty if it was loaded as an `Ast`. */
  get text(): string {
    return this.edition.text;
  }

  get ast(): Ast {
    return this.edition.ast;
  }

  get scope(): Scope {
    return this;
  }

  /** Whether the script has a function of this name that takes this many arguments. */
  defines(name: string, arity: number): boolean {
    return this.#script.program.functions.has(functionKey(name, arity));
  }

  /** @internal */
  topLevel(): Job {
    const { realm } = this.#engine;
    const start = () => this.#script.on(realm, this.variables).run(0, this.variables, true);
    return { realm, start, delivery: "nothing", options: this.#options };
  }

  /** @internal */
  call(name: string, args: readonly unknown[], delivery: Delivery, given: HostRunOptions | undefined): Job {
    const { realm } = this.#engine;
    const options = combined(this.#options, given);
    const call = new FunctionCall(name, args, options);
    const start = () => new Suspension(call.steps(realm, this.#script));
    return { realm, start, delivery, options };
  }

  /** @internal A variable that `prepare` pushes replaces the one it pushed last time, or the scope would grow. */
  prepared(prepare: () => void): void {
    const { cells } = this.variables;
    const size = cells.length;
    prepare();
    for (const cell of cells.slice(size)) {
      const earlier = cells.indexOf(this.#perCall.get(cell.name) as Cell);
      if (earlier >= 0) cells.splice(earlier, 1);
      this.#perCall.set(cell.name, cell);
    }
  }

  /** @internal Drops its pending promise callbacks, and ends its async calls. */
  retire(): void {
    this.#lifetime.abort(`the script "${this.id}" was unloaded`);
  }
}
