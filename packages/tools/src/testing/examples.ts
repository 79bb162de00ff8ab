/** Finds the examples in a script's doc-comments, and makes scripts of them. */
import type { Ast, Comment, Engine, Syntax } from "@rhaikit/engine";
import { uncommented } from "../docs/comments.ts";
import { topLevelOf } from "../outline.ts";

export interface Example {
  /** The function that it documents; undefined for `//!` comments. */
  readonly owner: string | undefined;
  readonly line: number;
  /** Padded, so that its lines and columns are those of the file. */
  readonly code: string;
  /** `no_run` is only compiled, and `should_fail` must raise an error. */
  readonly mode: "run" | "no_run" | "should_fail";
}

/** The function that the runner provides for `// =>`. */
export const EXPECTATION = "expect_example";

const TAGS = new Set(["rhai", "no_run", "should_fail"]);

function examplesIn(comments: readonly Comment[], owner: string | undefined): Example[] {
  const lines = comments.flatMap(({ text, span }) => {
    const { line, column } = span.file.positionAt(span.start);
    return uncommented(text).map((part, index) => ({
      line: line + index,
      text: " ".repeat(part.margin + (index === 0 ? column - 1 : 0)) + part.text,
    }));
  });
  const examples: Example[] = [];
  for (let index = 0; index < lines.length; index++) {
    const [, fence, info] = /^\s*(`{3,})([^`]*)$/.exec(lines[index].text) ?? [];
    if (!fence) continue;
    const { line } = lines[index];
    let code = "";
    for (let at = 1; ++index < lines.length && lines[index].text.trim() !== fence; at = lines[index].line) {
      code += "\n".repeat(lines[index].line - at) + lines[index].text;
    }
    const tags = info.split(/[\s,]+/).filter(Boolean);
    const mode = tags.includes("no_run") ? "no_run" : tags.includes("should_fail") ? "should_fail" : "run";
    if (tags.every((tag) => TAGS.has(tag))) examples.push({ owner, line, code, mode });
  }
  return examples;
}

export function examplesOf(engine: Engine, ast: Ast): Example[] {
  const nodes = topLevelOf(ast);
  const texts = new Set(nodes.length > 0 ? nodes.map(({ span }) => span.file.text) : [ast.doc]);
  return [...texts].flatMap((text) => {
    const { comments, tokens } = engine.parse(text);
    const documented = new Map<number, Syntax.FunctionDefinition>();
    for (const node of nodes) {
      if (node.kind === "function" && node.span.file.text === text) documented.set(node.span.start, node);
    }
    const byFunction = new Map<Syntax.FunctionDefinition, Comment[]>();
    let next = 0;
    for (const comment of comments.filter((each) => /^\/(\/\/(?!\/)|\*\*(?![*/]))/.test(each.text))) {
      while (tokens[next]?.span.start < comment.span.start) next++;
      const owner = documented.get(tokens[next]?.span.start);
      if (owner) byFunction.set(owner, [...(byFunction.get(owner) ?? []), comment]);
    }
    return [
      ...examplesIn(
        comments.filter((comment) => comment.text.startsWith("//!")),
        undefined,
      ),
      ...[...byFunction].flatMap(([{ name }, own]) => examplesIn(own, name.text)),
    ];
  });
}

/** Makes each top-level statement that `// => TEXT` follows compare its value with that text. */
export function withExpectations(engine: Engine, code: string): string {
  const { statements, comments, errors } = engine.parse(code);
  if (errors.length > 0) return code;
  let rewritten = "";
  let done = 0;
  for (const { text, span } of comments) {
    const expected = /^\/\/ => (.*)$/.exec(text)?.[1].trim();
    const node = statements.findLast((statement) => statement.span.end <= span.start);
    if (expected === undefined || !node || node.kind === "function" || node.span.start < done) continue;
    if (!/^[\s;]*$/.test(code.slice(node.span.end, span.start))) continue;
    const statement = code.slice(node.span.start, node.span.end);
    const literal = `"${expected.replace(/["\\]/g, "\\$&")}"`;
    const isExpression = !["assignment", "try", "jump", "import", "export"].includes(node.kind);
    const value = isExpression ? statement : `{ ${statement} }`;
    const call =
      node.kind === "let"
        ? `${statement}; ${EXPECTATION}(${node.name.text}, ${literal})`
        : `${EXPECTATION}(${value}, ${literal})`;
    rewritten += code.slice(done, node.span.start) + call + (code[node.span.end] === ";" ? "" : ";");
    done = node.span.end;
  }
  return rewritten + code.slice(done);
}
