import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { type Files, makeFolder, ROOT, removeFolder, scratch, writeFiles } from "../support/project.ts";
import { globalCommand, localCommand, npm, output, pack, snapshot } from "./npm.ts";

const work = makeFolder();
const repository = join(work, "repository");
const clone = join(work, "clone");
let firstStart: string;
let tarball: string;

async function cloneTo(folder: string): Promise<string> {
  await output(work, "git", "clone", "--quiet", repository, folder);
  return folder;
}

const project = (files: Files = {}) =>
  scratch({ "package.json": '{ "private": true, "type": "module" }', ...files });

/** Reaches a library of each package, since they load on first use and a missing one shows only then. */
const EVERY_PACKAGE = `
  write_table("t.parquet", parse_csv("x,y\\n1,2.5\\n2,4.5\\n"));
  let t = read_table("t.parquet");
  write_table("t.xlsx", t);
  plot_line(t["x"], t["y"]).save("t.png");
  write_yaml("t.yaml", #{ a: 1 });
  write_toml("t.toml", read_yaml("t.yaml"));
  git_init("repo");
  archive_create("t.tar.gz", "repo");
  print([inv([[2.0]])[0][0], erf(0.0), convert_unit(1.0, "km", "m"), glob("*.png").len()]);
`;

async function expectWorking(command: string): Promise<void> {
  const folder = scratch({ "all.rhai": EVERY_PACKAGE });
  expect(await output(folder, command, "eval", "argmin([43, 42, -500])")).toBe("2\n");
  expect(await output(folder, command, "all.rhai")).toBe("[0.5, 0.0, 1000.0, 1]\n");
  expect(await output(folder, command, "--help")).toContain("COMMANDS");
  await output(folder, command, "check", "all.rhai");
}

beforeAll(async () => {
  await snapshot(repository);
  firstStart = await npm(await cloneTo(clone), "start", "--silent");
  tarball = await pack(clone, work);
});

afterAll(() => removeFolder(work));

describe("a fresh clone", () => {
  test("runs the example with npm start, and stays clean", async () => {
    const launcher = join(ROOT, "bin", "rhaikit.js");
    expect(firstStart).not.toBe("");
    expect(firstStart).toBe(await output(ROOT, "node", launcher, "examples/analysis/quick_start.rhai"));
    expect(await output(clone, "git", "status", "--porcelain")).toBe("");
  });

  test("runs tests with npm test", async () => {
    const printed = await npm(await cloneTo(scratch()), "test", "--", "--no-color", "packages/distribution");
    expect(printed).toMatch(/Tests +\d+ passed/);
  });

  test("has the command after npm ci", async () => {
    const folder = await cloneTo(scratch());
    await npm(folder, "ci");
    await expectWorking(localCommand(folder));
  });

  test("puts the command on the PATH with npm install -g .", async () => {
    const prefix = scratch();
    await npm(await cloneTo(scratch()), "install", "--global", "--prefix", prefix, ".");
    await expectWorking(globalCommand(prefix));
  });

  test("gives a whole tarball with npm pack", async () => {
    const entriesOf = (file: string) => output(work, "tar", "-tzf", file);
    expect(await entriesOf(await pack(await cloneTo(scratch()), scratch()))).toBe(await entriesOf(tarball));
  });
});

describe.each([
  ["the tarball", () => tarball],
  ["a git URL", () => `git+${pathToFileURL(repository).href}`],
])("%s", (_, spec) => {
  test("installs in a project", async () => {
    const folder = project();
    await npm(folder, "install", spec());
    await expectWorking(localCommand(folder));
    await npm(folder, "ls", "--all");
  });

  test("installs globally", async () => {
    const prefix = scratch();
    await npm(scratch(), "install", "--global", "--prefix", prefix, spec());
    await expectWorking(globalCommand(prefix));
  });
});

