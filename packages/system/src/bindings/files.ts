import { type CallContext, type Define, param, waitFor } from "@rhaikit/engine";
import { hostOf, pathParam } from "@rhaikit/host";
import { copy, move } from "../files/copy.ts";
import { mirror } from "../files/mirror.ts";
import { remoteMirror } from "../net/remote-mirror.ts";
import { dataParam, textsParam } from "./kinds.ts";
import { endOf, scopeOf } from "./run-end.ts";

/** Starts an example that needs a file `p` in a folder `dir`. */
export const WITH_FILE = 'let dir = temp_dir();\nlet p = dir + "/a.txt";\nfile_write(p, "hello");\n';

const MAX_MODE = 0o7777;

/** A file's text. One past the engine's limit is refused before it is read. */
export function readText(file: string, ctx: CallContext): string {
  const host = hostOf(ctx.engine);
  if (file !== "-" && file !== "/dev/stdin") ctx.reserve({ string: host.files.info(file)?.size ?? 0 });
  return host.files.readText(file, { maxBytes: ctx.engine.maxStringSize || undefined });
}

function modeOf(given: number | string): number {
  const mode = typeof given === "string" && /^[0-7]{3,4}$/.test(given) ? Number.parseInt(given, 8) : given;
  // A decimal 644 or 755 is a slip for the octal, and would set the sticky bit and lock the owner out.
  const isDecimalSlip = typeof given === "number" && given > 0o777 && /^[0-7]{3}$/.test(String(given));
  if (typeof mode === "number" && mode >= 0 && mode <= MAX_MODE && !isDecimalSlip) return mode;
  throw new Error(`${given} is not a file mode; write it in octal, as 0o644 or "644"`);
}

export function declareFiles(define: Define): void {
  declareContent(define);
  declareChanges(define);
}

function declareContent(define: Define): void {
  define("exist", {
    params: { path: pathParam },
    returns: "bool",
    doc: "Whether a file or folder is at the path.",
    example: `${WITH_FILE}exist(p) // => true`,
    run: ({ path }, ctx) => path !== "" && hostOf(ctx.engine).files.info(path) !== undefined,
  });

  define("file_size", {
    params: { path: pathParam },
    returns: "int",
    doc: "A file's size in bytes.",
    example: `${WITH_FILE}file_size(p) // => 5`,
    run({ path }, ctx) {
      const info = hostOf(ctx.engine).files.info(path);
      if (info !== undefined && info.kind !== "folder") return info.size;
      throw new Error(`cannot measure ${path}: ${info ? "it is a folder" : "no such file or folder"}`);
    },
  });

  define("file_read", {
    params: { path: pathParam },
    returns: "string",
    doc: "A file's text, which must be UTF-8. The path `-` is stdin.",
    example: `${WITH_FILE}file_read(p) // => "hello"`,
    run: ({ path }, ctx) => readText(path, ctx),
  });

  define("file_write", {
    params: { path: pathParam, content: dataParam },
    returns: "string",
    doc: "Replaces a file's content atomically, creating missing folders.",
    example: `${WITH_FILE}file_write(p, "bye");\nfile_read(p) // => "bye"`,
    run({ path, content }, ctx) {
      hostOf(ctx.engine).files.write(path, content);
      return `Successfully wrote to file '${path}'`;
    },
  });

  define("file_write_append", {
    params: { path: pathParam, content: dataParam },
    returns: "string",
    doc: "Adds to the end of a file, creating it and its folders if they are missing.",
    example: `${WITH_FILE}file_write_append(p, "!");\nfile_read(p) // => "hello!"`,
    run({ path, content }, ctx) {
      hostOf(ctx.engine).files.write(path, content, { append: true });
      return `Successfully appended to file '${path}'`;
    },
  });
}

