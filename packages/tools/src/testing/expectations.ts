import { type Engine, RhaiError, type Syntax } from "@rhaikit/engine";

/** The function that the runner provides for `// =>`. */
export const EXPECTATION = "expect_example";

const NOT_EXPRESSIONS = new Set(["assignment", "try", "jump", "import", "export"]);

/** What goes before and after a statement, to compare its value with a text. That of a `let` is its variable's. */
function wrapping(node: Syntax.Node, expected: string): [before: string, after: string] {
  const end = `, "${expected.replace(/["\\]/g, "\\$&")}")`;
  if (node.kind === "let") return ["", `; ${EXPECTATION}(${node.name.text}${end}`];
  return NOT_EXPRESSIONS.has(node.kind) ? [`${EXPECTATION}({ `, ` }${end}`] : [`${EXPECTATION}(`, end];
}

/** Makes each statement that `// => TEXT` follows compare the debug form of its value with that text. */
export function withExpectations(engine: Engine, code: string, source: string | undefined): string {
  const statements = new Map<number, Syntax.Node>();
  engine.compile(code, { source }).walk((node, ancestors) => {
    const isStatement = node.kind !== "function" && (ancestors.at(-1)?.kind ?? "block") === "block";
    if (isStatement) statements.set(node.span.end, node);
  });
  const { comments, tokens } = engine.parse(code);
  const insertions: [offset: number, text: string][] = [];
  for (const { text, span } of comments) {
    const expected = /^\/\/ => (.*)$/.exec(text)?.[1].trim();
    if (expected === undefined) continue;
    const last = tokens.findLastIndex((token) => token.span.end <= span.start && token.text !== ";");
    const node = statements.get(tokens[last]?.span.end);
    if (!node) {
      const position = span.file.positionAt(span.start);
      throw new RhaiError("Parsing", "`// =>` must come after a whole statement", { position, source });
    }
    const [before, after] = wrapping(node, expected);
    insertions.push(
      [node.span.start, before],
      [node.span.end, tokens[last + 1]?.text === ";" ? after : `${after};`],
    );
  }
  insertions.sort(([a], [b]) => a - b);
  const parts = insertions.map(
    ([offset, text], index) => code.slice(insertions[index - 1]?.[0] ?? 0, offset) + text,
  );
  return parts.join("") + code.slice(insertions.at(-1)?.[0] ?? 0);
}
