/** The parts of the embedding API that need Node, through the exports of the whole distribution. */
import { mkdirSync, mkdtempSync, realpathSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import {
  createEngine,
  Engine,
  FileModuleResolver,
  FormattingEngine,
  nodeFiles,
  Scope,
  ScriptHost,
  watchScripts,
} from "@rhaikit/distribution";
import { describe, expect, onTestFinished, test } from "vitest";
import { eventually } from "./helpers.ts";

function folderWith(files: Record<string, string>): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "rhaikit-api-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

describe("createEngine", () => {
  test("has the packages, a file resolver, a folder and arguments", async () => {
    const cwd = folderWith({ "lib.rhai": "export const N = 2;", "a.txt": "text" });
    const engine = await createEngine({ cwd, args: ["x"] });
    const script = 'import "lib" as lib; [lib::N, mean([1, 3]), file_read("a.txt"), args()]';
    expect(await engine.evalAsync(script)).toEqual([2, 2, "text", ["x"]]);
  });

  test("with `allow` only that is permitted, and a dry run writes nothing", async () => {
    const cwd = folderWith({ "open/a.txt": "a", "closed/b.txt": "b" });
    const limited = await createEngine({ cwd, allow: { read: [join(cwd, "open")] } });
    expect(await limited.evalAsync('file_read("open/a.txt")')).toBe("a");
    await expect(limited.evalAsync('file_read("closed/b.txt")')).rejects.toThrow(/allow-read/);
    await expect(limited.evalAsync('file_write("open/a.txt", "")')).rejects.toThrow(/allow-write/);
    const dry = await createEngine({ cwd, dryRun: true, stderr: { write() {} }, stdout: { write() {} } });
    await dry.runAsync('file_write("open/a.txt", "changed")');
    expect(nodeFiles.read(join(cwd, "open/a.txt"))).toBe("a");
  });
});

test("nodeFiles reads scripts and templates", async () => {
  const folder = folderWith({ "a.rhai": "#!/usr/bin/env rhaikit\nx + 1", "t.rhai": '~ "Hi " ++ who' });
  const engine = new FormattingEngine().setFileLoader(nodeFiles);
  expect(engine.evalFile(join(folder, "a.rhai"), new Scope({ x: 1 }))).toBe(2);
  expect(await engine.evalFileAsync(join(folder, "a.rhai"), new Scope({ x: 2 }))).toBe(3);
  expect(engine.formatFromFile("who", "Ada", join(folder, "t.rhai"))).toBe("Hi Ada");
});

describe("FileModuleResolver", () => {
  const using = (resolver: FileModuleResolver) =>
    new Engine().setFileLoader(nodeFiles).setModuleResolver(resolver);

  test("with no basePath, it is relative to the importer", () => {
    const folder = folderWith({
      "main.rhai": 'import "lib/a" as a; a::N',
      "lib/a.rhai": 'import "b" as b; export const N = b::N;',
      "lib/b.rhai": "export const N = 1;",
    });
    expect(using(new FileModuleResolver()).evalFile(join(folder, "main.rhai"))).toBe(1);
  });

  test("with one, it never leaves it; it also takes an extension and a scope", () => {
    const folder = folderWith({ "base/a.rh": "fn f() { K }", "outside.rh": "" });
    const scope = new Scope().pushConstant("K", 5);
    const engine = using(new FileModuleResolver({ basePath: join(folder, "base"), extension: "rh", scope }));
    expect(engine.eval('import "a" as a; a::f()')).toBe(5);
    for (const path of ["../outside", join(folder, "outside"), "missing"])
      expect(() => engine.run("import path as m;", new Scope({ path }))).toThrow(
        expect.objectContaining({ kind: "ModuleNotFound" }),
      );
  });

  test("a module runs once, until clearCache or with no cache", () => {
    const basePath = folderWith({ "a.rhai": "export const N = 1;" });
    const resolver = new FileModuleResolver({ basePath });
    const engines = [using(resolver), using(new FileModuleResolver({ basePath, cache: false }))];
    const read = () => engines.map((engine) => engine.eval('import "a" as a; a::N'));
    expect(read()).toEqual([1, 1]);
    writeFileSync(join(basePath, "a.rhai"), "export const N = 2;");
    expect(read()).toEqual([1, 2]);
    resolver.clearCache("a");
    expect(read()).toEqual([2, 2]);
  });
});

describe("watchScripts", () => {
  const counter = (step: number) => `
    let total = 0;
    fn step() { ${step} }
    fn tick() { total += step(); total }
    fn on_script_unloaded() { total }
    fn on_script_reloaded(state) { total = state; }`;

  function watching(files: Record<string, string>, prepare = (_host: ScriptHost) => {}, options = {}) {
    const folder = folderWith(files);
    const errors: string[] = [];
    const host = new ScriptHost(new Engine()).onError((error, id) => errors.push(`${id} ${error.kind}`));
    prepare(host);
    const watcher = watchScripts(host, folder, options);
    onTestFinished(watcher.close);
    const write = (name: string, text: string) => writeFileSync(join(folder, name), text);
    const stepBecomes = (step: number) => eventually(() => host.call("a", "step")).toBe(step);
    return { folder, host, errors, watcher, write, stepBecomes };
  }

  test("an edit runs with the state handed over, and a broken one leaves the old code running", async () => {
    const { host, errors, write, stepBecomes } = watching({ "a.rhai": counter(1) });
    expect(host.call("a.rhai", "tick")).toBe(1);
    write("a.rhai", counter(10));
    await stepBecomes(10);
    expect(host.call("a", "tick")).toBe(11);
    write("a.rhai", "fn tick( {");
    await eventually(() => errors).toEqual(["a.rhai Parsing"]);
    expect(host.call("a", "tick")).toBe(21);
    write("a.rhai", counter(100));
    await stepBecomes(100);
    expect([host.call("a", "tick"), errors.length]).toEqual([121, 1]);
  });

  test("saving by a rename keeps the state too", async () => {
    const { folder, host, write, stepBecomes } = watching({ "a.rhai": counter(1) });
    for (const step of [2, 3]) {
      host.call("a", "tick");
      write("a.tmp", counter(step));
      rmSync(join(folder, "a.rhai"));
      renameSync(join(folder, "a.tmp"), join(folder, "a.rhai"));
      await stepBecomes(step);
    }
    expect(host.context("a")?.get("total")).toBe(3);
  });

  test("a busy file beside the scripts does not hold an edit back", async () => {
    const { write, stepBecomes } = watching({ "a.rhai": counter(1) });
    const logging = setInterval(() => write("log.txt", "line"), 5);
    onTestFinished(() => clearInterval(logging));
    write("a.rhai", counter(2));
    await stepBecomes(2);
  });

  test("files come and go, and only the folder's own scripts count", async () => {
    const files = {
      "b.rhai": "",
      "bad.rhai": "throw 1",
      ".hidden.rhai": "",
      "notes.txt": "",
      "lib/m.rhai": "",
    };
    const { folder, host, errors, write } = watching(files);
    expect(host.ids()).toEqual(["b.rhai"]);
    write("a.rhai", counter(1));
    await eventually(() => host.ids()).toEqual(["b.rhai", "a.rhai"]);
    rmSync(join(folder, "a.rhai"));
    await eventually(() => host.ids()).toEqual(["b.rhai"]);
    expect(errors).toEqual(["bad.rhai Runtime"]);
  });

  test("a script that the host has loaded keeps its id and its vars", async () => {
    const load = (host: ScriptHost) => void host.load("a", counter(1), { vars: { entity: 7 } });
    const { host, write, stepBecomes } = watching({ "a.rhai": counter(1) }, load);
    write("a.rhai", counter(2));
    await stepBecomes(2);
    expect([host.ids(), host.context("a")?.get("entity")]).toEqual([["a"], 7]);
  });

  test("with `async` the top level may wait", async () => {
    const prepare = ({ engine }: ScriptHost) => void engine.registerAsyncFn("fetch", async () => 5);
    const { host, watcher } = watching({ "a.rhai": "let n = fetch();" }, prepare, { async: true });
    await watcher.ready;
    expect(host.context("a")?.get("n")).toBe(5);
  });

  test("a closed watcher follows no more edits, and a missing folder is refused", async () => {
    const { folder, host, watcher, write } = watching({ "a.rhai": counter(1) });
    const witness = new ScriptHost(new Engine());
    onTestFinished(watchScripts(witness, folder));
    watcher.close();
    write("a.rhai", counter(2));
    await eventually(() => witness.call("a", "step")).toBe(2);
    expect(host.call("a", "step")).toBe(1);
    expect(() => watchScripts(host, join(folder, "missing"))).toThrow(RangeError);
  });
});
