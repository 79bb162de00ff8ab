import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { PACKAGE_FOLDER, scriptArguments } from "./support/process.ts";
import { DATA, Workspace } from "./support/workspace.ts";

const FUNCTIONS = DATA.functions();
/** The engine derives these from a type's options. */
const DERIVED = ["to_string", "to_debug", "==", "!="];

test("every function has a doc sentence, named parameters and an example", () => {
  const declared = FUNCTIONS.filter(({ name }) => !DERIVED.includes(name));
  const lacking = declared.filter(
    ({ doc, example, params }) => !doc || !example || params.some(({ name }) => !name),
  );
  expect(declared.length).toBeGreaterThan(150);
  expect(lacking.map(({ name }) => name)).toEqual([]);
});

const examples = new Map(
  FUNCTIONS.flatMap(({ name, example }) => (example ? [[example, name] as const] : [])),
);

test.each([...examples].map(([example, name]) => [name, example]))(
  "the example of %s holds",
  (_, example) => {
    const space = new Workspace();
    expect(space.debug(example)).toBe(example.split("// => ")[1]);
    expect(space.warnings).toEqual([]);
  },
);

test.each([
  ["1", []],
  ['parse_json("[1]"); to_csv([#{a: 1}])', []],
  ['parse_csv("a,b\\n1,2")', ["papaparse"]],
  ['parse_yaml("a: 1")', ["yaml"]],
])("`%s` loads only the libraries that it uses", (script, libraries) => {
  const report = `
    const { cache } = process.getBuiltinModule("node:module").createRequire(import.meta.url);
    const names = Object.keys(cache).flatMap((file) => /node_modules.([\\w@-]+)/.exec(file)?.[1] ?? []);
    console.log(JSON.stringify([...new Set(names)]));`;
  const output = execFileSync(process.execPath, scriptArguments(script, ".", report), {
    cwd: PACKAGE_FOLDER,
  });
  expect(JSON.parse(String(output))).toEqual(libraries);
});
