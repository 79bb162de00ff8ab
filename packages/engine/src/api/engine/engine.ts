import { exhaustion, RhaiError } from "../../diagnostics/error.ts";
import { didYouMean } from "../../diagnostics/near-names.ts";
import { Script } from "../../link/linked-script.ts";
import { hostSite } from "../../runtime/host-site.ts";
import { type Outcome, Suspension } from "../../runtime/suspension.ts";
import { toDebug, toText } from "../../runtime/text.ts";
import { typeName } from "../../runtime/type-names.ts";
import { toJson } from "../../stdlib/json.ts";
import { parseJson } from "../../stdlib/json-reader.ts";
import type { Goal } from "../../syntax/parse.ts";
import { share, type Value } from "../../values/value.ts";
import { type Ast, scriptOf } from "../modules/ast.ts";
import { standardModule } from "../modules/standard.ts";
import { argumentValues, toJs, toValue } from "../values/conversion.ts";
import { markIgnored } from "../values/promises.ts";
import { reenter } from "../values/reentry.ts";
import { Scope, variablesOf } from "../values/scope.ts";
import { type CallOptions, FunctionCall } from "./calling.ts";
import { EngineCompiler } from "./compiler.ts";
import { type Delivery, type RunOptions, runAsync, runNow } from "./running.ts";

export interface EvalOptions extends RunOptions {
  /** What errors call the script. */
  readonly source?: string | undefined;
}

/** The operators that have no function behind them. */
const SYNTAX_OPERATORS = ["&&", "||", "??", "in", "!in"];

/**
 * Compiles and runs scripts. A new one has the standard library and no I/O at all. It is cheap to make,
 * and any number of runs may overlap on it. Each method that runs a script has an `…Async` twin, in
 * which the script can call async functions.
 */
export class Engine extends EngineCompiler {
  constructor() {
    super();
    this.registerGlobalModule(standardModule);
  }

  /** An engine with the built-in operators only. */
  static raw(): Engine {
    const engine = new Engine();
    engine.realm.registry.removeGlobal(standardModule.namespace);
    return engine;
  }

  /** The script's value, as plain JavaScript. What its top level defines stays in `scope`. */
  eval<T = unknown>(script: string, scope?: Scope, options?: EvalOptions): T {
    return this.#now("eval", this.#script(script, "script", scope, options), scope, "js", options);
  }

  async evalAsync<T = unknown>(script: string, scope?: Scope, options?: EvalOptions): Promise<T> {
    return this.#later(this.#script(script, "script", scope, options), scope, "js", options);
  }

  /** The script's value, with nothing lost. */
  evalValue(script: string | Ast, scope?: Scope, options?: EvalOptions): Value {
    return this.#now("evalValue", this.#scriptOrAst(script, scope, options), scope, "value", options);
  }

  async evalValueAsync(script: string | Ast, scope?: Scope, options?: EvalOptions): Promise<Value> {
    return this.#later(this.#scriptOrAst(script, scope, options), scope, "value", options);
  }

  /** Runs a script for what it does, and drops its value. */
  run(script: string, scope?: Scope, options?: EvalOptions): void {
    this.#now("run", this.#script(script, "script", scope, options), scope, "nothing", options);
  }

  async runAsync(script: string, scope?: Scope, options?: EvalOptions): Promise<void> {
    return this.#later(this.#script(script, "script", scope, options), scope, "nothing", options);
  }

