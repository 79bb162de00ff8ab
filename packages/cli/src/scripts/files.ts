import { decodeScript, Host, nodeFiles } from "@rhaikit/host";
import { fs, path } from "../builtins.ts";
import { Failure, messageOf, UsageError } from "../terminal/failures.ts";

export const STDIN = "-";

export interface ScriptFile {
  /** What errors call it. */
  readonly source: string;
  readonly text: string;
  /** Where the search for its package.json starts. */
  readonly folder: string;
}

export function isFolder(target: string): boolean {
  return fs.existsSync(target) && fs.statSync(target).isDirectory();
}

function readText(file: string): string {
  return file === STDIN ? decodeScript(new Host().files.read(STDIN)) : nodeFiles.read(file);
}

/** A script that is run through a link, as from a `bin` folder, belongs to the project that it lies in. */
export function folderOf(file: string): string {
  const isOnDisk = file !== STDIN && fs.statSync(file, { throwIfNoEntry: false })?.isFile();
  return isOnDisk ? path.dirname(fs.realpathSync(file)) : process.cwd();
}

export const sourceOf = (file: string): string => (file === STDIN ? "<stdin>" : file);

export function readScript(file: string): ScriptFile {
  const source = sourceOf(file);
  try {
    return { source, text: readText(file), folder: folderOf(file) };
  } catch (error) {
    const message = `cannot read ${source}: ${messageOf(error)}`;
    throw file === STDIN || fs.existsSync(file) ? new Failure(message) : new UsageError(message);
  }
}

/** A folder's entries in sorted order, without hidden ones such as editors leave. */
function visibleEntries(folder: string): string[] {
  try {
    const names = fs.readdirSync(folder).filter((name) => !name.startsWith("."));
    return names.sort().map((name) => path.join(folder, name));
  } catch (error) {
    throw new Failure(`cannot list ${folder}: ${messageOf(error)}`);
  }
}

const isDefinitions = (file: string) => file.endsWith(".d.rhai");
const isScript = (entry: string) => entry.endsWith(".rhai") && !isDefinitions(entry) && !isFolder(entry);

/** The scripts directly in a folder. */
export function scriptsIn(folder: string): string[] {
  return visibleEntries(folder).filter(isScript);
}

/** Links to folders are not followed, since they could form a loop. */
function scriptsUnder(folder: string): string[] {
  return visibleEntries(folder).flatMap((entry) => {
    if (isScript(entry)) return [entry];
    const descends = fs.lstatSync(entry).isDirectory() && path.basename(entry) !== "node_modules";
    return descends ? scriptsUnder(entry) : [];
  });
}

/** The files named, and the scripts anywhere under the folders named, each once. A `.d.rhai` is no script. */
export function collectScripts(targets: readonly string[]): string[] {
  const missing = targets.find((target) => target !== STDIN && !fs.existsSync(target));
  if (missing !== undefined) throw new UsageError(`cannot read ${missing}: no such file or folder`);
  const files = targets
    .flatMap((target) => (isFolder(target) ? scriptsUnder(target) : [target]))
    .filter((file) => !isDefinitions(file));
  if (files.length === 0) throw new Failure(`there is no .rhai file in ${targets.join(", ")}`);
  return [...new Map(files.map((file) => [path.resolve(file), file])).values()];
}
