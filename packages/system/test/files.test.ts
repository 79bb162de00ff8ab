import {
  chmodSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readlinkSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { literal, workspace } from "./support.ts";

const modeOf = (path: string) => statSync(path).mode & 0o777;
const everythingIn = (folder: string) => readdirSync(folder, { recursive: true }).sort();

describe("the engine's own place", () => {
  test("9: files, globs, `which` and commands see chdir and set_env; nobody else does", async () => {
    const { run, at } = workspace({ "sub/bin/tool": "#!/bin/sh\necho $COLOUR $PWD" });
    const other = workspace();
    const folder = process.cwd();
    const script = `
      chdir("sub");
      chmod_exec("bin/tool");
      set_env("COLOUR", "red");
      set_env("PATH", "bin:" + env("PATH"));
      [exist("bin/tool"), glob("*/t*"), which("tool"), run(["tool"]).text]`;
    expect(await run(script)).toEqual([true, ["bin/tool"], at("sub/bin/tool"), `red ${at("sub")}`]);
    expect(await other.run('[env("COLOUR"), cwd().to_string()]')).toEqual([undefined, other.cwd]);
    expect([process.env.COLOUR, process.cwd()]).toEqual([undefined, folder]);
  });

  test("an empty variable is not an unset one, and `~` is the engine's home", async () => {
    const { run, home } = workspace({}, { args: ["-v"] });
    expect(
      await run('set_env("E", ""); file_write("~/a", ""); [env("E", "x"), env("U", 2.5), args()]'),
    ).toEqual(["", 2.5, ["-v"]]);
    expect(readdirSync(home)).toEqual(["a"]);
  });

  test("a temporary folder goes when the run ends, even by a failure", async () => {
    const { run, stdout } = workspace();
    await expect(run('let d = temp_dir(); file_write(d + "/a", ""); print(d); throw 1;')).rejects.toThrow();
    expect([stdout.text.startsWith("/"), existsSync(stdout.text.trim())]).toEqual([true, false]);
  });
});

describe("delete", () => {
  test("10: it refuses an empty path, the root and the home folder", async () => {
    // A dry run, so that a broken guard could do no harm.
    const { failure, stdout } = workspace({}, { dryRun: true });
    expect(await failure('delete("")')).toBe("cannot delete: the path is empty");
    expect(await failure('delete("/")')).toBe("cannot delete /: it is the root folder");
    for (const home of ['"~"', '"~/x/.."', "home_dir()"])
      expect(await failure(`delete(${home})`)).toContain("home folder");
    expect(stdout.text).toBe("");
  });

  test("10: a link to a folder goes, and the folder stays", async () => {
    const { run, cwd } = workspace({ "real/a": "", "[x]": "", x: "" });
    await run(
      'symlink("real", "one"); symlink("real", "two"); delete("one"); delete("two/"); delete("missing"); delete("[x]");',
    );
    expect(everythingIn(cwd)).toEqual(["real", "real/a", "x"]);
  });

  test("a folder named ~ that a glob finds is not taken for the home folder", async () => {
    const { run, home, at } = workspace({ "~/a": "" });
    writeFileSync(join(home, "a"), "");
    await run('for file in glob("**") { delete(file); }');
    expect([readdirSync(home), readdirSync(at("~"))]).toEqual([["a"], []]);
  });
});

describe("copy and move", () => {
  test("11: a folder keeps its modes and relative links", async () => {
    const { run, at } = workspace({ "src/bin/tool": "x", "src/.hidden": "" });
    chmodSync(at("src/bin/tool"), 0o751);
    chmodSync(at("src/bin"), 0o700);
    symlinkSync("bin/tool", at("src/link"));
    await run('copy("src", "dest"); copy("src", "dest"); copy("src", "dest");');
    for (const copy of ["dest", "dest/src"]) {
      expect([modeOf(at(`${copy}/bin/tool`)), modeOf(at(`${copy}/bin`))]).toEqual([0o751, 0o700]);
      expect([readlinkSync(at(`${copy}/link`)), existsSync(at(`${copy}/.hidden`))]).toEqual([
        "bin/tool",
        true,
      ]);
    }
  });

  test("11: copying into itself, onto itself or from nothing throws", async () => {
    const { failure, read, at } = workspace({ "src/a": "kept", "other/a": "" });
    symlinkSync("src", at("alias"));
    expect(await failure('copy("src", "alias/inner")')).toContain("inside itself");
    expect(await failure('copy("src/a", "alias")')).toContain("the same file");
    expect(await failure('copy("*.none", "out")')).toBe("cannot copy *.none to out: nothing matches");
    expect(await failure('copy("*/a", "out")')).toContain("other/a and src/a have the same name");
    expect(await failure('mv("src", "src/inner")')).toContain("inside itself");
    expect(read("src/a")).toBe("kept");
  });

  test("a literal name wins over a wildcard", async () => {
    const { run, at } = workspace({ "a[1].txt": "", "a1.txt": "" });
    await run('copy("a[1].txt", "literal/"); copy("a*.txt", "both");');
    expect([everythingIn(at("literal")), everythingIn(at("both"))]).toEqual([
      ["a[1].txt"],
      ["a1.txt", "a[1].txt"],
    ]);
  });

  const hasSecondDisk = existsSync("/dev/shm") && statSync("/dev/shm").dev !== statSync(tmpdir()).dev;
  test.runIf(hasSecondDisk)("11: mv works across file systems", async () => {
    const { run, at, cwd } = workspace({ "src/tool": "x" });
    const far = mkdtempSync("/dev/shm/system-test-");
    onTestFinished(() => rmSync(far, { recursive: true }));
    chmodSync(at("src/tool"), 0o755);
    symlinkSync("tool", at("src/link"));
    await run(`mv("src", ${literal(far)})`);
    expect([readdirSync(cwd), everythingIn(far)]).toEqual([[], ["src", "src/link", "src/tool"]]);
    expect([modeOf(join(far, "src/tool")), readlinkSync(join(far, "src/link"))]).toEqual([0o755, "tool"]);
  });

  test("rsync mirrors, replaces what changed kind, and skips what is unchanged", async () => {
    const { run, at, read } = workspace({
      "a/same": "1",
      "a/kind/x": "2",
      "a/file": "3",
      "b/extra/y": "",
      "b/kind": "",
      outside: "kept",
    });
    symlinkSync("../outside", at("b/file"));
    await run('rsync("a", "b")');
    const { ino } = statSync(at("b/same"));
    await run('file_write("a/file", "four"); rsync("a", "b")');
    expect(everythingIn(at("b"))).toEqual(everythingIn(at("a")));
    expect([read("b/file"), read("outside"), statSync(at("b/same")).ino]).toEqual(["four", "kept", ino]);
  });

  test("rsync deletes nothing if its source is missing or inside the destination", async () => {
    const { failure, cwd } = workspace({ "b/inner/x": "" });
    expect(await failure('rsync("missing", "b")')).toContain("no such file or folder");
    expect(await failure('rsync("b/inner", "b")')).toContain("one holds the other");
    expect(everythingIn(cwd)).toEqual(["b", "b/inner", "b/inner/x"]);
  });

  test("a decimal mode is refused", async () => {
    const { run, failure, at } = workspace({ a: "" });
    expect(await failure('chmod("a", 644)')).toContain("write it in octal");
    await run('chmod("a", "640"); chmod_exec("a")');
    expect(modeOf(at("a"))).toBe(0o750);
  });
});

describe("searching", () => {
  test("12: a link loop ends, each file is listed once, and links to files count", async () => {
    const { run, at } = workspace({ "d/a.txt": "", "d/sub/b.txt": "" });
    symlinkSync("..", at("d/sub/loop"));
    symlinkSync("a.txt", at("d/link.txt"));
    symlinkSync("self.txt", at("d/self.txt"));
    const found = ["d/a.txt", "d/link.txt", "d/sub/b.txt"];
    expect(await run('[glob("**/*.txt"), find_files("d", "*.txt")]')).toEqual([found, found]);
  });

  test("12: a folder's name is literal; no match is empty; a missing folder throws", async () => {
    const { run, failure } = workspace({ "my [v1] (old)/a.txt": "", "my [v1] (old)/sub/deep/x": "" });
    const script =
      'let d = "my [v1] (old)"; [find_files(d, "*.txt"), find_dirs(d, "*"), glob("*", #{ cwd: d }), find_files(d, "*.no"), glob("no/*")]';
    expect(await run(script)).toEqual([["my [v1] (old)/a.txt"], ["my [v1] (old)/sub"], ["a.txt"], [], []]);
    expect(await failure('find_files("missing", "*")')).toBe("cannot list missing: no such file or folder");
    expect(await failure('glob("*", #{ cwd: "missing" })')).toContain("no such folder");
    expect(await failure('find_file(".", "*")')).toContain("2 files in . match *");
  });

  test.each([
    ['"*"', ["a (1).md", "b.rs", "c++.md"]],
    ['"* (1).md"', ["a (1).md"]],
    ['"c++.*"', ["c++.md"]],
    ['"[!a]*.md"', ["c++.md"]],
    ['"src"', []],
    ['"*/"', ["src"]],
    ['"./src/*.rs"', ["./src/c.rs"]],
    ['"{src/gen,.git}/*"', [".git/e.rs", "src/gen/d.rs"]],
    ['"**/*.rs"', ["b.rs", "src/c.rs", "src/gen/d.rs"]],
    ['"**/*.rs", #{ dot: true, ignore: "gen" }', [".git/e.rs", "b.rs", "src/c.rs"]],
    ['"src/**", #{ dirs: true, ignore: ["src/gen/*.rs"] }', ["src/c.rs", "src/gen"]],
  ])("glob(%s)", async (args, found) => {
    const { run } = workspace({
      "a (1).md": "",
      "c++.md": "",
      "b.rs": "",
      "src/c.rs": "",
      "src/gen/d.rs": "",
      ".git/e.rs": "",
    });
    expect(await run(`glob(${args})`)).toEqual(found);
  });
});

describe("handles", () => {
  test("13: no mode truncates, and wx needs a new file", async () => {
    const { run, failure, read } = workspace({ a: "12345", b: "12345" });
    expect(await run('open_file("a").read_string()')).toBe("12345");
    await run('open_file("a", "w").write("ab"); file_write("b", "ab");');
    expect([read("a"), read("b")]).toEqual(["ab345", "ab"]);
    expect(await failure('open_file("a", "wx")')).toBe("cannot open a: it already exists");
  });

  test("copies share a position, appending goes to the end, and counts are bytes", async () => {
    const script =
      'let f = open_file("a", "a+"); let g = f; let first = f.read_string(2); [first, g.position(), g.write("€"), f.position()]';
    expect(await workspace({ a: "éa" }).run(script)).toEqual(["é", 2, 3, 6]);
  });

  test("misuse is named", async () => {
    const { failure } = workspace({ a: "é" });
    expect(await failure('open_file("a", "r").write("x")')).toBe('cannot write a: it was opened in mode "r"');
    expect(await failure('open_file("a", "rw")')).toContain("is not one of the modes");
    expect(await failure('open_file("a").read_string(1)')).toContain("bytes 0 to 1 are not valid UTF-8");
    expect(await failure('let f = open_file("a"); f.close(); f.bytes()')).toContain("the file is closed");
  });

  test("a handle closes when its run ends", async () => {
    const handle = await workspace({ a: "x" }).run('open_file("a")');
    expect(() => (handle as { size(): number }).size()).toThrow("closed");
  });
});

test("a path is a value", async () => {
  const script =
    'let a = path("x"); let b = a; b += "y"; b.push(path("z.tar")); [`${a}`, `${b}`, b.parent == a + "y", `${a + "/abs"}`]';
  expect(await workspace().run(script)).toEqual(["x", "x/y/z.tar", true, "/abs"]);
});

test("the engine's size limits hold for what is read or listed", async () => {
  const { engine } = workspace({ a: "x".repeat(2000), b: "", c: "" });
  engine.setMaxStringSize(1000).setMaxArraySize(2);
  for (const script of ['file_read("a")', 'open_file("a").read_blob()', 'glob("*")', 'open_dir(".")']) {
    await expect(engine.evalAsync(script), script).rejects.toMatchObject({ kind: "DataTooLarge" });
  }
});

test.runIf(process.platform === "linux")("a name that is not UTF-8 is never silently left out", async () => {
  const { run, failure, at, stderr } = workspace({ "src/ok": "" });
  await run(String.raw`run("touch src/$'\\xff'");`);
  for (const use of ['copy("src", "a")', 'rsync("src", "b")', 'archive_create("c.tar", "src")']) {
    expect(await failure(use)).toContain("its name is not UTF-8");
  }
  expect(await run('glob("src/*")')).toEqual(["src/ok"]);
  expect(stderr.text).toContain(`warning: cannot read ${at("src")}`);
});

test("script_dir is the folder of the calling file, wherever the script goes", async () => {
  const { engine, run, at, cwd } = workspace({ "tools/main.rhai": "" });
  const source = at("tools/main.rhai");
  expect(await run("script_dir().to_string()")).toBe(cwd);
  expect(engine.eval('chdir("~"); script_dir().to_string()', undefined, { source })).toBe(at("tools"));
});