  evalExpression<T = unknown>(expression: string, scope?: Scope, options?: EvalOptions): T {
    return this.#now(
      "evalExpression",
      this.#script(expression, "expression", scope, options),
      scope,
      "js",
      options,
    );
  }

  async evalExpressionAsync<T = unknown>(
    expression: string,
    scope?: Scope,
    options?: EvalOptions,
  ): Promise<T> {
    return this.#later(this.#script(expression, "expression", scope, options), scope, "js", options);
  }

  evalAst<T = unknown>(ast: Ast, scope?: Scope, options?: EvalOptions): T {
    return this.#now("evalAst", this.#named(ast, options), scope, "js", options);
  }

  async evalAstAsync<T = unknown>(ast: Ast, scope?: Scope, options?: EvalOptions): Promise<T> {
    return this.#later(this.#named(ast, options), scope, "js", options);
  }

  runAst(ast: Ast, scope?: Scope, options?: EvalOptions): void {
    this.#now("runAst", this.#named(ast, options), scope, "nothing", options);
  }

  async runAstAsync(ast: Ast, scope?: Scope, options?: EvalOptions): Promise<void> {
    return this.#later(this.#named(ast, options), scope, "nothing", options);
  }

  evalFile<T = unknown>(path: string, scope?: Scope, options?: EvalOptions): T {
    return this.#now(
      "evalFile",
      this.#named(this.compileFile(path, { scope }), options),
      scope,
      "js",
      options,
    );
  }

  async evalFileAsync<T = unknown>(path: string, scope?: Scope, options?: EvalOptions): Promise<T> {
    return this.evalAstAsync(await this.compileFileAsync(path, { scope }), scope, options);
  }

  runFile(path: string, scope?: Scope, options?: EvalOptions): void {
    this.#now("runFile", this.#named(this.compileFile(path, { scope }), options), scope, "nothing", options);
  }

  async runFileAsync(path: string, scope?: Scope, options?: EvalOptions): Promise<void> {
    return this.runAstAsync(await this.compileFileAsync(path, { scope }), scope, options);
  }

  /** Calls one of a script's functions. */
  callFn<T = unknown>(ast: Ast, name: string, args: readonly unknown[] = [], options: CallOptions = {}): T {
    const start = this.#calling(ast, new FunctionCall(name, args, options));
    return runNow(this.realm, start, "js", options, "callFn");
  }

  async callFnAsync<T = unknown>(
    ast: Ast,
    name: string,
    args: readonly unknown[] = [],
    options: CallOptions = {},
  ): Promise<T> {
    return runAsync(this.realm, this.#calling(ast, new FunctionCall(name, args, options)), "js", options);
  }

  /** A JavaScript function that calls one of the script's. */
  createFromAst<Args extends unknown[] = unknown[], Result = unknown>(
    ast: Ast,
    name: string,
    options?: CallOptions,
  ): (...args: Args) => Result {
    checkDefined(ast, name);
    return (...args) => this.callFn(ast, name, args, options);
  }

  createFromAstAsync<Args extends unknown[] = unknown[], Result = unknown>(
    ast: Ast,
    name: string,
    options?: CallOptions,
  ): (...args: Args) => Promise<Result> {
    checkDefined(ast, name);
    return (...args) => this.callFnAsync(ast, name, args, options);
  }

  createFromScript<Args extends unknown[] = unknown[], Result = unknown>(
    script: string,
    name: string,
    options?: CallOptions & EvalOptions,
  ): (...args: Args) => Result {
    return this.createFromAst(this.compile(script, options), name, options);
  }

  createFromScriptAsync<Args extends unknown[] = unknown[], Result = unknown>(
    script: string,
    name: string,
    options?: CallOptions & EvalOptions,
  ): (...args: Args) => Promise<Result> {
    return this.createFromAstAsync(this.compile(script, options), name, options);
  }

  /** Calls one of the engine's functions, with no script. */
  evalFnCall<T = unknown>(name: string, args: readonly unknown[] = [], options?: RunOptions): T {
    return runNow(this.realm, this.#dispatching(name, args), "js", options, "evalFnCall");
  }

  async evalFnCallAsync<T = unknown>(
    name: string,
    args: readonly unknown[] = [],
    options?: RunOptions,
  ): Promise<T> {
    return runAsync(this.realm, this.#dispatching(name, args), "js", options);
  }

  evalBinaryOp<T = unknown>(operator: string, left: unknown, right: unknown, options?: RunOptions): T {
    if (!SYNTAX_OPERATORS.includes(operator)) return this.evalFnCall(operator, [left, right], options);
    return this.evalExpression(`left ${operator} right`, new Scope({ left, right }), options);
  }

  async evalBinaryOpAsync<T = unknown>(
    operator: string,
    left: unknown,
    right: unknown,
    options?: RunOptions,
  ): Promise<T> {
    if (!SYNTAX_OPERATORS.includes(operator)) return this.evalFnCallAsync(operator, [left, right], options);
    return this.evalExpressionAsync(`left ${operator} right`, new Scope({ left, right }), options);
  }

  /** A JSON object as a map, in which `1.0` is no `1` and big integers are exact. */
  parseJson(text: string, { allowNull = true }: { readonly allowNull?: boolean } = {}): Value {
    if (typeof text !== "string") throw new TypeError("JSON must be given as a string");
    return this.#inspect(undefined, () => share(parseJson(text, { allowNull })));
  }

  toValue(js: unknown): Value {
    return share(toValue(js));
  }

  fromValue<T = unknown>(value: Value): T {
    return this.#inspect(value, toJs) as T;
  }

  /** What `type_of` gives. */
  typeOf(value: Value): string {
    return this.#inspect(value, typeName);
  }

  /** What `print` writes. */
  toText(value: Value): string {
    return this.#inspect(value, toText);
  }

  /** What `debug` writes. */
  toDebug(value: Value): string {
    return this.#inspect(value, toDebug);
  }

  toJson(value: Value): string {
    return this.#inspect(value, toJson);
  }

  /** Looks at a value inside a run, where the engine's types and limits are at hand. */
  #inspect<T>(value: Value, look: (value: Value) => T): T {
    const own =
      typeof value === "object" || typeof value === "string" || typeof value === "number"
        ? toValue(value)
        : value;
    try {
      return reenter(this.realm, undefined, () => own, look);
    } catch (error) {
      throw exhaustion(error) ?? error;
    }
  }

  #script(text: string, goal: Goal, scope: Scope | undefined, options: EvalOptions | undefined): Script {
    return new Script(this.parseProgram(text, goal, { scope, source: options?.source }));
  }

  #scriptOrAst(script: string | Ast, scope: Scope | undefined, options: EvalOptions | undefined): Script {
    return typeof script === "string"
      ? this.#script(script, "script", scope, options)
      : this.#named(script, options);
  }

  /** The script of an `Ast`, under another name if the run gives one. */
  #named(ast: Ast, options: EvalOptions | undefined): Script {
    const script = scriptOf(ast, this.realm);
    return options?.source === undefined ? script : script.named(options.source);
  }

  #starting(script: Script, scope: Scope | undefined, delivery: Delivery): () => Outcome {
    const variables = variablesOf(scope);
    const dropsResult = delivery === "nothing" || script.program.endsInSemicolon;
    return () => script.on(this.realm, variables).run(0, variables, dropsResult);
  }

  #now<T>(
    method: string,
    script: Script,
    scope: Scope | undefined,
    delivery: Delivery,
    options: RunOptions | undefined,
  ): T {
    const result = runNow<T>(this.realm, this.#starting(script, scope, delivery), delivery, options, method);
    // The script has dropped it, so the host is not expected to look at it either.
    if (script.program.endsInSemicolon) markIgnored(result);
    return result;
  }

  #later<T>(
    script: Script,
    scope: Scope | undefined,
    delivery: Delivery,
    options: RunOptions | undefined,
  ): Promise<T> {
    return runAsync(this.realm, this.#starting(script, scope, delivery), delivery, options);
  }

  #calling(ast: Ast, call: FunctionCall): () => Outcome {
    const script = scriptOf(ast, this.realm);
    return () => new Suspension(call.steps(this.realm, script));
  }

  #dispatching(name: string, args: readonly unknown[]): () => Outcome {
    const values = argumentValues(args);
    return () => hostSite(this.realm, name).call(0, values);
  }
}

function checkDefined(ast: Ast, name: string): void {
  const names = [...scriptOf(ast).program.functions.values()].map((definition) => definition.name.text);
  if (names.includes(name)) return;
  throw new RhaiError("FunctionNotFound", `the script has no function \`${name}\``, {
    hint: didYouMean(name, names),
    source: ast.source,
  });
}
