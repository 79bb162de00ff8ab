import { Engine, Module } from "@rhaikit/engine";
import { describe, expect, test } from "vitest";
import { GitPackage } from "../src/index.ts";
import { scriptsIn } from "./support/scripts.ts";
import { World } from "./support/world.ts";

describe("the chain style", () => {
  test("1, 2: updates a clean repo without making a commit, and loops on past a missing remote", async () => {
    const world = new World();
    const [a, b, c] = ["project-a", "project-b", "project-c"].map((name) => world.project(name));
    world.init("tree/other");
    a.theirs.publish({ "c.txt": "" });
    b.remote.remove(".");
    c.theirs.publish({ "c.txt": "" });
    const { run, printed } = scriptsIn(world);
    await run(`
      let tree = new(base);
      print(\`\${tree.list().len()} repos, \${tree.find("project*").len()} match\`);
      let done = tree.get("project-a")[0].pull().reset().commit("Update").push();
      for repo in tree.get("project*") {
          let result = repo.pull();
          print(if result.is_ok() { repo.path } else { result.error });
      }`);
    expect(printed).toEqual([
      "4 repos, 3 match",
      a.ours.path,
      expect.stringMatching(/^Git error: pull failed in project-b: /),
      c.ours.path,
    ]);
    expect([a.ours.head, a.remote.head, c.ours.head]).toEqual([a.theirs.head, a.theirs.head, c.theirs.head]);
  });

  test("3: clones by URL, once", async () => {
    const world = new World();
    world.project("team/app");
    world.configure({ [`url.${world.at("remotes")}/.insteadOf`]: "https://git.test/" });
    const paths = await scriptsIn(world).evaluate(`
      let tree = new("clones");
      ["https://git.test/team/app.git", "https://git.test/team/app", "git@git.test:team/app.git"]
          .map(|url| tree.get(url)[0].path)`);
    expect(paths).toEqual(Array(3).fill(world.at("clones/git.test/team/app")));
  });
});

test("the sal-git style treats what get gives as one repo", async () => {
  const world = new World();
  const { ours, remote } = world.project();
  ours.write({ "c.txt": "" });
  const { run, printed } = scriptsIn(world);
  await run(`
    let tree = git_tree_new(base);
    let repo = tree.get("app");
    print(repo.path());
    if repo.has_changes() { repo.commit("Save").push(); }
    try { tree.get("nope"); } catch (e) { print(e.contains("Git error") && e.contains("not_found")); }
    print(\`\${type_of(tree)} \${type_of(repo)} \${type_of(repo[0])} \${repo[0]} \${repo[0] == repo[0].pull()}\`);`);
  expect(printed).toEqual([ours.path, "true", `GitTree array GitRepo ${ours.path} true`]);
  expect(remote.git("log", "-1", "--format=%s")).toBe("Save");
});

test("a list of URLs gives a handle for each, and one URL throws", async () => {
  const world = new World();
  const { remote } = world.project();
  const urls = JSON.stringify([`file://${remote.path}`, `file://${world.at("missing")}`, "ext::x", ".."]);
  const { evaluate, errorOf } = scriptsIn(world);
  expect(await evaluate(`new("clones").get(${urls}, #{depth: 1}).map(|r| [r.name, r.error_kind])`)).toEqual([
    [`local${world.at("remotes/app")}`, undefined],
    [`local${world.at("missing")}`, "not_found"],
    ["ext::x", "invalid_argument"],
    ["..", "invalid_argument"],
  ]);
  expect((await errorOf(`let r = new("clones").get(${urls}[1]); throw "went on";`)).message).toContain(
    "not_found",
  );
});

