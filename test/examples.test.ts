import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { rhaikit } from "./support/processes.ts";
import { ROOT, scratch } from "./support/project.ts";

const everythingIn = (folder: string) => readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();

describe.each(["analysis", "automation"])("examples/%s", (topic) => {
  const folder = join(ROOT, "examples", topic);
  const scripts = readdirSync(folder).filter((name) => name.endsWith(".rhai"));

  test.for(scripts)("%s runs from any folder, for a new user, and leaves nothing behind", async (name) => {
    const [cwd, home, temporary] = [scratch(), scratch(), scratch()];
    const env = { HOME: home, USERPROFILE: home, TMPDIR: temporary, TEMP: temporary, TMP: temporary };
    const before = everythingIn(folder);

    const { code, stdout, stderr } = await rhaikit([join(folder, name)], { cwd, env });

    expect(code, stderr).toBe(0);
    expect(stdout).not.toBe("");
    expect([cwd, home, temporary].flatMap(everythingIn)).toEqual([]);
    expect(everythingIn(folder)).toEqual(before);
  });
});
