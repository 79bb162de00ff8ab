/** The statements that define something: variables, functions, imports and exports. */
import type { Export, FunctionDefinition, Import, Let, Name } from "./ast.ts";
import { Bindings } from "./bindings.ts";
import type { Comment } from "./lexer.ts";
import type { Parser } from "./parser.ts";

const TYPE_ALIASES: ReadonlyMap<string, string> = new Map([
  ["int", "i64"],
  ["float", "f64"],
]);
const DOC_COMMENT = /^(\/\/\/(?!\/)|\/\*\*(?![*/]))/;

/** What tells a script's functions apart. */
export function functionKey(name: string, arity: number, thisType?: string): string {
  return thisType === undefined ? `${name}/${arity}` : `${name}/${arity}/${thisType}`;
}

function checkDefinition(parser: Parser, { text, span }: Name, isConst: boolean): void {
  const { settings, mayDefine } = parser.grammar;
  const willShadow = parser.bindings.has(text);
  if (willShadow && !settings.allowShadowing) {
    parser.complain(span, `\`${text}\` is already defined, and shadowing is disabled in this engine`);
  }
  const nestingLevel = parser.context.blockDepth;
  if (mayDefine?.({ name: text, isConst, nestingLevel, willShadow, isRuntime: false }) === false) {
    parser.complain(span, `this engine does not allow \`${text}\` to be defined`);
  }
}

export function parseLet(parser: Parser, exportKeyword?: Name): Let {
  const keyword = parser.advance();
  const isConstant = keyword.text === "const";
  if (parser.at("[") || parser.at("(") || parser.at("{")) {
    throw parser.unexpected("a variable's name", "there is no destructuring; define one variable at a time");
  }
  const name = parser.variableName("a variable's name");
  if (parser.at(":")) throw parser.unexpected("`=`", "variables have no declared types");
  checkDefinition(parser, name, isConstant);
  const value = parser.accept("=") ? parser.expression() : undefined;
  parser.bindings.add(name.text, isConstant);
  const span = parser.spanFrom(exportKeyword ?? keyword);
  return { kind: "let", name, isConstant, isExported: exportKeyword !== undefined, value, span };
}

export function parseImport(parser: Parser): Import {
  const keyword = parser.advance();
  if (parser.at("{") || parser.at("*"))
    throw parser.unexpected("a module's path", 'a module is imported whole: `import "m" as m;`');
  const path = parser.expression();
  const alias = parser.accept("as") ? parser.name("a module's name") : undefined;
  if (alias) parser.importAliases.add(alias.text);
  return { kind: "import", path, alias, span: parser.spanFrom(keyword) };
}

export function parseExport(parser: Parser): Let | Export {
  const keyword = parser.advance();
  if (parser.context.blockDepth > 0)
    parser.complain(keyword.span, "`export` can only be used at the top level");
  if (parser.at("let") || parser.at("const")) return parseLet(parser, keyword);
  const name = parser.name("an exported name", "functions are exported unless they are `private`");
  const alias = parser.accept("as") ? parser.name("an exported name") : undefined;
  return { kind: "export", name, alias, span: parser.spanFrom(keyword) };
}

/** The doc-comments between the previous token and the next. */
function docComments(parser: Parser): string[] {
  const { comments } = parser.lexer;
  const after = parser.previous?.span.end ?? 0;
  const own: Comment[] = comments.slice(comments.findLastIndex((comment) => comment.span.start < after) + 1);
  const blocks: string[] = [];
  for (const { text } of own.filter((comment) => DOC_COMMENT.test(comment.text))) {
    const continues = text.startsWith("///") && blocks.at(-1)?.startsWith("///");
    if (continues) blocks[blocks.length - 1] += `\n${text}`;
    else blocks.push(text);
  }
  return blocks;
}

function parseFunctionName(parser: Parser): { name: Name; thisType: string | undefined } {
  const quoted = parser.peek().kind === "string" ? parser.advance().value : undefined;
  const first = quoted === undefined ? parser.name("a function's name") : undefined;
  if (first && !parser.at(".")) return { name: first, thisType: undefined };
  parser.expect(".", "after the type of `this`");
  const type = quoted ?? (first as Name).text;
  return { name: parser.name("a function's name"), thisType: TYPE_ALIASES.get(type) ?? type };
}

export function parseFunction(parser: Parser): FunctionDefinition {
  const { maxFunctions, maxFunctionExprDepth } = parser.grammar.settings;
  const first = parser.peek();
  const comments = docComments(parser);
  const access = parser.accept("private") ? "private" : "public";
  parser.expect("fn", "after `private`");
  if (parser.context.blockDepth > 0) {
    const hint = "move it out, or use a closure: `let f = |x| …;`";
    parser.complain(first.span, "a function can only be defined at the top level", hint);
  }
  const { name, thisType } = parseFunctionName(parser);
  parser.expect("(", "before the parameters");
  const context = { inFunction: true, inLoop: false, maxDepth: maxFunctionExprDepth };
  return parser.within(context, () => {
    parser.bindings = new Bindings();
    const params = parser.parameters(")");
    const key = functionKey(name.text, params.length, thisType);
    if (parser.functionKeys.has(key)) {
      parser.complain(name.span, `\`${name.text}\` is already defined with this number of parameters`);
    }
    parser.functionKeys.add(key);
    if (parser.functionKeys.size > maxFunctions) {
      parser.complain(name.span, `this script exceeds the limit of ${maxFunctions} functions`);
    }
    const body = parser.block("to start the function's body");
    return { kind: "function", name, params, access, thisType, comments, body, span: parser.spanFrom(first) };
  });
}
