import { renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startRhaikit } from "../support/processes.ts";
import { scratch, writeFiles } from "../support/project.ts";

test("it survives a syntax error, a save by rename and a missing import", async () => {
  const cwd = scratch({ "main.rhai": "print(args()[0]);" });
  const running = startRhaikit(["run", "--watch", "--define=n=5", "main.rhai", "first"], { cwd });
  await running.sees("first");

  writeFiles(cwd, { "main.rhai": "let = ;" });
  await running.sees("failed (exit code 1)");

  writeFiles(cwd, { "saved.tmp": 'import "lib" as lib; print(lib::X + n);' });
  renameSync(join(cwd, "saved.tmp"), join(cwd, "main.rhai"));
  await running.sees('"lib"');

  writeFiles(cwd, { "lib.rhai": 'export const X = "second ";' });
  await running.sees("second 5");

  writeFiles(cwd, { "lib.rhai": 'export const X = "third ";' });
  await running.sees("third 5");
  expect(running.stdout).toBe("first\nsecond 5\nthird 5\n");
});

test.skipIf(process.platform === "win32")(
  "a busy run makes way for the next, and ends with Ctrl-C",
  async () => {
    const cwd = scratch({ "jobs/b.rhai": 'print("busy"); loop {}' });
    const running = startRhaikit(["--watch", "jobs"], { cwd });
    await running.sees("busy");
    writeFiles(cwd, { "jobs/a.rhai": 'print("added");' });
    await running.sees("busy", 2);
    running.child.kill("SIGINT");
    // The output closes only when the run, which shares it, has ended too.
    expect(await running.ended).toMatchObject({ code: 130, stdout: "busy\nadded\nbusy\n" });
  },
);
