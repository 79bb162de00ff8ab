// What others do to the remote, or to the clone, while a script relies on it.
import { describe, expect, test } from "vitest";
import { expectFailure, World } from "./support/world.ts";

describe("a commit that was force-pushed away", () => {
  function afterForcedPush({ replaced = true, settings = {} } = {}) {
    const world = new World().configure(settings);
    const { ours, theirs, remote } = world.project();
    theirs.publish({ "secret.txt": "key" }, "Leak");
    ours.git("pull");
    ours.commit({ "mine.txt": "" }, "Mine");
    theirs.git("reset", "--hard", "HEAD~1");
    if (replaced) theirs.commit({ "c.txt": "" }, "Clean");
    theirs.git("push", "--force");
    return { world, ours, remote };
  }

  test.each([
    ["for another", {}, "Mine\nClean\nStart"],
    ["with nothing in its place", { replaced: false }, "Mine\nStart"],
    ["in a clone without reflogs", { settings: { "core.logAllRefUpdates": "false" } }, "Mine\nClean\nStart"],
  ])("%s stays away after a rebase", async (_, options, subjects) => {
    const { world, ours, remote } = afterForcedPush(options);
    await ours.repo.pull({ mode: "rebase" });
    await ours.repo.push();
    expect(remote.git("log", "--format=%s")).toBe(subjects);
    expect(world.warnings).toEqual([expect.stringContaining("a forced push took 1 commit off the upstream")]);
  });

  test.each([true, false])("stops the other modes, also after a fetch (replaced: %s)", async (replaced) => {
    const { ours } = afterForcedPush({ replaced });
    ours.git("fetch");
    const head = ours.head;
    for (const mode of ["ff-only", "merge"])
      await expectFailure(ours.repo.pull({ mode }), "diverged", "forced");
    expect(ours.head).toBe(head);
    await ours.repo.pull({ mode: "rebase" });
    expect(ours.has("secret.txt")).toBe(false);
  });

  test("is not confused with one that a local upstream has given up", async () => {
    const ours = new World().init("solo").commit({ a: "" }).commit({ work: "" });
    ours.git("branch", "--track", "topic");
    ours.git("reset", "--hard", "HEAD~1");
    ours.commit({ b: "" }).git("switch", "topic");
    await ours.repo.pull({ mode: "rebase" });
    expect([ours.has("work"), ours.has("b")]).toEqual([true, true]);
  });
});

describe("another fetch during a pull", () => {
  test.each([
    ["of another branch", '"$GIT" fetch origin other'],
    ["that has only begun", ": > .git/FETCH_HEAD"],
  ])("%s does not mislead it", async (_, rival) => {
    const world = new World();
    const { ours, theirs } = world.project();
    const wanted = theirs.publish({ "c.txt": "" }).head;
    theirs.git("switch", "--create", "other");
    theirs.publish({ "other.txt": "" });
    world.interceptGit(`case " $* " in *" fetch "*) "$GIT" "$@"; code=$?; ${rival}; exit $code;; esac`);
    expect(await ours.repo.pull()).toBe(true);
    expect(ours.head).toBe(wanted);
  });

  test("that moves the same ref first does not fail it", async () => {
    const world = new World();
    const { ours, theirs } = world.project();
    const first = theirs.publish({ "c.txt": "" }).head;
    theirs.publish({ "d.txt": "" });
    ours.git("fetch", theirs.path, `${first}:refs/early`);
    const rival = `git -C "${ours.path}" --git-dir=.git update-ref refs/remotes/origin/main ${first}`;
    world.configure({ "uploadpack.packObjectsHook": world.script("bin/pack", `${rival}; exec "$@"`) });
    await ours.repo.pull();
    expect(ours.git("reflog", "--format=%H", "origin/main").split("\n")).toEqual([theirs.head, first]);
    expect(ours.head).toBe(theirs.head);
  });
});

