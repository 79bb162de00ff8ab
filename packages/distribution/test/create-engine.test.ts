import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createEngine, type HostOptions } from "rhaikit";
import { expect, onTestFinished, test } from "vitest";

async function capturing(options: HostOptions = {}) {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), "rhaikit-test-")));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const written = { stdout: "", stderr: "" };
  const output = (name: keyof typeof written) => ({
    write(data) {
      written[name] += data;
    },
  });
  const engine = await createEngine({ cwd, stdout: output("stdout"), stderr: output("stderr"), ...options });
  return { engine, written, cwd };
}

test("print goes to stdout, and debug to stderr with its place", async () => {
  const { engine, written } = await capturing();
  engine.run('print("a");\ndebug("b");', undefined, { source: "x.rhai" });
  expect(written).toEqual({ stdout: "a\n", stderr: '[x.rhai:2:1] "b"\n' });
});

test("the failure of a promise that nobody handles goes to stderr", async () => {
  const { engine, written } = await capturing();
  engine.registerFn("later", [], () => Promise.reject(new Error("too late")));
  engine.run("later();");
  await expect.poll(() => written.stderr).toContain("error: too late");
});

test("files are run and imported", async () => {
  const { engine, cwd } = await capturing();
  writeFileSync(join(cwd, "lib.rhai"), "fn f() { 7 }");
  writeFileSync(join(cwd, "main.rhai"), 'import "lib" as lib; lib::f()');
  expect(engine.evalFile(join(cwd, "main.rhai"))).toBe(7);
});

test("args, dryRun and allow reach the packages", async () => {
  const { engine, written, cwd } = await capturing({ args: ["x"], dryRun: true, allow: { write: true } });
  expect(await engine.evalAsync('file_write("a.txt", "1"); args()')).toEqual(["x"]);
  expect(written.stdout).toContain("dry run: would write");
  expect(readdirSync(cwd)).toEqual([]);
  await expect(engine.evalAsync('env("HOME")')).rejects.toThrow("--allow-env=HOME");
});

test.for([
  ["1 + 1; [1, 2].len(); max(1, 2)", []],
  ["inv([[2]])", ["sci"]],
  ["fn f(a) { a.filter(|x| x > 0).map(|x| sqrt(x).round()).all(|x| x > 0) } f([1.5])", []],
  ["sum([1, 2]) + sqrt([4.0])[0]", ["sci"]],
  ['format("{}", (1..3).map(|n| n))', ["everyday"]],
  ['parse_csv("a\\n1")', ["data"]],
  ["args()", ["system"]],
] as const)("`%s` loads only the packages that it needs", ([script, needed]) => {
  const program = `
    import { createRequire } from "node:module";
    import { createEngine } from "@rhaikit/distribution/create-engine";
    await (await createEngine()).runAsync(${JSON.stringify(script)});
    console.log(Object.keys(createRequire(import.meta.url).cache).join("\\n"));`;
  const files = execFileSync(process.execPath, ["--input-type=module", "-e", program], { encoding: "utf8" });
  const loaded = [...files.matchAll(/packages.(\w+).dist.index\.js/g)].map(([, name]) => name);
  expect(loaded).toEqual(needed);
});

test("a call that may meet an array or a range serves both, and can wait, before the package is loaded", async () => {
  const script = `
    [true, false, true].map(|isArray| {
      let items = if isArray { [1, 2] } else { 0..3 };
      [items.map(|n| { sleep(0.001); n * 2 }), items.all(|n| n > 0), sum(items), mean(items)]
    })`;
  const [ofArray, ofRange] = [
    [[2, 4], true, 3, 1.5],
    [[0, 2, 4], false, 3, 1],
  ];
  expect(await (await createEngine()).evalAsync(script)).toEqual([ofArray, ofRange, ofArray]);
});

test("a host's untyped function keeps a name that the everyday package has too", async () => {
  const engine = (await createEngine()).registerFn("format", (text) => `host: ${text}`);
  expect(engine.eval('[format("{}"), format("{}", 1)]')).toEqual(["host: {}", "1"]);
});