function declareChanges(define: Define): void {
  define("mkdir", {
    params: { path: pathParam },
    returns: "string",
    doc: "Creates a folder and its parents. One that exists already is fine.",
    example: 'let p = temp_dir() + "/a/b";\nmkdir(p);\nexist(p) // => true',
    run({ path }, ctx) {
      hostOf(ctx.engine).tree.makeFolder(path);
      return `Successfully created directory '${path}'`;
    },
  });

  define("delete", {
    params: { path: pathParam },
    returns: "string",
    doc: "Deletes a file, a link or a whole folder. A missing path is fine; the root and the home folder are refused.",
    example: `${WITH_FILE}delete(p);\nexist(p) // => false`,
    run({ path }, ctx) {
      if (path === "") throw new Error("cannot delete: the path is empty");
      return `Successfully deleted '${path}'${hostOf(ctx.engine).tree.remove(path) ? "" : " (nothing was there)"}`;
    },
  });

  define("copy", {
    params: { source: pathParam, destination: pathParam },
    returns: "string",
    doc: "Copies a file, a folder, or what a glob matches. A folder as the destination receives the source inside it.",
    example: `${WITH_FILE}copy(dir + "/*.txt", dir + "/backup");\nfile_read(dir + "/backup/a.txt") // => "hello"`,
    run({ source, destination }, ctx) {
      const count = copy(hostOf(ctx.engine), source, destination, ctx);
      return `Successfully copied '${source}' to '${destination}'${count > 1 ? ` (${count} items)` : ""}`;
    },
  });

  define("mv", {
    params: { source: pathParam, destination: pathParam },
    returns: "string",
    doc: "Moves or renames. A folder as the destination receives the source inside it.",
    example: `${WITH_FILE}mv(p, dir + "/b.txt");\nfile_read(dir + "/b.txt") // => "hello"`,
    run({ source, destination }, ctx) {
      move(hostOf(ctx.engine), source, destination);
      return `Successfully moved '${source}' to '${destination}'`;
    },
  });

  define("rsync", {
    params: {
      source: pathParam,
      destination: pathParam,
      opts: param.options({ exclude: textsParam, delete: param.optional("bool", true) }),
    },
    returns: "string",
    doc: "Makes the destination equal to the source, deleting what that lacks, but no `.git`. Either may be `user@host:path`.",
    example: `${WITH_FILE}let mirror = temp_dir();\nrsync(dir, mirror);\nglob("*", #{ cwd: mirror }) // => ["a.txt"]`,
    waits: true,
    *steps({ source, destination, opts }, ctx) {
      const scope = scopeOf(ctx);
      const remote = remoteMirror(scope, source, destination, opts);
      if (remote) yield* waitFor(remote);
      else mirror(scope.host, source, destination, opts, ctx);
      return `Successfully synced '${source}' to '${destination}'`;
    },
  });

  define("symlink", {
    params: { target: pathParam, link: pathParam },
    returns: "unit",
    doc: "Creates a symbolic link. A relative target is relative to the link.",
    example: `${WITH_FILE}symlink("a.txt", dir + "/latest");\nfile_read(dir + "/latest") // => "hello"`,
    run: ({ target, link }, ctx) =>
      hostOf(ctx.engine).tree.symlink(hostOf(ctx.engine).expandHome(target), link),
  });

  define("chmod", {
    params: { path: pathParam, mode: param.kind(["int", "string"], { read: modeOf }) },
    returns: "unit",
    doc: 'Sets permissions, given in octal as `0o600` or `"600"`.',
    example: `${WITH_FILE}chmod(p, 0o600);`,
    run: ({ path, mode }, ctx) => hostOf(ctx.engine).tree.setMode(path, mode),
  });

  define("chmod_exec", {
    params: { path: pathParam },
    returns: "string",
    doc: "Lets whoever can read a file run it.",
    example: `${WITH_FILE}chmod_exec(p);`,
    run({ path }, ctx) {
      hostOf(ctx.engine).tree.setMode(path, (mode) => mode | 0o100 | ((mode & 0o044) >> 2));
      return `Successfully made '${path}' executable`;
    },
  });

  define("temp_dir", {
    returns: "string",
    doc: "Creates a new empty folder, which is removed when the run ends.",
    example: 'glob("*", #{ cwd: temp_dir() }) // => []',
    run(_, ctx) {
      const folder = hostOf(ctx.engine).tree.makeTemporaryFolder();
      endOf(ctx).addRelease(() => folder.remove());
      return folder.path;
    },
  });
}
