import {
  type Ast,
  type DeclaredParameter,
  type Engine,
  type FunctionHeader,
  type FunctionInfo,
  type ModuleInfo,
  type Scope,
  type Token,
  type VariableInfo,
  values,
} from "@rhaikit/engine";
import { Catalog, isClass, mayTake } from "../catalog.ts";
import { commentText } from "../docs/comments.ts";
import { KEYWORD_TOPICS } from "../docs/keywords.ts";
import { parameterLine } from "../docs/parameters.ts";
import { isIdentifier, scriptSignature, signatureOf } from "../docs/signatures.ts";
import { topLevelOf } from "../outline.ts";
import { type Cursor, cursorAt, isAfterDot, pathBefore } from "./cursor.ts";
import { keysBeingTyped } from "./map-keys.ts";
import { calleesOf } from "./open-call.ts";
import { headerOf, ScriptView } from "./script-view.ts";

export interface CompletionItem {
  readonly label: string;
  readonly kind: "variable" | "constant" | "function" | "method" | "property" | "module" | "keyword";
  /** A signature or a type. */
  readonly detail?: string | undefined;
  /** Markdown. */
  readonly doc?: string | undefined;
}

export interface Completions {
  /** The items replace the text from here to the cursor. */
  readonly start: number;
  /** The nearest first: variables, the script's functions, then the engine's. */
  readonly items: readonly CompletionItem[];
}

export interface CompletionOptions {
  readonly scope?: Scope | undefined;
  /** Earlier input, whose functions and imports the text can use. */
  readonly ast?: Ast | undefined;
  readonly source?: string | undefined;
}

const NAMING_WORDS = new Set(["let", "const", "fn", "as", "for"]);
const POINTER_METHODS = ["call", "curry"];

function variableItem({ name, type, isConstant }: VariableInfo): CompletionItem {
  return {
    label: name,
    kind: isConstant ? "constant" : "variable",
    detail: type === "any" ? undefined : type,
  };
}

function scriptItem(header: FunctionHeader, kind: "function" | "method"): CompletionItem {
  return {
    label: header.name,
    kind,
    detail: scriptSignature(header),
    doc: commentText(header.comments) || undefined,
  };
}

function nativeItems(overloads: readonly FunctionInfo[], kind: "function" | "method"): CompletionItem[] {
  return overloads
    .filter(
      ({ name, role }) =>
        isIdentifier(name) && (role === "function" || (role === "getter" && kind === "method")),
    )
    .sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name) || a.params.length - b.params.length)
    .map((info) => ({
      label: info.name,
      kind: info.role === "getter" ? "property" : kind,
      detail: signatureOf(info),
      doc: info.doc,
    }));
}

function keywordItem(label: string, kind: CompletionItem["kind"] = "keyword"): CompletionItem {
  return { label, kind, doc: KEYWORD_TOPICS.get(label)?.doc };
}

const moduleItem = (label: string): CompletionItem => ({ label, kind: "module" });

function moduleItems({ variables, scriptFunctions, functions, modules }: ModuleInfo): CompletionItem[] {
  return [
    ...variables.map(variableItem),
    ...scriptFunctions
      .filter(({ thisType }) => thisType === undefined)
      .map((header) => scriptItem(header, "function")),
    ...nativeItems(functions, "function"),
    ...modules.map(({ name }) => moduleItem(name as string)),
  ];
}

const keyItem = (label: string): CompletionItem => ({ label, kind: "property" });

function optionItem(option: DeclaredParameter): CompletionItem {
  return { label: option.name, kind: "property", detail: parameterLine(option), doc: option.doc };
}

class Completer {
  /** The script up to the cursor. */
  private readonly before: ScriptView;
  readonly cursor: Cursor;

  constructor(
    private readonly whole: ScriptView,
    private readonly offset: number,
    private readonly earlier: readonly FunctionHeader[],
  ) {
    this.cursor = cursorAt(whole, offset);
    this.before = new ScriptView(whole.setting, this.cursor.closed);
  }

