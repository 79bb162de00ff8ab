import * as rhaikit from "rhaikit";
import { expect, test } from "vitest";

const PACKAGES = ["engine", "everyday", "sci", "format", "host", "data", "plot", "git", "system", "tools"];

test.for(PACKAGES)("rhaikit/%s is the package itself", async (name) => {
  const own = await import(`@rhaikit/${name}`);
  expect({ ...(await import(`rhaikit/${name}`)) }).toEqual({ ...own });
  const classes = Object.entries(own).filter(([key]) => key.endsWith("Package"));
  expect(Object.entries(rhaikit)).toEqual(expect.arrayContaining(classes));
});

test("rhaikit has the whole embedding API, and no plain function of a package", () => {
  const api = `Engine Scope Module Package RhaiError Ast FnPtr Range Timestamp float char raw createEngine nodeFiles
    StandardPackage CorePackage IterPackage SourceModuleResolver StaticModuleResolver ModuleResolversCollection
    FileModuleResolver check renderDiagnostic runTests generateDocs ScriptHost watchScripts FormattingEngine`;
  expect(Object.keys(rhaikit)).toEqual(expect.arrayContaining(api.split(/\s+/)));
  expect(["inv", "mean", "readTable", "glob"].filter((name) => name in rhaikit)).toEqual([]);
});
