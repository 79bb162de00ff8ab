import { isAbsolute, relative } from "node:path";
import { DateTime } from "@rhaikit/dates";
import type { Define, Module } from "@rhaikit/engine";
import type { FileKind } from "@rhaikit/host";
import { hostOf, PathBuf, pathParam, registerPathBuf } from "@rhaikit/host";
import { pathBelow } from "../files/separators.ts";
import { WITH_FILE } from "./files.ts";

const params = { path: PathBuf };

export function declarePaths(define: Define, module: Module): void {
  registerPathBuf(module);
  declareSyntax(define);
  declareInspection(define);
  declareFolders(define);
}

function declareSyntax(define: Define): void {
  define("path", {
    params: { text: pathParam },
    returns: PathBuf,
    doc: "Makes a path of text.",
    example: 'path("src/main.rs").extension // => "rs"',
    run: ({ text }) => new PathBuf(text),
  });

  define("+", {
    params: { ...params, other: pathParam },
    returns: PathBuf,
    doc: "Joins two paths. An absolute second one replaces the first.",
    example: '(path("src") + "main.rs").name // => "main.rs"',
    run: ({ path, other }) => path.join(other),
  });

  define(["push", "append", "+="], {
    params: { ...params, other: pathParam },
    returns: "unit",
    mutates: true,
    doc: "Adds a segment to a path, in place.",
    example: 'let p = path("src");\np.push("main.rs");\np.name // => "main.rs"',
    run({ path, other }) {
      path.text = path.join(other).text;
    },
  });

  define("relative_to", {
    params: { ...params, base: pathParam },
    returns: PathBuf,
    doc: "The way from `base` to the path. Links are not followed.",
    example: 'path("src/main.rs").relative_to("src").to_string() // => "main.rs"',
    run: ({ path, base }, ctx) =>
      new PathBuf(relative(hostOf(ctx.engine).resolve(base), hostOf(ctx.engine).resolve(path.text)) || "."),
  });

  const parts = [
    ["name", "The last segment.", "notes.tar.gz"],
    ["stem", "The last segment without its extension.", "notes.tar"],
    ["extension", "What follows the last dot of the name, or an empty string.", "gz"],
  ] as const;
  for (const [part, doc, value] of parts) {
    const example = `path("docs/notes.tar.gz").${part} // => "${value}"`;
    define(part, {
      property: "only",
      params,
      returns: "string",
      doc,
      example,
      run: ({ path }) => path[part],
    });
  }

  define("parent", {
    property: "only",
    params,
    returns: PathBuf,
    doc: "The path without its last segment; `.` for a bare name.",
    example: 'path("docs/notes.md").parent.name // => "docs"',
    run: ({ path }) => path.parent,
  });

  define("is_absolute", {
    property: "only",
    params,
    returns: "bool",
    doc: "Whether the path starts at the root.",
    example: 'path("docs").is_absolute // => false',
    run: ({ path }) => isAbsolute(path.text),
  });

  define("is_relative", {
    property: "only",
    params,
    returns: "bool",
    doc: "Whether the path depends on the working folder.",
    example: 'path("docs").is_relative // => true',
    run: ({ path }) => !isAbsolute(path.text),
  });
}

function declareInspection(define: Define): void {
  const questions: [name: string, kinds: FileKind[], doc: string][] = [
    ["exists", ["file", "folder", "other"], "Whether the path leads to anything."],
    ["is_file", ["file"], "Whether the path leads to a regular file."],
    ["is_dir", ["folder"], "Whether the path leads to a folder."],
    ["is_symlink", ["link"], "Whether the path is a symbolic link, even a dangling one."],
  ];
  for (const [name, kinds, doc] of questions) {
    const example = `${WITH_FILE}path(p).${name} // => ${kinds.includes("file")}`;
    define(name, {
      property: "only",
      params,
      returns: "bool",
      doc,
      example,
      run({ path }, ctx) {
        const info =
          path.text === ""
            ? undefined
            : hostOf(ctx.engine).files.info(path.text, { follow: !kinds.includes("link") });
        return info !== undefined && kinds.includes(info.kind);
      },
    });
  }

  define("modified", {
    property: "only",
    params,
    returns: DateTime,
    doc: "When the file or folder last changed.",
    example: `${WITH_FILE}now() - path(p).modified < 3600 // => true`,
    run({ path }, ctx) {
      const info = hostOf(ctx.engine).files.info(path.text);
      if (info === undefined) throw new Error(`cannot inspect ${path.text}: no such file or folder`);
      return DateTime.fromUnix(info.modified / 1000);
    },
  });

  define("canonicalize", {
    params,
    returns: PathBuf,
    doc: "The absolute path with every link followed. It must exist.",
    example: 'path(".").canonicalize().is_absolute // => true',
    run: ({ path }, ctx) => new PathBuf(hostOf(ctx.engine).files.realPath(path.text)),
  });
}

function declareFolders(define: Define): void {
  define("create_dir", {
    params: { path: pathParam },
    returns: "unit",
    doc: "Creates a folder and its parents.",
    example: 'let p = path(temp_dir()) + "a/b";\ncreate_dir(p);\np.is_dir // => true',
    run: ({ path }, ctx) => hostOf(ctx.engine).tree.makeFolder(path),
  });

  define("remove_dir", {
    params: { path: pathParam },
    returns: "unit",
    doc: "Removes an empty folder.",
    example: "let dir = temp_dir();\nremove_dir(dir);\nexist(dir) // => false",
    run: ({ path }, ctx) => hostOf(ctx.engine).tree.removeEmptyFolder(path),
  });

  define("remove_file", {
    params: { path: pathParam },
    returns: "unit",
    doc: "Removes a file or a link, which must exist.",
    example: `${WITH_FILE}remove_file(p);\nexist(p) // => false`,
    run: ({ path }, ctx) => hostOf(ctx.engine).tree.removeFile(path),
  });

  define("open_dir", {
    params: { path: pathParam },
    returns: "array",
    doc: "The sorted paths of a folder's entries.",
    example: `${WITH_FILE}open_dir(dir).map(|entry| entry.name) // => ["a.txt"]`,
    run({ path }, ctx) {
      const entries = hostOf(ctx.engine).files.list(path);
      ctx.reserve({ array: entries.length });
      return entries.map(({ name }) => new PathBuf(pathBelow(path, name)));
    },
  });
}
