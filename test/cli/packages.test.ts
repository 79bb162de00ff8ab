import { join } from "node:path";
import { expect, test } from "vitest";
import { rhaikit } from "../support/processes.ts";
import { scratch } from "../support/project.ts";

const packageWith = (body: string, from = "rhaikit/engine") => `
  import { float, Package } from "${from}";
  export default class extends Package {
    init(module) { ${body} }
  }`;
const giving = (value: string, from?: string) =>
  packageWith(`module.registerFn("answer", [], () => ${value}, { doc: "The answer." });`, from);
const listing = (...packages: unknown[]) => JSON.stringify({ rhaikit: { packages } });

const INSTALLED = {
  "node_modules/answers/package.json":
    '{ "name": "answers", "version": "2.0.1", "exports": { "import": "./a.mjs" } }',
  "node_modules/answers/a.mjs": giving("42"),
};

test.for(["rhaikit", "rhaikit/engine", "@rhaikit/engine"])(
  "a lone file gets the running copy of %s",
  async (from) => {
    const cwd = scratch({ "a.mjs": giving("float(2)", from) });
    const result = await rhaikit(["eval", "--package", "a.mjs", "[answer(), inv([[2]])]"], { cwd });
    expect(result).toEqual({ code: 0, stdout: "[2.0, [[0.5]]]\n", stderr: "" });
  },
);

test.for(["answers", "./node_modules/answers"])("--package %s loads by its exports", async (spec) => {
  expect((await rhaikit(["eval", "--package", spec, "answer()"], { cwd: scratch(INSTALLED) })).stdout).toBe(
    "42\n",
  );
});

test("a CommonJS folder may export an instance", async () => {
  const cwd = scratch({
    "old/package.json": "{}",
    "old/index.js": 'exports.default = { init(m) { m.setVar("OLD", 1); } };',
  });
  expect((await rhaikit(["eval", "--package=./old", "OLD"], { cwd })).stdout).toBe("1\n");
});

test("the package.json nearest to the script lists packages, and flags win over it", async () => {
  const project = scratch({
    ...INSTALLED,
    "package.json": listing("answers"),
    "src/a.rhai": "print(answer());",
  });
  const cwd = scratch({ "mine.mjs": giving("1") });
  const script = join(project, "src", "a.rhai");
  expect((await rhaikit([script], { cwd })).stdout).toBe("42\n");
  expect((await rhaikit(["--package=./mine.mjs", script], { cwd })).stdout).toBe("1\n");
});

test.for(["--sandbox", "--allow-read"])("package.json is not heeded under %s", async (flag) => {
  const cwd = scratch({ ...INSTALLED, "package.json": listing("answers") });
  expect((await rhaikit(["eval", flag, "answer()"], { cwd })).stderr).toContain("no function `answer`");
});

test("packages lists each with its version and origin", async () => {
  const cwd = scratch({ ...INSTALLED, "package.json": listing("answers"), "mine.mjs": giving("1") });
  const { stdout } = await rhaikit(["packages", "--package", "./mine.mjs"], { cwd });
  const rows = stdout
    .trim()
    .split("\n")
    .map((line) => line.split(/ {2,}/));
  expect(rows).toContainEqual(["sci", expect.stringMatching(/^\d+\.\d+\.\d+$/), "built in"]);
  expect(rows.slice(-2)).toEqual([
    ["answers", "2.0.1", join(cwd, "package.json")],
    ["./mine.mjs", "-", "--package"],
  ]);
});

test("doc and check know a package's functions", async () => {
  const cwd = scratch({ ...INSTALLED, "a.rhai": "print(answer());" });
  expect((await rhaikit(["doc", "--package=answers", "answer"], { cwd })).stdout).toContain("The answer.");
  expect((await rhaikit(["check", "--package=answers"], { cwd })).code).toBe(0);
  expect((await rhaikit(["check"], { cwd })).code).toBe(1);
});

test("the process waits for a package's promises, and one that fails unhandled fails it", async () => {
  const later =
    "(ok) => new Promise((yes, no) => setTimeout(() => (ok ? yes(5) : no(new Error('late'))), 20))";
  const cwd = scratch({ "a.mjs": packageWith(`module.registerFn("later", ["bool"], ${later});`) });
  const result = await rhaikit(["--package=a.mjs", "-"], {
    cwd,
    input: "later(true).then(|n| print(n)); later(false);",
  });
  expect(result).toMatchObject({ code: 1, stdout: "5\n" });
  expect(result.stderr).toContain("error: late");
});

test.for([
  [{}, "missing", 2, "install it with `npm install missing`"],
  [{}, "./missing.js", 2, "there is no module at"],
  [{ "a.mjs": "export default 1;" }, "./a.mjs", 1, "its default export is not a Package"],
  [{ "a.mjs": "let let;" }, "./a.mjs", 1, "cannot load the package ./a.mjs"],
  [{ "a.mjs": packageWith("throw new Error('no licence');") }, "./a.mjs", 1, "./a.mjs: no licence"],
  [{ "package.json": listing("missing") }, undefined, 1, "package.json lists"],
  [{ "package.json": listing(1) }, undefined, 1, "has the wrong form"],
  [{ "package.json": '{ "rhaikit": ' }, undefined, 1, "is not valid JSON"],
] as const)("%j with %s is refused without a stack", async ([files, spec, code, message]) => {
  const result = await rhaikit(["eval", ...(spec ? ["--package", spec] : []), "1"], { cwd: scratch(files) });
  expect(result.code).toBe(code);
  expect(result.stderr).toContain(message);
  expect(result.stderr).not.toMatch(/^\s+at /m);
});
