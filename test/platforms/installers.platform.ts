import { once } from "node:events";
import { existsSync, readdirSync, statSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { describe, expect, inject, onTestFinished, test } from "vitest";
import { localCommand, npm, output, pack } from "../install/npm.ts";
import { type Files, ROOT, scratch } from "../support/project.ts";
import { EVERY_LIBRARY } from "./examples.ts";
import { ATTW, BUN, PNPM, PUBLINT, YARN } from "./tools.ts";

const tarball = inject("tarball");
const registry = (await npm(ROOT, "config", "get", "registry", "--workspaces=false")).trim();

/** A project whose `@rhaikit` names lead to a server of the test's, which has nothing and notes who asks. */
async function newProject(files: Files) {
  const asked: unknown[] = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    response.writeHead(404).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const ours = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  const folder = scratch({
    "package.json": '{ "private": true, "type": "module" }',
    ".npmrc": `registry=${registry}\n@rhaikit:registry=${ours}\n`,
    ...files,
  });
  return { folder, asked };
}

const INSTALLERS = {
  npm: (cwd: string, ...specs: string[]) => npm(cwd, "install", ...specs),
  pnpm: (cwd: string, ...specs: string[]) => output(cwd, PNPM, "add", "--prefer-offline", ...specs),
  yarn: (cwd: string, ...specs: string[]) =>
    output(cwd, process.execPath, YARN, "add", "--non-interactive", "--registry", registry, ...specs),
  bun: (cwd: string, ...specs: string[]) => output(cwd, BUN, "add", ...specs),
};

describe.each(Object.entries(INSTALLERS))("%s", { retry: 1 }, (_, install) => {
  test("installs the tarball, and asks for no name of ours", async () => {
    const { folder, asked } = await newProject({
      "all.rhai": `${EVERY_LIBRARY.script} plot_line([1, 2]).save("t.png");`,
      "main.js": `
        import { createEngine } from "rhaikit";
        console.log((await createEngine()).eval("inv([[2.0]])[0][0]"));`,
    });
    await install(folder, tarball);
    expect(asked).toEqual([]);
    expect(await output(folder, localCommand(folder), "all.rhai")).toBe(EVERY_LIBRARY.prints);
    expect(existsSync(join(folder, "t.png"))).toBe(true);
    expect(await output(folder, localCommand(folder), "--help")).toContain("COMMANDS");
    expect(await output(folder, "node", "main.js")).toBe("0.5\n");
  });

  test("installs the engine and sci alone", async () => {
    const { folder, asked } = await newProject({
      "main.js": `
        import { Engine } from "@rhaikit/engine";
        import { SciPackage } from "@rhaikit/sci";
        const engine = new Engine().registerGlobalModule(new SciPackage().asSharedModule());
        console.log(engine.eval('[inv([[2.0]])[0][0], erf(0.0), convert_unit(1.0, "km", "m")]').join());`,
    });
    const tarballs = ["engine", "sci"].map((name) => pack(join(ROOT, "packages", name), folder));
    await install(folder, ...(await Promise.all(tarballs)));
    expect(asked).toEqual([]);
    expect(await output(folder, "node", "main.js")).toBe("0.5,0,1000\n");
    expect(readdirSync(join(folder, "node_modules", "@rhaikit")).sort()).toEqual(["engine", "sci"]);
  });
});

describe("the tarball", () => {
  test("is under 5 MB, and has one small library, and no binary or code cache", async () => {
    const { size } = statSync(tarball);
    console.info(`The tarball has ${(size / 1e6).toFixed(2)} MB.`);
    expect(size).toBeLessThan(5e6);
    const entries = (await output(ROOT, "tar", "-tzf", tarball)).split("\n");
    const unwanted = /node_modules\/(?!get-east-asian-width\/)|\.node$|\.v8$/;
    expect(entries.filter((entry) => unwanted.test(entry))).toEqual([]);
  });

  test("satisfies publint", async () => {
    const printed = await output(scratch(), process.execPath, PUBLINT, "run", "--level=warning", tarball);
    // That example is a package of its own, and so has its own `exports`.
    expect(printed.match(/^\d+\. \S+ has an "exports"|^\d+\. .*/gm)).toEqual([
      '1. ./examples/embedding/units-package/package.json has an "exports"',
    ]);
  });

  // It has only ES modules, so what TypeScript's older ways of resolving make of it does not matter.
  test("satisfies arethetypeswrong", () =>
    output(scratch(), process.execPath, ATTW, "--profile=esm-only", "--no-definitely-typed", tarball));
});
