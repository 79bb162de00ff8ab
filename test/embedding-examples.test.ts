import { cpSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { rhaikit, run } from "./support/processes.ts";
import { ROOT, scratch } from "./support/project.ts";

const FOLDER = join(ROOT, "examples", "embedding");
const UNITS = join(FOLDER, "units-package");

const OUTPUTS: Record<string, string[]> = {
  "access-rules.mjs": [
    "the owner: allow",
    "a minor: deny",
    "a name that looks like code: deny",
    "a mistyped attribute: deny (PropertyNotFound)",
    "an admin, from JSON: allow",
  ],
  "async-function.mjs": [
    "running low: [ 'nuts' ]",
    "caught: no such item: gears",
    "the endless loop ended with Terminated",
  ],
  "custom-type.mjs": ["from (1, 2) to (3, 4), 5.0 from the origin", "Vec2 { x: 3, y: 4 }"],
  "dsl.mjs": ["bulk: 400", "bulk: 50, coupon: 200"],
  "hot-reload.mjs": [
    "fox is at 1",
    "fox is at 2",
    "fox is at 12",
    "fox.rhai: Parsing error on line 3; the old version goes on",
    "fox is at 22",
  ],
  "rules-service.mjs": [
    "[acme] winter sale",
    'acme {"coupon":null,"each":2.5}',
    "spinner refused: the script ran more than 10000 operations",
    "hoarder refused: the script would hold more than 16000000 bytes of memory",
    "careless refused: `>` cannot compare i64 with string",
    "acme refused: value.qty must be int, not 1.5",
    "operations billed to spinner: 10002",
  ],
  "science.mjs": ["outliers: [ 35.5 ]", "outliers: []"],
};

const success = (lines: string[]) => ({ code: 0, stdout: `${lines.join("\n")}\n`, stderr: "" });

test.for(readdirSync(FOLDER).filter((name) => name.endsWith(".mjs")))(
  "%s runs, and leaves nothing behind",
  async (name) => {
    const folder = scratch();
    const env = { TMPDIR: folder, TEMP: folder, TMP: folder };
    expect(await run(process.execPath, [join(FOLDER, name)], { cwd: folder, env })).toEqual(
      success(OUTPUTS[name]),
    );
    expect(readdirSync(folder)).toEqual([]);
  },
);

test("the third-party package loads into the CLI", async () => {
  expect(await rhaikit(["--package", UNITS, join(UNITS, "demo.rhai")])).toEqual(
    success(["3500 m is 3.5 km"]),
  );
});

test("the third-party package, once installed, works in a host's engine, and its examples hold", async () => {
  const cwd = scratch({
    "host.mjs": `
      import { Engine } from "rhaikit";
      import UnitsPackage from "rhaikit-units-example";
      const module = new UnitsPackage().asSharedModule();
      const engine = new Engine().registerGlobalModule(module);
      for (const { name, example } of module.functions())
        console.log(name, example.endsWith("// => " + engine.toDebug(engine.evalValue(example))));
      await engine.evalAsync('length(1, "miles")').catch((error) => console.log(error.hint));`,
  });
  cpSync(UNITS, join(cwd, "node_modules", "rhaikit-units-example"), { recursive: true });
  symlinkSync(ROOT, join(cwd, "node_modules", "rhaikit"), "junction");
  const lines = ["length true", "to true", "+ true", 'did you mean "mile"?'];
  expect(await run(process.execPath, ["host.mjs"], { cwd })).toEqual(success(lines));
});
