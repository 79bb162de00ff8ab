import { leadingImports, type Program, programOf } from "../analysis/program.ts";
import { analyze, type Entry, type Unit } from "../analysis/unit.ts";
import { type CompiledUnit, generate } from "../codegen/generate.ts";
import { exhaustion, RhaiError } from "../diagnostics/error.ts";
import type { Realm } from "../runtime/realm.ts";
import { active } from "../runtime/run.ts";
import type { FunctionDefinition } from "../syntax/ast.ts";
import { parseOrFail } from "../syntax/parse.ts";

/** A script may make up new text for `eval` without end. */
const MOST_EVALUATIONS_KEPT = 256;

export interface ScriptVariant {
  readonly hasScope: boolean;
  readonly dropsResult: boolean;
}

/** Turns the JavaScript engine's refusal of a very large script into a Rhai error. */
export function withinCompilerLimits<T>(compile: () => T): T {
  try {
    return compile();
  } catch (error) {
    if (error instanceof EvalError) {
      const hint = "a page's Content Security Policy needs 'unsafe-eval'";
      throw new RhaiError("System", "scripts are compiled to JavaScript, which is not allowed here", {
        hint,
        cause: error,
      });
    }
    // With a deep call stack below it, the fault is the recursion and not the script's size.
    if (!exhaustion(error) || active.depth > 0) throw error;
    throw new RhaiError("Parsing", "the script is nested too deeply to compile");
  }
}

/** The code compiled from one program for one engine. It is thrown away when the engine changes. */
export class UnitCache {
  private version = -1;
  /** Plain code, and code that can be interrupted by a signal. */
  private variants: Map<unknown, CompiledUnit | undefined>[] = [];

  constructor(
    readonly program: Program,
    private readonly realm: Realm,
  ) {}

  /** The imports that open the script, or everything after them. */
  script(part: "imports" | "body", { hasScope, dropsResult }: ScriptVariant): CompiledUnit {
    const key = (part === "body" ? 4 : 0) + (hasScope ? 2 : 0) + Number(dropsResult);
    return this.cached(key, () => {
      const { statements } = this.program;
      const split = leadingImports(this.program);
      const own = part === "imports" ? statements.slice(0, split) : statements.slice(split);
      return generate(
        this.analyze({ kind: "script", statements: own, hasScope, isTopLevel: true, dropsResult }),
      );
    }) as CompiledUnit;
  }

  library(): CompiledUnit {
    return this.cached("library", () => generate(this.analyze({ kind: "library" }))) as CompiledUnit;
  }

  /** Undefined if the function has no use for its caller's variables, and its plain form will do. */
  scoped(definition: FunctionDefinition, keepsVariables: boolean): CompiledUnit | undefined {
    return this.cached(keepsVariables ? definition.body : definition, () => {
      const unit = this.analyze({ kind: "scoped", definition, keepsVariables });
      const [{ outers, isDynamic }] = unit.entries;
      return keepsVariables || isDynamic || outers.length > 0 ? generate(unit) : undefined;
    });
  }

  evaluation(text: string, isTopLevel: boolean): CompiledUnit {
    return this.cached(`${isTopLevel} ${text}`, () => {
      const { source, constants, functions } = this.program;
      // Strict mode cannot see the variables around an `eval`, and leaves them to the run.
      const own = programOf(
        parseOrFail(
          text,
          this.realm.grammar(() => true),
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
      return generate(this.analyze(entry, { ...own, functions, features }));
    }) as CompiledUnit;
  }

  private analyze(entry: Entry, program = this.program): Unit {
    return analyze(program, this.realm, entry, active.run.signal !== undefined);
  }

  private cached(key: unknown, compile: () => CompiledUnit | undefined): CompiledUnit | undefined {
    const variant = Number(active.run.signal !== undefined);
    if (this.version === this.realm.version) {
      const known = this.variants[variant]?.get(key);
      if (known || this.variants[variant]?.has(key)) return known;
    }
    const unit = withinCompilerLimits(compile);
    // Compiling can itself change the engine, by loading a lazy module.
    if (this.version !== this.realm.version) this.variants = [];
    this.version = this.realm.version;
    this.variants[variant] ??= new Map();
    if (this.variants[variant].size >= MOST_EVALUATIONS_KEPT + 2 * this.program.functions.size)
      this.variants[variant].clear();
    this.variants[variant].set(key, unit);
    return unit;
  }
}
