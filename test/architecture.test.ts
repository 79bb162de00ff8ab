/** Imports point one way. The linter refuses cycles between files. */
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { describe, expect, test } from "vitest";

const PACKAGES = join(import.meta.dirname, "..", "packages");
/** A package may import only those before it. */
const ORDER = [
  "engine",
  "sci",
  "format",
  "host",
  "data",
  "plot",
  "git",
  "system",
  "tools",
  "distribution",
  "cli",
];
/** The same for the engine's folders, apart from types. */
const ENGINE_ORDER = [
  "diagnostics",
  "values",
  "syntax",
  "runtime",
  "stdlib",
  "analysis",
  "codegen",
  "link",
  "checker",
  "api",
];

function sourcesOf(name: string): { file: string; text: string }[] {
  const folder = join(PACKAGES, name, "src");
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => ({ file: file.replaceAll("\\", "/"), text: readFileSync(join(folder, file), "utf8") }));
}

function importsOf(name: string) {
  return sourcesOf(name).flatMap(({ file, text }) =>
    [...text.matchAll(/^(?:import|export) (type )?[^;"=]*from "([^"]+)";/gm)].map(([, isType, from]) => ({
      file,
      from,
      isType,
    })),
  );
}

test("every package has its place in the order", () => {
  expect(readdirSync(PACKAGES).sort()).toEqual(ORDER.toSorted());
});

describe.each(ORDER)("%s", (name) => {
  const imports = importsOf(name);
  const manifest = JSON.parse(readFileSync(join(PACKAGES, name, "package.json"), "utf8"));
  const dependencies = {
    ...manifest.dependencies,
    ...manifest.optionalDependencies,
    ...manifest.peerDependencies,
  };

  test("imports only the packages below it, by their names", () => {
    const allowed = ORDER.slice(0, ORDER.indexOf(name)).map((lower) => `@rhaikit/${lower}`);
    const packageOf = (from: string) => from.split("/", 2).join("/");
    const upward = imports.filter(
      ({ from }) =>
        from.startsWith("@rhaikit/") &&
        !(allowed.includes(packageOf(from)) && packageOf(from) in dependencies),
    );
    const sideways = imports.filter(
      ({ file, from }) => from.startsWith(".") && posix.join(file, "..", from).startsWith(".."),
    );
    expect([...upward, ...sideways]).toEqual([]);
  });

  test("uses every dependency that it has", () => {
    const text = sourcesOf(name)
      .map((source) => source.text)
      .join("\n");
    expect(
      Object.keys(dependencies).filter((dependency) => !new RegExp(`["\`]${dependency}["/]`).test(text)),
    ).toEqual([]);
  });
});

test("the engine's folders import only those below them", () => {
  const rank = (file: string) => ENGINE_ORDER.indexOf(file.split("/")[0]);
  const inFolders = importsOf("engine").filter(({ file, isType }) => file.includes("/") && !isType);
  expect(inFolders.length).toBeGreaterThan(100);
  expect(
    inFolders.filter(({ file, from }) => rank(file) < 0 || rank(posix.join(file, "..", from)) > rank(file)),
  ).toEqual([]);
});
