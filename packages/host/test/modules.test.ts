import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Engine, Scope } from "@rhaikit/engine";
import { describe, expect, test } from "vitest";
import { attachHost, decodeScript, FileModuleResolver, Host, nodeFiles } from "../src/index.ts";
import { folderWith } from "./support.ts";

function setUp(files, optionsIn = (_cwd: string) => ({}), allow?) {
  const cwd = folderWith(files);
  const printed: string[] = [];
  const resolver = new FileModuleResolver(optionsIn(cwd));
  const engine = new Engine().setFileLoader(nodeFiles).setModuleResolver(resolver);
  attachHost(engine, new Host({ cwd, allow }));
  engine.onPrint((text) => printed.push(text));
  return { engine, resolver, printed, at: (name: string) => join(cwd, name) };
}

describe("a script file", () => {
  const script = "#!/usr/bin/env rhaikit\n// a note\n`é\n水`";
  const utf16 = (text: string) => Buffer.from(text, "utf16le");

  test.each([
    ["a BOM", `\uFEFF${script}`],
    ["CRLF", script.replaceAll("\n", "\r\n")],
    ["CR", script.replaceAll("\n", "\r")],
    ["UTF-16LE", utf16(`\uFEFF${script}`)],
    ["UTF-16BE", utf16(`\uFEFF${script}`).swap16()],
    ["UTF-16 without a BOM", utf16(script)],
  ])("reads alike with %s", (_, content) => {
    const { engine, at } = setUp({ "main.rhai": content });
    expect(engine.evalFile(at("main.rhai"))).toBe("é\n水");
  });

  test("that is missing, or in another encoding, says so", () => {
    const { engine, at } = setUp({ "a.rhai": Buffer.from("1;\n// é", "latin1") });
    expect(() => engine.evalFile(at("a.rhai"))).toThrow("a.rhai: it is not valid UTF-8 on line 2");
    expect(() => engine.evalFile(at("none.rhai"))).toThrow("none.rhai: no such file or folder");
    expect(() => decodeScript(new Uint8Array([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0]))).toThrow("UTF-32");
  });
});

describe("an import", () => {
  test("is relative to its importer, also to one that is run through a link", () => {
    const { engine, at } = setUp({
      "app/main.rhai": 'import "lib/a" as a; a::f()',
      "app/lib/a.rhai": 'fn f() { import "../b.v2" as b; b::N }',
      "app/b.v2.rhai": "export const N = 7;",
    });
    symlinkSync(at("app/main.rhai"), at("tool"));
    expect([engine.evalFile(at("app/main.rhai")), engine.evalFile(at("tool"))]).toEqual([7, 7]);
    expect(engine.eval('import "b.v2" as b; b::N', undefined, { source: at("app/unsaved.rhai") })).toBe(7);
    expect(engine.eval('import "app/b.v2.rhai" as b; b::N')).toBe(7);
  });

  test("runs a module once however it is named, until the cache is cleared", () => {
    const { engine, resolver, printed, at } = setUp({ "a.rhai": 'print("a");', "b.rhai": 'print("b");' });
    const importAll = () => engine.run('import "a"; import "./a.rhai"; import "b";');
    importAll();
    writeFileSync(at("a.rhai"), 'print("new a");');
    for (const path of ["none", "a", at("b.rhai"), undefined]) {
      resolver.clearCache(path);
      importAll();
    }
    expect(printed).toEqual(["a", "b", "new a", "b", "new a", "b"]);
  });

  test("takes the options `cache`, `extension` and `scope`", () => {
    const options = { cache: false, extension: "rs", scope: new Scope().pushConstant("N", 4) };
    const { engine, printed } = setUp({ "a.rs": "print(N);" }, () => options);
    engine.run('import "a"; import "a";');
    expect(printed).toEqual(["4", "4"]);
  });

  test("tells a watcher of the files that it read or missed", () => {
    const { engine, resolver, at } = setUp({ "a.rhai": 'import "missing";' });
    expect(() => engine.run('import "a";')).toThrow('there is no module "missing"');
    expect(resolver.files).toEqual([at("a.rhai"), at("missing.rhai")]);
  });

  test("never leaves `basePath`", () => {
    const files = {
      "base/sub/a.rhai": 'import "b";',
      "base/b.rhai": "print(1);",
      "secret.rhai": "print(2);",
    };
    const { engine, printed, at } = setUp(files, (cwd) => ({ basePath: join(cwd, "base") }));
    symlinkSync(at("secret.rhai"), at("base/link.rhai"));
    symlinkSync(at("."), at("base/up"));
    engine.run('import "sub/a";');
    for (const path of ["../secret", "../missing", at("secret"), "link", "up/secret"]) {
      expect(() => engine.run(`import ${JSON.stringify(path)};`)).toThrow("lies outside");
    }
    expect(printed).toEqual(["1"]);
  });

  test("needs permission to read, also through a link", () => {
    const { engine, at } = setUp({ "open/a.rhai": "", "secret.rhai": "" }, undefined, { read: ["open"] });
    symlinkSync(at("secret.rhai"), at("open/link.rhai"));
    engine.run('import "open/a";');
    for (const path of ["secret", "open/link"]) {
      expect(() => engine.run(`import "${path}";`)).toThrow(`--allow-read=${at("secret.rhai")}`);
    }
  });
});

describe("an installed library", () => {
  const FILES = {
    "node_modules/@team/ops/deploy.rhai":
      'import "helper" as helper; export const NAME = `deploy ${helper::NAME}`;',
    "node_modules/helper/index.rhai": 'export const NAME = "installed";',
    "app/jobs/main.rhai":
      'import "@team/ops/deploy" as deploy; import "helper" as helper; [deploy::NAME, helper::NAME]',
    "app/jobs/helper.rhai": 'export const NAME = "own";',
  };

  test("is found above the importer, after the importer's own files", () => {
    const { engine, at } = setUp(FILES);
    expect(engine.evalFile(at("app/jobs/main.rhai"))).toEqual(["deploy installed", "own"]);
  });

  test("is not found by a relative path, or from a base folder", () => {
    expect(() => setUp(FILES).engine.run('import "./helper";')).toThrow(
      expect.objectContaining({ kind: "ModuleNotFound" }),
    );
    const { engine } = setUp(FILES, (cwd) => ({ basePath: cwd }));
    expect(() => engine.run('import "helper";')).toThrow(expect.objectContaining({ kind: "ModuleNotFound" }));
  });

  test("needs permission to be read", () => {
    const { engine, at } = setUp(FILES, undefined, { read: ["app"] });
    expect(() => engine.evalFile(at("app/jobs/main.rhai"))).toThrow(/--allow-read=.*deploy.rhai/);
  });
});
