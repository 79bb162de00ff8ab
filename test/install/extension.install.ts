/** Builds the VS Code extension, and talks to the server in it, far from any node_modules. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { connect } from "../../packages/tools/test/lsp-client.ts";
import { run } from "../support/processes.ts";
import { ROOT, scratch } from "../support/project.ts";

test("the .vsix has what its manifest names, and its server works alone", async () => {
  const cwd = scratch();
  const built = await run(process.execPath, [join(ROOT, "scripts", "build-extension.mjs")], { cwd });
  expect(built.code, built.stdout + built.stderr).toBe(0);
  expect(await run("unzip", ["-q", "rhaikit.vsix"], { cwd })).toMatchObject({ code: 0 });
  const inside = (name: string) => join(cwd, "extension", name);
  const { main, contributes } = JSON.parse(readFileSync(inside("package.json"), "utf8"));
  const named = [main, contributes.grammars[0].path, contributes.languages[0].configuration];
  expect(named.filter((name) => !existsSync(inside(name)))).toEqual([]);

  const files = { "rhaikit.toml": 'import_root = "lib"', "lib/geo.rhai": "fn area() {}" };
  const { open, ask } = await connect(files, "main.rhai", [inside("dist/server.js"), "--stdio"]);
  expect(await open('import "geo" as geo; geo::area(); argmn([1])')).toMatchObject([
    { message: expect.stringContaining("did you mean `argmin`?") },
  ]);
  expect((await ask("completion", 0, 37)).items).toContainEqual(expect.objectContaining({ label: "argmin" }));
});
