import { expect, test } from "vitest";
import { SystemPackage } from "../src/index.ts";
import { serve, workspace } from "./support.ts";

const functions = new SystemPackage().asSharedModule().functions();

test("every function has a sentence, and an example that uses it", () => {
  const lacking = functions.filter(({ doc, example }) => !doc || !example);
  expect(lacking.map(({ name }) => name)).toEqual([]);
  expect(functions.length).toBeGreaterThan(200);
});

test("no function takes a name that belongs to Rhai or to the science package", () => {
  const taken =
    "exit sleep timestamp parse_json to_json tag zip extract size diff mode min max sum unique rand assert assert_eq read_matrix";
  expect(functions.filter(({ name }) => taken.split(" ").includes(name))).toEqual([]);
});

test.each([...new Set(functions.map(({ example }) => example ?? ""))])("%s", async (example) => {
  const { engine } = workspace();
  // An example that needs a server is a function of its URL.
  const needsServer = /^fn (\w+)\(url\)/.exec(example)?.[1];
  const call = needsServer ? `\n${needsServer}("${await serve((_, response) => response.end("{}"))}")` : "";
  const value = engine.toDebug(await engine.evalValueAsync(example + call));
  const expected = /\/\/ => (.*)$/.exec(example)?.[1];
  if (expected !== undefined) expect(value).toBe(expected);
  if (needsServer) expect(value).not.toBe("()");
});
