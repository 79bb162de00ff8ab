// A dry run really clones, and takes in that clone the steps that stay within it.
import * as fs from "node:fs";
import { SystemPackage } from "@rhaikit/system";
import { expect, test } from "vitest";
import { scriptsIn } from "./support/scripts.ts";
import { World } from "./support/world.ts";

/** Gives the script's value, having checked that it changed nothing. */
async function rehearse(world: World, script: string) {
  const outside = () =>
    Object.entries(world.snapshot({ withGit: true })).filter(([path]) => !path.startsWith("tmp/"));
  const before = outside();
  const { engine, evaluate } = scriptsIn(world, { dryRun: true });
  engine.registerGlobalModule(new SystemPackage().asSharedModule());
  const result = await evaluate(script);
  expect(outside()).toEqual(before);
  return result;
}

test("the clone can be read, changed and committed to, with no hook run and nothing pushed", async () => {
  const world = new World().write({ "licence.txt": "MIT" });
  const { theirs, remote } = world.project();
  theirs.git("switch", "--create", "bump");
  fs.symlinkSync(world.at("licence.txt"), theirs.at("outward"));
  theirs.publish({ "a.txt": "on the branch\n" });
  for (const hook of ["post-checkout", "pre-commit"])
    world.script(`hooks/${hook}`, `touch "${world.at("ran")}"`);
  world.configure({ "core.hooksPath": world.at("hooks"), "commit.gpgSign": "true" });

  const result = await rehearse(
    world,
    `
    let tree = new("code");
    tree.get("file://${remote.path}");
    let repo = tree.get("a*").use_branch("bump");
    let text = file_read(repo.path + "/a.txt");
    if run("cat a.txt").cwd(repo.path).read_only().silent().stdout != text { throw "another file"; }
    file_write(repo.path + "/a.txt", "edited");
    copy("licence.txt", repo.path);
    delete(repo.path + "/b.txt");
    file_write(repo.path + "/outward", "through the link");
    let changed = repo.commit("Bump").push().diff_stats("HEAD~1").files.map(|file| file.path);
    [is_dry_run(), text, changed, file_read("licence.txt"), git_find(repo.path + "/a.txt").path == repo.path]`,
  );
  expect(result).toEqual([
    true,
    "on the branch\n",
    ["a.txt", "b.txt", "licence.txt"],
    "through the link",
    true,
  ]);
});

test("a step that would fail does, unless a skipped one might have prevented it", async () => {
  const world = new World();
  const { remote } = world.project();
  const result = await rehearse(
    world,
    `
    let repo = git_clone("${remote.path}", "copy");
    let missing = new("code").get(["file://${world.at("missing")}"]);
    [missing.error_kind, repo.checkout("nowhere").error_kind, repo.use_branch("fix").push().pull().is_ok()]`,
  );
  expect(result).toEqual(["not_found", "not_found", true]);
  expect(world.warnings).toEqual([
    expect.stringContaining("pull fails, perhaps for a step that the dry run skipped"),
  ]);
});

test("a real repo that takes the clone's place is left alone, and a pretended source is not cloned", async () => {
  const world = new World();
  const { ours, remote } = world.project();
  ours.write({ "a.txt": "edited" });
  const result = await rehearse(
    world,
    `
    let repo = git_clone("${remote.path}", "copy");
    delete("copy");
    mv("tree/app", "copy");
    [repo.reset().changed, git_clone(git_init("hub.git", #{bare: true}).path, "other").pull().is_ok()]`,
  );
  expect(result).toEqual([false, true]);
});

test("a new repo is made too, but not in a folder that really exists", async () => {
  const world = new World().write({ "plain/file": "" });
  const result = await rehearse(
    world,
    `
    git_init("plain").commit("m");
    file_write("code/app/a.txt", "");
    git_init("code/app");
    new("code").get("*").commit("First").log().map(|commit| commit.subject)`,
  );
  expect(result).toEqual(["First"]);
});
