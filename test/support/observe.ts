// Runs a script whose lines may end in `// => TEXT`: the debug form of the value of the statement there.
// It needs no test runner, so that other runtimes can use it.
import { type Ast, type Engine, RhaiError, renderDiagnostic, type Value } from "rhaikit";

type Node = Parameters<Parameters<Ast["walk"]>[0]>[0];

const OBSERVER = "observed_for_test";

interface Expectation {
  readonly text: string;
  /** The outermost node that ends just before the comment. */
  readonly node: Node;
}

function expectationsIn(engine: Engine, script: string): Expectation[] {
  const ast = engine.compile(script);
  const marks = engine.parse(script).comments.filter(({ text }) => text.startsWith("// =>"));
  return marks.map(({ text, span }) => {
    const end = script.slice(0, span.start).trimEnd().replace(/[;,]$/, "").trimEnd().length;
    let found: Node | undefined;
    ast.walk((node) => {
      if (node.span.end === end) found ??= node;
    });
    if (!found) throw new Error(`no statement ends before "${text}"`);
    return { text: text.slice("// =>".length).trim(), node: found };
  });
}

/** Text to put in at offsets. A definition or an assignment is judged by the variable's new value. */
function insertions(script: string, { node }: Expectation, index: number): [number, string][] {
  const variable = node.kind === "let" ? node.name : node.kind === "assignment" ? node.target : undefined;
  const { start, end } = (variable ?? node).span;
  if (variable) return [[node.span.end, `; ${OBSERVER}(${index}, ${script.slice(start, end)})`]];
  return [
    [start, `${OBSERVER}(${index}, `],
    [end, ")"],
  ];
}

function observing(script: string, expectations: readonly Expectation[]): string {
  return expectations
    .flatMap((expectation, index) => insertions(script, expectation, index))
    .sort(([a], [b]) => b - a)
    .reduce((text, [offset, inserted]) => text.slice(0, offset) + inserted + text.slice(offset), script);
}

/** Rethrows a script's error as the CLI would show it. */
export async function rendered<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof RhaiError ? new Error(renderDiagnostic(error)) : error;
  }
}

export async function observe(engine: Engine, script: string) {
  const expectations = await rendered(async () => expectationsIn(engine, script));
  const seen: (string | undefined)[] = expectations.map(() => undefined);
  const record = (index: number, value: Value) => {
    seen[index] = engine.toDebug(value);
    return value;
  };
  engine.registerFn(OBSERVER, ["int", "value"], record, { returns: "value" });
  const result = await rendered(() => engine.evalValueAsync(observing(script, expectations)));
  // A script that returns or exits never gets to its last line, which then tells its result.
  if (seen.length > 0) seen[seen.length - 1] ??= engine.toDebug(result);
  return { seen, expected: expectations.map(({ text }) => text) };
}
