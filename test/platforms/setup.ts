import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import type { TestProject } from "vitest/node";
import { npmWithRetry } from "../install/npm.ts";
import { makeFolder, ROOT, removeFolder, writeFiles } from "../support/project.ts";
import { TOOLS } from "./tools.ts";

function installTools(): void {
  const lock = readFileSync(join(TOOLS, "package-lock.json"), "utf8");
  const stamp = join(TOOLS, "node_modules", ".installed");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === lock) return;
  // Forced, since one of the Nodes is for Windows. They all call their command `node`.
  npmWithRetry(TOOLS, "ci", "--force", "--ignore-scripts", "--no-bin-links");
  writeFileSync(stamp, lock);
}

function installIn(folder: string, tarball: string, ...flags: string[]): string {
  writeFiles(folder, { "package.json": '{ "private": true, "type": "module" }' });
  npmWithRetry(folder, "install", ...flags, tarball);
  buildSync({
    entryPoints: [join(import.meta.dirname, "programs", "*.ts")],
    outdir: folder,
    bundle: true,
    platform: "node",
    format: "esm",
    external: ["rhaikit"],
  });
  return folder;
}

export default function setup({ provide }: TestProject) {
  const work = makeFolder();
  installTools();
  const packed = npmWithRetry(ROOT, "pack", "--silent", "--pack-destination", work);
  const tarball = join(work, packed.trim().split("\n").at(-1) as string);
  provide("tarball", tarball);
  provide("project", installIn(join(work, "linux"), tarball));
  provide("windowsProject", installIn(join(work, "windows"), tarball, "--os=win32", "--cpu=x64"));
  return () => removeFolder(work);
}
