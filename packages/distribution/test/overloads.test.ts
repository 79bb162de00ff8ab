import { createEngine, type FunctionInfo } from "rhaikit";
import { expect, test } from "vitest";

const kindsOf = (type: string) => type.replace("number", "i64 | f64").split(" | ");
const typeAt = ({ params, rest }: FunctionInfo, index: number) => (params[index] ?? rest)?.type;
const isHostType = (type: string) => /^[A-Z]/.test(type) && type !== "Fn";

/** Whether some call with only built-in types fits both. */
function collide(a: FunctionInfo, b: FunctionInfo): boolean {
  if (a.name !== b.name || a.role !== b.role) return false;
  return Array.from({ length: Math.max(a.params.length, b.params.length) }).every((_, index) => {
    const [first, second] = [typeAt(a, index), typeAt(b, index)];
    if (first === undefined || second === undefined) return false;
    if (first === "any" || second === "any") return !isHostType(first) && !isHostType(second);
    return kindsOf(first).some((kind) => kindsOf(second).includes(kind));
  });
}

/** Where two packages take the same call on purpose, with a script that shows that each gets its own. */
const INTENDED: Record<string, [script: string, value: string]> = {
  "diff: git, sci": ["[diff([1, 4]), diff([0.5, 2.0])]", "[[3], [1.5]]"],
  "log: git, sci": ["[log([1.0]), log([8.0], 2.0), log([])]", "[[0.0], [3.0], []]"],
  "parse_json: data, standard": ['[parse_json("[1]"), parse_json(`{"a": 1.0}`)]', '[[1], #{"a": 1.0}]'],
  "to_json: data, standard": ["[to_json([1]), to_json(#{ a: 1 })]", '["[1]", "{\\"a\\":1}"]'],
};

test("no overload hides one of another package by accident", async () => {
  const modules = (await createEngine())
    .describe({ standard: true })
    .filter(({ name }) => name !== "operators");
  const collisions = modules.flatMap((winner, index) =>
    modules.slice(index + 1).flatMap((loser) =>
      winner.functions
        // Two packages may register the very same member of a type that they share.
        .filter((own) => loser.functions.some((other) => collide(own, other) && own.doc !== other.doc))
        .map(({ name }) => `${name}: ${winner.name}, ${loser.name}`),
    ),
  );
  expect([...new Set(collisions)].sort()).toEqual(Object.keys(INTENDED).sort());
});

test.for(Object.entries(INTENDED))("%s are both reached, loaded or not", async ([, [script, value]]) => {
  const [lazy, loaded] = [await createEngine(), await createEngine()];
  loaded.functions();
  for (const engine of [lazy, loaded])
    expect(engine.toDebug(await engine.evalValueAsync(script))).toBe(value);
});
