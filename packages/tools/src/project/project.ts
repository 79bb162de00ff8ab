import { statSync } from "node:fs";
import { dirname, join } from "node:path";
import {
  type Ast,
  type CheckDiagnostic,
  Engine,
  type ForeignHost,
  type Inspection,
  type ModuleResolver,
  type Scope,
  type Syntax,
  type SyntaxTree,
} from "@rhaikit/engine";
import { FileModuleResolver } from "@rhaikit/host";
import { byPosition, problemsIn } from "../check.ts";
import { type Declared, declareDefinitions } from "../definitions/declare.ts";
import { readMetadata } from "../definitions/metadata.ts";
import { type Definitions, readDefinitions } from "../definitions/read.ts";
import { type FormatOptions, formatScript } from "../format/format-script.ts";
import { ASSERTIONS } from "../testing/assertions.ts";
import { runTestsAsync, type TestOptions, type TestResult } from "../testing/run-tests.ts";
import {
  filesIn,
  filesUnder,
  isDefinitionFile,
  PROJECT_FILE,
  projectFileFor,
  readText,
  realPathOf,
} from "./files.ts";
import { forRust } from "./rust-dialect.ts";
import { readSettings, type Settings } from "./settings.ts";

export interface ProjectOptions {
  /** The engine that runs the scripts, unless the project's target is Rhai: a `new Engine()` unless given. */
  readonly engine?: Engine | undefined;
  /** Variables that the host will give them. */
  readonly scope?: Scope | undefined;
  /** Besides those that the project has. */
  readonly definitions?: readonly Definitions[] | undefined;
}

function definitionFilesOf(folder: string, listed: readonly string[]): string[] {
  const beside = [...filesIn(folder), ...filesUnder([join(folder, ".rhai")])].filter(isDefinitionFile);
  const named = listed.flatMap((path) =>
    statSync(path).isDirectory()
      ? filesUnder([path]).filter((file) => isDefinitionFile(file) || file.endsWith(".json"))
      : path,
  );
  return [...new Set([...named, ...beside])];
}

function definitionsIn(source: string): Definitions {
  return (source.endsWith(".json") ? readMetadata : readDefinitions)(readText(source), { source });
}

/** Resolves every import as if the importer lay in `root`. */
function rootedAt(root: string, resolver: ModuleResolver): ModuleResolver {
  return {
    resolve: (engine, path) => resolver.resolve(engine, path, join(root, PROJECT_FILE)),
    clearCache: (path) => resolver.clearCache?.(path),
  };
}

const changedAt = (file: string) => statSync(file, { throwIfNoEntry: false })?.mtimeMs;

/** Whether a problem lies in one of the top-level statements that fit. */
function liesIn(
  { statements }: SyntaxTree,
  { line }: CheckDiagnostic,
  fits: (node: Syntax.Node) => boolean,
): boolean {
  const covers = ({ span: { file, start, end } }: Syntax.Node) =>
    file.positionAt(start).line <= line && line <= file.positionAt(end).line;
  return statements.some((node) => fits(node) && covers(node));
}

/**
 * Checks, formats and tests scripts as a `rhaikit.toml` says. Until it is closed, its definitions and its way of
 * finding imports stay on the engine. A fault in one of its files is thrown as a `RhaiError`.
 */
export class Project {
  readonly engine: Engine;
  /** @internal */
  readonly settings: Settings;
  /** @internal */
  readonly definitions: readonly Definitions[];
  readonly #scope: Scope | undefined;
  readonly #givenResolver: ModuleResolver | undefined;
  /** When each file that it has read was changed. */
  readonly #inputs: ReadonlyMap<string, number | undefined>;
  #declared: Declared | undefined = undefined;
  #prelude: Ast[] | undefined = undefined;

  /** The nearest project file, in a folder or above it. */
  static find(folder: string): string | undefined {
    return projectFileFor(folder);
  }

  /** Without a file, every setting has its default. */
  constructor(
    readonly file: string | undefined,
    { engine = new Engine(), scope, definitions = [] }: ProjectOptions = {},
  ) {
    this.settings = readSettings(file);
    const { target, importRoot, prelude, definitions: listed } = this.settings;
    const files = file === undefined ? [] : definitionFilesOf(dirname(file), listed);
    const inputs = [...(file === undefined ? [] : [file]), ...files, ...prelude];
    this.#inputs = new Map(inputs.map((input) => [input, changedAt(input)]));
    this.definitions = [...definitions, ...files.map(definitionsIn)];
    this.#scope = scope;
    this.engine = target === "rhai" ? new Engine() : engine;
    this.#givenResolver = this.engine.moduleResolver;
    if (file === undefined) return;
    const resolver = engine.moduleResolver ?? new FileModuleResolver();
    this.engine.setModuleResolver(importRoot === undefined ? resolver : rootedAt(importRoot, resolver));
  }

