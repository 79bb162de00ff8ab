import { expect, test } from "vitest";
import { newEngine, property, run } from "./support.ts";

/** `work(item, turns)` takes some turns of the event loop, and fails for a negative item. */
function workshop() {
  const seen = { started: [] as number[], ended: [] as number[], most: 0 };
  const engine = newEngine().registerAsyncFn("work", ["int", "int"], async (item, turns) => {
    seen.started.push(item);
    seen.most = Math.max(seen.most, seen.started.length - seen.ended.length);
    for (let turn = 0; turn < turns; turn++) await new Promise(setImmediate);
    seen.ended.push(item);
    if (item < 0) throw new Error(`bad ${item}`);
    return item;
  });
  return { engine, seen };
}

property("results keep their order, with as many under way as `jobs` allows", 20, async (random) => {
  const { engine, seen } = workshop();
  const turns = random.list(20, () => 1 + random.below(4));
  const jobs = 1 + random.below(10);
  const script = `let turns = [${turns}]; (0..turns.len).parallel_map(|n| work(n, turns[n]), #{ jobs: ${jobs} })`;
  expect(await engine.evalAsync(script)).toEqual([...turns.keys()]);
  expect(seen.most).toBe(Math.min(jobs, turns.length));
});

test("eight at a time is usual, also when nested, and floats stay floats", async () => {
  const { engine, seen } = workshop();
  const script = "(0..9).parallel_map(|n| [1, 2].parallel_map(|m| work(m, 9) * 1.0))[8].to_debug()";
  expect(await engine.evalAsync(script)).toBe("[1.0, 2.0]");
  expect(seen.most).toBe(16);
});

test("after a failure nothing new starts, and what has started ends", async () => {
  const { engine, seen } = workshop();
  const script = "[[-1, 9], [-2, 1], [3, 5], [4, 1]].parallel_map(|p| work(p[0], p[1]), #{ jobs: 3 })";
  await expect(engine.evalAsync(script)).rejects.toThrow(
    "parallel_map failed for 2 of 4 items, and left 1 unstarted:\n  index 0, line 1: bad -1\n  index 1, line 1: bad -2",
  );
  expect(seen.ended).toEqual([-2, 3, -1]);
});

test("keep_going starts them all, and a catch gets every failure and result", async () => {
  const script = `
    try {
      [-1, 2, 0].parallel_map(|n| 4 / work(n, 1), #{ jobs: 1, keep_going: true });
    } catch (error) {
      return [error.results, error.failures.map(|f| f.item), error.failures[0].error, error.failures[1].error.error];
    }`;
  expect(await workshop().engine.evalAsync(script)).toEqual([
    [undefined, 2, undefined],
    [-1, 0],
    "bad -1",
    "ErrorInFunctionCall",
  ]);
});

test("closures can add to a variable that they share", async () => {
  const script = `
    let all = []; let total = 0; let byName = #{};
    (1..=4).parallel_map(|n| { all.push(work(n, 5 - n)); total += work(n, 2); byName[\`\${n}\`] = work(n, n); });
    [all.sorted(), total, byName.values()]`;
  expect(await workshop().engine.evalAsync(script)).toEqual([[1, 2, 3, 4], 10, [1, 2, 3, 4]]);
});

test("exit, a limit and a signal end every closure", async () => {
  const { engine, seen } = workshop();
  expect(await engine.evalAsync("(1..9).parallel_map(|n| { work(n, n); exit(n) }, #{ jobs: 2 })")).toBe(1);
  expect(seen.started).toEqual([1, 2]);

  const stop = new AbortController();
  engine.registerAsyncFn("hang", [], () => new Promise(() => setImmediate(() => stop.abort())));
  const hanging = engine.runAsync("[1, 2].parallel_map(|n| hang())", undefined, { signal: stop.signal });
  await expect(hanging).rejects.toMatchObject({ kind: "Terminated" });

  const endless = "[1, 2].parallel_map(|n| { loop { work(n, 0); } }, #{ keep_going: true })";
  await expect(engine.setMaxOperations(500).runAsync(endless)).rejects.toMatchObject({
    kind: "TooManyOperations",
  });
});

test("a synchronous run does them in turn", () => {
  expect(run("[1, 2].parallel_map(|n| { sleep(0.001); n * 2 })")).toEqual([2, 4]);
  expect(() => workshop().engine.eval("[1].parallel_map(|n| work(n, 1))")).toThrow("`work` has to wait");
});
