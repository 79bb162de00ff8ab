import { toJs, toValue } from "../bridge/conversion.ts";
import { Scope } from "../bridge/scope.ts";
import type { DefinitionFiles } from "../checker/definition-files.ts";
import type { ModuleInfo, VariableInfo } from "../checker/describe.ts";
import type { CheckDiagnostic } from "../checker/findings.ts";
import type { ForeignHost } from "../checker/givens.ts";
import type { Inspection } from "../checker/inspection.ts";
import type { RhaiError } from "../diagnostics/error.ts";
import type { Position } from "../diagnostics/source.ts";
import type { SyntaxHandler } from "../extensions/custom-syntax.ts";
import type { DebuggerOptions } from "../extensions/debugger.ts";
import type { EvalContext } from "../extensions/eval-context.ts";
import type { CallContext } from "../functions/context.ts";
import type { ParamType, Returned, Within } from "../functions/forms.ts";
import type { FunctionInfo } from "../functions/function-info.ts";
import { Registrar } from "../functions/registrar.ts";
import type { RunOptions } from "../functions/run-options.ts";
import type { Ast } from "../modules/ast.ts";
import type { Module } from "../modules/module.ts";
import type { ModuleResolver } from "../modules/resolvers.ts";
import { operators, standardModule } from "../modules/standard.ts";
import type { Namespace } from "../runtime/namespace.ts";
import { Realm } from "../runtime/realm.ts";
import type { ModuleManifest } from "../runtime/registry.ts";
import type { Limits } from "../runtime/run-limits.ts";
import type { OptimizationLevel } from "../runtime/settings.ts";
import { toDebug, toText } from "../runtime/text.ts";
import { typeName } from "../runtime/type-names.ts";
import { toJson } from "../stdlib/json.ts";
import { parseJson } from "../stdlib/json-reader.ts";
import type { CustomParse, VariableDefinition } from "../syntax/grammar.ts";
import type { SyntaxTree } from "../syntax/parse.ts";
import { markAsOurs } from "../values/copies.ts";
import { share, type Value } from "../values/value.ts";
import { type CallOptions, FunctionCall } from "./calling.ts";
import type { CompileOptions, FileLoader } from "./compiler.ts";
import { Compiler } from "./compiler.ts";
import type { Overlay, SyntaxOptions } from "./extensions.ts";
import { Extensions } from "./extensions.ts";
import type { DebugHook, OutputOptions, ParsedToken } from "./hooks.ts";
import { HookAdapters } from "./hooks.ts";
import type { KeysOf } from "./options.ts";
import { checkedLevel, Options } from "./options.ts";
import type { ReflectionOptions } from "./reflection.ts";
import { Reflection } from "./reflection.ts";
import type { EvalOptions } from "./runner.ts";
import { checkDefined, Runner } from "./runner.ts";
import { runAsync, runNow } from "./running.ts";

/** The operators that have no function behind them. */
const SYNTAX_OPERATORS = ["&&", "||", "??", "in", "!in"];

const CONVERTER = { toJs, toValue };

const goalOf = (script: string | Ast) => (typeof script === "string" ? "script" : undefined);

type Self = Engine;
declare module "../functions/front.ts" {
  interface Front {
    engine: Self;
  }
}

/**
 * Compiles and runs scripts. A new one has the standard library and no I/O at all. It is cheap to make,
 * and any number of runs may overlap on it. Each method that runs a script has an `…Async` twin, in
 * which the script can call async functions.
 *
 * This is its whole surface, with the ways to register functions that it shares with modules. Its
 * collaborators do the work.
 */
export class Engine extends Registrar {
  /** @internal */
  readonly realm: Realm = new Realm(this, operators, CONVERTER);
  readonly #options = new Options(this.realm);
  readonly #hooks = new HookAdapters(this.realm);
  readonly #extensions = new Extensions(this.realm);
  readonly #reflection = new Reflection(this.realm);
  readonly #compiler = new Compiler(this.realm);
  readonly #runner = new Runner(this.realm, this.#compiler);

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

  // Running

