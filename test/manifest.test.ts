import { expect, test } from "vitest";
import manifest from "../package.json" with { type: "json" };
import lock from "../package-lock.json" with { type: "json" };
import { derivedFields, driftedFields } from "../scripts/build/root-manifest.mjs";

test("the root's package.json has the exports and libraries of the packages", () => {
  expect(driftedFields(manifest)).toEqual([]);
  expect(driftedFields({ ...manifest, dependencies: { yaml: "^1" } })).toEqual(["dependencies"]);
});

test("two packages may not ask for different versions of a library", () => {
  const asking = (name: string, yaml: string) => ({
    name,
    manifest: { exports: { ".": "./dist/index.js" }, dependencies: { yaml } },
  });
  expect(() => derivedFields([asking("data", "^2"), asking("distribution", "^1")])).toThrow(
    "data and distribution differ on yaml",
  );
});

// pnpm fails an install in which it has skipped such a script.
test("no library that comes with rhaikit has an install script", () => {
  const scripted = Object.entries(lock.packages).filter(
    ([, { hasInstallScript, dev, devOptional }]) => hasInstallScript && !dev && !devOptional,
  );
  expect(scripted.map(([path]) => path)).toEqual([]);
});
