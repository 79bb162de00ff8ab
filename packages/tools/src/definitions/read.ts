/**
 * Reads `.d.rhai` files, as Rhai and `engine.definitions` write them. They are not scripts, and have a
 * small grammar of their own: `module`, `fn`, `op`, `let` and `const`, each with its doc-comments.
 */
import { type FunctionInfo, type ModuleInfo, RhaiError, type VariableInfo } from "@rhaikit/engine";
import { commentText, splitExample } from "../docs/comments.ts";
import { typeFrom } from "./type-names.ts";

/** What a host offers scripts, as a `.d.rhai` file declares it. */
export interface Definitions extends ModuleInfo {
  /** The binary operators that it declares, by their precedence. */
  readonly operators: ReadonlyMap<string, number>;
  /** @internal Where each name is declared. */
  readonly declarations?: readonly Declaration[];
}

export interface Declaration {
  /** With its modules: `audio::play`. */
  readonly name: string;
  readonly role: FunctionInfo["role"] | "variable" | "module";
  /** The type of a function's first parameter. */
  readonly receiver?: string | undefined;
  readonly source: string | undefined;
  /** The text of the file, and where the name starts in it. */
  readonly text: string;
  readonly offset: number;
}

interface Draft extends ModuleInfo {
  doc: string;
  readonly functions: ModuleInfo["functions"][number][];
  readonly variables: VariableInfo[];
  readonly modules: Draft[];
}

type Parameter = FunctionInfo["params"][number];

const TRIVIA = /\s+|\/\/[^\r\n]*|\/\*[\s\S]*?\*\//y;
const NAME = /[A-Za-z_]\w*/y;
const OPERATOR = /!?[A-Za-z_]\w*|[^\s\w(]+/y;
const STRING = /"(?:[^"\\\n]|\\.)*"/y;
const ACCESSOR = /(index\s+)?[gs]et(?=\s+\w)|index\s+[gs]et\b/y;
const TYPE_PART = /->|[\s\S]/y;
/** That of `+`. Grouping matters little to a check, and Rhai writes none. */
export const DEFAULT_PRECEDENCE = 150;
export const DEEPEST_MODULE = 64;

function draft(name: string | undefined): Draft {
  return { name, doc: "", functions: [], scriptFunctions: [], types: [], variables: [], modules: [] };
}

class Reader {
  readonly root = draft(undefined);
  readonly operators = new Map<string, number>();
  readonly declared: Declaration[] = [];
  /** What goes before the names of each module. */
  private readonly paths = new Map<Draft, string>();
  private offset = 0;
  /** The comments since the last declaration. */
  private comments: string[] = [];

  constructor(
    private readonly text: string,
    private readonly source: string | undefined,
  ) {}

  /** Declarations up to a `}` or the end. */
  declarations(start: Draft, depth: number): void {
    if (depth > DEEPEST_MODULE) this.fail(`modules nested at most ${DEEPEST_MODULE} deep`);
    let module = start;
    while (!this.isAtEnd() && !(depth > 0 && this.text[this.offset] === "}")) {
      const { comments } = this;
      this.comments = [];
      if (this.accept(";")) continue;
      const keyword =
        this.match(/(private\s+)?fn\b|op\b|let\b|const\b|module\b/y) ??
        this.fail("`fn`, `op`, `let`, `const` or `module`");
      const doc = commentText(comments.filter((comment) => /^\/(\/\/(?!\/)|\*\*)/.test(comment)));
      if (keyword === "module") module = this.module(module, depth) ?? module;
      else if (keyword === "let" || keyword === "const") this.variable(module, keyword === "const");
      else this.function(module, keyword, doc);
      module.doc ||= commentText(comments.filter((comment) => comment.startsWith("//!")));
    }
  }

  /** A block is read here. A header gives the module that the rest of the file is about. */
  private module(parent: Draft, depth: number): Draft | undefined {
    const path = this.match(/\w+(\s*::\s*\w+)*/y) ?? "static";
    const names = path === "static" ? [] : path.split(/\s*::\s*/);
    if (names.length > DEEPEST_MODULE) this.fail(`modules nested at most ${DEEPEST_MODULE} deep`);
    const start = this.offset;
    const isBlock = this.accept("{");
    let module = isBlock ? parent : this.root;
    for (const name of names) {
      if (!module.modules.some((child) => child.name === name)) module.modules.push(draft(name));
      const path = this.note(module, name, "module", start);
      module = module.modules.find((child) => child.name === name) as Draft;
      this.paths.set(module, `${path}::`);
    }
    if (!isBlock) {
      this.expect(";");
      return module;
    }
    this.declarations(module, depth + 1);
    this.expect("}");
    return undefined;
  }

  private variable(module: Draft, isConstant: boolean): void {
    const name = this.match(NAME) ?? this.fail("a variable's name");
    this.note(module, name, "variable", this.offset);
    module.variables.push({ name, isConstant, type: this.accept(":") ? this.type() : "any" });
    this.expect(";");
  }

