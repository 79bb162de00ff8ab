import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, inject, test } from "vitest";
import { manualBlocks } from "../support/markdown.ts";
import { type Result, rhaikit, run } from "../support/processes.ts";
import { makeFolder, ROOT, removeFolder, scratch } from "../support/project.ts";
import { expectExamplesHold, outputOf } from "./examples.ts";
import { launcherIn, WINDOWS_NODE } from "./tools.ts";

const project = inject("windowsProject");
const prefix = makeFolder();
const env = {
  WINEPREFIX: prefix,
  WINEDEBUG: "-all",
  // No offer to download .NET or a browser, and no entries in the user's menus.
  WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=",
  LANG: "C.UTF-8",
  DISPLAY: undefined,
};

/** Its output goes through files, since under wine Node cannot open a pipe that Linux has made. */
async function node(args: string[], cwd = scratch()): Promise<Result> {
  const outputs = scratch();
  const line = 'wine "$@" </dev/null >"$0/stdout" 2>"$0/stderr"';
  const { code } = await run("sh", ["-c", line, outputs, WINDOWS_NODE, ...args], { cwd, env });
  const [stdout, stderr] = ["stdout", "stderr"].map((name) => readFileSync(join(outputs, name), "utf8"));
  return { code, stdout, stderr };
}

const onDriveZ = (path: string) => `Z:${path.replaceAll("/", "\\")}`;

// Started here and kept for a while, wine's services start only once, and hold no pipe of a test open.
const BOOT = "wine winecfg -v win10 && wineserver -w && wineserver -p300 && wine wineboot";

beforeAll(() => {
  execFileSync("sh", ["-c", BOOT], { env: { ...process.env, ...env }, stdio: "ignore" });
});

afterAll(async () => {
  await run("sh", ["-c", "wineserver -k; wineserver -w"], { env });
  removeFolder(prefix);
});

test("this is Windows' Node", async () => {
  expect(outputOf(await node(["-p", "process.platform"]))).toBe("win32\n");
});

const ANALYSES = join(ROOT, "examples", "analysis");

test.for(readdirSync(ANALYSES).filter((name) => name.endsWith(".rhai")))(
  "examples/analysis/%s prints what it prints on Linux",
  async (name) => {
    const installed = join(project, "node_modules", "rhaikit", "examples", "analysis", name);
    const [windows, linux] = await Promise.all([
      node([onDriveZ(launcherIn(project)), onDriveZ(installed)]),
      rhaikit([join(ANALYSES, name)], { cwd: scratch() }),
    ]);
    expect(outputOf(windows)).toBe(outputOf(linux));
  },
);

test("a PNG is drawn", async () => {
  const cwd = scratch();
  outputOf(await node([onDriveZ(launcherIn(project)), "eval", 'plot_line([1, 2]).save("a.png")'], cwd));
  expect(readFileSync(join(cwd, "a.png")).toString("latin1", 1, 4)).toBe("PNG");
});

/** Wine has none of the programs that such examples start, and only pretends to make a symbolic link. */
const BEYOND_WINE = /\b(symlink|run|run_\w+|which|cmd_\w+|process_\w+|git_\w+)\(/;

test("the manual's examples of files, globs, archives and data hold", async () => {
  const blocks = manualBlocks().filter(
    ({ place, language, marks, code }) =>
      /^docs\/(reference\/)?(system|data|files)\.md/.test(place) &&
      language === "rhai" &&
      marks.length === 0 &&
      !BEYOND_WINE.test(code),
  );
  for (const name of ["copy", "glob", "find_files", "archive_create", "archive_extract"])
    expect(
      blocks.some(({ code }) => code.includes(`${name}(`)),
      name,
    ).toBe(true);
  console.info(`${blocks.length} examples run under wine.`);
  await expectExamplesHold(blocks, (cases) => node([join(project, "examples.js"), cases].map(onDriveZ)));
});
