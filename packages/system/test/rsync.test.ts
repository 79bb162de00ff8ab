import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { hasSshd, startSshd } from "./sshd.ts";
import { folderWith, literal, workspace } from "./support.ts";

const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name).slice(folder.length + 1))
    .sort();

const SOURCE = { "dist/index.html": "new", "dist/debug.log": "", "dist/sub/cache/a": "", "dist/cache/b": "" };
const CLONE = { ".git/HEAD": "", "old.html": "", "vendor/.git": "", "vendor/old": "", "access.log": "" };
const EVERYTHING = ["cache/b", "debug.log", "index.html", "sub/cache/a"];
const KEPT = [".git/HEAD", "vendor/.git"];

const CASES: [options: string, expected: string[]][] = [
  ["#{}", [...EVERYTHING, ...KEPT]],
  ["#{ delete: false }", [...EVERYTHING, ...Object.keys(CLONE)]],
  ['#{ exclude: ["*.log", "cache"] }', ["access.log", "index.html", ...KEPT]],
  ['#{ exclude: "/cache" }', ["debug.log", "index.html", "sub/cache/a", ...KEPT]],
];

test.each(CASES)("a mirror with %s keeps each .git that the source lacks", (options, expected) => {
  const target = folderWith(CLONE);
  workspace(SOURCE).engine.run(`rsync("dist", ${literal(target)}, ${options})`);
  expect(filesIn(target)).toEqual(expected.toSorted());
});

test.each([
  [{ "a/.git": "gitdir: elsewhere" }, "it would replace the repository .git"],
  [{ "a/vendor": "a file" }, "vendor is no folder in the source, and holds vendor/.git"],
])("a mirror that could only replace a repository deletes nothing", async (source, message) => {
  const target = folderWith(CLONE);
  expect(await workspace(source).failure(`rsync("a", ${literal(target)})`)).toContain(message);
  expect(filesIn(target)).toEqual(Object.keys(CLONE).sort());
});

test.each([
  ['copy("a", "deploy@web1:/var/www/")', "is on another machine"],
  ['mv("a", "web1:/var/www/")', "is on another machine"],
  ['copy("a", "s3://bucket/a")', "is not on this machine"],
  ['rsync("a", "s3://bucket/a")', "is not on this machine"],
  ['file_write("deploy@web1:/etc/motd", "")', "is not on this machine"],
  ['delete("deploy@web1:/var/www")', "is not on this machine"],
  ['rsync("a", "deploy@web1:/var/www/")', "needs the rsync program"],
  ['rsync("web1:/a", "web2:/a")', "one of them must be on this machine"],
])("%s makes no local folder", async (script, message) => {
  const { failure, cwd } = workspace({ "a/file": "" }, { env: { PATH: "/nowhere" } });
  expect(await failure(script)).toContain(message);
  expect(readdirSync(cwd)).toEqual(["a"]);
});

test("a time of day, or ./ before it, keeps a name with a colon local", async () => {
  const { run, cwd } = workspace({ "a/file": "" });
  await run('rsync("a", "backup-10:30"); rsync("a", "./web1:"); rsync("backup-10:30", "b")');
  expect(filesIn(cwd)).toEqual(["a/file", "b/file", "backup-10:30/file", "web1:/file"]);
});

describe.runIf(hasSshd && spawnSync("rsync", ["--version"]).status === 0)("through ssh", () => {
  const connected = async (options = {}) =>
    workspace(SOURCE, { env: { PATH: (await startSshd()).PATH, HOME: folderWith() }, ...options });

  test("a mirror follows the rules of a local one", async () => {
    const { run, cwd } = await connected();
    for (const [options, expected] of CASES) {
      const target = folderWith(CLONE);
      await run(`rsync("dist", "web1:${target}", ${options})`);
      expect(filesIn(target), options).toEqual(expected.toSorted());
    }
    expect(readdirSync(cwd)).toEqual(["dist"]);
  });

  test("a folder and a file are fetched, whatever their names hold", async () => {
    const { run, at, read } = await connected();
    const remote = folderWith({ "my $ite/a": "1" });
    await run(`rsync("web1:${remote}/my $ite", "new/copy"); rsync("web1:${remote}/my $ite/a", "one")`);
    expect([filesIn(at("new/copy")), read("one")]).toEqual([["a"], "1"]);
  });

  test("a host that is down is an error", async () => {
    expect(await (await connected()).failure('rsync("dist", "down:site")')).toContain("Connection refused");
  });

  test("a dry run sends nothing, and still refuses a home folder or the root", async () => {
    const { run, failure, stdout } = await connected({ dryRun: true });
    const target = folderWith(CLONE);
    await run(`rsync("dist", "web1:${target}")`);
    expect([filesIn(target), stdout.text]).toEqual([
      Object.keys(CLONE).sort(),
      expect.stringContaining("would run rsync"),
    ]);
    for (const top of ["", "/", "~", "~/", "."])
      expect(await failure(`rsync("dist", "down:${top}")`)).toContain("the root or a home folder");
  });
});
