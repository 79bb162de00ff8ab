import { argumentValues, toValue } from "../bridge/conversion.ts";
import { markIgnored } from "../bridge/promises.ts";
import { reenter } from "../bridge/reentry.ts";
import type { Scope } from "../bridge/scope.ts";
import { variablesOf } from "../bridge/scope.ts";
import { exhaustion, RhaiError } from "../diagnostics/error.ts";
import { didYouMean } from "../diagnostics/near-names.ts";
import type { RunOptions } from "../functions/run-options.ts";
import { Script } from "../link/linked-script.ts";
import type { Ast } from "../modules/ast.ts";
import { scriptOf } from "../modules/ast.ts";
import type { Realm } from "../runtime/realm.ts";
import { hostSite } from "../runtime/site.ts";
import type { Outcome } from "../runtime/suspension.ts";
import { Suspension } from "../runtime/suspension.ts";
import type { Goal } from "../syntax/parse.ts";
import type { Value } from "../values/value.ts";
import type { FunctionCall } from "./calling.ts";
import type { Compiler } from "./compiler.ts";
import type { Delivery } from "./running.ts";
import { runAsync, runNow } from "./running.ts";

export interface EvalOptions extends RunOptions {
  /** What errors call the script. */
  readonly source?: string | undefined;
}

interface Request {
  readonly code: string | Ast;
  /** What text is parsed as. Absent for an `Ast`. */
  readonly goal?: Goal | undefined;
  readonly delivery: Delivery;
}

/** Starts the runs that a host asks for. */
export class Runner {
  constructor(
    private readonly realm: Realm,
    private readonly compiler: Compiler,
  ) {}

  /** `method` is the one that the host has called, whose twin an error may have to name. */
  now<T>(method: string, request: Request, scope?: Scope, options?: EvalOptions): T {
    const { start, script } = this.prepared(request, scope, options);
    const result = runNow<T>(this.realm, start, request.delivery, options, method);
    // The script has dropped it, so the host is not expected to look at it either.
    if (result instanceof Promise && script().program.endsInSemicolon) markIgnored(result);
    return result;
  }

  async later<T>(request: Request, scope?: Scope, options?: EvalOptions): Promise<T> {
    return runAsync(this.realm, this.prepared(request, scope, options).start, request.delivery, options);
  }

  calling(ast: Ast, call: FunctionCall): () => Outcome {
    const script = scriptOf(ast, this.realm);
    return () => new Suspension(call.steps(this.realm, script));
  }

  dispatching(name: string, args: readonly unknown[]): () => Outcome {
    const values = argumentValues(args);
    return () => hostSite(this.realm, name).call(0, values);
  }

  /** Looks at a value inside a run, where the engine's types and limits are at hand. */
  look<T>(value: Value, at: (value: Value) => T): T {
    const own =
      typeof value === "object" || typeof value === "string" || typeof value === "number"
        ? toValue(value)
        : value;
    try {
      return reenter(this.realm, undefined, () => own, at);
    } catch (error) {
      throw exhaustion(error) ?? error;
    }
  }

  private script(code: string | Ast, goal: Request["goal"], scope?: Scope, options?: EvalOptions): Script {
    const source = options?.source;
    if (goal) return new Script(this.compiler.parseProgram(code as string, goal, { scope, source }));
    const script = scriptOf(code as Ast, this.realm);
    return source === undefined ? script : script.named(source);
  }

  /** Text is parsed as part of the run, within its budget; but a debugger hears only of scripts that parse. */
  private prepared(
    { code, goal, delivery }: Request,
    scope?: Scope,
    options?: EvalOptions,
  ): { start(): Outcome; script(): Script } {
    const variables = variablesOf(scope);
    let known: Script | undefined;
    const script = () => {
      known ??= this.script(code, goal, scope, options);
      return known;
    };
    if (typeof code !== "string" || this.realm.hooks.debugger) script();
    const start = () => {
      const dropsResult = delivery === "nothing" || script().program.endsInSemicolon;
      return script().on(this.realm, variables).run(0, variables, dropsResult);
    };
    return { start, script };
  }
}

export function checkDefined(ast: Ast, name: string): void {
  const names = [...scriptOf(ast).program.functions.values()].map((definition) => definition.name.text);
  if (names.includes(name)) return;
  throw new RhaiError("FunctionNotFound", `the script has no function \`${name}\``, {
    hint: didYouMean(name, names),
    source: ast.source,
  });
}
