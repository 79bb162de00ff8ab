// What the project's scripts know about the workspace. It needs nothing installed.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

export const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

/** @typedef {{ name: string, folder: string, manifest: Record<string, any> }} Workspace */

/** @type {Workspace[]} In dependency order, as package.json lists them. */
export const packages = readJson(join(root, "package.json")).workspaces.map((workspace) => ({
  name: basename(workspace),
  folder: join(root, workspace),
  manifest: readJson(join(root, workspace, "package.json")),
}));

/** @param {string} specifier */
export const isOurs = (specifier) => specifier.startsWith("@rhaikit/");

/** Node decodes and scans a file more slowly if it has even one character past ASCII. */
export function asciiOnly(code) {
  return code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
