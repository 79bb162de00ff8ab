import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { scriptsIn } from "./support/scripts.ts";
import { expectFailure, World } from "./support/world.ts";

describe("use_branch", () => {
  test("starts at the remote's default branch as it is now, wherever the clone is", async () => {
    const { ours, theirs, remote } = new World().project();
    theirs.git("switch", "--create", "trunk");
    theirs.publish({ "c.txt": "" });
    remote.git("symbolic-ref", "HEAD", "refs/heads/trunk");
    const { repo } = ours.commit({ "unpushed.txt": "" });
    expect([await repo.defaultBranch(), await repo.useBranch("bump"), await repo.useBranch("bump")]).toEqual([
      "trunk",
      true,
      false,
    ]);
    expect([ours.head, await repo.branch(), (await repo.status()).upstream]).toEqual([
      theirs.head,
      "bump",
      undefined,
    ]);
  });

  test("takes the remote's branch, also in a shallow clone, and later what others add to it", async () => {
    const world = new World();
    const { theirs, remote } = world.project();
    const ours = world.clone(remote, "shallow", "--no-local", "--depth=1");
    theirs.git("switch", "--create", "bump");
    for (const file of ["c.txt", "d.txt"]) {
      theirs.publish({ [file]: "" });
      expect([await ours.repo.useBranch("bump"), ours.head]).toEqual([true, theirs.head]);
    }
    expect((await ours.repo.status()).upstream).toBe("origin/bump");
  });

  test("takes nobody's edits onto the branch, and keeps those that are on it", async () => {
    const { ours } = new World().project();
    await expectFailure(ours.write({ "notes.txt": "" }).repo.useBranch("bump"), "dirty", "notes.txt");
    ours.git("switch", "--create", "bump");
    expect([await ours.repo.useBranch("bump"), ours.has("notes.txt")]).toEqual([false, true]);
  });

  test("needs a default branch", async () => {
    const world = new World();
    const { repo } = world.clone(world.init("empty.git", "--bare"), "ours");
    await expectFailure(repo.useBranch("bump"), "not_found", "origin has no default branch");
    await expectFailure(repo.defaultBranch(), "not_found");
  });
});

function withRepos(...names: string[]) {
  const world = new World();
  for (const name of names) world.init(`tree/${name}`);
  return world;
}

describe("each", () => {
  test("makes what a closure throws, drops or returns that repo's failure, and skips failed repos", async () => {
    const errors = await scriptsIn(withRepos("a", "b", "c", "d")).evaluate(`
      let calls = 0;
      let repos = new(base).get("*").each(|repo| switch repo.name {
          "a" => throw "no lock file",
          "b" => { repo.pull(); },
          "c" => repo.fetch(),
      }).each(|repo| calls += 1);
      repos.map(|repo| repo.error) + [calls]`);
    expect(errors).toEqual([
      "Git error: each failed in a: no lock file (line 4) [failed]",
      expect.stringContaining("pull failed in b"),
      expect.stringContaining("fetch failed in c"),
      undefined,
      1,
    ]);
  });

  test("lets `jobs` closures wait at once, and lets exit through", async () => {
    const { evaluate } = scriptsIn(withRepos("a", "b", "c"));
    const script = `
      let busy = 0;
      let most = 0;
      new(base).get("*").jobs(2).each(|repo| { busy += 1; most = max(most, busy); repo.tags(); busy -= 1; });
      new(base).get("*").each(|repo| exit(most));
      "went on"`;
    expect(await evaluate(script)).toBe(2);
  });

  test("is skipped where only the chain is a dry run, which could not stop its writes", async () => {
    const world = withRepos("a");
    await scriptsIn(world).run(
      'new(base).get("*").dry_run(true).each(|repo| throw "called").exec("touch x");',
    );
    expect([world.dryRunLines, world.has("tree/a/x")]).toEqual([
      ["call a closure in a", "run touch x in a"],
      false,
    ]);
  });
});

test("exec runs in each repo, marks its output, and fails where the command does", async () => {
  const world = withRepos("a", "b").write({ "tree/a/file": "1\n2\n" });
  const written: string[] = [];
  const { evaluate } = scriptsIn(world, { stdout: { write: (text) => written.push(String(text)) } });
  const error = await evaluate('new(base).get("*").exec("cat file | cat").exec(["echo", "$x *", 3]).error');
  expect(written).toEqual(["a: 1\na: 2\n", "a: $x * 3\n"]);
  expect(error).toMatch(
    /^Git error: exec failed in b: cat file \| cat exited with code 1 \[failed\] \| cat: file/,
  );
  await expect(
    scriptsIn(world, { allow: { run: ["git"] } }).run('new(base).get("a").exec(["ls"]);'),
  ).rejects.toThrow("--allow-run=ls");
});

