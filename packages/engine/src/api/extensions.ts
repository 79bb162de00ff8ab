import { fixedParser, handlerOf, type SyntaxHandler } from "../extensions/custom-syntax.ts";
import { DebugAdapter, type DebuggerOptions } from "../extensions/debugger.ts";
import { addSymbols, checkUnused } from "../extensions/symbols.ts";
import { defineIn } from "../functions/host-definition.ts";
import { Importer } from "../modules/importer.ts";
import { type Module, namespaceOf } from "../modules/module.ts";
import type { ModuleResolver } from "../modules/resolvers.ts";
import { linkedTo } from "../modules/script-module.ts";
import { Namespace } from "../runtime/namespace.ts";
import type { Realm } from "../runtime/realm.ts";
import type { ModuleManifest } from "../runtime/registry.ts";
import type { CustomParse } from "../syntax/grammar.ts";
import { isIdentifier } from "../syntax/vocabulary.ts";

export interface SyntaxOptions {
  /** Whether the variables that it adds to `ctx.scope` stay after it. */
  readonly changesScope?: boolean;
}

/** What a tool adds to an engine for a while. */
export interface Overlay {
  readonly module?: Module | undefined;
  /** Further binary operators, by their precedence. */
  readonly operators?: ReadonlyMap<string, number> | undefined;
  /** Gets what `print` and `debug` write, in place of the engine's hooks. */
  readonly onOutput?: ((text: string) => void) | undefined;
}

/** What can be added to an engine besides functions: modules, syntax and a debugger. */
export class Extensions {
  constructor(private readonly realm: Realm) {}

  registerGlobalModule(module: Module): void {
    this.realm.registry.addGlobal(linkedTo(this.realm, namespaceOf(module)));
  }

  registerLazyModule(manifest: ModuleManifest, load: () => Module): void {
    this.realm.registry.addLazy(manifest, () => namespaceOf(load()));
  }

  registerStaticModule(path: string, module: Module): void {
    if (typeof path !== "string") throw new TypeError("a module's path must be a string");
    const names = path.split("::").map((name) => name.trim());
    if (!names.every(isIdentifier))
      throw new RangeError(`\`${path}\` is not a path of names joined by \`::\``);
    const own = this.realm.registry.own;
    let parent = own;
    for (const name of names.slice(0, -1)) {
      // A module on the way may be the host's, and is not ours to change.
      const copy = parent.children.get(name)?.copy() ?? new Namespace();
      parent.children.set(name, copy);
      parent = copy;
    }
    parent.children.set(names[names.length - 1], linkedTo(this.realm, namespaceOf(module)));
    own.changed();
  }

  get moduleResolver(): ModuleResolver | undefined {
    return (this.realm.resolver as Importer | undefined)?.resolver;
  }

  setModuleResolver(resolver: ModuleResolver | undefined): void {
    if (resolver && typeof (resolver.resolve ?? resolver.resolveAsync) !== "function")
      throw new TypeError("a module resolver needs a `resolve` method");
    this.realm.resolver = resolver && new Importer(resolver);
    this.realm.changed();
  }

  disableSymbol(symbol: string): void {
    if (typeof symbol !== "string") throw new TypeError("a symbol must be a string");
    this.realm.dialect.disabled.add(symbol);
    this.realm.changed();
  }

  registerCustomOperator(symbol: string, precedence: number): void {
    const { dialect } = this.realm;
    checkUnused(symbol, dialect);
    if (!Number.isInteger(precedence) || precedence < 1 || precedence > 255)
      throw new RangeError("a precedence is from 1 to 255");
    dialect.operators.set(symbol, precedence);
    addSymbols([symbol], dialect);
    this.realm.changed();
  }

  registerCustomSyntax(symbols: readonly string[], run: SyntaxHandler, options?: SyntaxOptions): void {
    if (!Array.isArray(symbols) || symbols.length === 0)
      throw new TypeError("a custom syntax needs a list of symbols");
    this.registerCustomParser(symbols[0], fixedParser([...symbols]), run, { ...options, lookAhead: false });
    addSymbols(symbols, this.realm.dialect);
  }

  registerCustomParser(
    first: string,
    parse: CustomParse,
    run: SyntaxHandler,
    options: SyntaxOptions & { readonly lookAhead?: boolean } = {},
  ): void {
    const { changesScope = false, lookAhead = true } = options;
    const { dialect, customHandlers } = this.realm;
    checkUnused(first, dialect);
    if (typeof parse !== "function") throw new TypeError("a custom parser must be a function");
    customHandlers.set(first, handlerOf(first, run, changesScope));
    dialect.syntaxes.set(first, { parse, lookAhead, changesScope });
    addSymbols([first], dialect);
    this.realm.changed();
  }

  registerDebugger(options: DebuggerOptions): void {
    if (typeof options?.onEvent !== "function") throw new TypeError("a debugger needs an `onEvent` function");
    const adapter = new DebugAdapter(options);
    this.realm.hooks.debugger = adapter;
    defineIn(this.realm.registry.own, "back_trace", {
      returns: "arrayValue",
      doc: "Gives the calls that are under way, innermost first.",
      example: 'fn f() { back_trace() } f()[0].fn_name // => "f"',
      run: () => adapter.backTrace(),
    });
  }

  overlay({ module, operators: added = new Map(), onOutput }: Overlay): () => void {
    const { realm } = this;
    const { hooks, dialect, registry } = realm;
    const { print, debug } = hooks;
    const fresh = [...added].filter(([symbol]) => !dialect.operators.has(symbol));
    for (const [symbol, precedence] of fresh) this.registerCustomOperator(symbol, precedence);
    if (module) this.registerGlobalModule(module);
    if (onOutput) hooks.print = hooks.debug = (text: string) => onOutput(text);
    realm.changed();
    return () => {
      for (const [symbol] of fresh) dialect.operators.delete(symbol);
      if (module) registry.removeGlobal(module.namespace);
      if (onOutput) Object.assign(hooks, { print, debug });
      realm.changed();
    };
  }
}