  private function(module: Draft, keyword: string, comment: string): void {
    const isOperator = keyword === "op";
    const { receiver, ...head } = isOperator
      ? {
          name: this.match(OPERATOR) ?? this.fail("an operator"),
          role: "function" as const,
          receiver: undefined,
        }
      : this.head();
    const end = this.offset;
    this.expect("(");
    const params: Parameter[] = receiver === undefined ? [] : [{ name: "this", type: receiver }];
    let rest: Parameter | undefined;
    while (!this.accept(")")) {
      if (this.accept("...")) rest = this.parameter(isOperator);
      else params.push(this.parameter(isOperator));
      if (!this.accept(",") && this.text[this.offset] !== ")") this.fail("`,` or `)`");
    }
    // A function of a script has no types at all, and may return anything.
    const result = this.accept("->") ? this.type() : params.some(({ type }) => type !== "any") ? "()" : "any";
    const precedence = this.match(/with\s*\(\s*\d+[\d\s,]*\)/y)?.match(/\d+/)?.[0];
    this.expect(";");
    if (isOperator && params.length === 2)
      this.operators.set(head.name, Math.min(255, Number(precedence)) || DEFAULT_PRECEDENCE);
    if (keyword.startsWith("private")) return;
    this.note(module, head.name, head.role, end, params[0]?.type);
    module.functions.push({
      ...head,
      params,
      rest,
      returns: result === "any" ? undefined : result,
      ...splitExample(comment),
      mutates: false,
      isAsync: false,
      isGlobal: module === this.root || isOperator || head.role !== "function" || receiver !== undefined,
    });
  }

  /** Notes a name that has been read by the offset `end`, and gives it with its path. */
  private note(
    module: Draft,
    bare: string,
    role: Declaration["role"],
    end: number,
    receiver?: string,
  ): string {
    const { source, text } = this;
    const name = (this.paths.get(module) ?? "") + bare;
    const offset = role.startsWith("index") ? end : text.lastIndexOf(bare, end - bare.length);
    this.declared.push({ name, role, receiver, source, text, offset });
    return name;
  }

  private head(): Pick<FunctionInfo, "name" | "role"> & { receiver?: string } {
    const accessor = this.match(ACCESSOR);
    const isGetter = accessor?.endsWith("get");
    if (accessor?.startsWith("index"))
      return isGetter ? { name: "[]", role: "indexGetter" } : { name: "[]=", role: "indexSetter" };
    const first = this.match(NAME) ?? this.match(STRING) ?? this.fail("a function's name");
    if (accessor) return { name: first, role: isGetter ? "getter" : "setter" };
    if (!this.accept(".")) return { name: first, role: "function" };
    const name = this.match(NAME) ?? this.fail("a function's name");
    return { name, role: "function", receiver: typeFrom(first.replaceAll('"', "")) };
  }

  /** `name: type`, or else an operator's type or a function's name alone. */
  private parameter(isOperator: boolean): Parameter {
    const label = this.match(/[A-Za-z_]\w*(?=\s*:(?!:))/y);
    if (label === undefined && !isOperator)
      return { name: this.match(NAME) ?? this.fail("a parameter's name"), type: "any" };
    this.accept(":");
    return { name: label === "_" ? undefined : label, type: this.type() };
  }

  private type(): string {
    this.skipTrivia();
    const start = this.offset;
    for (let depth = 0; this.offset < this.text.length; this.offset = TYPE_PART.lastIndex) {
      TYPE_PART.lastIndex = this.offset;
      const part = TYPE_PART.exec(this.text)?.[0] as string;
      const isEnd = ",;)}\n".includes(part) || this.text.startsWith(" with", this.offset);
      if (depth === 0 && isEnd) break;
      depth += Number("<([".includes(part)) - Number(">)]".includes(part));
    }
    return this.offset > start ? typeFrom(this.text.slice(start, this.offset)) : this.fail("a type");
  }

  private skipTrivia(): void {
    for (TRIVIA.lastIndex = this.offset; TRIVIA.test(this.text); this.offset = TRIVIA.lastIndex) {
      if (this.text[this.offset] === "/") this.comments.push(this.text.slice(this.offset, TRIVIA.lastIndex));
    }
  }

  private isAtEnd(): boolean {
    this.skipTrivia();
    return this.offset === this.text.length;
  }

  private match(pattern: RegExp): string | undefined {
    this.skipTrivia();
    pattern.lastIndex = this.offset;
    const text = pattern.exec(this.text)?.[0];
    this.offset += text?.length ?? 0;
    return text;
  }

  private accept(symbol: string): boolean {
    this.skipTrivia();
    const isThere = this.text.startsWith(symbol, this.offset);
    if (isThere) this.offset += symbol.length;
    return isThere;
  }

  private expect(symbol: string): void {
    if (!this.accept(symbol)) this.fail(`\`${symbol}\``);
  }

  private fail(expected: string): never {
    const lines = this.text.slice(0, this.offset).split("\n");
    const position = { line: lines.length, column: [...lines[lines.length - 1]].length + 1 };
    const next = /^\w+|^./su.exec(this.text.slice(this.offset, this.offset + 40))?.[0];
    const found = next === undefined ? "the end of the file" : `\`${next}\``;
    throw new RhaiError("Parsing", `expected ${expected} in the definitions, found ${found}`, {
      position,
      source: this.source,
    });
  }
}

/** Throws a `RhaiError` with the place of the first thing that it cannot read. */
export function readDefinitions(
  text: string,
  { source }: { readonly source?: string | undefined } = {},
): Definitions {
  const reader = new Reader(text, source);
  reader.declarations(reader.root, 0);
  return { ...reader.root, operators: reader.operators, declarations: reader.declared };
}
