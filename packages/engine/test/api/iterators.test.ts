import { expect, test } from "vitest";
import { Engine, IterPackage, Scope } from "../../src/index.ts";
import { property, type Random } from "../properties/fuzzing.ts";
import { failure, kindOf, rejection, slowEngine } from "./helpers.ts";

const module = new IterPackage().asSharedModule();
const iterating = (engine = new Engine()) => engine.registerGlobalModule(module);
const engine = iterating();

test("it is opt-in", () => {
  expect(kindOf(new Engine(), "[1].iter()")).toBe("FunctionNotFound");
});

test.each(module.functions().map(({ name, doc, example }) => [name, doc, example ?? ""]))(
  "%s has a doc and an example that holds",
  (_, doc, example) => {
    expect(doc).toMatch(/\.$/);
    expect(engine.toDebug(engine.evalValue(example))).toBe(example.split(" // => ")[1]);
  },
);

test.each([
  ["[1, (), 2.0]", "[1, (), 2.0]"],
  ['"a😀"', "[a, 😀]"],
  ["blob(2, 7)", "[7, 7]"],
  ["(1..=3)", "[1, 2, 3]"],
  ["(3..1)", "[]"],
  ["(9223372036854775806..=9223372036854775807)", "[9223372036854775806, 9223372036854775807]"],
  ["range(6, 0, -2)", "[6, 4, 2]"],
  ["bits(1, 0..2)", "[true, false]"],
  ["[1].iter()", "[1]"],
])("%s has iter(), and the other functions directly", (source, items) => {
  for (const start of [".iter()", ".skip(0)", ".rev().rev()"])
    expect(engine.toDebug(engine.evalValue(`${source}${start}.collect()`))).toBe(items);
});

test("an array's own functions stay as they were, and a map cannot be iterated", () => {
  expect(engine.eval("[[1, 2].map(|n| -n), [1, 2].reduce(|sum, n| (sum ?? 10) + n)]")).toEqual([
    [-1, -2],
    13,
  ]);
  expect([kindOf(engine, "#{}.iter()"), kindOf(engine, "1.take(1)")]).toEqual(["For", "FunctionNotFound"]);
  expect([kindOf(engine, "[1].iter().take(-1)"), kindOf(engine, "[1].iter().peek()")]).toEqual([
    "Arithmetic",
    "FunctionNotFound",
  ]);
});

test("adapters are lazy, from either end", () => {
  const script = `
    let seen = [];
    let items = (0..1000000000000).iter().map(|n| { seen.push(n); n }).filter(|n| n % 2 == 1);
    let before = seen.len();
    [before, items.take(2).collect(), items.rev().next(), seen]`;
  expect(engine.eval(script)).toEqual([0, [1, 3], 999999999999, [0, 1, 2, 3, 999999999999]]);
});

test("it walks a snapshot, and keeps its place between uses and runs", () => {
  const scope = new Scope();
  engine.run(
    "let list = [[1], [2], [3], [4]]; let items = list.iter(); list.clear(); items.next().push(0);",
    scope,
  );
  expect(
    engine.eval("[items.find(|item| item[0] > 1), items.next(), items.count(), items.next()]", scope),
  ).toEqual([[2], [3], 1, undefined]);
});

test("`for` walks an iterator", () => {
  expect(engine.eval('let s = ""; for (pair, i) in "ab".iter().enumerate() { s += `${pair}${i}`; } s')).toBe(
    "[0, a]0[1, b]1",
  );
});