test("report prints each repo, gives maps, and leaves a failure to fail the run", async () => {
  const world = withRepos("lone");
  world.project("app").ours.write({ "c.txt": "" });
  world.project("idle");
  const { errorOf, printed } = scriptsIn(world);
  const { message } = await errorOf(
    'print(new(base).get("*").commit("m").push().report().map(|row| [row.ok, row.steps, row.error_kind]));',
  );
  expect(printed).toEqual([
    "app   commit, push",
    "idle  unchanged",
    "lone  push failed: it has no remote [no_remote]",
    '[[true, ["commit", "push"], ()], [true, [], ()], [false, [], "no_remote"]]',
  ]);
  expect(message).toMatch(/^Git error: push failed in lone.*\nAdd one with .*$/);
});

test("git on several repos gives a result for each, and with `check` throws every failure", async () => {
  const world = withRepos("a", "b", "c");
  world.folder("tree/b").commit({});
  const { evaluate, errorOf } = scriptsIn(world);
  expect(await evaluate('new(base).get("*").git(["log"]).map(|result| result.success)')).toEqual([
    false,
    true,
    false,
  ]);
  const { message } = await errorOf('new(base).get("*").git(["log"], #{check: true});');
  expect(message.match(/failed in \w/g)).toEqual(["failed in a", "failed in c"]);
});

test("cherry_pick applies a commit once, and undoes a conflict", async () => {
  const { ours, theirs } = new World().project();
  theirs.publish({ "c.txt": "" }, "Wanted").publish({ "a.txt": "theirs\n" });
  ours.commit({ "a.txt": "ours\n" }).write({ "b.txt": "edited" }).git("fetch");
  expect([await ours.repo.cherryPick("origin/main~1"), await ours.repo.cherryPick("origin/main~1")]).toEqual([
    true,
    false,
  ]);
  expect(ours.git("log", "--format=%s")).toBe("Wanted\nChange\nStart");
  const before = ours.state();
  await expectFailure(ours.repo.cherryPick("origin/main"), "conflict", "a.txt");
  expect([ours.state(), ours.read("b.txt")]).toEqual([before, "edited"]);
});

test("diff is git's plain patch, whatever is configured", async () => {
  const settings = { "color.ui": "always", "diff.noprefix": "true", "diff.external": "false" };
  const { ours } = new World().configure(settings).project();
  const patch = "--- a/a.txt\n+++ b/a.txt\n@@ -1 +1 @@\n-a\n+new\n";
  fs.utimesSync(ours.at("b.txt"), 1, 1);
  expect((await ours.write({ "a.txt": "new\n" }).repo.diff()).split("\n").slice(2).join("\n")).toBe(patch);
  expect([await ours.commit({}).repo.diff(), await ours.repo.diff("HEAD~1")]).toEqual([
    "",
    expect.stringContaining(patch),
  ]);
});

test("push_tag pushes one tag from a detached HEAD, and moves none", async () => {
  const { ours, remote } = new World().project();
  ours.git("switch", "--detach");
  for (const name of ["v1", "private"]) await ours.repo.createTag(name, { message: name });
  expect([await ours.repo.pushTag("v1"), await ours.repo.pushTag("v1"), remote.git("tag")]).toEqual([
    true,
    false,
    "v1",
  ]);
  ours.commit({}).git("tag", "--force", "v1");
  await expectFailure(ours.repo.pushTag("v1"), "rejected", "already exists");
  await expectFailure(ours.repo.pushTag("v2"), "not_found");
});

test("delete_remote_branch deletes it there only, and can run twice", async () => {
  const { ours, remote } = new World().project();
  ours.git("branch", "old");
  ours.git("push", "origin", "old", "main:refs/tags/old");
  expect([await ours.repo.deleteRemoteBranch("old"), await ours.repo.deleteRemoteBranch("old")]).toEqual([
    true,
    false,
  ]);
  expect([remote.git("branch"), remote.git("tag"), await ours.repo.branches()]).toEqual([
    "* main",
    "old",
    ["main", "old"],
  ]);
});

test("git_find gives the nearest repo that encloses a path", async () => {
  const world = withRepos("app", "app/vendor/lib").write({
    "tree/app/src/main.c": "",
    "tree/app/vendor/lib/x": "",
  });
  const { evaluate } = scriptsIn(world, { cwd: world.at("tree/app/src") });
  expect(
    await evaluate('[git_find(), git_find("main.c"), git_find("../vendor/lib/x")].map(|repo| repo.name)'),
  ).toEqual(["app", "app", "lib"]);
  await expect(evaluate('git_find("/")')).rejects.toThrow("no repo encloses it");
});
