import { once } from "node:events";
import { readdirSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { rhaikit } from "../support/processes.ts";
import { scratch } from "../support/project.ts";

test("--define takes JSON, or else a string, and reaches functions and modules", async () => {
  const cwd = scratch({ "lib.rhai": "fn n() { n }" });
  const defines = ["n=1.0", "big=9007199254740993", 'map={"a":[null]}', "text=a=b", "zip=01234", "empty="];
  const code = 'import "lib" as lib; fn f() { text } [lib::n(), big, map, f(), zip, empty]';
  const { stdout } = await rhaikit(["eval", ...defines.flatMap((define) => ["--define", define]), code], {
    cwd,
  });
  expect(stdout).toBe('[1.0, 9007199254740993, #{"a": [()]}, "a=b", "01234", ""]\n');
  expect((await rhaikit(["eval", "--define=n=1", "n = 2"])).stderr).toContain("constant");
});

test("--dry-run reports changes and makes none", async () => {
  const cwd = scratch();
  const { stdout } = await rhaikit(["eval", "--dry-run", 'file_write("a.txt", "x"); git_init("repo");'], {
    cwd,
  });
  expect(stdout).toMatch(/^dry run: would write .*a\.txt\n--- \/dev\/null\n.*^\+x\n.*^dry run: would /ms);
  expect(readdirSync(cwd)).toEqual([]);
});

test("--exact-floats drops the tolerance", async () => {
  expect((await rhaikit(["eval", "0.1 + 0.2 == 0.3"])).stdout).toBe("true\n");
  expect((await rhaikit(["eval", "--exact-floats", "0.1 + 0.2 == 0.3"])).stdout).toBe("false\n");
});

describe("limits", () => {
  test.for([
    [
      "--max-memory=30MB",
      "let all = []; loop { all.push([all.len]); }",
      "more than 30000000 bytes of memory",
    ],
    ["--strict", '"5" > 3', "cannot compare string with i64"],
    ["--max-operations=1000", "loop {}", "more than 1000 operations"],
    ["--max-call-levels=5", "fn f(n) { if n > 0 { f(n - 1) } } f(9)", "5"],
    ["--timeout=0.2", "loop { try { loop {} } catch { } }", "longer than --timeout 0.2"],
    ["--timeout=0.2", "[1, 2].sort(|a, b| { loop {} })", "longer than --timeout 0.2"],
    ["--timeout=0.2", "sleep(600)", "longer than --timeout 0.2"],
    ["--sandbox", 'let s = "x"; loop { s += s }', "string"],
    ["--sandbox", "let a = [1]; loop { a += a }", "array"],
  ])("%s ends `%s`", async ([flag, code, message]) => {
    const result = await rhaikit(["eval", flag, code]);
    expect(result.code).toBe(1);
    expect(result.stderr.split("\n")[0]).toContain(message);
  });

  test("a script that ends in time does not wait for its --timeout", async () => {
    expect(await rhaikit(["eval", "--timeout", "1e9", "1"])).toEqual({ code: 0, stdout: "1\n", stderr: "" });
  });
});

describe("permissions", () => {
  async function expectNeeds(
    flag: string,
    granted: string,
    code: string,
    cwd = scratch({ "in/a.txt": "1" }),
  ) {
    const refused = await rhaikit(["eval", `${flag}=other`, code], { cwd });
    expect(refused.code).toBe(1);
    expect(refused.stderr).toContain(`permit it with ${flag}=`);
    expect(await rhaikit(["eval", `${flag}=other,${granted}`, code], { cwd })).toMatchObject({
      code: 0,
      stderr: "",
    });
  }

  test.for([
    ["--allow-read", "in", 'file_read("in/a.txt")'],
    ["--allow-write", "out", 'file_write("out/a.txt", "1")'],
    ["--allow-run", "git", 'run(["git", "--version"]).execute()'],
    ["--allow-env", "PATH", 'env("PATH")'],
  ])("%s permits what it lists", ([flag, granted, code]) => expectNeeds(flag, granted, code));

  test("--allow-net permits what it lists", async () => {
    const server = createServer((_, response) => response.end("hello")).listen(0, "127.0.0.1");
    onTestFinished(() => void server.close());
    await once(server, "listening");
    await expectNeeds("--allow-net", "127.0.0.1", `http_get("http://127.0.0.1:${server.address().port}/")`);
  });

  test("a bare flag permits all of its kind, and does not take the file for its value", async () => {
    const cwd = scratch({ "a.rhai": 'print(file_read("a.rhai").len() > 0); env("PATH")' });
    const result = await rhaikit(["--allow-read", "a.rhai"], { cwd });
    expect(result).toMatchObject({ code: 1, stdout: "true\n" });
    expect(result.stderr).toContain("--allow-env=PATH");
  });

  test("--sandbox refuses imports, and grants do not reach through links", async () => {
    const cwd = scratch({ "in/main.rhai": 'import "link" as lib;', "secret.rhai": "1" });
    symlinkSync(join(cwd, "secret.rhai"), join(cwd, "in", "link.rhai"));
    for (const flag of ["--sandbox", "--allow-read=in"]) {
      const { stderr } = await rhaikit([flag, "in/main.rhai"], { cwd });
      expect(stderr).toContain(`--allow-read=${join(cwd, "secret.rhai")}`);
    }
  });
});
