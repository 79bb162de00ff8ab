/** Short scripts above the JavaScript that they become, for a reviewer to read. */
import { expect, test } from "vitest";
import { analyze } from "../src/analysis/unit.ts";
import { generate } from "../src/codegen/generate.ts";
import { Engine } from "../src/index.ts";
import { modeOf } from "../src/runtime/run-limits.ts";
import { readableCode } from "./readable-code.ts";

const SAMPLES: Record<string, [script: string, engine?: Engine]> = {
  floats: ["fn norm(x, y) { (x * x + y * y).sqrt() }\nnorm(3.0, 4.0)"],
  "counted-loop": ["let sum = 0;\nfor i in 0..100 { sum += i * 2 + 1; }\nsum"],
  "path-assignment": ["let bodies = [#{ x: 0.0 }];\nfor i in 0..bodies.len() { bodies[i].x += 0.5; }"],
  "packed-array": ["let a = [0.5, 1.5];\nfor i in 1..2 { a[i] = a[i - 1] * 2.0; }"],
  "wide-product": ["let state = 1;\nloop { state = (state * 1103515245 + 12345) % 2147483648; }"],
  method: ["fn bump() { this += 1; }\nlet n = 0;\nn.bump();"],
  closure: ['let words = ["a b"];\nwords.map(|word| word.split(" "))'],
  "named-variables": ['let x = 1;\neval("x + 1")'],
  "operation-limit": ["loop {}", new Engine().setMaxOperations(1000)],
  waiting: [
    "fn pure(x) { x }\nfn slow(x) { fetch(pure(x)) }\nslow(1)",
    new Engine().registerAsyncFn("fetch", async (x) => x),
  ],
};

test.each(Object.entries(SAMPLES))("%s", async (name, [script, engine = new Engine()]) => {
  const { program } = engine.compile(script);
  const entry = {
    kind: "script",
    statements: program.statements,
    hasScope: false,
    isTopLevel: true,
    dropsResult: false,
  } as const;
  const unit = analyze(program, engine.realm, entry, modeOf(engine.realm.limits, false, false));
  const javaScript = readableCode(unit, generate(unit));
  await expect(`${script.replace(/^/gm, "// ")}\n\n${javaScript}\n`).toMatchFileSnapshot(
    `snapshots/generated/${name}.txt`,
  );
});
