import { describe, expect, test } from "vitest";
import { expectFailure, World } from "./support/world.ts";

const started = (world = new World()) => world.init("app").commit({ "a.txt": "a\n", "b.txt": "b\n" });

describe("commit", () => {
  test("takes edits, deletions and new files, or with `all: false` only what is staged", async () => {
    const ours = started().write({ "a.txt": "edited", "dir/c.txt": "" });
    ours.remove("b.txt");
    expect(await ours.repo.commit("Nothing staged", { all: false })).toBe(false);
    expect(await ours.repo.stage(["b.txt"])).toBe(true);
    expect(await ours.repo.stage([])).toBe(false);
    await ours.repo.commit("One", { all: false });
    expect(ours.git("show", "--format=", "--name-status")).toBe("D\tb.txt");
    await ours.repo.commit("The rest");
    expect(ours.git("show", "--format=", "--name-status")).toBe("M\ta.txt\nA\tdir/c.txt");
  });

  test("18: with nothing to commit succeeds and runs no hook, unless it may be empty", async () => {
    const ours = started();
    ours.script(".git/hooks/pre-commit", "touch .git/ran");
    expect([await ours.repo.commit("m"), ours.has(".git/ran")]).toEqual([false, false]);
    expect([await ours.repo.commit("m", { allowEmpty: true }), ours.has(".git/ran")]).toEqual([true, true]);
  });

  test("leaves out nested repos", async () => {
    const world = new World();
    const ours = started(world);
    world.init("app/vendor/lib").commit({ x: "" });
    world.init("app/empty");
    expect(await ours.repo.commit("m")).toBe(false);
    await ours.write({ "vendor/notes": "" }).repo.commit("m");
    expect(ours.git("ls-files")).toBe("a.txt\nb.txt\nvendor/notes");
  });

  test("19: refuses unresolved conflicts, and concludes a merge once they are resolved", async () => {
    const { ours, theirs } = new World().project();
    theirs.publish({ "a.txt": "theirs\n" });
    ours.commit({ "a.txt": "ours\n" }).gitFails("pull", "--no-rebase");
    await expectFailure(ours.repo.commit("m"), "conflict", "a.txt");
    expect(await ours.repo.status()).toMatchObject({ conflicted: ["a.txt"], operation: "merge" });
    await ours.write({ "a.txt": "ours\n" }).repo.stage(["a.txt"]);
    expect(await ours.repo.commit("Keep ours")).toBe(true);
    expect((await ours.repo.log())[0].parents).toHaveLength(2);
  });

  test.each([
    ["prints a reason", "echo lint failed >&2; exit 1", "lint failed"],
    ["prints nothing", "exit 1", "exited with code 1"],
    ["kills git", "kill -9 $PPID", "killed by signal 9"],
  ])("18: fails when a hook %s", async (_, body, words) => {
    const ours = started().write({ "c.txt": "" });
    const head = ours.head;
    ours.script(".git/hooks/pre-commit", body);
    await expectFailure(ours.repo.commit("m"), "failed", words);
    expect(ours.head).toBe(head);
  });
});

describe("messages", () => {
  const hostile = {
    "commit.cleanup": "strip",
    "commit.verbose": "true",
    "i18n.commitEncoding": "ISO-8859-1",
    "i18n.logOutputEncoding": "ISO-8859-1",
    "log.showSignature": "true",
    "format.pretty": "oneline",
  };

  test.each([
    ["an option", "--amend", ""],
    ["a hash", "#12 fix", "# also kept"],
    ["paragraphs", "Sübject ò x  ", "  one ò two\n\n\nthree $(id) `id` %s"],
    ["200 kB", "Long", "0123456789".repeat(20_000)],
  ])("26: with %s are stored as given", async (_, subject, body) => {
    const ours = started().write({ "c.txt": "" });
    ours.world.configure(hostile);
    const message = body === "" ? subject : `${subject}\n\n${body}`;
    await ours.repo.commit(message);
    expect(ours.git("cat-file", "commit", "HEAD").endsWith(`+0000\n\n${message}`)).toBe(true);
    const log = await ours.repo.log();
    expect(log).toHaveLength(2);
    expect(log[0]).toMatchObject({ subject, body, author: "Test", email: "test@example.com" });
  });

  test.each(["", " \n", "a\0b"])("26: %j is refused", async (message) => {
    await expectFailure(started().repo.commit(message), "invalid_argument");
  });
});

