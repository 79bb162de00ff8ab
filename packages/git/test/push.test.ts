import { expect, test } from "vitest";
import { expectFailure, World } from "./support/world.ts";

test("11: a remote that is ahead rejects the push, and nothing is forced", async () => {
  const { ours, theirs, remote } = new World().project();
  theirs.publish({ "c.txt": "" });
  const head = ours.commit({ "d.txt": "" }).head;
  ours.git("tag", "v1");
  await expectFailure(ours.repo.push(), "rejected", "fetch first");
  await expectFailure(ours.repo.push({ tags: true }), "rejected");
  await expectFailure(ours.repo.push({ forceWithLease: true }), "rejected", "stale info");
  expect([ours.head, remote.head, remote.git("tag")]).toEqual([head, theirs.head, ""]);
});

test("11: a remote's hook declines with its own message", async () => {
  const { ours, remote } = new World().configure({ "color.ui": "always" }).project();
  remote.script("hooks/pre-receive", "echo 'error: main is frozen'; exit 1");
  const head = ours.commit({ "c.txt": "" }).head;
  await expectFailure(ours.repo.push(), "rejected", "remote: error: main is frozen");
  expect(ours.head).toBe(head);
});

test("a local pre-push hook fails the step", async () => {
  const { ours, theirs, remote } = new World().project();
  ours.commit({ "c.txt": "" }).script(".git/hooks/pre-push", "echo tests fail; exit 1");
  await expectFailure(ours.repo.push(), "failed", "tests fail");
  expect(remote.head).toBe(theirs.head);
});

test("a lease lets a rewritten branch through", async () => {
  const { ours, remote } = new World().project();
  ours.git("commit", "--amend", "-m", "Reworded");
  expect(await ours.repo.push({ forceWithLease: true })).toBe(true);
  expect(remote.head).toBe(ours.head);
  expect(await ours.repo.push()).toBe(false);
});

test.each(["origin", "sole"])("12: a new branch is created on %s and tracked", async (name) => {
  const world = new World();
  const { remote } = world.project();
  const ours = world.clone(remote, "ours", `--origin=${name}`);
  ours.git("switch", "--create", "feat");
  expect(await ours.repo.push()).toBe(true);
  expect(remote.git("rev-parse", "feat")).toBe(ours.head);
  expect((await ours.repo.status()).upstream).toBe(`${name}/feat`);
});

test("the remote must be clear", async () => {
  const world = new World();
  const ours = world.init("ours").commit({ a: "" });
  await expectFailure(ours.repo.push(), "no_remote");
  const [one, two] = [world.init("one.git", "--bare"), world.init("two.git", "--bare")];
  expect(await ours.repo.setRemote("one", two.path)).toBe(true);
  expect(await ours.repo.setRemote("one", one.path)).toBe(true);
  expect(await ours.repo.setRemote("one", one.path)).toBe(false);
  await ours.repo.setRemote("two", two.path);
  await expectFailure(ours.repo.push(), "ambiguous", "one, two");
  await ours.repo.push({ remote: "two" });
  expect([one.git("branch"), two.head]).toEqual(["", ours.head]);
});

test("remote.pushDefault sends the push to a fork", async () => {
  const world = new World().configure({ "remote.pushDefault": "fork" });
  const { ours, theirs, remote } = world.project();
  const fork = world.init("fork.git", "--bare");
  ours.commit({ "c.txt": "" }).git("remote", "add", "fork", fork.path);
  await ours.repo.push();
  expect([fork.head, remote.head]).toEqual([ours.head, theirs.head]);
});

test.each(["matching", "upstream", "nothing"])(
  "13: only the current branch goes, under push.default=%s",
  async (value) => {
    const { ours, theirs, remote } = new World()
      .configure({ "push.default": value, "push.followTags": "true" })
      .project();
    ours.commit({ "unpublished.txt": "" }).git("switch", "--create", "feat", "--track", "origin/main");
    ours.git("tag", "--message=Same name", "feat");
    ours.commit({ "c.txt": "" });
    expect(await ours.repo.branch()).toBe("feat");
    await ours.repo.push();
    expect(remote.git("for-each-ref", "--format=%(refname) %(objectname)").split("\n")).toEqual([
      `refs/heads/feat ${ours.head}`,
      `refs/heads/main ${theirs.head}`,
    ]);
  },
);

test("15: with a detached HEAD, queries work and steps that need a branch refuse", async () => {
  const { ours } = new World().project();
  ours.write({ "c.txt": "" }).git("switch", "--detach");
  const { repo } = ours;
  expect([await repo.branch(), await repo.head()]).toEqual([undefined, ours.head]);
  expect(await repo.status()).toMatchObject({ branch: undefined, untracked: ["c.txt"] });
  expect(await repo.log()).toHaveLength(1);
  for (const step of [() => repo.pull(), () => repo.commit("m"), () => repo.push()]) {
    await expectFailure(step, "detached");
  }
});

test("16: the clone of an empty remote works from the start", async () => {
  const world = new World();
  const remote = world.init("remote.git", "--bare");
  const ours = world.clone(remote, "ours");
  const { repo } = ours;
  expect([await repo.log(), await repo.head(), await repo.branch()]).toEqual([[], undefined, "main"]);
  expect(await repo.status()).toMatchObject({ clean: true, upstreamGone: false });
  expect([await repo.pull(), await repo.push()]).toEqual([false, false]);
  ours.write({ "a.txt": "" });
  expect([await repo.commit("First"), await repo.pull(), await repo.push()]).toEqual([true, false, true]);
  expect(remote.head).toBe(ours.head);
});

test("a new branch follows its own remote branch, even under branch.autoSetupMerge=always", async () => {
  const { repo } = new World().configure({ "branch.autoSetupMerge": "always" }).project().ours;
  await repo.checkout("fix", { create: true });
  await repo.push();
  expect((await repo.status()).upstream).toBe("origin/fix");
});
