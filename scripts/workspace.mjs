// What the project's scripts know about the workspace. It needs nothing installed.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

export const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

/** In dependency order, as package.json lists them. */
export const packages = readJson(join(root, "package.json")).workspaces.map((workspace) => ({
  name: basename(workspace),
  folder: join(root, workspace),
}));
