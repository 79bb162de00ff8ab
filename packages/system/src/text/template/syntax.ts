// Templates are parsed by nunjucks, whose syntax is Tera's but for a few tags. They are not
// compiled by it: its code has JavaScript's semantics and can reach all of JavaScript.
import { applyPrecedence } from "./precedence.ts";

/** Counted from 0. */
interface Place {
  lineno: number;
  colno: number;
}

type Shape<Name extends string, Fields = unknown> = Place & { typename: Name } & Fields;
export type List = Shape<"Root" | "NodeList" | "Output" | "Group" | "Array", { children: Node[] }>;
export type Name = Shape<"Symbol", { value: string }>;
export type Call = Shape<"FunCall" | "Filter", { name: Node; args: List }>;
export type Loop = Shape<"For", { arr: Node; name: Name | List; body: Node; else_: Node | null }>;
export type Operator = "Add" | "Sub" | "Mul" | "Div" | "FloorDiv" | "Mod" | "Pow";

export type Binary = Shape<Operator | "And" | "Or" | "In" | "Is" | "Concat", { left: Node; right: Node }>;

export type Node =
  | List
  | Name
  | Call
  | Loop
  | Shape<"Literal" | "TemplateData", { value: unknown }>
  | Shape<"Dict" | "KeywordArgs", { children: { key: { value: string }; value: Node }[] }>
  | Shape<"LookupVal", { target: Node; val: Node }>
  | Shape<"If" | "InlineIf", { cond: Node; body: Node; else_: Node | null }>
  | Shape<"Set" | "SetGlobal", { targets: Name[]; value: Node | null; body?: Node }>
  | Shape<"Capture" | "Block", { body: Node }>
  | Shape<"Break" | "Continue">
  | Shape<"Not" | "Neg" | "Pos", { target: Node }>
  | Binary
  | Shape<"Compare", { expr: Node; ops: { type: string; expr: Node }[] }>;

interface Parser {
  nextToken(): Place & { value: string };
  peekToken(): Place & { value: string };
  parseSet(): Node;
  advanceAfterBlockEnd(tag: string): void;
  fail(message: string): never;
}

interface Extension {
  tags: string[];
  parse(parser: Parser): Node;
}

const templateParser = (): TemplateParser => require("nunjucks/src/parser.js");

interface TemplateParser {
  parse(source: string, extensions: Extension[], options: object): List;
}

const LOOP_CONTROL: Extension = {
  tags: ["break", "continue"],
  parse(parser) {
    const { value, lineno, colno } = parser.nextToken();
    parser.advanceAfterBlockEnd(value);
    return { typename: value === "break" ? "Break" : "Continue", lineno, colno };
  },
};

const SET_GLOBAL: Extension = {
  tags: ["set_global"],
  parse(parser) {
    parser.peekToken().value = "set";
    return { ...parser.parseSet(), typename: "SetGlobal" } as Node;
  },
};

/** Tera's `row.0`, `True` and strings in back-ticks, as the parser knows them. */
function respelled(token: string): string {
  if (/^["']/.test(token)) return token;
  if (token.startsWith("`")) return `"${token.slice(1, -1).replace(/["\\]/g, "\\$&")}"`;
  return /^(True|False)$/.test(token) ? token.toLowerCase() : token.replace(/\.(\d+)\b/g, "[$1]");
}

function inParserSyntax(source: string): string {
  const inTag = /`[^`]*`|"(?:[^"\\]|\\.)*"|'[^']*'|(?<![\w.])[a-z_][\w.]*|\][\w.]+/gi;
  let isRaw = false;
  return source.replace(/\{\{[^{}]*\}\}|\{%[^{}]*%\}/g, (tag) => {
    if (/^\{%-?\s*(end)?raw\s*-?%\}$/.test(tag)) isRaw = !tag.includes("end");
    return isRaw ? tag : tag.replace(/(?<=^\{%-?\s*endmacro)\s+\w+/, "").replace(inTag, respelled);
  });
}

export class TemplateError extends Error {
  constructor(cause: string, name: string, line: number | undefined) {
    super(`cannot render ${name}: ${line === undefined ? "" : `line ${line}: `}${cause}`);
  }
}

export function parseTemplate(source: string, name: string): List {
  try {
    const root = templateParser().parse(inParserSyntax(source), [LOOP_CONTROL, SET_GLOBAL], {});
    applyPrecedence(root);
    return root;
  } catch (error) {
    if (error instanceof RangeError) throw new TemplateError("it is nested too deeply", name, undefined);
    // The parser trips over its own missing token when a tag is left open.
    if (error instanceof TypeError) throw new TemplateError("it ends inside a tag", name, undefined);
    const { message, lineno } = error as Error & { lineno?: number };
    throw new TemplateError(message.replace(/^parse\w+: /, ""), name, lineno || undefined);
  }
}
