import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { createEngine, type Engine } from "rhaikit";
import { expect } from "vitest";
import { observe } from "./observe.ts";
import { type Files, scratch, writeFiles } from "./project.ts";

/** Each `// => TEXT` in the script must be true. */
export async function expectScriptHolds(engine: Engine, script: string): Promise<void> {
  const { seen, expected } = await observe(engine, script);
  expect(seen, script).toEqual(expected);
}

/** An environment in which nothing of the user's is read or changed, and git can commit. */
export function isolatedEnvironment(home: string): Record<string, string | undefined> {
  const identity = "[user]\n\tname = Test\n\temail = test@example.com\n";
  writeFiles(home, { ".gitconfig": identity });
  return { HOME: home, USERPROFILE: home, XDG_CONFIG_HOME: home, GIT_CONFIG_NOSYSTEM: "1" };
}

/** The CLI's engine in a folder that has only these files, with its output dropped. */
export function engineInScratch(files: Files = {}): Promise<Engine> {
  const base = scratch();
  const cwd = join(base, "work");
  mkdirSync(cwd);
  writeFiles(cwd, files);
  const env = { ...process.env, ...isolatedEnvironment(join(base, "home")) };
  const nowhere = { write() {} };
  return createEngine({ cwd, env, stdout: nowhere, stderr: nowhere });
}
