/** Imports point one way. The linter refuses cycles between files. */
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { describe, expect, test } from "vitest";

const PACKAGES = join(import.meta.dirname, "..", "packages");
/** A package may import only those before it. */
const ORDER = [
  "engine",
  "everyday",
  "sci",
  "format",
  "dates",
  "regex",
  "host",
  "data",
  "sql",
  "plot",
  "git",
  "system",
  "tools",
  "distribution",
  "cli",
];
/** The same for the engine's folders. */
const ENGINE_ORDER = [
  "diagnostics",
  "values",
  "syntax",
  "runtime",
  "bridge",
  "functions",
  "stdlib",
  "analysis",
  "codegen",
  "interpreter",
  "link",
  "modules",
  "checker",
  "extensions",
  "iterators",
  "api",
  "script-host",
];
/** Only types can make a circle, as those of a tree and its nodes must. */
const MOST_FILES_IN_A_CIRCLE = 5;

function sourcesOf(name: string): { file: string; text: string }[] {
  const folder = join(PACKAGES, name, "src");
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => ({ file: file.replaceAll("\\", "/"), text: readFileSync(join(folder, file), "utf8") }));
}

function importsOf(name: string) {
  return sourcesOf(name).flatMap(({ file, text }) =>
    [...text.matchAll(/^(?:import|export) [^;"=]*from "([^"]+)";/gm)].map(([, from]) => ({ file, from })),
  );
}

/** The groups of nodes in which each reaches all the others. */
function circlesOf(edges: string[][]): string[][] {
  const reach = new Map(edges.map(([from]) => [from, new Set<string>()]));
  for (const [from, to] of edges) reach.get(from).add(to);
  const direct = new Map([...reach].map(([node, next]) => [node, [...next]]));
  for (const reached of reach.values()) {
    for (const node of reached) for (const next of direct.get(node) ?? []) reached.add(next);
  }
  const groups = [...reach].map(([node, reached]) => [...reached].filter((to) => reach.get(to)?.has(node)));
  const distinct = new Map(groups.map((group) => [group.sort().join(), group]));
  return [...distinct.values()].filter((group) => group.length > 1);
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

  const edges = imports
    .filter(({ from }) => from.startsWith("."))
    .map(({ file, from }) => [file, posix.join(file, "..", from)]);

  test("has no circle between folders, types included", () => {
    const folderOf = (file: string) => file.split("/")[0];
    expect(circlesOf(edges.map((edge) => edge.map(folderOf)))).toEqual([]);
  });

  test("has no large circle of files", () => {
    expect(circlesOf(edges).filter(({ length }) => length > MOST_FILES_IN_A_CIRCLE)).toEqual([]);
  });

  test("uses every dependency that it has", () => {
    const text = sourcesOf(name)
      .map((source) => source.text)
      .join("\n");
    expect(
      Object.keys(dependencies)
        // Types come with a library that the declarations name.
        .map((dependency) => dependency.replace(/^@types\//, ""))
        .filter((dependency) => !new RegExp(`["\`]${dependency}["/]`).test(text)),
    ).toEqual([]);
  });
});

test("the engine's folders import only those below them", () => {
  const rank = (file: string) => ENGINE_ORDER.indexOf(file.split("/")[0]);
  const inFolders = importsOf("engine").filter(({ file }) => file.includes("/"));
  expect(inFolders.length).toBeGreaterThan(100);
  expect(
    inFolders.filter(({ file, from }) => rank(file) < 0 || rank(posix.join(file, "..", from)) > rank(file)),
  ).toEqual([]);
});