  /** Every error and warning in a script, at the project's levels. */
  check(text: string, source?: string): CheckDiagnostic[] {
    return this.problemsIn(this.engine.inspect(text, this.surroundingsOf(source)), source);
  }

  /** The project's `[format]` goes before the options. */
  format(text: string, options: Omit<FormatOptions, "engine"> = {}): string {
    const { indent = options.indent, width = options.width } = this.settings;
    this.#declare();
    return formatScript(text, { ...options, engine: this.engine, indent, width });
  }

  /** Runs the tests of a script, after the prelude. Functions that are only declared cannot be called. */
  async test(
    text: string,
    { source, ...options }: TestOptions & { readonly source?: string } = {},
  ): Promise<TestResult[]> {
    const { engine, settings } = this;
    this.#forgetDeclared();
    const operators = this.definitions.map((each) => ({
      ...each,
      functions: [],
      variables: [],
      modules: [],
    }));
    const { undo } = declareDefinitions(engine, operators);
    try {
      const ast = engine.compile(text, { scope: this.#scope, source });
      return await runTestsAsync(engine, ast, {
        scope: this.#scope,
        prelude: this.#preludeOf(source),
        functionsSeeTopLevel: settings.functionsSeeTopLevel,
        ...options,
      });
    } finally {
      undo();
    }
  }

  /** Leaves the engine as it was given. */
  close(): void {
    this.#forgetDeclared();
    if (this.engine.moduleResolver !== this.#givenResolver)
      this.engine.setModuleResolver(this.#givenResolver);
  }

  /** @internal */
  get isStale(): boolean {
    return [...this.#inputs].some(([file, time]) => changedAt(file) !== time);
  }

  /** @internal What `inspect` needs to know for a script. It puts the definitions on the engine. */
  surroundingsOf(source: string | undefined): {
    scope: Scope | undefined;
    source: string | undefined;
    host: ForeignHost;
  } {
    const { target, functionsSeeTopLevel, levels } = this.settings;
    const { scope, variables } = this.#declare();
    const host = {
      variables,
      prelude: this.#preludeOf(source),
      functionsSeeTopLevel,
      callsFunctions: target === "rhai" || functionsSeeTopLevel,
      ignored: new Set([...levels].flatMap(([code, level]) => (level === "off" ? code : []))),
    };
    return { scope, source, host };
  }

  /** @internal */
  problemsIn(inspection: Inspection, source: string | undefined): CheckDiagnostic[] {
    const { target, levels } = this.settings;
    const found = problemsIn(inspection, this.engine, source).filter(
      (problem) => !this.#isExpected(problem, inspection, source),
    );
    return (target === "rhai" ? forRust(found, inspection, this.engine) : found)
      .flatMap((problem) => {
        const severity = levels.get(problem.trap ?? problem.code) ?? problem.severity;
        return severity === "off" ? [] : { ...problem, severity, source };
      })
      .sort(byPosition);
  }

  /** Other scripts read the prelude's variables, and the test runner brings the assertions. */
  #isExpected(problem: CheckDiagnostic, tree: SyntaxTree, source: string | undefined): boolean {
    if (problem.code === "unused-variable")
      return this.#isPrelude(source) && liesIn(tree, problem, ({ kind }) => kind === "let");
    const isAssertion = ASSERTIONS.some((name) => problem.message === `there is no function \`${name}\``);
    return (
      isAssertion &&
      liesIn(tree, problem, (node) => node.kind === "function" && node.name.text.startsWith("test_"))
    );
  }

  #isPrelude(source: string | undefined): boolean {
    return (
      source !== undefined && this.settings.prelude.some((path) => realPathOf(path) === realPathOf(source))
    );
  }

  /** A script of the prelude has only the others. */
  #preludeOf(source: string | undefined): Ast[] {
    this.#prelude ??= this.settings.prelude.map((path) =>
      this.engine.compile(readText(path), { scope: this.#scope, source: realPathOf(path) }),
    );
    return this.#prelude.filter((ast) => source === undefined || ast.source !== realPathOf(source));
  }

  #declare(): Declared {
    this.#declared ??= declareDefinitions(this.engine, this.definitions, this.#scope);
    return this.#declared;
  }

  #forgetDeclared(): void {
    this.#declared?.undo();
    this.#declared = undefined;
  }
}