describe("in a fork", () => {
  function fork() {
    const world = new World();
    const { ours, remote } = world.project();
    const upstream = world.clone(remote, "upstream.git", "--bare");
    ours.git("remote", "add", "--fetch", "upstream", upstream.path);
    return { world, ours, remote, upstream };
  }

  test("a branch that starts upstream is pushed to the fork", async () => {
    const { ours, remote, upstream } = fork();
    await ours.repo.checkout("fix", { create: true, from: "upstream/main" });
    expect((await ours.repo.status()).upstream).toBeUndefined();
    await ours.repo.push();
    expect([remote.git("branch", "--list", "fix"), upstream.git("branch", "--list", "fix")]).toEqual([
      "  fix",
      "",
    ]);
    expect((await ours.repo.status()).upstream).toBe("origin/fix");
  });

  test("so is one that was made by hand, and follows upstream/main", async () => {
    const { ours, remote, upstream } = fork();
    ours.git("switch", "--create", "fix", "upstream/main");
    await ours.repo.push();
    expect([remote.git("branch", "--list", "fix"), upstream.git("branch", "--list", "fix")]).toEqual([
      "  fix",
      "",
    ]);
  });

  test("a branch that starts at its namesake follows it", async () => {
    const { ours, upstream } = fork();
    upstream.git("branch", "next");
    ours.git("fetch", "upstream");
    await ours.repo.checkout("next", { create: true, from: "upstream/next" });
    expect((await ours.repo.status()).upstream).toBe("upstream/next");
  });

  test("a pull takes the remote and the branch that it is given", async () => {
    const { world, ours, upstream } = fork();
    const maintainer = world.clone(upstream, "maintainer").publish({ "c.txt": "" });
    await ours.repo.pull({ remote: "upstream" });
    expect([ours.head, (await ours.repo.status()).upstream]).toEqual([maintainer.head, "origin/main"]);
    ours.git("switch", "--create", "fix");
    maintainer.publish({ "d.txt": "" });
    await expectFailure(ours.repo.pull({ remote: "upstream" }), "no_upstream", "upstream has no branch fix");
    await ours.repo.pull({ remote: "upstream", branch: "main" });
    expect(ours.head).toBe(maintainer.head);
  });
});

test("a pull follows an upstream that is a URL", async () => {
  const { ours, theirs, remote } = new World().project();
  ours.git("config", "branch.main.remote", remote.path);
  theirs.publish({ "c.txt": "" });
  await ours.repo.pull();
  expect(ours.head).toBe(theirs.head);
});

describe("a clone of depth 1", () => {
  async function shallow() {
    const world = new World();
    const { theirs, remote } = world.project();
    theirs.git("tag", "v1");
    theirs.publish({ "c.txt": "" }).git("switch", "--create", "dev");
    theirs.publish({ "dev.txt": "" }).git("push", "--tags");
    const repo = await world.session.open("git_clone", remote.path, "shallow", { depth: 1 });
    return { repo, ours: world.folder("shallow"), theirs, remote };
  }

  test("checks out other branches and tags, and outlives their deletion", async () => {
    const { repo, ours, theirs, remote } = await shallow();
    await repo.checkout("dev");
    theirs.publish({ "more.txt": "" });
    await repo.pull();
    expect([ours.head, (await repo.status()).upstream]).toEqual([theirs.head, "origin/dev"]);
    await repo.checkout("v1");
    expect(ours.head).toBe(theirs.git("rev-parse", "v1"));
    await expectFailure(repo.checkout("nowhere"), "not_found");
    remote.git("branch", "--delete", "--force", "dev");
    await repo.checkout("main");
    expect(await repo.pull()).toBe(false);
  });

  test("has a lease on a branch that it made, which a colleague's push ends", async () => {
    const { repo, ours, remote } = await shallow();
    await repo.checkout("fix", { create: true });
    await ours.commit({ fix: "" }).repo.push();
    ours.git("commit", "--amend", "-m", "Reworded");
    await repo.push({ forceWithLease: true });
    expect(remote.git("rev-parse", "fix")).toBe(ours.head);
    remote.git("branch", "--force", "fix", "dev");
    await expectFailure(repo.push({ forceWithLease: true }), "rejected", "stale info");
  });
});

test("what the remote says to a push that it takes reaches the user", async () => {
  const world = new World();
  const { ours, remote } = world.project();
  remote.script(
    "hooks/post-receive",
    "echo; echo 'deploy failed'; echo 'see https://git.test/pull/1'; exit 1",
  );
  expect(await ours.commit({ "c.txt": "" }).repo.push()).toBe(true);
  expect(world.warnings).toEqual(["app: origin said:\n  deploy failed\n  see https://git.test/pull/1"]);
});
