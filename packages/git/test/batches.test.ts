import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { scriptsIn } from "./support/scripts.ts";
import { World } from "./support/world.ts";

test("35: forty repos, one twice, run four at a time, one command in each, in order", async () => {
  const world = new World();
  const { ours, theirs, remote } = world.project();
  theirs.publish({ "c.txt": "" });
  const names = Array.from({ length: 40 }, (_, index) => `r${String(index).padStart(2, "0")}`);
  for (const name of names) fs.cpSync(ours.path, world.at(`many/${name}`), { recursive: true });
  for (const name of ["r07", "r31"])
    world.folder(`many/${name}`).git("remote", "set-url", "origin", `${remote.path}-gone`);

  const realGit = world.newHost().processes.find("git");
  const note = (event: string) => `echo "${event} \${PWD##*/}" >> "$HOME/events"`;
  world.script("bin/git", `${note("start")}; "${realGit}" "$@"; code=$?; ${note("end")}; exit $code`);
  world.env.PATH = `${world.at("bin")}:${world.env.PATH}`;

  const { errorOf, printed } = scriptsIn(world);
  const error = await errorOf(`
    let repos = new("many").get("*");
    repos.insert(1, repos[0]);
    let results = repos.jobs(4).pull();
    for result in results { print(\`\${result.name} \${result.changed}\`); }`);

  const outcomes = names.map((name) => `${name} ${name !== "r07" && name !== "r31"}`);
  expect(printed).toEqual(outcomes.toSpliced(1, 0, "r00 false"));
  expect(error.message.match(/failed in r\d+/g)).toEqual(["failed in r07", "failed in r31"]);

  const busy = new Set<string>();
  let most = 0;
  for (const [event, name] of world
    .read("home/events")
    .trim()
    .split("\n")
    .map((line) => line.split(" "))) {
    expect(busy.has(name)).toBe(event === "end");
    if (event === "end") busy.delete(name);
    else most = Math.max(most, busy.add(name).size);
  }
  expect(most).toBeGreaterThan(1);
  expect(most).toBeLessThanOrEqual(4);
});

test("statuses goes on past a broken repo", async () => {
  const world = new World().write({ "tree/broken/.git/HEAD": "" });
  world.init("tree/sound");
  expect(await scriptsIn(world).evaluate('statuses(new(base).get("*"))')).toEqual([
    { name: "broken", error: expect.stringContaining("not_a_repo") },
    expect.objectContaining({ name: "sound", clean: true }),
  ]);
});

test("a terminal shows a batch's progress, and then erases it", async () => {
  const world = new World();
  world.init("tree/quick");
  world.init("tree/slow").script(".git/hooks/pre-commit", "sleep 0.6");
  const writes: unknown[] = [];
  const stderr = { isTerminal: true, write: (text: unknown) => writes.push(text) };
  await scriptsIn(world, { stderr }).run('new(base, #{jobs: 1}).get("*").commit("m", #{allow_empty: true});');
  expect(writes.join("")).toMatch(/commit \[#+-+\] 1\/2 quick/);
  expect(writes.at(-1)).toBe("\r\x1b[K");
});

test("a timeout holds for the rest of its chain", async () => {
  const world = new World();
  world.init("tree/app").script(".git/hooks/pre-commit", "sleep 100");
  const script = 'new(base).get("app").timeout(1).stage(["."]).commit("m", #{allow_empty: true}).error_kind';
  expect(await scriptsIn(world).evaluate(script)).toBe("timeout");
});

describe("a dry run", () => {
  const STEPS = [
    "pull()",
    "fetch(#{prune: true})",
    'stage(["a.txt"])',
    "stash()",
    "stash_pop(0)",
    'commit("Update\\n\\nDetails")',
    'checkout("fix", #{create: true})',
    'delete_branch("old")',
    'merge("old")',
    'create_tag("v2")',
    'delete_tag("v1")',
    "push()",
    "push_with(#{tags: true, force_with_lease: true})",
    'set_remote("origin", "https://token@git.test/a/b")',
    "reset()",
    "undo_reset()",
  ];

  test.each([
    ["of the host", { dryRun: true }, "#{dry_run: false}", ".dry_run(false)"],
    ["of a tree", {}, "#{dry_run: true}", ""],
  ])(
    "36: %s prints every step, changes no byte but in its scratch folder, and answers queries",
    async (_, hostOptions, opts, setting) => {
      const world = new World();
      const { ours, theirs, remote } = world.project();
      theirs.publish({ "c.txt": "" });
      ours.git("branch", "old");
      ours.git("tag", "v1");
      ours.write({ "a.txt": "edited\n" });
      fs.utimesSync(ours.at("b.txt"), 1, 1);
      const outsideTemporaries = () =>
        Object.entries(world.snapshot({ withGit: true })).filter(([path]) => !path.startsWith("tmp/"));
      const before = outsideTemporaries();

      const result = await scriptsIn(world, hostOptions).evaluate(`
      let tree = new(base, ${opts});
      let repo = tree.get("app")${setting}.${STEPS.join(".")};
      tree.get("file://${remote.path}").pull().commit("m").push();
      git_clone("${remote.path}", "copy", ${opts}).pull();
      git_init("fresh", ${opts}).commit("m");
      let none = new("another", ${opts}).list();
      [repo.is_ok(), repo.changed, repo.git(["gc"]).success, repo.status().modified, repo.diff_stats().insertions, none]`);

      expect(result).toEqual([true, false, true, ["a.txt"], 1, []]);
      expect(outsideTemporaries()).toEqual(before);
      expect(world.dryRunLines).toHaveLength(STEPS.length + 10);
      expect(world.dryRunLines).toEqual(
        expect.arrayContaining([
          "pull in app",
          'commit "Update" in app',
          "force-push with tags in app",
          "set the remote origin to https://***@git.test/a/b in app",
          `clone ${remote.path} into ${world.at("copy")}`,
          "run git gc in app",
        ]),
      );
    },
  );

  test("finds by name a repo that it only pretended to clone", async () => {
    const world = new World();
    const script =
      'let tree = new(base, #{dry_run: true}); tree.get("https://git.test/a/b"); tree.get("b").pull(); tree.list()';
    expect(await scriptsIn(world).evaluate(script)).toEqual([]);
    expect(world.dryRunLines.at(-1)).toBe("pull in git.test/a/b");
  });

  test("of one chain leaves the others real, and still checks arguments", async () => {
    const world = new World();
    world.init("tree/app").write({ file: "" });
    const script = `
      let repo = new(base).get("app");
      [repo.dry_run(true).commit("m").changed, repo.dry_run(true).commit("").error_kind, repo.commit("m").changed]`;
    expect(await scriptsIn(world).evaluate(script)).toEqual([false, "invalid_argument", true]);
  });
});