describe("identity", () => {
  const anonymous = () => {
    const world = new World();
    const ours = started(world).write({ "c.txt": "" });
    world.git("config", "--global", "--remove-section", "user");
    return { world, ours };
  };
  const people = "--format=%an <%ae>, %cn <%ce>";

  test("17: that is missing comes with the commands that set one", async () => {
    const { ours } = anonymous();
    await expectFailure(ours.repo.commit("m"), "identity", "git config --global user.name", "user.email");
    await expectFailure(ours.repo.createTag("v1", { message: "m" }), "identity");
  });

  test("17: comes from the environment", async () => {
    const { world, ours } = anonymous();
    Object.assign(world.env, {
      GIT_AUTHOR_NAME: "Writer",
      GIT_AUTHOR_EMAIL: "w@example.com",
      GIT_COMMITTER_NAME: "Robot",
      GIT_COMMITTER_EMAIL: "r@example.com",
    });
    await ours.repo.commit("m");
    expect(ours.git("log", "-1", people)).toBe("Writer <w@example.com>, Robot <r@example.com>");
  });

  test("comes from the option, for author and committer", async () => {
    const { ours } = anonymous();
    await ours.repo.commit("m", { author: { name: "Robot", email: "r@example.com" } });
    expect(ours.git("log", "-1", people)).toBe("Robot <r@example.com>, Robot <r@example.com>");
  });

  test("is not needed to reset or stash", async () => {
    const { ours } = anonymous();
    const { repo } = ours;
    const results = [await repo.stash(), await repo.stashPop(), await repo.reset(), await repo.undoReset()];
    expect(results).toEqual([true, true, true, true]);
  });
});

describe("stage", () => {
  test("25: takes names literally", async () => {
    const names = ["a[1].txt", "*", ":(top)x", "-n", "line\nend"];
    const ours = started().write(Object.fromEntries([...names, "a1.txt"].map((name) => [name, name])));
    await ours.repo.stage(names);
    expect(await ours.repo.status()).toMatchObject({ staged: names.toSorted(), untracked: ["a1.txt"] });
    expect(await ours.repo.stage(names)).toBe(false);
    expect(await ours.repo.stage([ours.at("a1.txt")])).toBe(true);
  });

  test("names a file that is not there", async () => {
    await expectFailure(started().repo.stage(["*.txt"]), "not_found", "there is no file *.txt");
    await expectFailure(started().repo.stage([""]), "invalid_argument");
  });
});

describe("index.lock", () => {
  test("20: fails steps with its path and stays, while status works", async () => {
    const ours = started().write({ "c.txt": "", ".git/index.lock": "" });
    const other = started().write({ "c.txt": "", ".git/index.lock": "" });
    await Promise.all([
      expectFailure(ours.repo.commit("m"), "locked", ours.at(".git/index.lock")),
      expectFailure(other.repo.reset(), "locked"),
    ]);
    expect([ours.has(".git/index.lock"), other.has("c.txt")]).toEqual([true, true]);
    expect((await ours.repo.status()).untracked).toEqual(["c.txt"]);
  });

  test("is outwaited", async () => {
    const ours = started().write({ "c.txt": "", ".git/index.lock": "" });
    setTimeout(() => ours.remove(".git/index.lock"), 300);
    expect(await ours.repo.commit("m")).toBe(true);
  });
});
