import { type Dirent, existsSync, readdirSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { RhaiError } from "@rhaikit/engine";
import { nodeFiles } from "@rhaikit/host";

export const PROJECT_FILE = "rhaikit.toml";
/** An editor may be opened on a whole home folder. */
const MOST_FOLDERS_SEARCHED = 2000;

export const isDefinitionFile = (name: string): boolean => name.endsWith(".d.rhai");

/** The same for every path to a file. One that is not there yet has only the path that is given. */
export function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return resolve(path);
  }
}

/** The nearest one, in a folder or above it. */
export function projectFileFor(folder: string): string | undefined {
  for (let place = realPathOf(folder); ; place = dirname(place)) {
    if (existsSync(join(place, PROJECT_FILE))) return join(place, PROJECT_FILE);
    if (place === dirname(place)) return undefined;
  }
}

export function readText(source: string): string {
  try {
    return nodeFiles.read(source);
  } catch (cause) {
    throw new RhaiError("System", `cannot read ${source}: ${(cause as Error).message}`, { cause });
  }
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
}

export function filesIn(folder: string): string[] {
  return entriesOf(folder).flatMap((entry) => (entry.isDirectory() ? [] : join(folder, entry.name)));
}

/** The nearest first. Of hidden folders only `.rhai` is searched, where Rhai's own tools put definitions. */
export function filesUnder(roots: readonly string[]): string[] {
  const folders = new Set(roots);
  const files: string[] = [];
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      const { name } = entry;
      const isSearched = name === ".rhai" || !(name.startsWith(".") || name === "node_modules");
      if (!entry.isDirectory()) files.push(join(folder, name));
      else if (isSearched && folders.size < MOST_FOLDERS_SEARCHED) folders.add(join(folder, name));
    }
  }
  return files;
}
