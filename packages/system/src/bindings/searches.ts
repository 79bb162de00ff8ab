import { findFiles, findFolders, glob } from "../files/glob.ts";
import { WITH_FILE } from "./files.ts";
import type { Library } from "./library.ts";
import { flag, options, PATH, path, TEXT, texts } from "./parameters.ts";

function onlyMatch(paths: string[], kind: string, dir: string, pattern: string): string {
  if (paths.length === 1) return paths[0];
  if (paths.length === 0) throw new Error(`no ${kind} in ${dir} matches ${pattern}`);
  const shown = paths.slice(0, 5).join(", ") + (paths.length > 5 ? ", …" : "");
  throw new Error(`${paths.length} ${kind}s in ${dir} match ${pattern}, and one was expected: ${shown}`);
}

export function declareSearches(library: Library): void {
  const params = { dir: PATH, pattern: TEXT };
  const withFolder = 'let dir = temp_dir();\nmkdir(dir + "/src");\n';

  library.fn(
    "glob",
    {
      params: { pattern: PATH, opts: options({ cwd: path, dot: flag, ignore: texts, dirs: flag }) },
      returns: "array",
      doc: "Sorted files that match a glob. Options: `cwd`, `dot` (hidden files too), `ignore`, `dirs` (folders too).",
      example: `${WITH_FILE}glob("**/*.txt", #{ cwd: dir }) // => ["a.txt"]`,
    },
    ({ pattern, opts }, { host, ctx }) => glob(host, pattern, opts, ctx),
  );

  library.fn(
    "find_files",
    {
      params,
      returns: "array",
      doc: "Sorted files at any depth below a folder whose names match a glob.",
      example: `${WITH_FILE}find_files(dir, "*.txt").len() // => 1`,
    },
    ({ dir, pattern }, { host, ctx }) => findFiles(host, dir, pattern, ctx),
  );

  library.fn(
    "find_file",
    {
      params,
      returns: "string",
      doc: "As `find_files`, but throws unless exactly one file matches.",
      example: `${WITH_FILE}file_read(find_file(dir, "*.txt")) // => "hello"`,
    },
    ({ dir, pattern }, { host, ctx }) => onlyMatch(findFiles(host, dir, pattern, ctx), "file", dir, pattern),
  );

  library.fn(
    "find_dirs",
    {
      params,
      returns: "array",
      doc: "Sorted folders directly in a folder whose names match a glob.",
      example: `${withFolder}find_dirs(dir, "s*").len() // => 1`,
    },
    ({ dir, pattern }, { host, ctx }) => findFolders(host, dir, pattern, ctx),
  );

  library.fn(
    "find_dir",
    {
      params,
      returns: "string",
      doc: "As `find_dirs`, but throws unless exactly one folder matches.",
      example: `${withFolder}path(find_dir(dir, "s*")).name // => "src"`,
    },
    ({ dir, pattern }, { host, ctx }) =>
      onlyMatch(findFolders(host, dir, pattern, ctx), "folder", dir, pattern),
  );
}
