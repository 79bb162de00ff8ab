import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createEngine, generateDocs } from "rhaikit";
import { expect, test } from "vitest";
import { ROOT } from "./support/project.ts";

test("docs/reference is what the declarations give", async () => {
  const folder = join(ROOT, "docs", "reference");
  const pages = generateDocs(await createEngine());
  const written = new Map(
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]),
  );
  const names = new Set([...Object.keys(pages), ...written.keys()]);
  const stale = [...names].filter((name) => pages[name] !== written.get(name));
  expect(stale, "run `node scripts/reference.mjs`").toEqual([]);
});
