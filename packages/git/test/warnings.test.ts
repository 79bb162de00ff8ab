// Calls that would succeed without having done what the script meant.
import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { scriptsIn } from "./support/scripts.ts";
import { withSubmodule } from "./support/submodule.ts";
import { expectFailure, World } from "./support/world.ts";

describe("a failed repo.git()", () => {
  const inApp = (code: string) => `let repo = git_init("app");\n${code}`;

  test.each(['repo.git(["cherry-pick", "nosuch"]);', 'let kept = repo.git(["cherry-pick", "nosuch"]);'])(
    "warns in `%s`",
    async (code) => {
      const world = new World();
      await scriptsIn(world).run(inApp(code));
      expect(world.warnings).toEqual([
        expect.stringMatching(
          /^app: git cherry-pick nosuch exited with code 128.* line 2 .*\n {2}fatal: bad rev/,
        ),
      ]);
    },
  );

  test.each([".success", ".code", ".stderr", ".to_string()"])(
    "is silent once %s is read",
    async (reading) => {
      const world = new World();
      await scriptsIn(world).run(inApp(`let seen = repo.git(["cherry-pick", "nosuch"])${reading};`));
      expect(world.warnings).toEqual([]);
    },
  );

  test("throws with `check`", async () => {
    const { errorOf } = scriptsIn(new World());
    const { message } = await errorOf(
      inApp('let kept = repo.git(["cherry-pick", "nosuch"], #{check: true});'),
    );
    expect(message).toMatch(/git cherry-pick exited with code 128 \[failed\]\n.*nosuch/);
  });
});

test("bytes that git shows stay whole in `blob`, and warn when they are read as text", async () => {
  const world = new World();
  world
    .init("app")
    .commit({})
    .commit({ latin: Uint8Array.of(233, 10) });
  const { evaluate } = scriptsIn(world);
  const show = 'git_open("app").git(["show", "HEAD:latin"])';
  expect([await evaluate(`${show}.blob[0]`), world.warnings]).toEqual([233, []]);
  await evaluate(`[${show}.text, git_open("app").diff("HEAD~1")]`);
  expect(world.warnings).toEqual(Array(2).fill(expect.stringContaining("is not UTF-8")));
});

describe("a tree", () => {
  test("warns of a pattern that matches nothing", async () => {
    const world = new World().write({ "tree/api/.git/HEAD": "" });
    await scriptsIn(world).run('new("typo").get("app-*").pull(); new(base).find("zz"); new(base).get("a*");');
    expect(world.warnings).toEqual([
      `no repo in ${world.at("typo")} matches "app-*"; it has no repos at all`,
      `no repo in ${world.at("tree")} matches "zz"; it has api`,
    ]);
  });

  test("warns once of each linked or bare repo that it leaves out", async () => {
    const world = new World().write({ "tree/api/.git/HEAD": "", "far/app/.git/HEAD": "", "plain/file": "" });
    world.init("tree/hub.git", "--bare");
    const links = { linked: "far/app", many: "far", plain: "plain", broken: "nowhere" };
    for (const [name, target] of Object.entries(links))
      fs.symlinkSync(world.at(target), world.at(`tree/${name}`));
    expect(await scriptsIn(world).evaluate('new(base).list(); new(base).get("*").len()')).toBe(1);
    expect(world.warnings.map((warning) => warning.slice(world.path.length).replace(/;.*/, ""))).toEqual([
      "/tree/hub.git is left out of the tree, as it is a bare repo",
      "/tree/linked is left out of the tree, as it is a link",
      "/tree/many is left out of the tree, as it is a link",
    ]);
  });
});

describe("a clone that is already there", () => {
  test("is switched to the branch that is asked for, unless it has edits", async () => {
    const world = new World();
    const { ours, remote } = world.project();
    remote.git("branch", "prod");
    const clone = (branch: string) => world.session.open("git_clone", remote.path, ours.path, { branch });
    expect(await (await clone("prod")).branch()).toBe("prod");
    await expectFailure(clone("nowhere"), "not_found", "nowhere");
    ours.write({ "a.txt": "edited" });
    await expectFailure(clone("main"), "dirty", "it is not on main", "a.txt");
  });

  test("gets the depth that is asked for, and warns if it is shallow unasked", async () => {
    const world = new World();
    const { theirs, remote } = world.project();
    theirs.publish({}).publish({});
    const clone = (options: object) => world.session.open("git_clone", remote.path, "copy", options);
    await clone({ depth: 1 });
    expect([(await (await clone({ depth: 2 })).log()).length, world.warnings]).toEqual([2, []]);
    await clone({});
    expect(world.warnings).toEqual([expect.stringContaining("copy: the clone is shallow")]);
  });

  test("gets the submodules that are asked for", async () => {
    const { world, remote } = withSubmodule();
    for (const submodules of [false, true])
      await world.session.open("git_clone", remote.path, "copy", { submodules });
    expect(world.has("copy/lib/a.txt")).toBe(true);
  });

  test.each([
    ["https://git.test:8443/team/app", "https://git.test:9443/team/app"],
    ["https://git.test/team/app", "http://git.test:3000/team/app"],
    ["git@git.test:team/app", "ssh://git@git.test:2222/team/app"],
    ["https://other.test/team/app", "https://git.test/team/app"],
  ])("of %s is not taken for %s, even if that is a second remote", async (held, wanted) => {
    const world = new World();
    const ours = world.init("tree/git.test/team/app");
    ours.git("remote", "add", "origin", held);
    ours.git("remote", "add", "mirror", wanted);
    await expectFailure(world.tree.clone(wanted), "invalid_argument", `a clone of ${held}`);
  });
});

test("a URL whose password remotes() has masked is refused", async () => {
  const world = new World();
  const ours = world.init("app");
  ours.git("remote", "add", "origin", "https://me:s3cret@git.test/team/app");
  const { origin } = await ours.repo.remotes();
  await expectFailure(ours.repo.setRemote("m", origin), "invalid_argument", "in place of its credentials");
  await expectFailure(ours.repo.git(["remote", "add", "m", origin]), "invalid_argument");
  expect(ours.git("remote")).toBe("origin");
});
