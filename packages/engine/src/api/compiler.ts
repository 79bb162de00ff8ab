import { type Program, programOf } from "../analysis/program.ts";
import { analyze } from "../analysis/unit.ts";
import { type Scope, variablesOf } from "../bridge/scope.ts";
import { fromHostException, RhaiError } from "../diagnostics/error.ts";
import type { RunOptions } from "../functions/run-options.ts";
import { withinCompilerLimits } from "../link/unit-cache.ts";
import { Ast, scriptOf } from "../modules/ast.ts";
import { runToEnd, runToEndAsync } from "../runtime/driver.ts";
import { importedNamespace } from "../runtime/modules.ts";
import type { Namespace } from "../runtime/namespace.ts";
import type { Realm } from "../runtime/realm.ts";
import { active, Run } from "../runtime/run.ts";
import { modeOf } from "../runtime/run-limits.ts";
import type { OptimizationLevel } from "../runtime/settings.ts";
import { Site } from "../runtime/site.ts";
import { type Steps, Suspension } from "../runtime/suspension.ts";
import { type Goal, parseOrFail } from "../syntax/parse.ts";
import { share, type Value } from "../values/value.ts";
import { checkedLevel } from "./options.ts";

export interface CompileOptions {
  /** Its constants become the script's, and its functions'. Strict mode also knows its variables. */
  readonly scope?: Scope | undefined;
  /** What errors call the script. */
  readonly source?: string | undefined;
}

/** Reads scripts for the host. It gives the scripts themselves no access to files. */
export interface FileLoader {
  read(path: string): string;
  readAsync?(path: string): PromiseLike<string>;
}

const NO_CONSTANTS: ReadonlyMap<string, Value> = new Map();

function constantsOf(scope: Scope | undefined): ReadonlyMap<string, Value> {
  const cells = variablesOf(scope)?.cells;
  if (!cells) return NO_CONSTANTS;
  const constants = new Map<string, Value>();
  for (const { name, value, isConstant } of cells) {
    if (isConstant) constants.set(name, share(value));
    else constants.delete(name);
  }
  return constants;
}

function unreadable(path: string, cause: unknown): RhaiError {
  if (cause instanceof RhaiError) return cause;
  return new RhaiError("System", `cannot read the script ${path}: ${fromHostException(cause).message}`, {
    cause,
  });
}

/** How an engine turns text and files into `Ast`s. */
export class Compiler {
  #fileLoader: FileLoader | undefined = undefined;

  constructor(private readonly realm: Realm) {}

  compile(script: string | readonly string[], options: CompileOptions = {}): Ast {
    const text =
      Array.isArray(script) && script.every((part) => typeof part === "string") ? script.join("") : script;
    return this.#onBudget(() => this.#finish(this.parseProgram(text as string, "script", options)));
  }

  compileExpression(expression: string, options: CompileOptions = {}): Ast {
    return this.#onBudget(() => this.#finish(this.parseProgram(expression, "expression", options)));
  }

  compileSelfContained(script: string | readonly string[], options?: CompileOptions): Ast {
    const ast = this.compile(script, options);
    const modules = new Map<string, Namespace>();
    runToEnd(new Run(this.realm, false, undefined), () => new Suspension(this.#embed(ast, modules)), share);
    return new Ast({ ...ast.program, modules }, this.realm);
  }

  async compileSelfContainedAsync(
    script: string | readonly string[],
    options?: CompileOptions & Pick<RunOptions, "signal">,
  ): Promise<Ast> {
    const ast = this.compile(script, options);
    const modules = new Map<string, Namespace>();
    await runToEndAsync(
      new Run(this.realm, true, options),
      () => new Suspension(this.#embed(ast, modules)),
      share,
    );
    return new Ast({ ...ast.program, modules }, this.realm);
  }

  optimizeAst(ast: Ast, scope: Scope | undefined, level: OptimizationLevel): Ast {
    const { program } = scriptOf(ast);
    const constants = new Map([...program.constants, ...(level === "none" ? [] : constantsOf(scope))]);
    return this.#finish({
      ...program,
      constants,
      folded: new Map(program.folded),
      level: checkedLevel(level),
    });
  }

  get fileLoader(): FileLoader | undefined {
    return this.#fileLoader;
  }

  setFileLoader(loader: FileLoader | FileLoader["read"]): void {
    const full = typeof loader === "function" ? { read: loader } : loader;
    if (typeof full?.read !== "function") throw new TypeError("a file loader needs a `read` method");
    this.#fileLoader = full;
  }

  compileFile(path: string, options?: CompileOptions): Ast {
    const loader = this.#loader();
    let text: string;
    try {
      text = loader.read(path);
    } catch (error) {
      throw unreadable(path, error);
    }
    return this.compile(text, { ...options, source: options?.source ?? path });
  }

  async compileFileAsync(path: string, options?: CompileOptions): Promise<Ast> {
    const loader = this.#loader();
    let text: string;
    try {
      text = loader.readAsync ? await loader.readAsync(path) : loader.read(path);
    } catch (error) {
      throw unreadable(path, error);
    }
    return this.compile(text, { ...options, source: options?.source ?? path });
  }

  parseProgram(text: string, goal: Goal, { scope, source }: CompileOptions): Program {
    if (typeof text !== "string") throw new TypeError("a script must be a string");
    const constants = this.realm.settings.optimizationLevel === "none" ? NO_CONSTANTS : constantsOf(scope);
    const grammar = this.realm.grammar(scope && ((name) => scope.has(name)), active.run);
    return programOf(parseOrFail(text, grammar, goal, source), source, constants);
  }

  /** Outside any run, compiling is held to the engine's own time and memory. */
  #onBudget(compile: () => Ast): Ast {
    const { seconds, memoryBytes } = this.realm.limits;
    if (active.run || seconds + memoryBytes === 0) return compile();
    return runToEnd(new Run(this.realm, false, undefined), () => undefined, compile);
  }

  #loader(): FileLoader {
    if (!this.#fileLoader)
      throw new TypeError("this engine has no file loader; give it one with `setFileLoader`");
    return this.#fileLoader;
  }

  /** Code is generated when a script first runs, but the calls that full optimization makes are made now. */
  #finish(program: Program): Ast {
    const { realm } = this;
    if ((program.level ?? realm.settings.optimizationLevel) === "full") {
      const { statements } = program;
      const mode = modeOf(realm.limits, false, false);
      withinCompilerLimits(() => {
        analyze(
          program,
          realm,
          { kind: "script", statements, hasScope: false, isTopLevel: true, dropsResult: false },
          mode,
        );
        analyze(program, realm, { kind: "library" }, mode);
      });
    }
    return new Ast(program, realm);
  }

  *#embed(ast: Ast, modules: Map<string, Namespace>): Steps<Value> {
    const sites: Site[] = [];
    const environment = ast.script.on(this.realm, undefined);
    ast.walk((node) => {
      if (node.kind !== "import" || node.path.kind !== "literal" || node.path.type !== "string") return;
      sites.push(new Site(environment, { name: node.path.value, span: node.path.span, maySuspend: true }));
    });
    for (const site of sites) modules.set(site.name, yield* importedNamespace(site, 0, site.name));
    return undefined;
  }
}
