import { execFileSync } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { run } from "../support/processes.ts";
import { ROOT } from "../support/project.ts";

const isWindows = process.platform === "win32";

/** What the npm that runs these tests passes down about this project, and a user's shell would not have. */
const INHERITED =
  /^(npm_(package|lifecycle|command|config_(local_prefix|prefix|global_prefix))|INIT_CWD|VITEST|NODE_ENV|NODE_PATH)/i;

function userEnvironment(): Record<string, string | undefined> {
  const separator = isWindows ? ";" : ":";
  const path = process.env.PATH?.split(separator).filter((folder) => !folder.startsWith(ROOT));
  return {
    ...Object.fromEntries(
      Object.entries(process.env).map(([name, value]) => [name, INHERITED.test(name) ? undefined : value]),
    ),
    PATH: path?.join(separator),
  };
}

/** Runs a program that must succeed, and gives its output. */
export async function output(cwd: string, program: string, ...args: string[]): Promise<string> {
  // On Windows, npm and the commands that it installs are batch files, which only a shell runs.
  const words = isWindows
    ? [program, ...args].map((word) => (/\W/.test(word) ? `"${word}"` : word))
    : [program, ...args];
  const result = await run(words[0], words.slice(1), { cwd, env: userEnvironment(), shell: isWindows });
  expect(result.code, `${program} ${args.join(" ")}\n${result.stdout}${result.stderr}`).toBe(0);
  return result.stdout;
}

export const npm = (cwd: string, ...args: string[]) =>
  output(cwd, "npm", "--no-audit", "--no-fund", "--prefer-offline", ...args);

/** For setting up, outside any test. npm itself does not retry a download that is cut off halfway. */
export function npmWithRetry(cwd: string, ...args: string[]): string {
  const words = ["--no-audit", "--no-fund", "--prefer-offline", "--loglevel=error", ...args];
  const attempt = () => execFileSync("npm", words, { cwd, env: userEnvironment(), encoding: "utf8" });
  try {
    return attempt();
  } catch {
    return attempt();
  }
}

/** Packs a folder, and gives the tarball's path. */
export async function pack(folder: string, destination: string): Promise<string> {
  const printed = await npm(folder, "pack", "--silent", "--pack-destination", destination);
  return join(destination, printed.trim().split("\n").at(-1) as string);
}

/** Makes a repository of the project's files as they are now, committed or not. */
export async function snapshot(folder: string): Promise<void> {
  const listed = await output(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of listed.split("\0").filter((file) => file !== "" && existsSync(join(ROOT, file)))) {
    cpSync(join(ROOT, file), join(folder, file));
  }
  const identity = [
    "-c",
    "user.name=Test",
    "-c",
    "user.email=test@example.com",
    "-c",
    "commit.gpgsign=false",
  ];
  await output(folder, "git", "init", "--quiet");
  await output(folder, "git", "add", "--all");
  await output(folder, "git", ...identity, "commit", "--quiet", "--message", "Snapshot");
}

export const globalCommand = (prefix: string) => join(prefix, isWindows ? "" : "bin", "rhaikit");
export const localCommand = (project: string) => join(project, "node_modules", ".bin", "rhaikit");
