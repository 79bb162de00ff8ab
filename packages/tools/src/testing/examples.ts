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
