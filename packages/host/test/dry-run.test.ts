import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Host } from "../src/index.ts";
import { folderWith, recorder, seededRandom, series } from "./support.ts";

function dryRunIn(files = {}, options = {}) {
  const cwd = folderWith(files);
  const stdout = recorder();
  return {
    cwd,
    stdout,
    host: new Host({ cwd, dryRun: true, stdout, env: { TMPDIR: folderWith() }, ...options }),
  };
}

/** All that a script could see below `folder`. */
function view({ files }: Host, folder = "."): object {
  const contentOf = ({ name, kind }) => {
    const path = join(folder, name);
    if (kind === "folder") return view({ files } as Host, path);
    return kind === "link"
      ? `-> ${files.readLink(path)}`
      : `${files.info(path)?.mode} ${files.readText(path)}`;
  };
  return Object.fromEntries(files.list(folder).map((entry) => [entry.name, contentOf(entry)]));
}

describe("a write", () => {
  test("is shown as a unified diff from what an earlier one left, with secrets masked", () => {
    const { host, stdout } = dryRunIn({ "a.txt": "one\ntwo\n" });
    host.secrets.add("hunter2");
    host.files.write("a.txt", "one\nhunter2\n");
    host.files.write("a.txt", "one\n");
    host.files.write("a.txt", "more\nlines\n", { append: true });
    host.files.write("new/b.txt", "b");
    expect(stdout.text.split("dry run: would ").slice(1)).toEqual([
      "write a.txt\n--- a.txt\n+++ a.txt\n@@ -1,2 +1,2 @@\n one\n-two\n+***\n",
      "write a.txt\n--- a.txt\n+++ a.txt\n@@ -1,2 +1,1 @@\n one\n-***\n",
      "append to a.txt\n+more\n+lines\n",
      "write new/b.txt\n--- /dev/null\n+++ new/b.txt\n@@ -0,0 +1,1 @@\n+b\n\\ No newline at end of file\n",
    ]);
  });

  const lines = (mark: string) => Array.from({ length: 3000 }, (_, index) => `${mark}${index}\n`).join("");

  test.each([
    ["no change", "same", "same"],
    ["not text: 1 bytes become 2", "a", Uint8Array.of(0, 255)],
    ["too large to show: 1 bytes become 2000000", "a", "b".repeat(2_000_000)],
    ["too many changed lines to show: 16890 bytes become 16890", lines("a"), lines("b")],
  ])("may only say: %s", (note, before, after) => {
    const { host, stdout } = dryRunIn({ file: before });
    host.files.write("file", after);
    expect([stdout.text, host.files.read("file").length]).toEqual([
      `dry run: would write file\n(${note})\n`,
      after.length,
    ]);
  });

  test("of a huge file is not kept, and one that fails changes nothing", () => {
    const { host } = dryRunIn({ huge: "old", kept: "old" });
    host.files.write("huge", Array(65).fill(new Uint8Array(2 ** 20)));
    expect(() => host.files.read("huge")).toThrow("the dry run did not create it");
    const writer = host.files.createWriter("kept");
    writer.write("half");
    writer.abort();
    expect(host.files.readText("kept")).toBe("old");
  });
});

test("the sandbox holds for diffs, and for links that only the dry run has", () => {
  const { host, stdout } = dryRunIn(
    { "open/a": "", secret: "private" },
    { allow: { read: ["open"], write: true } },
  );
  host.tree.symlink("../secret", "open/link");
  expect(() => host.files.read("open/link")).toThrow("--allow-read");
  host.files.write("secret", "new");
  host.tree.skipsCopying("open/a", "secret", "copy");
  expect(stdout.text).not.toMatch(/private|new/);
});

test.each(series(3))("random changes look the same as real ones, and touch nothing (series %i)", (seed) => {
  const random = seededRandom(seed);
  const path = () => Array.from({ length: 1 + random(2) }, () => "abcd"[random(4)]).join("/");
  const start = { "a/a": "1", "a/b/c": "2", b: "3", "c/d": "4" };
  let made = 0;
  for (let round = 0; round < 25; round++) {
    const { host, cwd } = dryRunIn(start);
    const [real, onlooker] = [new Host({ cwd: folderWith(start) }), new Host({ cwd })];
    const before = view(onlooker);
    for (let step = 0; step < 20; step++) {
      const [one, other, text] = [path(), path(), `${step}\n`];
      const changes = [
        ({ files }) => files.write(one, text, { flush: false }),
        ({ files }) => files.write(one, text, { append: true }),
        ({ files }) => {
          const file = files.open(one, { write: true, create: true });
          file.write(1, text);
          file.close();
        },
        ({ tree }) => tree.remove(one),
        ({ tree }) => tree.makeFolder(one),
        ({ tree }) => tree.move(one, other),
        ({ tree }) => tree.symlink(other, one),
        ({ tree }) => tree.setMode(one, 0o755),
      ];
      const change = changes[random(changes.length)];
      try {
        change(real);
      } catch {
        // A dry run may pass what really fails, since a skipped command might have prepared for it.
        continue;
      }
      change(host);
      made++;
      expect(view(host), `${change} with ${one}, ${other}`).toEqual(view(real));
    }
    expect(view(onlooker)).toEqual(before);
  }
  expect(made).toBeGreaterThan(200);
});

test("a copy is seen whole, and changes apart from its original", () => {
  const { host, cwd } = dryRunIn({ "src/a": "a", "src/deep/b": "b", "dest/kept": "" });
  fs.symlinkSync("a", join(cwd, "src/link"));
  host.files.write("src/new", "new");
  host.tree.skipsCopying("src", "dest", "copy");
  expect(view(host, "dest")).toEqual({ ...view(host, "src"), kept: expect.anything() });
  for (const name of ["dest/link", "dest/new"]) host.files.write(name, "!", { append: true });
  expect(["src/a", "dest/a", "src/new", "dest/new"].map((name) => host.files.readText(name))).toEqual([
    "a",
    "a!",
    "new",
    "new!",
  ]);
  expect([fs.readdirSync(join(cwd, "dest")), fs.readFileSync(join(cwd, "src/a"), "utf8")]).toEqual([
    ["kept"],
    "a",
  ]);
});
