/** What the name at a place stands for: the text to show for it, and where it is defined. */
import { Ast, type Span, type Syntax, type Token } from "@rhaikit/engine";
import { topicsNamed } from "../docs/help.ts";
import { KEYWORD_TOPICS } from "../docs/keywords.ts";
import type { Topic } from "../docs/markdown.ts";
import { functionTopics, moduleText, scriptTopic, topicsIn, variableLabel } from "../docs/topics.ts";
import { exportedName, topLevelOf } from "../outline.ts";
import { isAfterDot, pathBefore } from "./cursor.ts";
import { headerOf, narrowed, type ScriptView } from "./script-view.ts";

export interface Definition {
  /** Undefined for the start of the file. */
  readonly span: (Pick<Span, "start" | "end"> & { readonly file: { readonly text: string } }) | undefined;
  /** Undefined for the script itself. */
  readonly source: string | undefined;
}

interface Found {
  readonly topics: readonly Topic[];
  readonly definitions?: readonly Definition[];
}

export interface Meaning extends Required<Found> {
  readonly span: Span;
}

const NOTHING: Found = { topics: [] };

function wholeFile(ast: Ast | undefined): Definition[] {
  return ast?.source === undefined ? [] : [{ span: undefined, source: ast.source }];
}

function variable(script: ScriptView, { span }: Token): Found | undefined {
  const isHere = ({ start }: Span) => start === span.start;
  const found = script.inspection.variables().find((each) => isHere(each.span) || each.uses.some(isHere));
  return (
    found && {
      topics: [{ signatures: [variableLabel(found)], doc: "" }],
      definitions: [{ span: found.span, source: undefined }],
    }
  );
}

function moduleName(script: ScriptView, path: readonly string[], offset: number): Found {
  const module = script.moduleAt(path, offset);
  if (!module) return NOTHING;
  const topics = [{ signatures: [`module ${path.join("::")}`], doc: moduleText(module) }];
  return { topics, definitions: path.length === 1 ? wholeFile(script.scriptAt(path[0], offset)) : [] };
}

function moduleMember(script: ScriptView, path: readonly string[], { text, span }: Token): Found {
  const module = script.moduleAt(path, span.start);
  const ast = path.length === 1 ? script.scriptAt(path[0], span.start) : undefined;
  const nameOf = (node: Syntax.Node) => (node.kind === "function" ? node.name : exportedName(node));
  const names = (ast?.source === undefined ? [] : topLevelOf(ast)).flatMap((node) => nameOf(node) ?? []);
  return {
    topics: module ? topicsIn(module, text, `${path.join("::")}::`) : [],
    definitions: names
      .filter((name) => name.text === text)
      .map((name) => ({ span: name.span, source: ast?.source })),
  };
}

/** How many arguments follow a name, if it is called and its parentheses are closed. */
function argumentCount(tokens: readonly Token[], index: number): number | undefined {
  let commas = 0;
  for (let at = index + 1, depth = 0; at < tokens.length && (depth > 0 || tokens[at].text === "("); at++) {
    const { kind, text } = tokens[at];
    if (kind === "symbol") depth += Number(/[([{]$/.test(text)) - Number(/^[)\]}]/.test(text));
    if (depth === 1 && text === ",") commas++;
    if (depth === 0) return commas + Number(!["(", ","].includes(tokens[at - 1].text));
  }
  return undefined;
}

function scriptFunction(script: ScriptView, index: number): Found | undefined {
  const { tokens } = script.inspection;
  const { text, span } = tokens[index];
  const named = script.functions.filter(({ name }) => name.text === text);
  const count = argumentCount(tokens, index);
  const exact = named.find(({ name }) => name.span.start === span.start);
  const fitting = exact ? [exact] : named.filter(({ params }) => params.length === count);
  if (fitting.length === 0 && count !== undefined && script.setting.catalog.functions.has(text))
    return undefined;
  const chosen = fitting.length > 0 ? fitting : named;
  if (chosen.length === 0) return undefined;
  return {
    topics: chosen.map((node) => scriptTopic(headerOf(node))),
    definitions: chosen.map(({ name }) => ({ span: name.span, source: undefined })),
  };
}

function named(script: ScriptView, index: number): Found {
  const { engine, catalog, scope } = script.setting;
  const { tokens, argumentTypes } = script.inspection;
  const token = tokens[index];
  const { text, span } = token;
  const path = pathBefore(tokens, index);
  const next = tokens[index + 1]?.text;
  const isMember = isAfterDot(tokens, index);
  const found =
    variable(script, token) ?? (next === "::" ? moduleName(script, [...path, text], span.start) : undefined);
  if (found) return found;
  if (path.length > 0) return moduleMember(script, path, token);
  if (tokens[index - 1]?.text === "as") return moduleName(script, [text], span.start);
  const types = argumentTypes(span.start) ?? [];
  const overloads = (role: string) => catalog.overloads(text).filter((info) => info.role === role);
  if (next === ":" || (isMember && next !== "(" && types[0] === "map")) return NOTHING;
  if (isMember && next !== "(") return { topics: functionTopics(narrowed(overloads("getter"), types)) };
  const given =
    next === "(" || !scope ? undefined : engine.describeScope(scope).find(({ name }) => name === text);
  if (given)
    return {
      topics: [
        { signatures: [variableLabel(given.type === "()" ? { ...given, type: "any" } : given)], doc: "" },
      ],
    };
  const own = scriptFunction(script, index);
  if (own) return own;
  const outer = script.outerFunctions.filter(({ name }) => name === text);
  if (outer.length > 0) return { topics: outer.map((header) => scriptTopic(header)) };
  const isNative = next === "(" && !KEYWORD_TOPICS.has(text) && catalog.functions.has(text);
  return {
    topics: isNative ? functionTopics(narrowed(overloads("function"), types)) : topicsNamed(catalog, text),
  };
}

export function meaningAt(script: ScriptView, offset: number): Meaning | undefined {
  const { tokens, imports } = script.inspection;
  const isThere = ({ kind, span }: Token) =>
    (kind === "word" || kind === "string") && span.start <= offset && offset <= span.end;
  const index = tokens.findLastIndex(isThere);
  if (index < 0) return undefined;
  const { kind, span } = tokens[index];
  if (kind === "word") return { definitions: [], ...named(script, index), span };
  const found = imports.find((each) => each.offset === span.start)?.found;
  return { span, topics: [], definitions: found instanceof Ast ? wholeFile(found) : [] };
}
