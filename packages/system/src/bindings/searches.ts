import { type Define, param } from "@rhaikit/engine";
import { hostOf, pathParam } from "@rhaikit/host";
import { findFiles, findFolders, glob } from "../files/glob.ts";
import { WITH_FILE } from "./files.ts";
import { textsParam } from "./kinds.ts";

function onlyMatch(paths: string[], kind: string, dir: string, pattern: string): string {
  if (paths.length === 1) return paths[0];
  if (paths.length === 0) throw new Error(`no ${kind} in ${dir} matches ${pattern}`);
  const shown = paths.slice(0, 5).join(", ") + (paths.length > 5 ? ", …" : "");
  throw new Error(`${paths.length} ${kind}s in ${dir} match ${pattern}, and one was expected: ${shown}`);
}

export function declareSearches(define: Define): void {
  const params = { dir: pathParam, pattern: "string" } as const;
  const withFolder = 'let dir = temp_dir();\nmkdir(dir + "/src");\n';

  define("glob", {
    params: {
      pattern: pathParam,
      opts: param.options({ cwd: pathParam, dot: "bool", ignore: textsParam, dirs: "bool" }),
    },
    returns: "array",
    doc: "Sorted files that match a glob. Options: `cwd`, `dot` (hidden files too), `ignore`, `dirs` (folders too).",
    example: `${WITH_FILE}glob("**/*.txt", #{ cwd: dir }) // => ["a.txt"]`,
    run: ({ pattern, opts }, ctx) => glob(hostOf(ctx.engine), pattern, opts, ctx),
  });

  define("find_files", {
    params,
    returns: "array",
    doc: "Sorted files at any depth below a folder whose names match a glob.",
    example: `${WITH_FILE}find_files(dir, "*.txt").len() // => 1`,
    run: ({ dir, pattern }, ctx) => findFiles(hostOf(ctx.engine), dir, pattern, ctx),
  });

  define("find_file", {
    params,
    returns: "string",
    doc: "As `find_files`, but throws unless exactly one file matches.",
    example: `${WITH_FILE}file_read(find_file(dir, "*.txt")) // => "hello"`,
    run: ({ dir, pattern }, ctx) =>
      onlyMatch(findFiles(hostOf(ctx.engine), dir, pattern, ctx), "file", dir, pattern),
  });

  define("find_dirs", {
    params,
    returns: "array",
    doc: "Sorted folders directly in a folder whose names match a glob.",
    example: `${withFolder}find_dirs(dir, "s*").len() // => 1`,
    run: ({ dir, pattern }, ctx) => findFolders(hostOf(ctx.engine), dir, pattern, ctx),
  });

  define("find_dir", {
    params,
    returns: "string",
    doc: "As `find_dirs`, but throws unless exactly one folder matches.",
    example: `${withFolder}path(find_dir(dir, "s*")).name // => "src"`,
    run: ({ dir, pattern }, ctx) =>
      onlyMatch(findFolders(hostOf(ctx.engine), dir, pattern, ctx), "folder", dir, pattern),
  });
}
