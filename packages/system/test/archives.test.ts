import { execFileSync, spawnSync } from "node:child_process";
import {
  chmodSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { buffer } from "node:stream/consumers";
import { Header, type HeaderData } from "tar";
import { describe, expect, test } from "vitest";
import { ZipFile } from "yazl";
import { folderWith, seededRandom, series, workspace } from "./support.ts";

const everythingIn = (folder: string) => readdirSync(folder, { recursive: true }).sort();

/** A tar archive of empty entries, with whatever names they are given. */
function tarOf(...entries: HeaderData[]): Buffer {
  const blocks = entries.map((entry) => {
    const block = Buffer.alloc(512);
    new Header({ type: "File", size: 0, mode: 0o644, ...entry }).encode(block);
    return block;
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

/** A zip archive of one stored entry. The name is patched in, since the library would refuse it. */
async function zipOf(name: string, content: string): Promise<Buffer> {
  const zip = new ZipFile();
  const placeholder = "#".repeat(name.length);
  zip.addBuffer(Buffer.from(content), placeholder, { compress: false });
  zip.end();
  return Buffer.from(
    (await buffer(zip.outputStream)).toString("latin1").replaceAll(placeholder, name),
    "latin1",
  );
}

describe.each(["tar", "tar.gz", "zip"])("%s", (extension) => {
  test.each(series())(
    "19: a round trip keeps executable bits, empty folders, links and long non-ASCII names (series %i)",
    async (seed) => {
      const random = seededRandom(seed);
      const bytes = Uint8Array.from({ length: 700_001 }, () => random(256));
      const name = `日本/${"größe-".repeat(25)}.bin`;
      const { run, at } = workspace({ "src/tool": "x", "src/blank": "", [`src/${name}`]: bytes });
      chmodSync(at("src/tool"), 0o755);
      mkdirSync(at("src/empty"));
      symlinkSync(name, at("src/link"));
      await run(
        `archive_create("a.${extension}", "src"); archive_extract("a.${extension}", "out"); archive_extract("a.${extension}", "out");`,
      );
      expect(everythingIn(at("out"))).toEqual(everythingIn(at("src")));
      expect(["tool", "blank"].map((file) => statSync(at(`out/${file}`)).mode & 0o111)).toEqual([0o111, 0]);
      expect([readlinkSync(at("out/link")), readFileSync(at(`out/${name}`)).equals(bytes)]).toEqual([
        name,
        true,
      ]);
    },
  );

  test("options choose what is packed and unpacked, and an archive does not pack itself", async () => {
    const { run, at } = workspace({ "v1/a.txt": "", "v1/b.log": "", "v1/node_modules/x": "" });
    const create = `archive_create("a.${extension}", ".", #{ ignore: ["node_modules"] });`;
    expect(await run(`${create} ${create} archive_list("a.${extension}")`)).toEqual([
      "v1/",
      "v1/a.txt",
      "v1/b.log",
    ]);
    await run(`archive_extract("a.${extension}", "out", #{ strip: 1, ignore: "*.log" })`);
    expect(everythingIn(at("out"))).toEqual(["a.txt"]);
  });

  test("an empty folder makes an empty archive", async () => {
    expect(
      await workspace().run(`archive_create("a.${extension}", temp_dir()); archive_list("a.${extension}")`),
    ).toEqual([]);
  });

  test.each(series())("one that is cut short, or is no archive, writes nothing (series %i)", async (seed) => {
    const random = seededRandom(seed);
    const { run, failure, at, cwd } = workspace({
      "src/a": "first",
      "src/b": Uint8Array.from({ length: 90_000 }, () => random(256)),
    });
    const file = `a.${extension}`;
    await run(`archive_create("${file}", "src")`);
    for (const content of [readFileSync(at(file)).subarray(0, 50_000), "<html>".repeat(200), ""]) {
      writeFileSync(at(file), content);
      expect(await failure(`archive_extract("${file}", "out")`)).toContain(
        `cannot extract ${file} to out: it is damaged`,
      );
    }
    expect(readdirSync(cwd)).toEqual([file, "src"]);
  });

  test("one that unpacks to more than the limit is refused", async () => {
    const { run, failure } = workspace(
      { "src/zeros": new Uint8Array(3e6) },
      { limits: { archiveBytes: 2 ** 20 } },
    );
    await run(`archive_create("a.${extension}", "src")`);
    expect(await failure(`archive_extract("a.${extension}", "out")`)).toContain(
      "more than the limit of 1 MB",
    );
  });
});

describe("19: an entry that would land outside", () => {
  const link = { path: "door", type: "SymbolicLink", linkpath: ".." } as const;

  test.each<[string, (cwd: string) => HeaderData[]]>([
    ["by ..", () => [{ path: "a/../../escaped" }]],
    ["by an absolute path", (cwd) => [{ path: `${cwd}/escaped` }]],
    ["through a link before it", () => [link, { path: "door/escaped" }]],
    ["through a link after it", () => [{ path: "door/escaped" }, link]],
    ["as a hard link", () => [{ path: "stolen", type: "Link", linkpath: "../a.tar" }]],
  ])("%s throws, and nothing is written", async (_, entries) => {
    const { failure, cwd, at } = workspace();
    writeFileSync(at("a.tar"), tarOf({ path: "harmless" }, ...entries(cwd)));
    expect(await failure('archive_extract("a.tar", "out")')).toMatch(/outside the target|through the link/);
    expect(everythingIn(cwd)).toEqual(["a.tar"]);
  });

  test.each(["../escaped", "..\\escaped"])("as %s in a zip throws", async (name) => {
    const { failure, cwd } = workspace({ "a.zip": await zipOf(name, "x") });
    expect(await failure('archive_extract("a.zip", "out")')).toContain("outside the target");
    expect(everythingIn(cwd)).toEqual(["a.zip"]);
  });

  test("through a link already in the folder throws; a link in a file's place is replaced", async () => {
    const { run, failure, at, read } = workspace({
      "a.tar": tarOf({ path: "door/kept" }),
      "b.tar": tarOf({ path: "file" }),
      "out/x": "",
      kept: "kept",
    });
    symlinkSync("..", at("out/door"));
    symlinkSync("../kept", at("out/file"));
    expect(await failure('archive_extract("a.tar", "out")')).toContain("through a link");
    await run('archive_extract("b.tar", "out")');
    expect([read("kept"), read("out/file")]).toEqual(["kept", ""]);
  });
});

test("a zip entry whose checksum is wrong is refused", async () => {
  const zip = await zipOf("file.txt", "content");
  zip.write("C", zip.indexOf("content"));
  expect(await workspace({ "a.zip": zip }).failure('archive_extract("a.zip", "out")')).toContain(
    "file.txt is damaged",
  );
});

test("archives pass to and from the system's tar, hard links included", async () => {
  const { run, cwd, read } = workspace({ "src/é/a": "text", "theirs/x": "" });
  await run(
    'run_command("ln src/é/a src/b; tar -czf a.tgz -C src ."); archive_extract("a.tgz", "ours"); archive_create("b.tgz", "ours");',
  );
  execFileSync("tar", ["-xzf", "b.tgz", "-C", "theirs"], { cwd });
  expect([read("theirs/é/a"), read("theirs/b")]).toEqual(["text", "text"]);
});

test.runIf(process.platform === "linux")("a sparse entry is refused, and not left out", async () => {
  const { run, failure } = workspace();
  await run('run("truncate -s 1M holes; tar --sparse -cf a.tar holes");');
  expect(await failure('archive_extract("a.tar", "out")')).toContain("holes is stored as a sparse file");
});

const hasCompressors = ["xz", "bzip2", "zstd"].every(
  (program) => spawnSync(program, ["--help"]).error === undefined,
);

describe.runIf(hasCompressors).each([
  ["xz", "xz"],
  ["bz2", "bzip2"],
  ["zst", "zstd"],
])("a .tar.%s", (extension, program) => {
  const name = `a.tar.${extension}`;
  const random = seededRandom(1);
  const content = Buffer.from(Array.from({ length: 250_000 }, () => random(200)));
  const tarred = () =>
    execFileSync("tar", [
      "-c",
      "-C",
      folderWith({ "pkg/noise": content, "pkg/zeros": Buffer.alloc(300_000) }),
      "pkg",
    ]);
  const compressed = (input: Uint8Array) => execFileSync(program, ["-1", "-c"], { input });

  test("is read, also when it is several streams", async () => {
    const tar = tarred();
    const parts = Buffer.concat([tar.subarray(0, 100_000), tar.subarray(100_000)].map(compressed));
    for (const archive of [compressed(tar), parts]) {
      const { run, at } = workspace({ [name]: archive });
      expect(await run(`archive_extract("${name}", "out"); archive_list("${name}")`)).toEqual([
        "pkg/",
        "pkg/noise",
        "pkg/zeros",
      ]);
      expect(readFileSync(at("out/pkg/noise")).equals(content)).toBe(true);
    }
  });

  test("that is cut short, or has a wrong byte, writes nothing", async () => {
    const whole = compressed(tarred());
    const flipped = (at: number) => Buffer.from(whole).fill(whole[at] ^ 1, at, at + 1);
    for (const archive of [
      whole.subarray(0, 20),
      whole.subarray(0, 90_000),
      whole.subarray(0, -2),
      flipped(200),
      flipped(90_000),
      flipped(whole.length - 3),
    ]) {
      const { failure, cwd } = workspace({ [name]: archive });
      expect(await failure(`archive_extract("${name}", "out")`)).toMatch(
        /^cannot extract .*: it is (damaged|cut short)/,
      );
      expect(readdirSync(cwd)).toEqual([name]);
    }
  });

  test("is refused at the limit on size, and is never written", async () => {
    const { failure } = workspace({ [name]: compressed(tarred()) }, { limits: { archiveBytes: 1000 } });
    expect(await failure(`archive_extract("${name}", "out")`)).toContain("more than the limit");
    expect(await failure(`archive_create("b.tar.${extension}", ".")`)).toContain(
      "the name must end in .tar, .tar.gz, .tgz or .zip",
    );
  });
});
