import { leadingImports, type Program, programOf } from "../analysis/program.ts";
import { analyze, type Entry, type Unit } from "../analysis/unit.ts";
import type { RunnableUnit } from "../codegen/generate.ts";
import { exhaustion, RhaiError } from "../diagnostics/error.ts";
import { runnable } from "../interpreter/interpreter.ts";
import type { Realm } from "../runtime/realm.ts";
import { active } from "../runtime/run.ts";
import type { RunMode } from "../runtime/run-limits.ts";
import type { FunctionDefinition } from "../syntax/ast.ts";
import { parseOrFail } from "../syntax/parse.ts";

/** A script may make up new text for `eval` without end. */
const MOST_EVALUATIONS_KEPT = 256;
const MOST_MODES_KEPT = 16;

export interface ScriptVariant {
  readonly hasScope: boolean;
  readonly dropsResult: boolean;
}

/** Turns the JavaScript engine's refusal of a very large script into a Rhai error. */
export function withinCompilerLimits<T>(compile: () => T): T {
  try {
    return compile();
  } catch (error) {
    // With a deep call stack below it, the fault is the recursion and not the script's size.
    if (!exhaustion(error) || active.depth > 0) throw error;
    throw new RhaiError("Parsing", "the script is nested too deeply to compile");
  }
}

/** The code compiled from one program for one engine. It is thrown away when the engine changes. */
export class UnitCache {
  private version = -1;
  private readonly variants = new Map<RunMode, Map<unknown, RunnableUnit | undefined>>();

  constructor(
    readonly program: Program,
    private readonly realm: Realm,
  ) {}

  /** The imports that open the script, or everything after them. */
  script(part: "imports" | "body", { hasScope, dropsResult }: ScriptVariant): RunnableUnit {
    const key = (part === "body" ? 4 : 0) + (hasScope ? 2 : 0) + Number(dropsResult);
    return this.cached(key, () => {
      const { statements } = this.program;
      const split = leadingImports(this.program);
      const own = part === "imports" ? statements.slice(0, split) : statements.slice(split);
      return runnable(
        this.analyze({ kind: "script", statements: own, hasScope, isTopLevel: true, dropsResult }),
      );
    }) as RunnableUnit;
  }

  library(): RunnableUnit {
    return this.cached("library", () => runnable(this.analyze({ kind: "library" }))) as RunnableUnit;
  }

  /** Undefined if the function has no use for its caller's variables, and its plain form will do. */
  scoped(definition: FunctionDefinition, keepsVariables: boolean): RunnableUnit | undefined {
    return this.cached(keepsVariables ? definition.body : definition, () => {
      const unit = this.analyze({ kind: "scoped", definition, keepsVariables });
      const [{ outers, isDynamic }] = unit.entries;
      return keepsVariables || isDynamic || outers.length > 0 ? runnable(unit) : undefined;
    });
  }

  evaluation(text: string, isTopLevel: boolean): RunnableUnit {
    return this.cached(`${isTopLevel} ${text}`, () => {
      const { source, constants, functions } = this.program;
      // Strict mode cannot see the variables around an `eval`, and leaves them to the run.
      const own = programOf(
        parseOrFail(
          text,
          this.realm.grammar(() => true, active.run),
          "eval",
          source,
        ),
        source,
        constants,
      );
      const features = { ...own.features, hasEval: true };
      const entry: Entry = {
        kind: "script",
        statements: own.statements,
        hasScope: true,
        isTopLevel,
        dropsResult: false,
      };
      return runnable(this.analyze(entry, { ...own, functions, features }));
    }) as RunnableUnit;
  }

  private analyze(entry: Entry, program = this.program): Unit {
    return analyze(program, this.realm, entry, active.run.mode);
  }

  private cached(key: unknown, compile: () => RunnableUnit | undefined): RunnableUnit | undefined {
    const { mode } = active.run;
    const known = this.version === this.realm.version ? this.variants.get(mode) : undefined;
    const found = known?.get(key);
    if (found || known?.has(key)) return found;
    const unit = withinCompilerLimits(compile);
    // Compiling can itself change the engine, by loading a lazy module.
    if (this.version !== this.realm.version || this.variants.size > MOST_MODES_KEPT) this.variants.clear();
    this.version = this.realm.version;
    const units = this.variants.get(mode) ?? new Map();
    if (units.size >= MOST_EVALUATIONS_KEPT + 2 * this.program.functions.size) units.clear();
    this.variants.set(mode, units.set(key, unit));
    return unit;
  }
}
