import { SystemPackage } from "@rhaikit/system";
import { expect, test } from "vitest";
import { scriptsIn } from "./support/scripts.ts";
import { World } from "./support/world.ts";

function evaluate(world: World, script: string) {
  const scripts = scriptsIn(world);
  scripts.engine.registerGlobalModule(new SystemPackage().asSharedModule());
  return scripts.evaluate(script);
}

test("git sees chdir and set_env", async () => {
  const world = new World();
  const ours = world.init("code/app").write({ file: "" });
  await evaluate(world, 'chdir("code"); set_env("GIT_AUTHOR_NAME", "Ada"); git_open("app").commit("m");');
  expect(ours.git("log", "--format=%an")).toBe("Ada");
});

test("a path may be a PathBuf, and a date a DateTime", async () => {
  const script = `
    let hub = git_init(path("hub.git"), #{bare: true});
    let repo = git_init(path("tree") + "app").set_remote("origin", path(hub.path));
    file_write("tree/app/file", "");
    new(path("tree")).get(path(repo.path)).stage(path("file")).commit("m", #{all: false}).push();
    let copy = git_clone(path("hub.git"), path("copy"));
    git_open(path("copy")).log(#{since: now().plus(#{days: -1}), path: path("file")}).len()`;
  expect(await evaluate(new World(), script)).toBe(1);
});
