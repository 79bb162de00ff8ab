import { type Ast, Engine, type EvalOptions, type Module, Package, Scope } from "@rhaikit/engine";
import { defineConditions } from "./conditions.ts";
import { defineEmitting } from "./emitting.ts";
import { defineHelpers } from "./helpers.ts";
import { openPage } from "./page.ts";
import { addSyntax } from "./syntax.ts";

export interface FormattingOptions {
  /** Sends `print` and `debug` to `console.error`. Otherwise they are silent. */
  readonly debug?: boolean;
}

class FormatPackage extends Package {
  init(module: Module): void {
    defineEmitting(module);
    defineConditions(module);
    defineHelpers(module);
  }
}

function scopeWith(name: string, data: unknown): Scope {
  return new Scope().pushConstant(name, data);
}

/**
 * An engine for templates, which emit text with `~`. A template is a script's text, or an `Ast` that
 * this class has compiled. Each run starts with an empty page and an indent of four spaces.
 */
export class FormattingEngine extends Engine {
  constructor({ debug = false }: FormattingOptions = {}) {
    super();
    this.registerGlobalModule(new FormatPackage().asSharedModule());
    this.disableSymbol("eval").setMaxExprDepths(128, 64);
    addSyntax(this);
    if (debug) this.onPrint((text) => console.error(text)).onDebug((text) => console.error(text));
  }

  /** All that a template emits, with `data` as the constant `name`. */
  format(name: string, data: unknown, template: string | Ast, options?: EvalOptions): string {
    return this.formatWithScope(scopeWith(name, data), template, options);
  }

  async formatAsync(
    name: string,
    data: unknown,
    template: string | Ast,
    options?: EvalOptions,
  ): Promise<string> {
    return this.formatWithScopeAsync(scopeWith(name, data), template, options);
  }

  formatWithScope(scope: Scope, template: string | Ast, options?: EvalOptions): string {
    const runOptions = { ...options };
    const page = openPage(runOptions);
    if (typeof template === "string") this.run(template, scope, runOptions);
    else this.runAst(template, scope, runOptions);
    return page.text;
  }

  async formatWithScopeAsync(scope: Scope, template: string | Ast, options?: EvalOptions): Promise<string> {
    const runOptions = { ...options };
    const page = openPage(runOptions);
    if (typeof template === "string") await this.runAsync(template, scope, runOptions);
    else await this.runAstAsync(template, scope, runOptions);
    return page.text;
  }

  /** Reads the template through the engine's file loader. */
  formatFromFile(name: string, data: unknown, path: string, options?: EvalOptions): string {
    const scope = scopeWith(name, data);
    return this.formatWithScope(scope, this.compileFile(path, { scope }), options);
  }

  async formatFromFileAsync(
    name: string,
    data: unknown,
    path: string,
    options?: EvalOptions,
  ): Promise<string> {
    const scope = scopeWith(name, data);
    return this.formatWithScopeAsync(scope, await this.compileFileAsync(path, { scope }), options);
  }
}