  /** The script's value, as plain JavaScript. What its top level defines stays in `scope`. */
  eval<R extends ParamType, T extends Within<R> = Returned<R>>(
    script: string,
    scope: Scope | undefined,
    options: EvalOptions & { readonly returns: R },
  ): T;
  eval<T = unknown>(script: string, scope?: Scope, options?: EvalOptions): T;
  eval(script: string, scope?: Scope, options?: EvalOptions): unknown {
    return this.#runner.now("eval", { code: script, goal: "script", delivery: "js" }, scope, options);
  }

  evalAsync<R extends ParamType, T extends Within<R> = Returned<R>>(
    script: string,
    scope: Scope | undefined,
    options: EvalOptions & { readonly returns: R },
  ): Promise<T>;
  evalAsync<T = unknown>(script: string, scope?: Scope, options?: EvalOptions): Promise<T>;
  evalAsync(script: string, scope?: Scope, options?: EvalOptions): Promise<unknown> {
    return this.#runner.later({ code: script, goal: "script", delivery: "js" }, scope, options);
  }

  /** The script's value, with nothing lost. */
  evalValue(script: string | Ast, scope?: Scope, options?: EvalOptions): Value {
    return this.#runner.now(
      "evalValue",
      { code: script, goal: goalOf(script), delivery: "value" },
      scope,
      options,
    );
  }

  evalValueAsync(script: string | Ast, scope?: Scope, options?: EvalOptions): Promise<Value> {
    return this.#runner.later({ code: script, goal: goalOf(script), delivery: "value" }, scope, options);
  }

  /** Runs a script for what it does, and drops its value. */
  run(script: string, scope?: Scope, options?: EvalOptions): void {
    this.#runner.now("run", { code: script, goal: "script", delivery: "nothing" }, scope, options);
  }

  runAsync(script: string, scope?: Scope, options?: EvalOptions): Promise<void> {
    return this.#runner.later({ code: script, goal: "script", delivery: "nothing" }, scope, options);
  }

  evalExpression<R extends ParamType, T extends Within<R> = Returned<R>>(
    expression: string,
    scope: Scope | undefined,
    options: EvalOptions & { readonly returns: R },
  ): T;
  evalExpression<T = unknown>(expression: string, scope?: Scope, options?: EvalOptions): T;
  evalExpression(expression: string, scope?: Scope, options?: EvalOptions): unknown {
    return this.#runner.now(
      "evalExpression",
      { code: expression, goal: "expression", delivery: "js" },
      scope,
      options,
    );
  }

  evalExpressionAsync<R extends ParamType, T extends Within<R> = Returned<R>>(
    expression: string,
    scope: Scope | undefined,
    options: EvalOptions & { readonly returns: R },
  ): Promise<T>;
  evalExpressionAsync<T = unknown>(expression: string, scope?: Scope, options?: EvalOptions): Promise<T>;
  evalExpressionAsync(expression: string, scope?: Scope, options?: EvalOptions): Promise<unknown> {
    return this.#runner.later({ code: expression, goal: "expression", delivery: "js" }, scope, options);
  }

  evalAst<R extends ParamType, T extends Within<R> = Returned<R>>(
    ast: Ast,
    scope: Scope | undefined,
    options: EvalOptions & { readonly returns: R },
  ): T;
  evalAst<T = unknown>(ast: Ast, scope?: Scope, options?: EvalOptions): T;
  evalAst(ast: Ast, scope?: Scope, options?: EvalOptions): unknown {
    return this.#runner.now("evalAst", { code: ast, delivery: "js" }, scope, options);
  }

  evalAstAsync<R extends ParamType, T extends Within<R> = Returned<R>>(
    ast: Ast,
    scope: Scope | undefined,
    options: EvalOptions & { readonly returns: R },
  ): Promise<T>;
  evalAstAsync<T = unknown>(ast: Ast, scope?: Scope, options?: EvalOptions): Promise<T>;
  evalAstAsync(ast: Ast, scope?: Scope, options?: EvalOptions): Promise<unknown> {
    return this.#runner.later({ code: ast, delivery: "js" }, scope, options);
  }

  runAst(ast: Ast, scope?: Scope, options?: EvalOptions): void {
    this.#runner.now("runAst", { code: ast, delivery: "nothing" }, scope, options);
  }

  runAstAsync(ast: Ast, scope?: Scope, options?: EvalOptions): Promise<void> {
    return this.#runner.later({ code: ast, delivery: "nothing" }, scope, options);
  }

  evalFile<R extends ParamType, T extends Within<R> = Returned<R>>(
    path: string,
    scope: Scope | undefined,
    options: EvalOptions & { readonly returns: R },
  ): T;
  evalFile<T = unknown>(path: string, scope?: Scope, options?: EvalOptions): T;
  evalFile(path: string, scope?: Scope, options?: EvalOptions): unknown {
    return this.#runner.now(
      "evalFile",
      { code: this.compileFile(path, { scope }), delivery: "js" },
      scope,
      options,
    );
  }

  evalFileAsync<R extends ParamType, T extends Within<R> = Returned<R>>(
    path: string,
    scope: Scope | undefined,
    options: EvalOptions & { readonly returns: R },
  ): Promise<T>;
  evalFileAsync<T = unknown>(path: string, scope?: Scope, options?: EvalOptions): Promise<T>;
  async evalFileAsync(path: string, scope?: Scope, options?: EvalOptions): Promise<unknown> {
    return this.#runner.later(
      { code: await this.compileFileAsync(path, { scope }), delivery: "js" },
      scope,
      options,
    );
  }

  runFile(path: string, scope?: Scope, options?: EvalOptions): void {
    this.#runner.now(
      "runFile",
      { code: this.compileFile(path, { scope }), delivery: "nothing" },
      scope,
      options,
    );
  }

  async runFileAsync(path: string, scope?: Scope, options?: EvalOptions): Promise<void> {
    return this.#runner.later(
      { code: await this.compileFileAsync(path, { scope }), delivery: "nothing" },
      scope,
      options,
    );
  }

  /** Calls one of a script's functions. */
  callFn<R extends ParamType, T extends Within<R> = Returned<R>>(
    ast: Ast,
    name: string,
    args: readonly unknown[],
    options: CallOptions & { readonly returns: R },
  ): T;
  callFn<T = unknown>(ast: Ast, name: string, args?: readonly unknown[], options?: CallOptions): T;
  callFn(ast: Ast, name: string, args: readonly unknown[] = [], options: CallOptions = {}): unknown {
    const start = this.#runner.calling(ast, new FunctionCall(name, args, options));
    return runNow(this.realm, start, "js", options, "callFn");
  }

  callFnAsync<R extends ParamType, T extends Within<R> = Returned<R>>(
    ast: Ast,
    name: string,
    args: readonly unknown[],
    options: CallOptions & { readonly returns: R },
  ): Promise<T>;
  callFnAsync<T = unknown>(
    ast: Ast,
    name: string,
    args?: readonly unknown[],
    options?: CallOptions,
  ): Promise<T>;
  async callFnAsync(ast: Ast, name: string, args: readonly unknown[] = [], options: CallOptions = {}) {
    const start = this.#runner.calling(ast, new FunctionCall(name, args, options));
    return runAsync(this.realm, start, "js", options);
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
    return runNow(this.realm, this.#runner.dispatching(name, args), "js", options, "evalFnCall");
  }

  async evalFnCallAsync<T = unknown>(
    name: string,
    args: readonly unknown[] = [],
    options?: RunOptions,
  ): Promise<T> {
    return runAsync(this.realm, this.#runner.dispatching(name, args), "js", options);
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

  // Values

  /** A JSON object as a map, in which `1.0` is no `1` and big integers are exact. */
  parseJson(text: string, { allowNull = true }: { readonly allowNull?: boolean } = {}): Value {
    if (typeof text !== "string") throw new TypeError("JSON must be given as a string");
    return this.#runner.look(undefined, () => share(parseJson(text, { allowNull })));
  }

  toValue(js: unknown): Value {
    return share(toValue(js));
  }

  fromValue<T = unknown>(value: Value): T {
    return this.#runner.look(value, toJs) as T;
  }

  /** What `type_of` gives. */
  typeOf(value: Value): string {
    return this.#runner.look(value, typeName);
  }

  /** What `print` writes. */
  toText(value: Value): string {
    return this.#runner.look(value, toText);
  }

  /** What `debug` writes. */
  toDebug(value: Value): string {
    return this.#runner.look(value, toDebug);
  }

  toJson(value: Value): string {
    return this.#runner.look(value, toJson);
  }

  // Compiling

  /** Several texts are joined, with nothing between them, into one script. */
  compile(script: string | readonly string[], options: CompileOptions = {}): Ast {
    return this.#compiler.compile(script, options);
  }

  /** One expression: statements, assignments, loops and closures are syntax errors. */
  compileExpression(expression: string, options: CompileOptions = {}): Ast {
    return this.#compiler.compileExpression(expression, options);
  }

  /** Also loads the modules that are imported by a literal path, so that running it needs no resolver. */
  compileSelfContained(script: string | readonly string[], options?: CompileOptions): Ast {
    return this.#compiler.compileSelfContained(script, options);
  }

  compileSelfContainedAsync(
    script: string | readonly string[],
    options?: CompileOptions & Pick<RunOptions, "signal">,
  ): Promise<Ast> {
    return this.#compiler.compileSelfContainedAsync(script, options);
  }

  /** A copy that has the constants of `scope`, and is optimized at `level` on every engine. */
  optimizeAst(ast: Ast, scope: Scope | undefined, level: OptimizationLevel = this.optimizationLevel): Ast {
    return this.#compiler.optimizeAst(ast, scope, level);
  }

  get fileLoader(): FileLoader | undefined {
    return this.#compiler.fileLoader;
  }

  setFileLoader(loader: FileLoader | FileLoader["read"]): this {
    return this.#chain(this.#compiler.setFileLoader(loader));
  }

  compileFile(path: string, options?: CompileOptions): Ast {
    return this.#compiler.compileFile(path, options);
  }

  compileFileAsync(path: string, options?: CompileOptions): Promise<Ast> {
    return this.#compiler.compileFileAsync(path, options);
  }

  // Modules, syntax and the debugger

  /** Its contents need no prefix. The latest module wins. */
  registerGlobalModule(module: Module): this {
    return this.#chain(this.#extensions.registerGlobalModule(module));
  }

  /** A global module that is loaded only once a script can use it. `manifestOf` makes the manifest. */
  registerLazyModule(manifest: ModuleManifest, load: () => Module): this {
    return this.#chain(this.#extensions.registerLazyModule(manifest, load));
  }

  /** Scripts reach it by a path such as `a::b`, with no `import`. */
  registerStaticModule(path: string, module: Module): this {
    return this.#chain(this.#extensions.registerStaticModule(path, module));
  }

  get moduleResolver(): ModuleResolver | undefined {
    return this.#extensions.moduleResolver;
  }

  setModuleResolver(resolver: ModuleResolver | undefined): this {
    return this.#chain(this.#extensions.setModuleResolver(resolver));
  }

  /** Makes a keyword or an operator a syntax error, and free for a custom meaning. */
  disableSymbol(symbol: string): this {
    return this.#chain(this.#extensions.disableSymbol(symbol));
  }

  /** A binary operator that calls the function of the same name. For scale, `||` is 30 and `+` is 150. */
  registerCustomOperator(symbol: string, precedence: number): this {
    return this.#chain(this.#extensions.registerCustomOperator(symbol, precedence));
  }

  /** An expression made of fixed symbols, and of markers such as `$expr$`, which become its inputs. */
  registerCustomSyntax(symbols: readonly string[], run: SyntaxHandler, options?: SyntaxOptions): this {
    return this.#chain(this.#extensions.registerCustomSyntax(symbols, run, options));
  }

  /** A syntax of no fixed length: `parse` gives each next symbol or marker, and `undefined` at the end. */
  registerCustomParser(
    first: string,
    parse: CustomParse,
    run: SyntaxHandler,
    options: SyntaxOptions & { readonly lookAhead?: boolean } = {},
  ): this {
    return this.#chain(this.#extensions.registerCustomParser(first, parse, run, options));
  }

  /** Scripts then run unoptimized, stop where the debugger says, and have `back_trace()`. */
  registerDebugger(options: DebuggerOptions): this {
    return this.#chain(this.#extensions.registerDebugger(options));
  }

  /** Returns the function that undoes it. Meanwhile it holds for every run on this engine. */
  overlay({ module, operators: added, onOutput }: Overlay): () => void {
    return this.#extensions.overlay({ module, operators: added, onOutput });
  }

  // Hooks. Each replaces the one before it, and what it throws is an error in the script. One that can
  // supply a value keeps the normal behaviour by returning `undefined`; `null` stands for `()`.

  onPrint(hook: (text: string) => unknown): this;
  onPrint(hook: (text: string, ctx: CallContext) => unknown, options: { context: true }): this;
  onPrint(hook: (text: string, ctx: CallContext) => unknown, options?: OutputOptions): this {
    return this.#chain(this.#hooks.onPrint(hook, options));
  }

  onDebug(hook: (text: string, source: string | undefined, position: Position | undefined) => unknown): this;
  onDebug(hook: DebugHook, options: { context: true }): this;
  onDebug(hook: DebugHook, options?: OutputOptions): this {
    return this.#chain(this.#hooks.onDebug(hook, options));
  }

  /** Sees each counted operation. Any result but `undefined` ends the run, as the value of a `Terminated`. */
  onProgress(hook: (count: number) => unknown): this {
    return this.#chain(this.#hooks.onProgress(hook));
  }

  /** Asked before the scope at each use of a variable. What it supplies is a constant. */
  onVar(hook: (name: string, ctx: EvalContext) => unknown): this {
    return this.#chain(this.#hooks.onVar(hook));
  }

  /** Asked about each `let` and `const`: when it is compiled, with an empty `ctx.scope`, and when it runs. False forbids it. */
  onDefVar(hook: (info: VariableDefinition, ctx: EvalContext) => boolean): this {
    return this.#chain(this.#hooks.onDefVar(hook));
  }

  onMissingFunction(hook: (name: string, args: unknown[], ctx: CallContext) => unknown): this {
    return this.#chain(this.#hooks.onMissingFunction(hook));
  }

  /** Asked when a script reads a key that a map does not have. Read `map` only while the hook runs. */
  onMapMissingProperty(
    hook: (map: Record<string, unknown>, name: string, ctx: CallContext) => unknown,
  ): this {
    return this.#chain(this.#hooks.onMapMissingProperty(hook));
  }

  /** Asked when a script reads past either end of an array. Read `array` only while the hook runs. */
  onInvalidArrayIndex(hook: (array: unknown[], index: number, ctx: CallContext) => unknown): this {
    return this.#chain(this.#hooks.onInvalidArrayIndex(hook));
  }

  /** May give another token, or just its text, for the parser to read in place of this one. */
  onParseToken(
    hook: (token: ParsedToken, position: Position) => string | { text: string } | undefined,
  ): this {
    return this.#chain(this.#hooks.onParseToken(hook));
  }

  /** Gets the failures of promises that no script handled. Like `print`, they go nowhere until it is set. */
  onUnhandledError(hook: (error: RhaiError) => unknown): this {
    return this.#chain(this.#hooks.onUnhandledError(hook));
  }

  // Limits and options

  /** Those of every run that does not bring its own. 0 is no limit. */
  get limits(): { readonly [Name in keyof Limits]-?: number } {
    return this.realm.limits;
  }

  /** Changes those that are given. A run that has started keeps the limits that it had. */
  setLimits(limits: Limits): this {
    return this.#chain(this.#options.limits(limits));
  }

  get maxOperations(): number {
    return this.realm.settings.maxOperations;
  }

  /** Every loop turn and call counts as one. 0 is no limit. */
  setMaxOperations(count: number): this {
    return this.#limit("maxOperations", count);
  }

  get maxStringSize(): number {
    return this.realm.settings.maxStringSize;
  }

  /** In UTF-8 bytes, counting all the strings inside a value. 0 is no limit. */
  setMaxStringSize(bytes: number): this {
    return this.#limit("maxStringSize", bytes);
  }

  get maxArraySize(): number {
    return this.realm.settings.maxArraySize;
  }

  /** For arrays and blobs, counting nested items too. 0 is no limit. */
  setMaxArraySize(items: number): this {
    return this.#limit("maxArraySize", items);
  }

  get maxMapSize(): number {
    return this.realm.settings.maxMapSize;
  }

  /** Counting nested entries too. 0 is no limit. */
  setMaxMapSize(entries: number): this {
    return this.#limit("maxMapSize", entries);
  }

  get maxCallLevels(): number {
    return this.realm.settings.maxCallLevels;
  }

  /** 1,000 at first. */
  setMaxCallLevels(levels: number): this {
    return this.#limit("maxCallLevels", levels);
  }

  get maxVariables(): number {
    return this.realm.settings.maxVariables;
  }

  /** In one function or top level. Here 0 allows none, and `Infinity` is no limit. */
  setMaxVariables(count: number): this {
    return this.#limit("maxVariables", count);
  }

  get maxFunctions(): number {
    return this.realm.settings.maxFunctions;
  }

  /** In one script. Here 0 allows none, and `Infinity` is no limit. */
  setMaxFunctions(count: number): this {
    return this.#limit("maxFunctions", count);
  }

  get maxModules(): number {
    return this.realm.settings.maxModules;
  }

  /** Imports in one run. Here 0 allows none, and `Infinity` is no limit. */
  setMaxModules(count: number): this {
    return this.#limit("maxModules", count);
  }

  get maxExprDepths(): [top: number, inFunctions: number] {
    return [this.realm.settings.maxExprDepth, this.realm.settings.maxFunctionExprDepth];
  }

  /** How deeply a script may nest. Both are 256 at first, and 0 is no limit. */
  setMaxExprDepths(top: number, inFunctions: number): this {
    return this.#limit("maxExprDepth", top).#limit("maxFunctionExprDepth", inFunctions);
  }

  get strictVariables(): boolean {
    return this.realm.settings.strictVariables;
  }

  /** Makes an unknown variable or module a syntax error. */
  setStrictVariables(isOn: boolean): this {
    return this.#flag("strictVariables", isOn);
  }

  get failOnInvalidMapProperty(): boolean {
    return this.realm.settings.failOnInvalidMapProperty;
  }

  /** Makes reading a missing key an error, where it would give `()`. */
  setFailOnInvalidMapProperty(isOn: boolean): this {
    return this.#flag("failOnInvalidMapProperty", isOn);
  }

  get fastOperators(): boolean {
    return this.realm.settings.fastOperators;
  }

  /** While it is on, as at first, the host cannot replace an operator for built-in types. */
  setFastOperators(isOn: boolean): this {
    return this.#flag("fastOperators", isOn);
  }

  get exactFloats(): boolean {
    return this.realm.settings.exactFloats;
  }

  /** Compares floats as IEEE 754 does, without Rhai's tolerance. */
  setExactFloats(isOn: boolean): this {
    return this.#flag("exactFloats", isOn);
  }

  get strictComparisons(): boolean {
    return this.realm.settings.strictComparisons;
  }

  /** Makes it an error to compare values of unlike types, such as `"5" > 3`. `== ()` and `!= ()` stay allowed. */
  setStrictComparisons(isOn: boolean): this {
    return this.#flag("strictComparisons", isOn);
  }

  get allowLooping(): boolean {
    return this.realm.settings.allowLooping;
  }

  setAllowLooping(isOn: boolean): this {
    return this.#flag("allowLooping", isOn);
  }

  get allowShadowing(): boolean {
    return this.realm.settings.allowShadowing;
  }

  setAllowShadowing(isOn: boolean): this {
    return this.#flag("allowShadowing", isOn);
  }

  get allowAnonymousFn(): boolean {
    return this.realm.settings.allowAnonymousFn;
  }

  setAllowAnonymousFn(isOn: boolean): this {
    return this.#flag("allowAnonymousFn", isOn);
  }

  get allowIfExpression(): boolean {
    return this.realm.settings.allowIfExpression;
  }

  setAllowIfExpression(isOn: boolean): this {
    return this.#flag("allowIfExpression", isOn);
  }

  get allowSwitchExpression(): boolean {
    return this.realm.settings.allowSwitchExpression;
  }

  setAllowSwitchExpression(isOn: boolean): this {
    return this.#flag("allowSwitchExpression", isOn);
  }

  get allowLoopExpressions(): boolean {
    return this.realm.settings.allowLoopExpressions;
  }

  setAllowLoopExpressions(isOn: boolean): this {
    return this.#flag("allowLoopExpressions", isOn);
  }

  get allowStatementExpression(): boolean {
    return this.realm.settings.allowStatementExpression;
  }

  setAllowStatementExpression(isOn: boolean): this {
    return this.#flag("allowStatementExpression", isOn);
  }

  get optimizationLevel(): OptimizationLevel {
    return this.realm.settings.optimizationLevel;
  }

  /** `simple`, as at first, infers types and folds constants; `full` also makes calls that are not volatile. */
  setOptimizationLevel(level: OptimizationLevel): this {
    this.#options.set("optimizationLevel", checkedLevel(level));
    return this;
  }

  get defaultTag(): unknown {
    return this.realm.settings.defaultTag;
  }

  /** What `ctx.tag` gives in a run that has no tag of its own. */
  setDefaultTag(tag: unknown): this {
    this.realm.settings.defaultTag = tag;
    return this;
  }

  // What it can say about itself, and about a script that it does not run

  /**
   * The global modules, in order of priority. The first is what was registered on the engine itself, with
   * the static modules inside it.
   */
  describe({ standard = false }: ReflectionOptions = {}): ModuleInfo[] {
    return this.#reflection.describe({ standard });
  }

  /** A module that need not be registered. */
  describeModule(module: Module): ModuleInfo {
    return this.#reflection.describeModule(module);
  }

  /** Without those that are shadowed. No value is copied. */
  describeScope(scope: Scope): VariableInfo[] {
    return this.#reflection.describeScope(scope);
  }

  /** Every overload that scripts can call without a path. */
  functions(options?: ReflectionOptions): FunctionInfo[] {
    return this.#reflection.functions(options);
  }

  /** The functions that a call of this name can reach. It loads only what compiling such a call would. */
  functionsNamed(name: string): FunctionInfo[] {
    return this.#reflection.functionsNamed(name);
  }

  /** Loads no lazy module but one that may have the name. */
  hasFunction(name: string): boolean {
    return this.#reflection.hasFunction(name);
  }

  /** Such as `area(w: f64, h: f64) -> f64`. A function of a static module has its path. */
  genFnSignatures(options?: ReflectionOptions): string[] {
    return this.#reflection.genFnSignatures(options);
  }

  /** JSON in Rhai's schema, with the functions of `ast` if it is given. */
  genFnMetadataJson({ ast, standard }: ReflectionOptions & { readonly ast?: Ast | undefined } = {}): string {
    return this.#reflection.genFnMetadataJson({ ast, standard });
  }

  /** `.d.rhai` text. As in Rhai, it has the standard library and no `module` headers unless told otherwise. */
  definitions({
    scope,
    standard = true,
    headers = false,
  }: ReflectionOptions & {
    readonly scope?: Scope | undefined;
    readonly headers?: boolean;
  } = {}): DefinitionFiles {
    return this.#reflection.definitions({
      scope,
      standard,
      headers,
    });
  }

  /** The same script without comments and spacing. */
  compactScript(script: string): string {
    return this.#reflection.compactScript(script);
  }

  /** Bad syntax does not throw: the tree has its errors, and whatever else could be made out. */
  parse(script: string): SyntaxTree {
    return this.#reflection.parse(script);
  }

  /** All errors and warnings at once, in order of position. Imports are read, but nothing is run. */
  check(script: string, options?: CompileOptions): CheckDiagnostic[] {
    return this.#reflection.check(script, options);
  }

  /** What `check` finds, with the tree, variables and types that an editor needs. */
  inspect(script: string, { scope, source }?: CompileOptions): Inspection;
  /** For a script that another host runs. */
  inspect(script: string, options: CompileOptions & { readonly host?: ForeignHost | undefined }): Inspection;
  inspect(script: string, options?: CompileOptions): Inspection {
    return this.#reflection.inspect(script, options);
  }

  /** @internal */
  editable(): Namespace {
    return this.realm.registry.own;
  }

  #limit(name: KeysOf<number>, limit: number): this {
    return this.#chain(this.#options.limit(name, limit));
  }

  #flag(name: KeysOf<boolean>, isOn: boolean): this {
    return this.#chain(this.#options.flag(name, isOn));
  }

  #chain(_done: unknown): this {
    return this;
  }
}

markAsOurs(Engine.prototype);
