import { type Define, param } from "@rhaikit/engine";
import { hostOf, pathParam } from "@rhaikit/host";
import { createArchive, extractArchive, listArchive } from "../archives/archive.ts";
import { WITH_FILE } from "./files.ts";
import { textsParam } from "./kinds.ts";

const PACKED = `${WITH_FILE}let archive = temp_dir() + "/backup.tar.gz";\narchive_create(archive, dir);\n`;

export function declareArchives(define: Define): void {
  const example = `${PACKED}archive_list(archive) // => ["a.txt"]`;

  define("archive_create", {
    params: { file: pathParam, dir: pathParam, opts: param.options({ ignore: textsParam }) },
    returns: "unit",
    example,
    doc: "Packs what a folder holds into a .tar, .tar.gz, .tgz or .zip file. Option: `ignore` (globs).",
    runAsync: ({ file, dir, opts }, ctx) => createArchive(hostOf(ctx.engine), file, dir, opts, ctx),
  });

  define("archive_extract", {
    params: {
      file: pathParam,
      dir: pathParam,
      opts: param.options({ ignore: textsParam, strip: param.integer(0) }),
    },
    returns: "unit",
    doc: "Unpacks an archive into a folder, and never outside it. Options: `strip` (leading folders to drop), `ignore` (globs).",
    example: `${PACKED}archive_extract(archive, dir + "/restored");\nfile_read(dir + "/restored/a.txt") // => "hello"`,
    runAsync: ({ file, dir, opts }, ctx) => extractArchive(hostOf(ctx.engine), file, dir, opts, ctx),
  });

  define("archive_list", {
    params: { file: pathParam },
    returns: "array",
    example,
    doc: "The sorted names in an archive. A folder's ends in `/`.",
    runAsync: ({ file }, ctx) => listArchive(hostOf(ctx.engine), file, ctx),
  });
}
