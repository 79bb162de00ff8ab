import { copy, mirror, move } from "../files/copy.ts";
import type { Call, Library } from "./library.ts";
import { checked, DATA, PATH, type Parameter, TEXT } from "./parameters.ts";

/** Starts an example that needs a file `p` in a folder `dir`. */
export const WITH_FILE = 'let dir = temp_dir();\nlet p = dir + "/a.txt";\nfile_write(p, "hello");\n';

const MAX_MODE = 0o7777;

/** A file's text. One past the engine's limit is refused before it is read. */
export function readText(file: string, { host, ctx }: Call): string {
  if (file !== "-" && file !== "/dev/stdin") ctx.reserve({ string: host.files.info(file)?.size ?? 0 });
  return host.files.readText(file, { maxBytes: ctx.engine.maxStringSize || undefined });
}

const MODE: Parameter<number> = checked({ ...TEXT, types: ["int", "string"] }, (given) => {
  const mode = typeof given === "string" && /^[0-7]{3,4}$/.test(given) ? Number.parseInt(given, 8) : given;
  // A decimal 644 or 755 is a slip for the octal, and would set the sticky bit and lock the owner out.
  const isDecimalSlip = typeof given === "number" && given > 0o777 && /^[0-7]{3}$/.test(String(given));
  if (typeof mode === "number" && mode >= 0 && mode <= MAX_MODE && !isDecimalSlip) return mode;
  throw new Error(`${given} is not a file mode; write it in octal, as 0o644 or "644"`);
});

export function declareFiles(library: Library): void {
  declareContent(library);
  declareChanges(library);
}

function declareContent(library: Library): void {
  library.fn(
    "exist",
    {
      params: { path: PATH },
      returns: "bool",
      doc: "Whether a file or folder is at the path.",
      example: `${WITH_FILE}exist(p) // => true`,
    },
    ({ path }, { host }) => path !== "" && host.files.info(path) !== undefined,
  );

  library.fn(
    "file_size",
    {
      params: { path: PATH },
      returns: "int",
      doc: "A file's size in bytes.",
      example: `${WITH_FILE}file_size(p) // => 5`,
    },
    ({ path }, { host }) => {
      const info = host.files.info(path);
      if (info !== undefined && info.kind !== "folder") return info.size;
      throw new Error(`cannot measure ${path}: ${info ? "it is a folder" : "no such file or folder"}`);
    },
  );

  library.fn(
    "file_read",
    {
      params: { path: PATH },
      returns: "string",
      doc: "A file's text, which must be UTF-8. The path `-` is stdin.",
      example: `${WITH_FILE}file_read(p) // => "hello"`,
    },
    ({ path }, call) => readText(path, call),
  );

  library.fn(
    "file_write",
    {
      params: { path: PATH, content: DATA },
      returns: "string",
      doc: "Replaces a file's content atomically, creating missing folders.",
      example: `${WITH_FILE}file_write(p, "bye");\nfile_read(p) // => "bye"`,
    },
    ({ path, content }, { host }) => {
      host.files.write(path, content);
      return `Successfully wrote to file '${path}'`;
    },
  );

  library.fn(
    "file_write_append",
    {
      params: { path: PATH, content: DATA },
      returns: "string",
      doc: "Adds to the end of a file, creating it and its folders if they are missing.",
      example: `${WITH_FILE}file_write_append(p, "!");\nfile_read(p) // => "hello!"`,
    },
    ({ path, content }, { host }) => {
      host.files.write(path, content, { append: true });
      return `Successfully appended to file '${path}'`;
    },
  );
}

function declareChanges(library: Library): void {
  library.fn(
    "mkdir",
    {
      params: { path: PATH },
      returns: "string",
      doc: "Creates a folder and its parents. One that exists already is fine.",
      example: 'let p = temp_dir() + "/a/b";\nmkdir(p);\nexist(p) // => true',
    },
    ({ path }, { host }) => {
      host.tree.makeFolder(path);
      return `Successfully created directory '${path}'`;
    },
  );

  library.fn(
    "delete",
    {
      params: { path: PATH },
      returns: "string",
      doc: "Deletes a file, a link or a whole folder. A missing path is fine; the root and the home folder are refused.",
      example: `${WITH_FILE}delete(p);\nexist(p) // => false`,
    },
    ({ path }, { host }) => {
      if (path === "") throw new Error("cannot delete: the path is empty");
      return `Successfully deleted '${path}'${host.tree.remove(path) ? "" : " (nothing was there)"}`;
    },
  );

  library.fn(
    "copy",
    {
      params: { source: PATH, destination: PATH },
      returns: "string",
      doc: "Copies a file, a folder, or what a glob matches. A folder as the destination receives the source inside it.",
      example: `${WITH_FILE}copy(dir + "/*.txt", dir + "/backup");\nfile_read(dir + "/backup/a.txt") // => "hello"`,
    },
    ({ source, destination }, { host, ctx }) => {
      const count = copy(host, source, destination, ctx);
      return `Successfully copied '${source}' to '${destination}'${count > 1 ? ` (${count} items)` : ""}`;
    },
  );

  library.fn(
    "mv",
    {
      params: { source: PATH, destination: PATH },
      returns: "string",
      doc: "Moves or renames. A folder as the destination receives the source inside it.",
      example: `${WITH_FILE}mv(p, dir + "/b.txt");\nfile_read(dir + "/b.txt") // => "hello"`,
    },
    ({ source, destination }, { host }) => {
      move(host, source, destination);
      return `Successfully moved '${source}' to '${destination}'`;
    },
  );

  library.fn(
    "rsync",
    {
      params: { source: PATH, destination: PATH },
      returns: "string",
      doc: "Makes the destination folder equal to the source, deleting what the source lacks.",
      example: `${WITH_FILE}let mirror = temp_dir();\nrsync(dir, mirror);\nglob("*", #{ cwd: mirror }) // => ["a.txt"]`,
    },
    ({ source, destination }, { host, ctx }) => {
      mirror(host, source, destination, ctx);
      return `Successfully synced '${source}' to '${destination}'`;
    },
  );

  library.fn(
    "symlink",
    {
      params: { target: PATH, link: PATH },
      returns: "unit",
      doc: "Creates a symbolic link. A relative target is relative to the link.",
      example: `${WITH_FILE}symlink("a.txt", dir + "/latest");\nfile_read(dir + "/latest") // => "hello"`,
    },
    ({ target, link }, { host }) => host.tree.symlink(host.expandHome(target), link),
  );

  library.fn(
    "chmod",
    {
      params: { path: PATH, mode: MODE },
      returns: "unit",
      doc: 'Sets permissions, given in octal as `0o600` or `"600"`.',
      example: `${WITH_FILE}chmod(p, 0o600);`,
    },
    ({ path, mode }, { host }) => host.tree.setMode(path, mode),
  );

  library.fn(
    "chmod_exec",
    {
      params: { path: PATH },
      returns: "string",
      doc: "Lets whoever can read a file run it.",
      example: `${WITH_FILE}chmod_exec(p);`,
    },
    ({ path }, { host }) => {
      host.tree.setMode(path, (mode) => mode | 0o100 | ((mode & 0o044) >> 2));
      return `Successfully made '${path}' executable`;
    },
  );

  library.fn(
    "temp_dir",
    {
      params: {},
      returns: "string",
      doc: "Creates a new empty folder, which is removed when the run ends.",
      example: 'glob("*", #{ cwd: temp_dir() }) // => []',
    },
    (_, { host, ctx }) => {
      const folder = host.tree.makeTemporaryFolder();
      ctx.onRunEnd(() => folder.remove());
      return folder.path;
    },
  );
}
