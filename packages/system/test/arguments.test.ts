import { describe, expect, test } from "vitest";
import { literal, seededRandom, series, workspace } from "./support.ts";

const SPEC = `#{
  about: "Deploys the site.",
  flags: #{
    max_jobs: #{ type: "int", short: "j", fallback: 4, help: "Hosts at once" },
    ratio: #{ type: "float", fallback: 1 },
    stage: #{ choices: ["test", "live"], required: true, env: "STAGE" },
    tag: #{ type: "list", short: "t", env: "TAGS" },
    verbose: #{ type: "bool", short: "v" },
    cache: #{ fallback: true },
    note: #{},
  },
  args: [#{ name: "dir", help: "What to send" }, #{ name: "hosts", rest: true }],
}`;

const USAGE = `Deploys the site.

Usage: deploy.rhai [FLAGS] --stage TEXT DIR [HOSTS...]

Arguments:
  DIR               What to send
  HOSTS

Flags:
      --[no-]cache  (default: true)
  -j, --max-jobs N  Hosts at once (default: 4)
      --note TEXT
      --ratio X     (default: 1)
      --stage TEXT  (one of test, live; required; variable: STAGE)
  -t, --tag TEXT    (may be repeated; variable: TAGS)
  -v, --verbose
  -h, --help        Show this help
`;

function parse(args: string[], env = {}, script = `parse_args(${SPEC})`) {
  const { engine, stdout, stderr } = workspace({}, { args, env });
  let hasExited = false;
  const onExit = () => {
    hasExited = true;
  };
  const value = engine.eval(script, undefined, { source: "bin/deploy.rhai", onExit });
  return { value, hasExited, stdout: stdout.text, stderr: stderr.text };
}

test("what is left out has its fallback, or is empty", () => {
  expect(parse(["--stage=test", "site"], {}, `parse_args(${SPEC}).to_debug()`).value).toBe(
    '#{"cache": true, "dir": "site", "hosts": [], "max_jobs": 4, "note": (), "ratio": 1.0, "stage": "test", "tag": [], "verbose": false}',
  );
});

test.each([
  ["--max-jobs 2 site", { max_jobs: 2 }],
  ["site -vj-2", { max_jobs: -2, verbose: true }],
  ["-j=1 -j 9007199254740993 site", { max_jobs: 9007199254740993n }],
  ["--ratio -.5 --no-cache --verbose=no -", { ratio: -0.5, cache: false, verbose: false, dir: "-" }],
  ["-t a,b site --tag=--c web1", { tag: ["a,b", "--c"], hosts: ["web1"] }],
  ["--note= -- --help -v", { note: "", dir: "--help", hosts: ["-v"] }],
])("%s", (words, expected) => {
  expect(parse(words.split(" "), { STAGE: "live" }).value).toMatchObject({ stage: "live", ...expected });
});

test("a flag comes before its variable, whose commas part a list", () => {
  expect(parse(["--stage", "test", "x"], { STAGE: "wrong", TAGS: "a,b" }).value).toMatchObject({
    stage: "test",
    tag: ["a", "b"],
  });
});

test.each(["--help", "-h"])("%s prints the usage, whatever else is wrong, and cannot be caught", (flag) => {
  expect(parse(["--nonsense", flag], {}, `try { parse_args(${SPEC}) } catch {} 9`)).toEqual({
    value: 0,
    hasExited: true,
    stdout: USAGE,
    stderr: "",
  });
});

test.each([
  ["--max-job 2", "there is no flag --max-job; did you mean --max-jobs?"],
  ["--max_jobs 2", "there is no flag --max_jobs; did you mean --max-jobs?"],
  ["-verbose", "there is no flag -verbose; did you mean --verbose?"],
  ["--dry-run", "there is no flag --dry-run; if it is meant for rhaikit, it goes before the script's name"],
  ["-j 2.5", '--max-jobs must be a whole number, not "2.5"'],
  ["-j 9223372036854775808", '--max-jobs must be a whole number, not "9223372036854775808"'],
  ["--ratio=", '--ratio must be a number, not ""'],
  ["--stage lve", '--stage must be one of test, live, not "lve"; did you mean live?'],
  ["--note --verbose", "--note needs a value; if that is --verbose, write --note=--verbose"],
  ["x --note", "--note needs a value"],
  ["x", "--stage is required, or the variable STAGE"],
  ["--stage test", "DIR is required"],
])("%s is a mistake", (words, message) => {
  expect(parse(words.split(" "))).toEqual({
    value: 2,
    hasExited: true,
    stdout: "",
    stderr: `error: ${message}\n\n${USAGE}`,
  });
});

test("an argument too many, and a variable of the wrong type, are mistakes", () => {
  expect(parse(["a"], {}, "parse_args(#{})").stderr).toContain('the argument "a" is one too many');
  const script = 'parse_args(#{ flags: #{ n: #{ type: "int", env: "N" } } })';
  expect(parse([], { N: "x" }, script).stderr).toContain("the variable N must be a whole number");
});

test("a fallback of () makes an argument optional", () => {
  expect(parse([], {}, 'parse_args(#{ args: [#{ name: "dir", fallback: () }] }).dir')).toMatchObject({
    value: undefined,
    hasExited: false,
  });
});

describe("a description that cannot work throws", () => {
  test.each([
    ['flags: #{ a: #{ typ: "int" } }', "did you mean `type`?"],
    ['flags: #{ a: #{ type: "int", fallback: "x" } }', "the fallback of --a must be a whole number"],
    ['flags: #{ a: #{ short: "x" }, b: #{ short: "x" } }', "the flag -x is taken"],
    ["flags: #{ help: #{} }", "the flag --help is taken"],
    ['args: [#{ name: "a", rest: true }, "b"]', "B cannot follow A"],
    ['args: [#{ name: "a", fallback: 1 }, "b"]', "B is required"],
    ['flags: #{ a: #{} }, args: ["a"]', "the name a is used twice"],
  ])("%s", async (spec, message) => {
    expect(await workspace().failure(`parse_args(#{ ${spec} })`)).toContain(message);
  });
});

test.each(series())("any text arrives unchanged as a value or after -- (series %i)", (seed) => {
  const random = seededRandom(seed);
  const { engine } = workspace();
  const pieces = ["-", "--", "=", "h", "help", " ", "\n", "é", "no-"];
  const text = () => Array.from({ length: random(5) }, () => pieces[random(pieces.length)]).join("");
  for (let round = 0; round < 50; round++) {
    const [note, dir, host] = [text(), text(), text()];
    const words = [`--note=${note}`, "--stage=test", "--", dir, host].map(literal);
    expect(engine.eval(`parse_args(${SPEC}, [${words}])`)).toMatchObject({ note, dir, hosts: [host] });
  }
});