test("options and results have their script names", async () => {
  const world = new World();
  const { ours } = world.project();
  ours.git("mv", "a.txt", "z.txt");
  const result = await scriptsIn(world).evaluate(`
    let repo = git_open(base + "/app", #{timeout: 30.5, jobs: ()});
    let moved = repo.diff_stats().files[0];
    let robot = #{name: "Robot", email: "r@example.com"};
    repo.commit("Move", #{author: robot}).push_with(#{force_with_lease: true}).reset(#{keep_untracked: true});
    let git = repo.git(["log", "--format=%an", "-n", 1]);
    [moved.old_path, git.text, git.code, repo.status(), parse_git_url("ssh://h:22/a/b.git")]`);
  expect(result).toEqual([
    "a.txt",
    "Robot",
    0,
    {
      name: "app",
      branch: "main",
      upstream: "origin/main",
      upstream_gone: false,
      ahead: 0,
      behind: 0,
      clean: true,
      staged: [],
      modified: [],
      untracked: [],
      conflicted: [],
      operation: undefined,
    },
    { host: "h", port: 22, owner: "a", name: "b" },
  ]);
});

test.each([
  ['repo.pull(#{mod: "merge"})', "unknown option `mod`", "did you mean `mode`?"],
  ['repo.pull(#{mode: "squash"})', "`mode` must be one of", '"rebase"'],
  ['repo.commit("m", #{author: "me"})', "commit failed in app", "`author` must be a map"],
  ['repo.commit("m", #{allowEmpty: true})', "`allowEmpty`", "allow_empty"],
  ["repo.git([[1]])", "`args[0]` must be a string", "invalid_argument"],
  ["repo.jobs(0)", "jobs must be", "invalid_argument"],
  ["repo.timeout(-1)", "timeout must be", "invalid_argument"],
  ["new(base, #{job: 1})", "`job`", "jobs"],
  ["new(base).get([1])", "`urls[0]` must be a string", "invalid_argument"],
  ['git_clone("x", "y", #{depth: "1"})', "`depth` must be a number", "invalid_argument"],
  ['new(base).get("*").branch()', "ambiguous", "app, other"],
  ['new(base).get("zz*").path', "not_found", "path failed"],
])("%s throws at once", async (call, ...fragments) => {
  const world = new World().write({ "tree/app/.git/HEAD": "", "tree/other/.git/HEAD": "" });
  const caught = await scriptsIn(world).evaluate<string>(`
    let repo = new(base).get("app")[0];
    let caught = "nothing";
    try { let stored = ${call}; } catch (e) { caught = e; }
    caught`);
  for (const fragment of fragments) expect(caught).toContain(fragment);
});

test("a tree can be listed in a synchronous run", () => {
  const world = new World().write({ "tree/a:b/.git/HEAD": "" });
  const { engine } = scriptsIn(world);
  expect(engine.eval('let tree = new("tree"); [tree.list().len(), tree.get("a:b").name]')).toEqual([
    1,
    "a:b",
  ]);
  expect(() => engine.eval('new("tree").get("*").pull()')).toThrow(/evalAsync|runAsync/);
});

test("other arrays keep their own functions", async () => {
  const { engine, evaluate, errorOf } = scriptsIn(new World());
  const theirs = new Module().registerFn("log", ["array"], (items) => `their log of ${items.length}`);
  // The module registered last would win a tie.
  engine.registerGlobalModule(theirs).registerGlobalModule(new GitPackage().asSharedModule());
  expect(await evaluate('[log([1.0, 2.0]), log([]), log(["a"])]')).toEqual(
    [2, 0, 1].map((n) => `their log of ${n}`),
  );
  expect(await evaluate('let repos = new(base).get("*"); repos.push(1); repos')).toEqual([1]);
  expect(
    await evaluate('let none = new(base).get("*").pull().push(); [none, none.is_ok(), none.error]'),
  ).toEqual([[], true, undefined]);
  expect((await errorOf("[1].pull()")).kind).toBe("FunctionNotFound");
  expect(() => new Engine().compile('new("x")')).toThrow(/new/);
  expect(() => engine.compile("let new = 1;")).toThrow(/new/);
});
