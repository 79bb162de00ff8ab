import { isAbsolute, relative } from "node:path";
import type { FileKind } from "@rhaikit/host";
import { PathBuf, registerPathBuf } from "@rhaikit/host";
import { DateTime } from "../dates/date-time.ts";
import { pathBelow } from "../files/separators.ts";
import { WITH_FILE } from "./files.ts";
import type { Library } from "./library.ts";
import { instance, PATH } from "./parameters.ts";

const params = { path: instance(PathBuf) };

export function declarePaths(library: Library): void {
  registerPathBuf(library.module);
  declareSyntax(library);
  declareInspection(library);
  declareFolders(library);
}

function declareSyntax(library: Library): void {
  library.fn(
    "path",
    {
      params: { text: PATH },
      returns: PathBuf,
      doc: "Makes a path of text.",
      example: 'path("src/main.rs").extension // => "rs"',
    },
    ({ text }) => new PathBuf(text),
  );

  library.fn(
    "+",
    {
      params: { ...params, other: PATH },
      returns: PathBuf,
      doc: "Joins two paths. An absolute second one replaces the first.",
      example: '(path("src") + "main.rs").name // => "main.rs"',
    },
    ({ path, other }) => path.join(other),
  );

  library.fn(
    "push",
    {
      params: { ...params, other: PATH },
      returns: "unit",
      aliases: ["append", "+="],
      mutates: true,
      doc: "Adds a segment to a path, in place.",
      example: 'let p = path("src");\np.push("main.rs");\np.name // => "main.rs"',
    },
    ({ path, other }) => {
      path.text = path.join(other).text;
    },
  );

  library.fn(
    "relative_to",
    {
      params: { ...params, base: PATH },
      returns: PathBuf,
      doc: "The way from `base` to the path. Links are not followed.",
      example: 'path("src/main.rs").relative_to("src").to_string() // => "main.rs"',
    },
    ({ path, base }, { host }) => new PathBuf(relative(host.resolve(base), host.resolve(path.text)) || "."),
  );

  const parts = [
    ["name", "The last segment.", "notes.tar.gz"],
    ["stem", "The last segment without its extension.", "notes.tar"],
    ["extension", "What follows the last dot of the name, or an empty string.", "gz"],
  ] as const;
  for (const [part, doc, value] of parts) {
    const example = `path("docs/notes.tar.gz").${part} // => "${value}"`;
    library.getter(part, { params, returns: "string", doc, example }, ({ path }) => path[part]);
  }

  library.getter(
    "parent",
    {
      params,
      returns: PathBuf,
      doc: "The path without its last segment; `.` for a bare name.",
      example: 'path("docs/notes.md").parent.name // => "docs"',
    },
    ({ path }) => path.parent,
  );

  library.getter(
    "is_absolute",
    {
      params,
      returns: "bool",
      doc: "Whether the path starts at the root.",
      example: 'path("docs").is_absolute // => false',
    },
    ({ path }) => isAbsolute(path.text),
  );

  library.getter(
    "is_relative",
    {
      params,
      returns: "bool",
      doc: "Whether the path depends on the working folder.",
      example: 'path("docs").is_relative // => true',
    },
    ({ path }) => !isAbsolute(path.text),
  );
}

function declareInspection(library: Library): void {
  const questions: [name: string, kinds: FileKind[], doc: string][] = [
    ["exists", ["file", "folder", "other"], "Whether the path leads to anything."],
    ["is_file", ["file"], "Whether the path leads to a regular file."],
    ["is_dir", ["folder"], "Whether the path leads to a folder."],
    ["is_symlink", ["link"], "Whether the path is a symbolic link, even a dangling one."],
  ];
  for (const [name, kinds, doc] of questions) {
    const example = `${WITH_FILE}path(p).${name} // => ${kinds.includes("file")}`;
    library.getter(name, { params, returns: "bool", doc, example }, ({ path }, { host }) => {
      const info =
        path.text === "" ? undefined : host.files.info(path.text, { follow: !kinds.includes("link") });
      return info !== undefined && kinds.includes(info.kind);
    });
  }

  library.getter(
    "modified",
    {
      params,
      returns: DateTime,
      doc: "When the file or folder last changed.",
      example: `${WITH_FILE}now() - path(p).modified < 3600 // => true`,
    },
    ({ path }, { host }) => {
      const info = host.files.info(path.text);
      if (info === undefined) throw new Error(`cannot inspect ${path.text}: no such file or folder`);
      return DateTime.fromUnix(info.modified / 1000);
    },
  );

  library.fn(
    "canonicalize",
    {
      params,
      returns: PathBuf,
      doc: "The absolute path with every link followed. It must exist.",
      example: 'path(".").canonicalize().is_absolute // => true',
    },
    ({ path }, { host }) => new PathBuf(host.files.realPath(path.text)),
  );
}

function declareFolders(library: Library): void {
  library.fn(
    "create_dir",
    {
      params: { path: PATH },
      returns: "unit",
      doc: "Creates a folder and its parents.",
      example: 'let p = path(temp_dir()) + "a/b";\ncreate_dir(p);\np.is_dir // => true',
    },
    ({ path }, { host }) => host.tree.makeFolder(path),
  );

  library.fn(
    "remove_dir",
    {
      params: { path: PATH },
      returns: "unit",
      doc: "Removes an empty folder.",
      example: "let dir = temp_dir();\nremove_dir(dir);\nexist(dir) // => false",
    },
    ({ path }, { host }) => host.tree.removeEmptyFolder(path),
  );

  library.fn(
    "remove_file",
    {
      params: { path: PATH },
      returns: "unit",
      doc: "Removes a file or a link, which must exist.",
      example: `${WITH_FILE}remove_file(p);\nexist(p) // => false`,
    },
    ({ path }, { host }) => host.tree.removeFile(path),
  );

  library.fn(
    "open_dir",
    {
      params: { path: PATH },
      returns: "array",
      doc: "The sorted paths of a folder's entries.",
      example: `${WITH_FILE}open_dir(dir).map(|entry| entry.name) // => ["a.txt"]`,
    },
    ({ path }, { host, ctx }) => {
      const entries = host.files.list(path);
      ctx.reserve({ array: entries.length });
      return entries.map(({ name }) => new PathBuf(pathBelow(path, name)));
    },
  );
}