test("a host's type is read lazily and closed", () => {
  class Counter {}
  let [made, closed] = [0, 0];
  const hosting = iterating().registerFn("counter", () => new Counter());
  hosting.registerIterator(Counter, function* () {
    try {
      for (;;) yield ++made;
    } finally {
      closed++;
    }
  });
  for (const script of [
    "counter().iter().map(|n| n * 2).take(2).collect()",
    "counter().find(|n| n == 2)",
    "counter().iter().nth(1)",
    "[1].iter().flat_map(|n| counter()).any(|n| n == 2)",
    "for n in counter().iter().skip(1) { break; }",
    "try { counter().iter().map(|n| if n == 2 { throw 1 }).count() } catch {}",
  ]) {
    [made, closed] = [0, 0];
    hosting.run(script);
    expect([made, closed], script).toEqual([2, 1]);
  }
  made = 0;
  expect(hosting.eval("let items = counter().iter(); [items.find(|n| n == 2), items.next()]")).toEqual([
    2, 3,
  ]);
});

test("callbacks may wait in an async run", async () => {
  const waiting = iterating(slowEngine());
  const items = "(1..9).iter().map(|n| slow(n * 2)).filter(|n| slow(n > 4)).flat_map(|n| slow([n])).take(2)";
  expect(
    await waiting.evalAsync(
      `fn total(items) { items.fold(0, |a, b| slow(a + b)) } [${items}.collect(), total(${items})]`,
    ),
  ).toEqual([[6, 8], 14]);
  expect(failure(() => waiting.eval(`${items}.collect()`)).kind).toBe("System");
});

test("callbacks may wait under `for` too", async () => {
  const script = "let sum = 0; for n in (1..4).iter().map(|n| slow(n * 2)) { sum += n; } sum";
  expect(await iterating(slowEngine()).evalAsync(script)).toBe(12);
});

test("limits and signals end an endless iterator", async () => {
  expect(kindOf(iterating().setMaxOperations(1000), "(0..).iter().count()")).toBe("TooManyOperations");
  expect(kindOf(iterating().setMaxArraySize(10), "(0..).iter().collect()")).toBe("DataTooLarge");
  expect(kindOf(iterating().setMaxArraySize(10), "(0..).iter().enumerate().rev().next()")).toBe(
    "DataTooLarge",
  );
  expect(
    kindOf(engine, "let items = [1].iter(); for i in 0..100000 { items = items.skip(0); } items.next()"),
  ).toBe("StackOverflow");
  for (const script of ["(0..).iter().count()", "for n in (0..).iter().filter(|n| false) {}"])
    expect(
      (await rejection(engine.evalAsync(script, undefined, { signal: AbortSignal.timeout(20) }))).kind,
    ).toBe("Terminated");
});

function randomStage(random: Random): [string, (items: number[]) => number[]] {
  const k = random.below(4);
  return random.pick<[string, (items: number[]) => number[]]>([
    [`map(|n| n * 2 + ${k})`, (items) => items.map((n) => n * 2 + k)],
    [`filter(|n| n % 4 != ${k})`, (items) => items.filter((n) => n % 4 !== k)],
    [`filter_map(|n| if n > ${k} { n - 1 })`, (items) => items.filter((n) => n > k).map((n) => n - 1)],
    ["flat_map(|n| 0..n % 3)", (items) => items.flatMap((n) => [0, 1].slice(0, n % 3))],
    ["enumerate().map(|pair| pair[0] + pair[1])", (items) => items.map((n, index) => n + index)],
    [`chain([${k}, 9])`, (items) => [...items, k, 9]],
    [`skip(${k})`, (items) => items.slice(k)],
    [`take(${k + 2})`, (items) => items.slice(0, k + 2)],
    ["rev()", (items) => items.toReversed()],
    ["peeked()", (items) => items],
    ["advanced()", (items) => items.slice(1)],
  ]);
}

property("any pipeline gives what the same steps give on an array", 200, (random) => {
  const start = random.list(8, () => random.below(10));
  const stages = random.list(6, () => randomStage(random));
  const script = `
    fn peeked() { let items = this.peekable(); items.peek(); items }
    fn advanced() { this.next(); this }
    [${start}].iter()${stages.map(([call]) => `.${call}`).join("")}.collect()`;
  expect(engine.eval(script), script).toEqual(stages.reduce((items, [, apply]) => apply(items), start));
});
