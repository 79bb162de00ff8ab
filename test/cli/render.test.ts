import { expect, test } from "vitest";
import { rhaikit } from "../support/processes.ts";
import { scratch } from "../support/project.ts";

const CARD = `
  SET_INDENT(".. ");
  ~ "Person:"; ~ NL;
  ~ IND ++ "Name: " ++ person.name ++ NL;
  ~ IND(2);
  ~ person.age > 18 then_emit("- Adult");`;

test.for([
  ["ada.json", '{ "name": "Ada", "age": 30 }'],
  ["ada.yaml", "name: Ada\nage: 30"],
  ["ada.toml", 'name = "Ada"\nage = 30'],
])("%s is the constant that --name gives", async ([file, text]) => {
  const cwd = scratch({ "card.rhai": CARD, [file]: text });
  const result = await rhaikit(["render", "card.rhai", "--data", file, "--name", "person"], { cwd });
  expect(result).toEqual({ code: 0, stdout: "Person:\n.. Name: Ada\n.. .. - Adult", stderr: "" });
});

test("a table from stdin is an array of maps, and print stays out of the text", async () => {
  const cwd = scratch({ "t.rhai": 'print("note"); for row in data { ~ row.n * factor ++ NL; }' });
  const args = ["render", "t.rhai", "--data=-", "--format=tsv", "--define=factor=2"];
  const result = await rhaikit(args, { cwd, input: "name\tn\na\t1\nb\t2\n" });
  expect(result).toEqual({ code: 0, stdout: "2\n4\n", stderr: "note\n" });
});

test.for([
  [["--data=bad.json"], 1, "bad.json"],
  [["--data=nope.json"], 2, "cannot read nope.json"],
  [["--name=1x"], 2, "cannot name a constant"],
  [[], 1, "t.rhai:1:12"],
] as const)("with %j it fails and prints nothing", async ([flags, code, message]) => {
  const cwd = scratch({ "t.rhai": '~ "top"; ~ data.x;', "bad.json": "{" });
  const result = await rhaikit(["render", "t.rhai", ...flags], { cwd });
  expect(result).toMatchObject({ code, stdout: "" });
  expect(result.stderr).toContain(message);
  expect(result.stderr).not.toMatch(/^\s+at /m);
});
