import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { rhaikit } from "../support/processes.ts";
import { ROOT, scratch } from "../support/project.ts";

const overview = await rhaikit(["--help"]);
const commands = [...overview.stdout.split("COMMANDS")[1].matchAll(/^ {2}(\w+) /gm)].map(([, name]) => name);
const manual = readFileSync(join(ROOT, "docs", "cli.md"), "utf8");

test("--help lists the commands", () => {
  expect(commands.join(" ")).toBe("check debug doc eval fmt kernel lsp packages render repl run test");
});

test.for(commands)("%s --help has examples, and the manual has its flags", async (command) => {
  const { code, stdout } = await rhaikit([command, "--help"]);
  expect(code).toBe(0);
  expect(stdout).toMatch(new RegExp(`EXAMPLES\n +\\$ rhaikit ${command}`));
  const flags = [...stdout.matchAll(/^ {2}(--[\w-]+)/gm)].map(([, flag]) => flag);
  expect([`rhaikit ${command}`, ...flags].filter((word) => !manual.includes(word))).toEqual([]);
});

test("help and -h are --help", async () => {
  expect((await rhaikit(["help", "fmt"])).stdout).toContain("$ rhaikit fmt [FLAGS] PATH...");
  expect(await rhaikit(["-h"])).toEqual(overview);
});

test("--version", async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect((await rhaikit(["--version"])).stdout).toBe(`rhaikit ${version}\n`);
});

test.for([
  ["chekc", "did you mean `rhaikit check`?"],
  ["nope.rhai", "cannot read nope.rhai: no such file or folder"],
  ["run .", "there is no .rhai file in ."],
  ["run", "needs FILE"],
  ["--sandbox eval 1", "write `rhaikit eval --sandbox …`"],
  ["eval 1 2", 'unexpected argument "2"'],
  ["eval --jsno 1", "did you mean --json?"],
  ["eval --json=no 1", "--json takes no value"],
  ["eval 1 --timeout", "--timeout needs a value"],
  ["eval --timeout soon 1", 'not "soon"'],
  ["eval --timeout 1 --timeout 2 1", "only be specified once"],
  ["eval --max-memory 500 1", "a size such as 500MB"],
  ["eval --max-operations 0 1", "a whole number above 0"],
  ["eval --allow-read= 1", "--allow-read needs a value"],
  ["eval --allow-read=a, 1", "an empty item"],
  ["eval --define n 1", "needs NAME=VALUE"],
  ["eval --define if=1 1", '"if" cannot name a constant'],
  ["run --watch -", "not stdin"],
  ["check nope", "cannot read nope"],
  ["doc", "needs one NAME"],
])("`rhaikit %s` is wrong usage", async ([line, message]) => {
  const { code, stdout, stderr } = await rhaikit(line.split(" "), { cwd: scratch() });
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});
