import { expect, test } from "vitest";
import { rhaikit } from "../support/processes.ts";
import { scratch } from "../support/project.ts";

const FILES = {
  "main.rhai": 'import "lib" as lib;\nlet x = 2;\nlet y = lib::square(x);\nprint(`y is ${y}`);\nexit(y);',
  "lib.rhai": "fn square(n) {\n  let result = n * n;\n  result\n}",
};

const debug = (...commands: string[]) =>
  rhaikit(["debug", "main.rhai"], {
    cwd: scratch(FILES),
    input: commands.map((line) => `${line}\n`).join(""),
  });
const stops = (stdout: string) =>
  stdout.split("\n").filter((line) => /^(stopped|break point \d+|\w+\(\) \w+ .*) at/.test(line));

test("next stays in the function, an empty line repeats it, and the script's exit code is kept", async () => {
  const { code, stdout } = await debug("next", "", "n", "continue");
  expect(stops(stdout)).toEqual([1, 2, 3, 4].map((line) => `stopped at main.rhai:${line}`));
  expect(stdout).toContain(">   2 | let x = 2;");
  expect([code, stdout.endsWith("y is 4\n")]).toEqual([4, true]);
});

test("step enters a function, and finish leaves it", async () => {
  const { stdout } = await debug("n", "n", "step", "step", "finish", "quit");
  expect(stops(stdout).slice(-2)).toEqual([
    "stopped at lib.rhai:2",
    expect.stringMatching(/^square\(\) returns 4 at/),
  ]);
  expect(stdout).not.toContain("y is 4");
});

test("at a break point in a module, it shows variables and calls, and assigns", async () => {
  const { code, stdout } = await debug(
    "break lib.rhai:3",
    "c",
    "vars",
    "stack",
    "list",
    "print result += 1",
    "p [n, 2.0]",
    "c",
  );
  expect(stdout).toContain("n = 2\nresult = 4\n#0 square() at lib.rhai:3\n#1 the top level at main.rhai:3\n");
  expect(stdout).toContain("    2 |   let result = n * n;\n>   3 |   result\n");
  expect(stdout).toContain("[2, 2.0]\ny is 5\n");
  expect(code).toBe(5);
});

test("break points on functions and lines are listed and deleted", async () => {
  const { stdout } = await debug("b 2", "b square", "b 5", "delete 1", "break", "c", "c", "c");
  expect(stdout).toContain("deleted break point 1\n2: square()\n3: main.rhai:5\n");
  expect(stops(stdout).slice(-2)).toEqual(["break point 2 at main.rhai:3", "break point 3 at main.rhai:5"]);
});

test("mistakes are survived, and the end of the input ends the script", async () => {
  const { code, stdout, stderr } = await debug("jump", "b 99", "b nope.rhai:1", "d 7", "p nope", "help");
  for (const message of [
    'no command "jump"',
    "has no line 99",
    "no file nope.rhai",
    'no break point "7"',
    "`nope`",
  ]) {
    expect(stderr).toContain(message);
  }
  expect(stdout).toContain("finish, f");
  expect([code, stdout.includes("y is")]).toEqual([0, false]);
});

test("in a method, `this` is shown and assigned, and whole floats stay floats", async () => {
  const script = "fn half(by) {\n  this.size / by\n}\nlet box = #{ size: 2.0 };\nbox.half(2);\nprint(box);";
  const input = "b 2\nc\nvars\np this.size * by\np this.size = 8.0; by = 4\nvars\nfinish\nc\n";
  const { stdout, stderr } = await rhaikit(["debug", "main.rhai"], {
    cwd: scratch({ "main.rhai": script }),
    input,
  });
  expect(stderr).toBe("");
  expect(stdout).toContain('this = #{"size": 2.0}\nby = 2\n4.0\n()\nthis = #{"size": 8.0}\nby = 4\n');
  expect(stdout).toContain("half() returns 2.0 at");
  expect(stdout).toMatch(/\n#\{"size": 8\.0\}\n$/);
});
