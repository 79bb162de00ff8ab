// Permissions, dry runs and atomic writes live in the host, so no other package may go round it.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/project.ts";

/** These serve the person at the keyboard, and give scripts no functions. */
const TOOLS = ["cli", "distribution", "tools"];

const HARMLESS_MODULES = "buffer crypto module path querystring stream stream/consumers util v8 zlib".split(
  " ",
);
const builtinModules = process.getBuiltinModule("node:module").builtinModules;

/** What each use is, and why it is safe. */
const EXCEPTIONS = {
  "data/src/core/memory.ts: node:vm": "evaluates one fixed word, to get the garbage collector",
  "engine/src/runtime/memory.ts: node:vm": "the same, for a limit on memory",
  "git/src/libraries.ts: simple-git": "runs git under the host's permit and supervision",
  "git/src/context.ts: unrestricted()": "only once git is permitted, which can reach all that anyway",
  "sql/src/databases.ts: node:url": "spells a permitted path as SQLite wants it",
  "sql/src/databases.ts: unrestricted()": "looks whether a permitted file has its folder, and its log",
  "sql/src/duckdb/driver.ts: unrestricted()": "DuckDB's own temporary folder",
  "sql/src/duckdb/instance.ts: unrestricted()": "makes that folder",
  "sql/src/duckdb/staging.ts: unrestricted()": "reads from it, and writes through the script's host",
  "sql/src/duckdb/review.ts: process.cwd": "tells whether DuckDB would find a relative path",
  "sql/src/spool.ts: unrestricted()": "a temporary copy of a query's rows",
  "sql/src/sqlite/driver.ts: node:child_process": "runs a fixed program of ours, on a permitted file",
  "system/src/ssh/connection.ts: unrestricted()": "the socket of a shared connection",
  "system/src/net/download.ts: unrestricted()": "a temporary copy of an archive",
  "system/src/processes/launch.ts: unrestricted()": "a temporary copy of a long shell script",
};

const WAYS_OUT = [
  /\bprocess\.(env|cwd|chdir|std(in|out|err)|exit|kill|binding|dlopen)\b/g,
  /(?<=(await|return|=>?|\(|globalThis\.) ?)fetch(?=\()|\b(WebSocket|XMLHttpRequest)\b/g,
  /\bunrestricted\(\)/g,
  /(?<=\(")(simple-git|undici|execa|cross-spawn|which)(?="\))/g,
];

function waysOutIn(source: string): string[] {
  const code = source.replace(/^\s*(\/\/|\/?\*).*|^import type [^;]*;/gm, "");
  const modules = [
    ...code.matchAll(/(?:"node:|(?:from |import ?\(?|require\(|getBuiltinModule\()")([\w/]+)"/g),
  ]
    .map(([, name]) => name)
    .filter((name) => builtinModules.includes(name) && !HARMLESS_MODULES.includes(name));
  const others = WAYS_OUT.flatMap((pattern) => code.match(pattern) ?? []);
  return [...new Set([...modules.map((name) => `node:${name}`), ...others])];
}

test.each([
  ['import { readFileSync } from "node:fs";', "node:fs"],
  ['const { spawn } = await import("child_process");', "node:child_process"],
  ['process.getBuiltinModule("net")', "node:net"],
  ["const home = process.env.HOME;", "process.env"],
  ["return await fetch(url);", "fetch"],
  ['require("undici")', "undici"],
])("the search finds %s", (source, way) => {
  expect(waysOutIn(source)).toEqual([way]);
});

test("only the host reaches files, processes, the network and the environment", () => {
  const packages = join(ROOT, "packages");
  const found = readdirSync(packages)
    .filter((name) => name !== "host" && !TOOLS.includes(name))
    .flatMap((name) =>
      readdirSync(join(packages, name, "src"), { recursive: true, encoding: "utf8" })
        .filter((file) => file.endsWith(".ts"))
        .map((file) => `${name}/src/${file.replaceAll("\\", "/")}`),
    )
    .flatMap((file) => waysOutIn(readFileSync(join(packages, file), "utf8")).map((way) => `${file}: ${way}`));
  expect(found.sort()).toEqual(Object.keys(EXCEPTIONS).sort());
});
