// On Windows both slashes separate names. `isWindows` is a parameter so that tests anywhere can try both.
const ON_WINDOWS = process.platform === "win32";

/** A glob with `/` between its names. Elsewhere than on Windows, a backslash escapes. */
export function withForwardSlashes(pattern: string, isWindows = ON_WINDOWS): string {
  return isWindows ? pattern.replaceAll("\\", "/") : pattern;
}

/** `path` with one kind of separator: backslashes if the script's own `model` has one, and else slashes. */
export function separatedLike(model: string, path: string, isWindows = ON_WINDOWS): string {
  if (!isWindows) return path;
  return model.includes("\\") ? path.replaceAll("/", "\\") : path.replaceAll("\\", "/");
}

/** What was found at `route` below `folder`, written as the script wrote the folder. */
export function pathBelow(folder: string, route: string, isWindows = ON_WINDOWS): string {
  const isClosed = folder === "" || withForwardSlashes(folder, isWindows).endsWith("/");
  return separatedLike(folder, isClosed ? folder + route : `${folder}/${route}`, isWindows);
}
