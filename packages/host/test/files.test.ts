import { execFileSync } from "node:child_process";
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join, parse } from "node:path";
import { describe, expect, test } from "vitest";
import { Host } from "../src/index.ts";
import { checkExpendable } from "../src/tree.ts";
import { folderWith, recorder } from "./support.ts";

describe("writing", () => {
  test("a failure midway keeps the old file, and leaves no temporary", () => {
    const cwd = folderWith({ "a.txt": "old" });
    function* pieces() {
      yield "new";
      throw new Error("midway");
    }
    expect(() => new Host({ cwd }).files.write("a.txt", pieces())).toThrow("midway");
    expect(readdirSync(cwd)).toEqual(["a.txt"]);
    expect(readFileSync(join(cwd, "a.txt"), "utf8")).toBe("old");
  });

  test.runIf(process.platform === "linux")("a folder that the file system cannot make is an error", () => {
    expect(() => new Host().files.write("/proc/no/such/a.txt", "x")).toThrow("/proc/no/such/a.txt");
  });

  test("a file can be rewritten while it is read", () => {
    const cwd = folderWith({ "a.txt": "x".repeat(200_000) });
    const { files } = new Host({ cwd });
    files.write("a.txt", files.readChunks("a.txt", 1000));
    expect(files.read("a.txt").length).toBe(200_000);
  });

  test("the mode is kept, and a link is written through", () => {
    const cwd = folderWith({ "real/a.sh": "old" });
    chmodSync(join(cwd, "real/a.sh"), 0o750);
    symlinkSync("real/a.sh", join(cwd, "link"));
    new Host({ cwd }).files.write("link", "new");
    expect(lstatSync(join(cwd, "link")).isSymbolicLink()).toBe(true);
    expect(statSync(join(cwd, "real/a.sh")).mode & 0o777).toBe(0o750);
    expect(readFileSync(join(cwd, "real/a.sh"), "utf8")).toBe("new");
  });

  test.runIf(process.platform !== "win32")(
    "a file in a folder that is not ours is rewritten in place",
    () => {
      const cwd = folderWith({ "a.txt": "old and long" });
      chmodSync(join(cwd, "a.txt"), 0o666);
      chmodSync(cwd, 0o555);
      // Root can write anywhere, and a worker process may lend itself another user.
      const isRoot = process.geteuid?.() === 0;
      if (isRoot) process.seteuid?.(12345);
      try {
        new Host({ cwd }).files.write("a.txt", "new");
      } finally {
        if (isRoot) process.seteuid?.(0);
        chmodSync(cwd, 0o755);
      }
      expect(readFileSync(join(cwd, "a.txt"), "utf8")).toBe("new");
    },
  );

  test("a named pipe is written directly", async () => {
    const cwd = folderWith();
    execFileSync("mkfifo", [join(cwd, "pipe")]);
    const host = new Host({ cwd });
    const reading = host.processes.run([["cat", "pipe"]]);
    host.files.write("pipe", "through");
    expect((await reading).stdout).toBe("through");
    expect(statSync(join(cwd, "pipe")).isFIFO()).toBe(true);
  });

  test("`-` is stdout, also in a sandbox and a dry run", () => {
    const stdout = recorder();
    new Host({ stdout, allow: {}, dryRun: true }).files.write("-", ["a", "b"]);
    expect(stdout.text).toBe("ab");
  });
});

describe("reading", () => {
  test("a file over the limit is refused, also when its size is unknown", () => {
    const { files } = new Host({ cwd: folderWith({ big: "x".repeat(3000) }) });
    expect(() => files.read("big", { maxBytes: 2048 })).toThrow(
      "cannot read big: it is larger than the limit of 2 kB",
    );
    expect(() => files.read("/dev/zero", { maxBytes: 2048 })).toThrow("limit of 2 kB");
  });

  test.each([
    ["missing", "cannot read missing: no such file or folder"],
    ["sub", "cannot read sub: it is a folder"],
    ["sub/bad", "cannot read sub/bad: it is not valid UTF-8"],
    ["", "the path is empty"],
    ["a\0b", "holds a NUL character"],
  ])("%j gives a plain error", (path, message) => {
    const { files } = new Host({ cwd: folderWith({ "sub/bad": new Uint8Array([0xff]) }) });
    expect(() => files.readText(path)).toThrow(message);
  });
});

describe("folders", () => {
  test("the root, the home folder and whatever holds it are not expendable", () => {
    const top = folderWith({ "users/me/file": "" });
    const home = join(top, "users/me");
    expect(() => checkExpendable(parse(top).root, home, "delete it")).toThrow("it is the root folder");
    expect(() => checkExpendable(home, home, "delete it")).toThrow("home folder");
    expect(() => checkExpendable(join(top, "users"), home, "delete it")).toThrow("home folder");
    expect(() => checkExpendable(join(home, "file"), home, "delete it")).not.toThrow();
  });

  test("a folder that fails to build leaves nothing, not even its new parents", async () => {
    const cwd = folderWith();
    const host = new Host({ cwd });
    const fill = async (staging: string) => host.files.write(join(staging, "file"), "x");
    await expect(
      host.tree.buildFolder("a/b/c", (staging) => fill(staging).then(() => Promise.reject(new Error("no")))),
    ).rejects.toThrow("no");
    expect(readdirSync(cwd)).toEqual([]);
    await host.tree.buildFolder("a/b/c", fill);
    expect(readdirSync(cwd, { recursive: true }).sort()).toEqual(["a", "a/b", "a/b/c", "a/b/c/file"]);
  });
});

describe("a dry run", () => {
  test("reports each change, and lets later steps build on earlier ones", () => {
    const cwd = folderWith({ old: "" });
    const actions: string[] = [];
    const host = new Host({ cwd, dryRun: true, onDryRun: (action) => actions.push(action) });
    host.tree.remove("old");
    host.tree.makeFolder("out");
    host.chdir("out");
    host.files.write("a.sh", "x");
    host.tree.setMode("a.sh", 0o755);
    host.tree.move("a.sh", "b.sh");
    expect(actions).toEqual([
      "delete old",
      "create the folder out",
      "write a.sh",
      "change the mode of a.sh",
      "move a.sh to b.sh",
    ]);
    expect([host.files.readText("b.sh"), host.files.info("b.sh")?.mode]).toEqual(["x", 0o755]);
    expect(() => host.files.read("made-by-a-command")).toThrow("the dry run did not create it");
    expect(readdirSync(cwd)).toEqual(["old"]);
  });

  test("still refuses what the sandbox would", () => {
    const host = new Host({ cwd: folderWith(), dryRun: true, allow: {} });
    expect(() => host.files.write("a", "x")).toThrow("--allow-write");
  });
});
