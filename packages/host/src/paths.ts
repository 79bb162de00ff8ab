import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { HostError } from "./errors.ts";
import { fs, isWindows } from "./node.ts";

/** As many links as Linux follows before it reports a loop. */
export const MAX_LINKS = 40;
/** Longer than any system allows, and short enough to walk a segment at a time. */
const MAX_PATH_LENGTH = 32_767;

/** Whether the absolute `path` is `folder` or lies below it. */
export function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route !== ".." && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}

export function checkPathText(path: string): void {
  if (path === "") throw new HostError("the path is empty");
  if (path.length > MAX_PATH_LENGTH) throw new HostError(`the path ${path.slice(0, 40)}… is too long`);
  if (path.includes("\0")) throw new HostError(`the path ${JSON.stringify(path)} holds a NUL character`);
}

const ELSEWHERE = /^[a-z][a-z\d+.-]+:\/\/|^[\w.-]+@[\w.-]+:([/~]|$)/i;

/** Writing to a URL or to `user@host:/path` would quietly make a local folder of that name. */
export function checkLocal(path: string): void {
  if (!ELSEWHERE.test(path)) return;
  throw new HostError(`${path} is not on this machine; if a local path is meant, start it with ./`);
}

function linkTarget(path: string): string | undefined {
  try {
    return fs.readlinkSync(path);
  } catch {
    return undefined;
  }
}

/** Makes `path` absolute. As in the system, and unlike in `resolve`, `link/..` leaves the link's target. */
export function absolutePath(base: string, path: string): string {
  const segments = path.split("/");
  if (isWindows || !segments.includes("..")) return resolve(base, path);
  let current = isAbsolute(path) ? "/" : base;
  for (const segment of segments) {
    const leavesLink = segment === ".." && linkTarget(current) !== undefined;
    current = join(leavesLink ? (existingRealPath(current) ?? current) : current, segment);
  }
  return current;
}

function existingRealPath(path: string): string | undefined {
  try {
    return fs.realpathSync.native(path);
  } catch {
    return undefined;
  }
}

/** Where an absolute path leads once links are followed, even if its end does not exist yet. */
export function physicalPath(path: string, linksLeft = MAX_LINKS): string {
  const missing: string[] = [];
  let ancestor = path;
  let real = existingRealPath(ancestor);
  while (real === undefined && dirname(ancestor) !== ancestor) {
    missing.push(basename(ancestor));
    ancestor = dirname(ancestor);
    real = existingRealPath(ancestor);
  }
  const folder = real ?? ancestor;
  const first = missing.pop();
  if (first === undefined) return folder;
  const rest = missing.reverse().join(sep);
  // A dangling link does not resolve, yet a write would go through it.
  const target = linksLeft > 0 ? linkTarget(join(folder, first)) : undefined;
  if (target === undefined) return join(folder, first, rest);
  return physicalPath(join(absolutePath(folder, target), rest), linksLeft - 1);
}

/** Where the entry itself is: links are followed in every segment but the last. */
export function physicalEntry(path: string): string {
  return join(physicalPath(dirname(path)), basename(path));
}
