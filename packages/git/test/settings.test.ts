// Settings of the user's that would make a step do more, or other, than it says.
import { expect, test } from "vitest";
import { withSubmodule } from "./support/submodule.ts";
import { expectFailure, World } from "./support/world.ts";

test("fetch.pruneTags deletes no tag that was never pushed", async () => {
  const { ours } = new World().configure({ "fetch.prune": "true", "fetch.pruneTags": "true" }).project();
  ours.git("tag", "mine");
  await ours.repo.pull();
  await ours.repo.fetch({ prune: true });
  expect(ours.git("tag")).toBe("mine");
});

test("rebase.updateRefs moves no other branch", async () => {
  const { ours, theirs } = new World().configure({ "rebase.updateRefs": "true" }).project();
  theirs.publish({ "c.txt": "" });
  const kept = ours.commit({ "d.txt": "" }).head;
  ours.git("branch", "backup");
  await ours.commit({ "e.txt": "" }).repo.pull({ mode: "rebase" });
  expect(ours.git("rev-parse", "backup")).toBe(kept);
});

test.each([
  ["pull.twohead", "ours"],
  ["branch.main.mergeOptions", "--log -s ours"],
  ["branch.main.mergeOptions", "-Xours"],
])("%s=%s drops no change of the upstream's", async (key, value) => {
  const { ours, theirs } = new World().configure({ [key]: value }).project();
  theirs.publish({ "c.txt": "" });
  await ours.repo.pull();
  expect(ours.head).toBe(theirs.head);
  theirs.publish({ "a.txt": "theirs\n" });
  ours.commit({ "a.txt": "ours\n" });
  for (const mode of ["merge", "rebase"]) await expectFailure(ours.repo.pull({ mode }), "conflict", "a.txt");
});

test("a merge option that only refuses still applies", async () => {
  const world = new World().configure({ "branch.main.mergeOptions": "-Xours --verify-signatures" });
  const { ours, theirs } = world.project();
  theirs.publish({ "c.txt": "" });
  await expectFailure(ours.repo.pull(), "failed", "signature");
});

test("remote.origin.mirror pushes no other branch", async () => {
  const { ours, remote } = new World().project();
  ours.git("config", "remote.origin.mirror", "true");
  ours.commit({ "c.txt": "" }).git("branch", "private");
  await ours.repo.push();
  expect([remote.head, remote.git("branch")]).toEqual([ours.head, "* main"]);
});

test.each([
  ["push.recurseSubmodules", "only"],
  ["submodule.recurse", "true"],
])("%s=%s pushes no submodule, and no commit that needs it", async (key, value) => {
  const { ours, inner, library, remote } = withSubmodule();
  ours.git("config", key, value);
  inner.git("switch", "main");
  inner.commit({ "draft.txt": "" });
  await ours.repo.commit("Use the draft");
  await expectFailure(ours.repo.push(), "rejected", "Push the submodule first");
  expect(library.remote.head).toBe(library.theirs.head);
  inner.git("push");
  await ours.repo.push();
  expect(remote.head).toBe(ours.head);
});

test("branch.autoSetupMerge=false leaves a remote's branch its upstream", async () => {
  const { ours, remote } = new World().configure({ "branch.autoSetupMerge": "false" }).project();
  remote.git("branch", "dev");
  await ours.repo.fetch();
  await ours.repo.checkout("dev");
  expect((await ours.repo.status()).upstream).toBe("origin/dev");
});

test("no_verify skips the hooks of a commit and a push", async () => {
  const { ours, remote } = new World().project();
  for (const hook of ["pre-commit", "pre-push"]) ours.script(`.git/hooks/${hook}`, "exit 1");
  await ours.write({ "c.txt": "" }).repo.commit("m", { noVerify: true });
  await ours.repo.push({ noVerify: true });
  expect(remote.git("log", "-1", "--format=%s")).toBe("m");
});