test("a TypeScript program imports rhaikit with its types", async () => {
  const compilerOptions = { strict: true, module: "nodenext", target: "es2023", types: ["node"] };
  const folder = project({
    "tsconfig.json": JSON.stringify({ compilerOptions, files: ["main.ts"] }),
    "main.ts": `
      import { createEngine, Engine, SciPackage } from "rhaikit";
      import { Engine as BareEngine } from "rhaikit/engine";
      import { mean } from "rhaikit/sci";
      ${["data", "format", "git", "host", "plot", "system", "tools"].map((name) => `export * as ${name} from "rhaikit/${name}";`).join("\n")}

      const engine = new Engine().registerGlobalModule(new SciPackage().asSharedModule());
      engine.registerFn("twice", ["int"], (n) => n * 2);
      // @ts-expect-error An int is no string.
      engine.registerFn("shout", ["int"], (n) => n.toUpperCase());
      const index: number = engine.eval<number>("twice(argmin([43, 42, -500]))");
      console.log(index, mean([1, 2]), Engine === BareEngine, await (await createEngine()).evalAsync("sum([1, 2])"));
    `,
  });
  await npm(folder, "install", tarball, "@types/node@20");
  await output(folder, join(clone, "node_modules", ".bin", "tsc"));
  expect(await output(folder, "node", "main.js")).toBe("4 1.5 true 3\n");
});

describe("without the CLI", () => {
  test("the engine works alone", async () => {
    const folder = project({
      "main.js": 'import { Engine } from "@rhaikit/engine"; console.log(new Engine().eval("6 * 7"));',
    });
    await npm(folder, "install", await pack(join(clone, "packages", "engine"), work));
    expect(await output(folder, "node", "main.js")).toBe("42\n");
    expect(readdirSync(join(folder, "node_modules")).filter((name) => !name.startsWith("."))).toEqual([
      "@rhaikit",
    ]);
  });

  test("sci works with the engine", async () => {
    const folder = project({
      "main.js": `
        import { Engine } from "@rhaikit/engine";
        import { SciPackage } from "@rhaikit/sci";
        const engine = new Engine().registerGlobalModule(new SciPackage().asSharedModule());
        console.log(engine.eval('[inv([[2.0]])[0][0], erf(0.0), convert_unit(1.0, "km", "m")]').join());
      `,
    });
    const tarballs = ["engine", "sci"].map((name) => pack(join(clone, "packages", name), folder));
    await npm(folder, "install", ...(await Promise.all(tarballs)));
    expect(await output(folder, "node", "main.js")).toBe("0.5,0,1000\n");
    expect(readdirSync(join(folder, "node_modules", "@rhaikit")).sort()).toEqual(["engine", "sci"]);
    expect(existsSync(join(folder, "node_modules", "@oclif"))).toBe(false);
  });
});

test("a third-party package loads by --package and by package.json", async () => {
  const source = scratch({
    "package.json": JSON.stringify({
      name: "rhaikit-greetings",
      version: "1.2.3",
      type: "module",
      exports: { import: "./index.js" },
      peerDependencies: { rhaikit: "*" },
    }),
    "index.js": `
      import { Package } from "rhaikit/engine";
      export default class extends Package {
        init(module) {
          module.registerFn("greet", ["string"], (name) => "Hello, " + name, { doc: "Greets someone." });
        }
      }
    `,
  });
  const folder = project({ "main.rhai": 'print(greet("Ada"));' });
  await npm(folder, "install", tarball, await pack(source, work));
  const rhaikit = (...args: string[]) => output(folder, localCommand(folder), ...args);

  expect(await rhaikit("--package", "rhaikit-greetings", "main.rhai")).toBe("Hello, Ada\n");
  expect(await rhaikit("packages")).not.toContain("greetings");

  writeFiles(folder, { "package.json": JSON.stringify({ rhaikit: { packages: ["rhaikit-greetings"] } }) });
  expect(await rhaikit("main.rhai")).toBe("Hello, Ada\n");
  expect(await rhaikit("packages")).toMatch(/rhaikit-greetings +1\.2\.3 +.*package\.json/);
  expect(await rhaikit("doc", "greet")).toContain("Greets someone.");
  await rhaikit("check", "main.rhai");
});