  items(): CompletionItem[] {
    const { tokens, isAtName, isInQuotes, isAtKey, call } = this.cursor;
    if (isAtKey && (isAtName || isInQuotes)) {
      const options = this.parameters().flatMap(({ options = [] }) => options);
      return options.filter(({ name }) => !call?.taken.includes(name)).map(optionItem);
    }
    if (isInQuotes) return this.quoted();
    if (!isAtName || NAMING_WORDS.has(tokens[tokens.length - 1]?.text)) return [];
    if (isAfterDot(tokens, tokens.length)) return this.members();
    const path = pathBefore(tokens, tokens.length);
    return path.length > 0 ? this.qualified(path) : this.plain();
  }

  /** The declared parameters or options for which a value is being typed. */
  private parameters(): DeclaredParameter[] {
    const { call } = this.cursor;
    if (!call?.keys) return [];
    const { natives, position } = calleesOf(this.whole, this.cursor, call);
    return call.keys.reduce(
      (outer, key) => outer.flatMap(({ options = [] }) => options.filter(({ name }) => name === key)),
      natives.flatMap(({ declared }) => declared?.params[position] ?? []),
    );
  }

  private quoted(): CompletionItem[] {
    const [callee, opening] = this.cursor.tokens.slice(-2).map(({ text }) => text);
    if (opening === "[" || opening === "?[") return keysBeingTyped(this.before, this.whole).map(keyItem);
    if (callee === "Fn" && opening === "(")
      return this.headers.map((header) => scriptItem(header, "function"));
    const choices = /^[(,:]$/.test(opening) ? this.parameters().flatMap(({ choices = [] }) => choices) : [];
    return choices.map((label) => ({ label, kind: "constant" }));
  }

  /** Those of the prelude, and those that the host lets functions see. */
  private get topLevelVariables(): CompletionItem[] {
    const { prelude = [], functionsSeeTopLevel } = this.whole.setting.host ?? {};
    const { start } = this.cursor;
    const isInFunction = this.before.functions.some(({ span }) => span.end > start);
    const own = functionsSeeTopLevel && isInFunction ? this.whole.tree.statements : [];
    return [...own, ...prelude.flatMap(topLevelOf)].flatMap((node) =>
      node.kind === "let"
        ? variableItem({ name: node.name.text, type: "any", isConstant: node.isConstant })
        : [],
    );
  }

  private get headers(): FunctionHeader[] {
    return [...this.whole.functions.map(headerOf), ...this.earlier, ...this.whole.outerFunctions];
  }

  private get hostVariables(): VariableInfo[] {
    const { engine, scope } = this.whole.setting;
    return scope ? engine.describeScope(scope) : [];
  }

  private plain(): CompletionItem[] {
    const { catalog } = this.whole.setting;
    const { inspection } = this.before;
    return [
      ...[...inspection.variablesAt(this.cursor.start), ...this.hostVariables].map(variableItem),
      ...this.topLevelVariables,
      ...this.headers
        .filter(({ thisType }) => thisType === undefined)
        .map((header) => scriptItem(header, "function")),
      ...inspection.imports.flatMap(({ alias }) => (alias === undefined ? [] : moduleItem(alias))),
      ...[...KEYWORD_TOPICS.keys()].map((word) => keywordItem(word)),
      ...catalog.variables.map(variableItem),
      ...catalog.modules.map(({ name }) => moduleItem(name as string)),
      ...nativeItems([...catalog.functions.values()].flat(), "function"),
    ];
  }

  private qualified(path: readonly string[]): CompletionItem[] {
    const { start } = this.cursor;
    const module = this.before.moduleAt(path, start) ?? this.whole.moduleAt(path, start);
    if (module || path.join() !== "global") return module ? moduleItems(module) : [];
    return this.whole.tree.statements.flatMap((node) =>
      node.kind === "let" && node.isConstant ? { label: node.name.text, kind: "constant" } : [],
    );
  }

  private members(): CompletionItem[] {
    const { catalog, scope } = this.whole.setting;
    const { tokens, start } = this.cursor;
    const { inspection } = this.before;
    const receiver: Token | undefined = tokens[tokens.length - 2];
    const name =
      receiver?.kind === "word" && !isAfterDot(tokens, tokens.length - 2) ? receiver.text : undefined;
    const isLocal =
      name !== undefined && inspection.variablesAt(receiver.span.start).some((each) => each.name === name);
    const given = isLocal
      ? undefined
      : this.hostVariables.find((each) => each.name === name && each.type !== "()");
    const type = given?.type ?? inspection.argumentTypes(start)?.[0] ?? "any";
    const keys = [
      ...(given?.type === "map" ? values.entriesOf(scope?.getValue(given.name)).map(([key]) => key) : []),
      ...(mayTake("map", type) ? keysBeingTyped(this.before, this.whole) : []),
    ];
    const takesReceiver = ({ params }: FunctionInfo) => params.length > 0 && mayTake(params[0].type, type);
    const natives = [...catalog.functions.values()].flat().filter(takesReceiver);
    // The few that are about this very type matter more than the many that take anything.
    const isGeneral = ({ params }: FunctionInfo) => params[0].type === "any";
    const typed = this.whole.text.slice(start, this.offset);
    // For one of the host's types they are only noise, until what is typed fits none of its own members.
    const offersGeneral =
      !isClass(type) || !natives.some((info) => !isGeneral(info) && info.name.startsWith(typed));
    return [
      ...keys.filter(isIdentifier).map(keyItem),
      ...this.methods(type).map((header) => scriptItem(header, "method")),
      ...nativeItems(
        natives.filter((info) => !isGeneral(info)),
        "method",
      ),
      ...(mayTake("Fn", type) ? POINTER_METHODS.map((word) => keywordItem(word, "method")) : []),
      // `print` and `debug` are reserved after a dot.
      ...nativeItems(
        natives.filter((info) => offersGeneral && isGeneral(info) && !["print", "debug"].includes(info.name)),
        "method",
      ),
    ];
  }

  /** The script's functions that have a use for a receiver. */
  private methods(type: string): FunctionHeader[] {
    const usingThis = this.whole.functions.filter(({ body: { span } }) =>
      /\bthis\b/.test(span.file.text.slice(span.start, span.end)),
    );
    const typed = this.headers.filter(({ thisType }) => thisType !== undefined);
    return [...usingThis.map(headerOf), ...typed].filter(({ thisType = "any" }) => mayTake(thisType, type));
  }
}

export function completionsIn(
  script: ScriptView,
  offset: number,
  earlier: readonly FunctionHeader[] = [],
): Completions {
  const completer = new Completer(script, offset, earlier);
  const { cursor } = completer;
  const prefix = script.text.slice(cursor.start, offset);
  const items = new Map<string, CompletionItem>();
  for (const item of completer.items()) {
    if (item.label.startsWith(prefix) && !items.has(item.label)) items.set(item.label, item);
  }
  return { start: cursor.start, items: [...items.values()] };
}

/** The names that can be typed at `offset`, in UTF-16 units, and begin with the word before it. */
export function complete(
  engine: Engine,
  text: string,
  offset: number = text.length,
  { scope, ast, source }: CompletionOptions = {},
): Completions {
  if (!Number.isInteger(offset) || offset < 0 || offset > text.length)
    throw new RangeError("the offset is outside the text");
  const imports = (ast ? topLevelOf(ast) : []).filter(({ kind }) => kind === "import");
  const prelude = imports.map(({ span }) => `${span.file.text.slice(span.start, span.end)};\n`).join("");
  const script = new ScriptView({ engine, catalog: new Catalog(engine), scope, source }, prelude + text);
  const { start, items } = completionsIn(script, prelude.length + offset, ast?.iterFunctions());
  return { start: start - prelude.length, items };
}
