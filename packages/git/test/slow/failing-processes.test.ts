// Fails each git process of a chain in turn, and then runs the chain again.
import * as fs from "node:fs";
import { expect, test } from "vitest";
import { scriptsIn } from "../support/scripts.ts";
import { withSubmodule } from "../support/submodule.ts";
import { type Folder, seededRandom, type World } from "../support/world.ts";

/** Git's own children do not pass through here: it puts its own folder first on their PATH. */
const FAIL_ONE_PROCESS = `
read count < "$HOME/count"; count=$((count + 1)); echo $count > "$HOME/count"
if [ $count = "$FAILING" ]; then
  [ "$WHEN" = before ] || "$GIT" "$@" > /dev/null 2>&1
  [ "$WHEN" = before ] && { echo "fatal: Out of memory" >&2; exit 128; }
  kill -9 $$
fi`;

const WORK = "an hour's work\n";
const PLACES = ["remotes", "tree"];

type Project = ReturnType<typeof withSubmodule>;

const CHAINS: Record<string, (project: Project) => void> = {
  'pull().commit("Work").push()': ({ bump }) => bump(),
  'commit("Work").pull(#{mode: "merge"}).push()': ({ bump }) => bump(),
  'commit("Work").pull(#{mode: "rebase"}).push()': ({ ours, theirs, bump }) => {
    theirs.publish({ "secret.txt": "key" }, "Leak");
    ours.git("pull");
    theirs.git("reset", "--hard", "HEAD~1");
    theirs.git("push", "--force");
    bump();
  },
  'checkout("next").commit("Work").push()': ({ ours, theirs, bump }) => {
    theirs.git("switch", "--create", "next");
    bump();
    ours.git("fetch", "--no-recurse-submodules");
  },
  // A second reset rightly drops what the first run had staged, so this chain makes its own edit.
  'reset(#{to: "origin/main", keep_untracked: true}).edit().commit("Work").push()': ({ ours, bump }) => {
    bump();
    ours.git("fetch", "--no-recurse-submodules");
    ours.commit({ ".gitignore": ".env" }).write({ ".env": "secret" });
  },
};

/** Commits made at other moments have other hashes, so it gives their subjects and contents. */
function contentsOf(remote: Folder): string[] {
  return remote.git("log", "--all", "--format=%s %T %D").split("\n").sort();
}

function holdsWork(ours: Folder): boolean {
  if (ours.has("b.txt") && ours.read("b.txt") === WORK) return true;
  const backups = ours.git("log", "--walk-reflogs", "--format=%H", "--ignore-missing", "RHAIKIT_RESET_HEAD");
  return backups !== "" && ours.git("log", "--format=%H", "-S", WORK, ...backups.split("\n")) !== "";
}

/** Gives the chain's error, if any, and how many processes it started. */
async function runChain(world: World, chain: string, fault = {}) {
  world.write({ "home/count": "0\n" });
  const env = { ...world.env, PATH: `${world.at("bin")}:${world.env.PATH}`, ...fault };
  const { engine, evaluate } = scriptsIn(world, { env });
  engine.registerFn("edit", ["any"], (repos) => world.write({ "tree/app/edited.txt": "" }) && repos);
  const error = await evaluate(`new(base).get("app").${chain}.error`);
  return { error, processes: Number(world.read("home/count")) };
}

test.for(Object.keys(CHAINS))("%s", { timeout: 1_200_000 }, async (chain) => {
  const random = seededRandom(Object.keys(CHAINS).indexOf(chain));
  const project = withSubmodule();
  const { world, ours, theirs, remote } = project;
  theirs.write({ "a.txt": "theirs\n", [["new.txt", "deep/new.txt"][random(2)]]: "" }).git("stash", "-u");
  CHAINS[chain](project);
  theirs.git("stash", "pop");
  theirs.publish({});
  if (!chain.includes("pull")) ours.git("fetch", "--no-recurse-submodules");
  ours.write({ "b.txt": WORK });
  if (random(2)) ours.git("add", "b.txt");
  world.interceptGit(FAIL_ONE_PROCESS);

  for (const place of PLACES) fs.cpSync(world.at(place), world.at(`start/${place}`), { recursive: true });
  const { error, processes } = await runChain(world, chain);
  const wanted = contentsOf(remote);
  expect([error, processes > 15]).toEqual([undefined, true]);

  const refusals: string[] = [];
  for (let failing = 1; failing <= processes; failing++) {
    for (const place of PLACES) {
      world.remove(place);
      fs.cpSync(world.at(`start/${place}`), world.at(place), { recursive: true });
    }
    const fault = { FAILING: String(failing), WHEN: ["before", "after"][random(2)] };
    const first = await runChain(world, chain, fault);
    const second = await runChain(world, chain);
    const story = JSON.stringify({ fault, first, second });

    expect(first.error, story).toMatch(/^Git error: /);
    expect(holdsWork(ours), story).toBe(true);
    if (second.error === undefined) expect(contentsOf(remote), story).toEqual(wanted);
    else refusals.push(story);
  }
  // To fail and say why would be allowed, but these chains can always be finished.
  expect(refusals).toEqual([]);
});
