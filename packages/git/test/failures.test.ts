import { describe, expect, test } from "vitest";
import { scriptsIn } from "./support/scripts.ts";
import { World } from "./support/world.ts";

/** Scripts start with `repo` and `repos`, in which a pull fails for want of a remote. */
function failing() {
  const world = new World();
  world.init("tree/app");
  world.init("tree/web");
  const scripts = scriptsIn(world);
  const start = 'let repos = new(base).get("*"); let repo = repos[0];\n';
  return {
    world,
    printed: scripts.printed,
    run: (script: string) => scripts.run(start + script),
    evaluate: (script: string) => scripts.evaluate(start + script),
    errorOf: (script: string) => scripts.errorOf(start + script),
  };
}

const timesReported = (text: string) => text.split("Git error: pull failed").length - 1;

describe("a failure that is discarded", () => {
  test.each([
    "repo.pull();",
    "repo.pull().reset().push();",
    "repos.pull();",
    "[1, repo.pull()];",
    "for each in repos { each.pull() }",
    "if true { repo.pull() }",
    "fn update(it) { it.pull(); } update(repo);",
    "let stored = repo.pull(); stored;",
  ])("4: by `%s` stops the run there", async (statement) => {
    const { errorOf, printed, world } = failing();
    const error = await errorOf(`${statement}\nprint("went on");`);
    expect(error.message).toMatch(/Git error: pull failed in app: it has no remote/);
    expect([error.line, printed, world.warnings]).toEqual([2, [], []]);
  });

  test("by the last statement fails the run", async () => {
    expect((await failing().errorOf("repo.pull()")).message).not.toContain("never inspected");
  });

  test.each([
    ["repo.pull();", 1],
    ["repo.pull()", 1],
    ["repos.pull();", 2],
  ])("4: by `%s` is caught as a string, and not reported again", async (statement, count) => {
    const { run, printed } = failing();
    await run(`try { ${statement} } catch (e) { print(type_of(e)); print(e); }`);
    expect([printed[0], timesReported(printed[1])]).toEqual(["string", count]);
  });

  test("by a function's last statement goes to its caller", async () => {
    expect(await failing().evaluate("fn update(it) { it.pull(); } update(repo).error_kind")).toBe(
      "no_remote",
    );
  });
});

describe("a failure that is never inspected", () => {
  test.each(["", "exit();", "exit(0);"])(
    "4: lets the script finish (%s), then fails it at the step's line",
    async (ending) => {
      const { errorOf, printed } = failing();
      const error = await errorOf(`\nlet r = repo.pull();\nlet s = r.push();\nprint("finished"); ${ending}`);
      expect([error.line, printed, timesReported(error.message)]).toEqual([3, ["finished"], 1]);
      expect(error.message).toContain("on line 3 was never inspected");
    },
  );

  test.each([
    ["let all = repos.pull(); all[0].is_ok();", "web"],
    ["let count = repos.pull().failed().len();", "app"],
    ["repos.pull().succeeded().push();", "web"],
    ["let r = repo.pull(); print(r.path + r.name + r.changed);", "app"],
    ["let map = #{r: repo.pull()};", "app"],
    ["let r = repo.pull(); r = repo;", "app"],
    ["repos.for_each(|| { let r = this.pull(); });", "web"],
  ])("in `%s` is reported", async (script, name) => {
    expect((await failing().errorOf(script)).message).toContain(`pull failed in ${name}`);
  });

  test("becomes a warning when the run fails for another reason", async () => {
    const { errorOf, world } = failing();
    expect((await errorOf('let r = repo.pull(); throw "something else";')).value).toBe("something else");
    expect(world.warnings).toEqual([expect.stringContaining("pull failed in app")]);
  });

  test("fails only its own run", async () => {
    const { run, errorOf } = failing();
    const outcomes = await Promise.allSettled([run("let r = repo.pull();"), run("repo.pull().is_ok();")]);
    expect(outcomes.map(({ status }) => status)).toEqual(["rejected", "fulfilled"]);
    expect(timesReported((await errorOf("let r = repo.pull();")).message)).toBe(1);
  });
});

describe("a failure counts as inspected", () => {
  test.each([
    "r.is_ok();",
    "r.is_err();",
    "r.error;",
    "r.error_kind;",
    "r.ignore_error();",
    "let copy = r; copy.is_ok();",
    "r.push().timeout(5).is_ok();",
    "[r].is_ok(); r.push();",
    "try { r.status(); } catch {}",
  ])("after `%s`", async (use) => {
    await expect(failing().run(`let r = repo.pull(); ${use}`)).resolves.toBeUndefined();
  });

  test("in every element of an array, whose error has a line for each", async () => {
    const [kind, error] = (await failing().evaluate(
      "let r = repos.pull(); [r.error_kind, r.error]",
    )) as string[];
    expect(kind).toBe("no_remote");
    expect(error.split("\n")).toEqual([
      expect.stringMatching(/in app: .*set_remote/),
      expect.stringContaining("in web"),
    ]);
  });
});

test("a step leaves its receiver sound, and ignore_error revives a chain", async () => {
  const script = `
    let r = repo.pull();
    let revived = r.ignore_error().commit("m", #{allow_empty: true});
    [repo.is_ok(), repo.error, r.is_ok(), revived.is_ok(), revived.changed]`;
  expect(await failing().evaluate(script)).toEqual([true, undefined, false, true, true]);
});

test("6, 18: steps after a failure are skipped, and carry the first failure", async () => {
  const world = new World();
  const { ours, theirs, remote } = world.project();
  const { evaluate } = scriptsIn(world);
  theirs.publish({ "c.txt": "" });
  ours.commit({ "d.txt": "" }).write({ "a.txt": "edited" });
  expect(await evaluate('new(base).get("app").pull().reset().error_kind')).toBe("diverged");
  expect(ours.read("a.txt")).toBe("edited");

  ours.script(".git/hooks/pre-commit", "exit 1");
  const error = await evaluate('new(base).get("app").commit("m").push_with(#{force_with_lease: true}).error');
  expect(error).toContain("commit failed in app");
  expect(remote.head).toBe(theirs.head);
});
