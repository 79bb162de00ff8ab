import { dirname } from "node:path";
import { codeOf } from "./errors.ts";
import { fs } from "./node.ts";

/** Whether it had to be made. */
function makeFolder(path: string): boolean {
  try {
    fs.mkdirSync(path);
    return true;
  } catch (error) {
    // Some systems refuse a folder that is there with another code than EEXIST.
    if (codeOf(error) !== "ENOENT" && fs.statSync(path, { throwIfNoEntry: false })?.isDirectory())
      return false;
    throw error;
  }
}

/**
 * Makes a folder and those above it, and gives the first that it made. Node's own recursive `mkdir` never
 * returns where a file system, such as /proc, says that a parent which is there is missing.
 */
export function makeFolders(path: string): string | undefined {
  try {
    return makeFolder(path) ? path : undefined;
  } catch (error) {
    if (codeOf(error) !== "ENOENT" || dirname(path) === path) throw error;
  }
  const first = makeFolders(dirname(path));
  return makeFolder(path) ? (first ?? path) : first;
}
