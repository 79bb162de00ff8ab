import {
  type Ast,
  type Engine,
  type FunctionHeader,
  type FunctionInfo,
  type ModuleInfo,
  type Scope,
  type Token,
  type VariableInfo,
  values,
} from "@rhaikit/engine";
import { Catalog, mayTake } from "../catalog.ts";
import { commentText } from "../docs/comments.ts";
import { KEYWORD_TOPICS } from "../docs/keywords.ts";
import { isIdentifier, scriptSignature, signatureOf } from "../docs/signatures.ts";
import { topLevelOf } from "../outline.ts";
import { type Cursor, cursorAt, isAfterDot, pathBefore } from "./cursor.ts";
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

/** The keys of the map literal that starts at a token. */
function literalKeys(tokens: readonly Token[], opening: number): string[] {
  const keys: string[] = [];
  for (let index = opening, depth = 0; index < tokens.length && (depth > 0 || index === opening); index++) {
    const { kind, text, value } = tokens[index];
    if (kind === "symbol") depth += Number(text.endsWith("{")) - Number(text === "}");
    if (depth === 1 && tokens[index + 1]?.text === ":") keys.push(kind === "string" ? value : text);
  }
  return keys;
}

/** The keys that the script has written for a variable, in its literal or after a dot. */
function writtenKeys(tokens: readonly Token[], name: string): string[] {
  return tokens.flatMap(({ text }, index) => {
    if (text !== name || isAfterDot(tokens, index)) return [];
    const [next, second, third] = tokens.slice(index + 1, index + 4);
    if (next?.text === "=" && second?.text === "#{") return literalKeys(tokens, index + 2);
    return next?.text === "." && second?.kind === "word" && third?.text !== "(" ? [second.text] : [];
  });
}

class Completer {
  /** The script up to the cursor. */
  private readonly before: ScriptView;

  constructor(
    private readonly whole: ScriptView,
    private readonly cursor: Cursor,
    private readonly earlier: readonly FunctionHeader[],
  ) {
    this.before = new ScriptView(whole.setting, cursor.closed);
  }

  items(): CompletionItem[] {
    const { tokens, isAtName } = this.cursor;
    if (!isAtName || NAMING_WORDS.has(tokens[tokens.length - 1]?.text)) return [];
    if (isAfterDot(tokens, tokens.length)) return this.members();
    const path = pathBefore(tokens, tokens.length);
    return path.length > 0 ? this.qualified(path) : this.plain();
  }

  private get headers(): FunctionHeader[] {
    return [
      ...this.whole.functions.map(headerOf),
      ...this.earlier,
      ...this.whole.setting.catalog.scriptFunctions,
    ];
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
      ...(name !== undefined && mayTake("map", type) ? writtenKeys(tokens, name) : []),
    ];
    const takesReceiver = ({ params }: FunctionInfo) => params.length > 0 && mayTake(params[0].type, type);
    const natives = [...catalog.functions.values()].flat().filter(takesReceiver);
    // The few that are about this very type matter more than the many that take anything.
    const isGeneral = ({ params }: FunctionInfo) => params[0].type === "any";
    return [
      ...keys.filter(isIdentifier).map((label): CompletionItem => ({ label, kind: "property" })),
      ...this.methods(type).map((header) => scriptItem(header, "method")),
      ...nativeItems(
        natives.filter((info) => !isGeneral(info)),
        "method",
      ),
      ...(mayTake("Fn", type) ? POINTER_METHODS.map((word) => keywordItem(word, "method")) : []),
      // `print` and `debug` are reserved after a dot.
      ...nativeItems(
        natives.filter((info) => isGeneral(info) && !["print", "debug"].includes(info.name)),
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
  const cursor = cursorAt(script, offset);
  const prefix = script.text.slice(cursor.start, offset);
  const items = new Map<string, CompletionItem>();
  for (const item of new Completer(script, cursor, earlier).items()) {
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
