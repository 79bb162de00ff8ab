// Each test here fails on a default of simple-git.
import { describe, expect, test, vi } from "vitest";
import { expectFailure, isAlive, World } from "./support/world.ts";

function withHook(body: string, world = new World()) {
  const ours = world.init("app").commit({ a: "" }).write({ b: "" });
  ours.script(".git/hooks/pre-commit", body);
  return { world, ours, pids: () => world.read("home/pids").trim().split(/\s+/).map(Number) };
}

describe("the environment", () => {
  test("reaches git and its hooks", async () => {
    const { world, ours } = withHook('env > "$HOME/env"');
    const variables = {
      GIT_SSL_CAINFO: "ca.pem",
      SSH_ASKPASS: "ask",
      EDITOR: "vi",
      PREFIX: "/opt",
      LC_ALL: "C.UTF-8",
    };
    Object.assign(world.env, variables);
    await ours.repo.commit("m");
    const expected = Object.entries({ ...variables, GIT_TERMINAL_PROMPT: "0" }).map((pair) => pair.join("="));
    expect(world.read("home/env").split("\n")).toEqual(expect.arrayContaining(expected));
  });

  test("can carry any configuration, without a warning", async () => {
    const { world, ours } = withHook("exit 1");
    Object.assign(world.env, {
      GIT_CONFIG_COUNT: "2",
      GIT_CONFIG_KEY_0: "core.hooksPath",
      GIT_CONFIG_VALUE_0: "elsewhere",
      GIT_CONFIG_KEY_1: "our.own",
      GIT_CONFIG_VALUE_1: "x",
      GIT_CONFIG_PARAMETERS: "'user.name=Parameter'",
    });
    const warnings: Error[] = [];
    const collect = (warning: Error) => warnings.push(warning);
    process.on("warning", collect);
    await ours.repo.commit("m").finally(() => process.off("warning", collect));
    expect([ours.git("log", "-1", "--format=%an"), warnings]).toEqual(["Parameter", []]);
  });

  test("cannot aim git at another repo", async () => {
    const { world, ours } = withHook("true");
    const other = world.init("other").commit({ x: "" });
    const before = other.snapshot({ withGit: true });
    const aim = {
      GIT_DIR: other.at(".git"),
      GIT_WORK_TREE: other.path,
      GIT_INDEX_FILE: other.at(".git/index"),
    };
    await ours.repoInNewRun({ env: { ...world.env, ...aim } }).commit("m");
    expect(ours.git("ls-tree", "--name-only", "HEAD")).toBe("a\nb");
    expect(other.snapshot({ withGit: true })).toEqual(before);
  });
});

describe("a hook", () => {
  test("may abbreviate options and use globs", async () => {
    const { ours } = withHook("git diff-index --cached HEAD && git ls-files --cach --error-unmatch '*'");
    expect(await ours.repo.commit("m")).toBe(true);
  });

  test("may leave a process behind that holds git's output", async () => {
    const { ours, pids } = withHook('sleep 100 & echo $! > "$HOME/pids"');
    expect(await ours.repo.commit("m")).toBe(true);
    expect(isAlive(pids()[0])).toBe(true);
    process.kill(pids()[0]);
  });

  test("33: that talks forever is ended on time, with all that it started", async () => {
    const { ours, pids } = withHook(
      'sleep 100 & echo $! $$ $PPID > "$HOME/pids"; while echo busy; do sleep 0.05; done',
    );
    await expectFailure(ours.repo.timeout(1.5).commit("m"), "timeout", "git commit", "busy");
    expect(pids().map(isAlive)).toEqual([false, false, false]);
    expect(ours.has(".git/index.lock")).toBe(false);
  });

  test("is ended by an abort, which is no git failure", async () => {
    const { world, ours, pids } = withHook(
      'echo $$ $PPID > "$HOME/new"; mv "$HOME/new" "$HOME/pids"; sleep 100',
    );
    const controller = new AbortController();
    const outcome = ours
      .repoInNewRun({ signal: controller.signal })
      .commit("m")
      .catch((reason) => reason);
    await expect.poll(() => world.has("home/pids"), { timeout: 30_000 }).toBe(true);
    controller.abort("enough");
    expect((await outcome).kind).toBe("Terminated");
    expect(pids().map(isAlive)).toEqual([false, false]);
  });

  test("that prints a great deal is quoted only at its end", async () => {
    const { ours } = withHook("seq 100000; exit 1");
    const { message } = await expectFailure(ours.repo.commit("m"), "failed", "100000", "99960 earlier lines");
    expect(message.length).toBeLessThan(1000);
  });
});

test("a command that reads stdin sees its end at once", async () => {
  const { repo } = new World().init("app");
  expect((await repo.git(["hash-object", "--stdin"])).stdout).toBe(
    "e69de29bb2d1d6434b8b29ae775ad8c2e48c5391\n",
  );
});

test("a silent command sets no 50 ms timer", async ({ onTestFinished }) => {
  const { repo } = new World().init("app");
  const timers = vi.spyOn(globalThis, "setTimeout");
  onTestFinished(() => timers.mockRestore());
  await repo.tags();
  const delays = timers.mock.calls.map(([, delay]) => delay);
  expect(delays).toContain(600_000);
  expect(delays).not.toContain(50);
});

test("long output arrives whole", async () => {
  const text = "ü".repeat(3_000_000);
  const { repo } = new World().init("app").commit({ big: text });
  expect((await repo.git(["show", "HEAD:big"])).stdout === text).toBe(true);
});
