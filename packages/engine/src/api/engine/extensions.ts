import { Namespace } from "../../runtime/namespace.ts";
import type { ModuleManifest } from "../../runtime/registry.ts";
import type { CustomParse } from "../../syntax/grammar.ts";
import { isIdentifier } from "../../syntax/vocabulary.ts";
import { fixedParser, handlerOf, type SyntaxHandler } from "../extensions/custom-syntax.ts";
import { DebugAdapter, type DebuggerOptions } from "../extensions/debugger.ts";
import { addSymbols, checkUnused } from "../extensions/symbols.ts";
import { Importer } from "../modules/importer.ts";
import { type Module, namespaceOf } from "../modules/module.ts";
import type { ModuleResolver } from "../modules/resolvers.ts";
import { linkedTo } from "../modules/script-module.ts";
import { EngineHooks } from "./hooks.ts";

export interface SyntaxOptions {
  /** Whether the variables that it adds to `ctx.scope` stay after it. */
  readonly changesScope?: boolean;
}

/** What can be added to an engine besides functions: modules, syntax and a debugger. */
export abstract class EngineExtensions extends EngineHooks {
  /** Its contents need no prefix. The latest module wins. */
  registerGlobalModule(module: Module): this {
    this.realm.registry.addGlobal(linkedTo(this.realm, namespaceOf(module)));
    return this;
  }

  /** A global module that is loaded only once a script can use it. `manifestOf` makes the manifest. */
  registerLazyModule(manifest: ModuleManifest, load: () => Module): this {
    this.realm.registry.addLazy(manifest, () => namespaceOf(load()));
    return this;
  }

  /** Scripts reach it by a path such as `a::b`, with no `import`. */
  registerStaticModule(path: string, module: Module): this {
    if (typeof path !== "string") throw new TypeError("a module's path must be a string");
    const names = path.split("::").map((name) => name.trim());
    if (!names.every(isIdentifier))
      throw new RangeError(`\`${path}\` is not a path of names joined by \`::\``);
    const own = this.editable();
    let parent = own;
    for (const name of names.slice(0, -1)) {
      // A module on the way may be the host's, and is not ours to change.
      const copy = parent.children.get(name)?.copy() ?? new Namespace();
      parent.children.set(name, copy);
      parent = copy;
    }
    parent.children.set(names[names.length - 1], linkedTo(this.realm, namespaceOf(module)));
    own.changed();
    return this;
  }

  get moduleResolver(): ModuleResolver | undefined {
    return (this.realm.resolver as Importer | undefined)?.resolver;
  }

  setModuleResolver(resolver: ModuleResolver | undefined): this {
    if (resolver && typeof (resolver.resolve ?? resolver.resolveAsync) !== "function")
      throw new TypeError("a module resolver needs a `resolve` method");
    this.realm.resolver = resolver && new Importer(resolver);
    this.realm.changed();
    return this;
  }

  /** Makes a keyword or an operator a syntax error, and free for a custom meaning. */
  disableSymbol(symbol: string): this {
    if (typeof symbol !== "string") throw new TypeError("a symbol must be a string");
    this.realm.dialect.disabled.add(symbol);
    this.realm.changed();
    return this;
  }

  /** A binary operator that calls the function of the same name. For scale, `||` is 30 and `+` is 150. */
  registerCustomOperator(symbol: string, precedence: number): this {
    const { dialect } = this.realm;
    checkUnused(symbol, dialect);
    if (!Number.isInteger(precedence) || precedence < 1 || precedence > 255)
      throw new RangeError("a precedence is from 1 to 255");
    dialect.operators.set(symbol, precedence);
    addSymbols([symbol], dialect);
    this.realm.changed();
    return this;
  }

  /** An expression made of fixed symbols, and of markers such as `$expr$`, which become its inputs. */
  registerCustomSyntax(symbols: readonly string[], run: SyntaxHandler, options?: SyntaxOptions): this {
    if (!Array.isArray(symbols) || symbols.length === 0)
      throw new TypeError("a custom syntax needs a list of symbols");
    this.registerCustomParser(symbols[0], fixedParser([...symbols]), run, { ...options, lookAhead: false });
    addSymbols(symbols, this.realm.dialect);
    return this;
  }

  /** A syntax of no fixed length: `parse` gives each next symbol or marker, and `undefined` at the end. */
  registerCustomParser(
    first: string,
    parse: CustomParse,
    run: SyntaxHandler,
    options: SyntaxOptions & { readonly lookAhead?: boolean } = {},
  ): this {
    const { changesScope = false, lookAhead = true } = options;
    const { dialect, customHandlers } = this.realm;
    checkUnused(first, dialect);
    if (typeof parse !== "function") throw new TypeError("a custom parser must be a function");
    customHandlers.set(first, handlerOf(first, run, changesScope));
    dialect.syntaxes.set(first, { parse, lookAhead, changesScope });
    addSymbols([first], dialect);
    this.realm.changed();
    return this;
  }

  /** Scripts then run unoptimized, stop where the debugger says, and have `back_trace()`. */
  registerDebugger(options: DebuggerOptions): this {
    if (typeof options?.onEvent !== "function") throw new TypeError("a debugger needs an `onEvent` function");
    const adapter = new DebugAdapter(options);
    this.realm.hooks.debugger = adapter;
    return this.registerFn("back_trace", [], () => adapter.backTrace(), {
      returns: "arrayValue",
      doc: "Gives the calls that are under way, innermost first.",
      example: 'fn f() { back_trace() } f()[0].fn_name // => "f"',
    });
  }
}
