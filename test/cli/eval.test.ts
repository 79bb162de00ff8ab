import { expect, test } from "vitest";
import { rhaikit } from "../support/processes.ts";

test.for([
  ['[1, 2.0, "a"]', '[1, 2.0, "a"]\n'],
  ['"a\\tb"', "a\tb\n"],
  ["()", ""],
  ["", ""],
  ["-1 + 3", "2\n"],
])("`%s` prints %j", async ([code, stdout]) => {
  expect(await rhaikit(["eval", code])).toEqual({ code: 0, stdout, stderr: "" });
});

test("a Table and a Plot are drawn", async () => {
  expect((await rhaikit(["eval", 'parse_csv("name,n\\nAda,1")'])).stdout).toMatch(/name.*n[\s\S]*Ada.*1/);
  expect((await rhaikit(["eval", "plot_line([1, 2], [3, 4])"])).stdout.split("\n").length).toBeGreaterThan(8);
});

test("--json prints JSON, before or after the code", async () => {
  const { stdout } = await rhaikit(["eval", "--json", '#{ a: [1, (), "é"], b: 9007199254740993 }']);
  expect(stdout).toBe('{"a":[1,null,"é"],"b":9007199254740993}\n');
  expect((await rhaikit(["eval", "()", "--json"])).stdout).toBe("null\n");
});

test("exit gives the code, and prints nothing", async () => {
  expect(await rhaikit(["eval", "exit(7)"])).toEqual({ code: 7, stdout: "", stderr: "" });
});
