import { createArchive, extractArchive, listArchive } from "../archives/archive.ts";
import { WITH_FILE } from "./files.ts";
import type { Library } from "./library.ts";
import { count, options, PATH, texts } from "./parameters.ts";

const PACKED = `${WITH_FILE}let archive = temp_dir() + "/backup.tar.gz";\narchive_create(archive, dir);\n`;

export function declareArchives(library: Library): void {
  const example = `${PACKED}archive_list(archive) // => ["a.txt"]`;

  library.waiting(
    "archive_create",
    {
      params: { file: PATH, dir: PATH, opts: options({ ignore: texts }) },
      returns: "unit",
      example,
      doc: "Packs what a folder holds into a .tar, .tar.gz, .tgz or .zip file. Option: `ignore` (globs).",
    },
    ({ file, dir, opts }, { host, ctx }) => createArchive(host, file, dir, opts, ctx),
  );

  library.waiting(
    "archive_extract",
    {
      params: { file: PATH, dir: PATH, opts: options({ ignore: texts, strip: count }) },
      returns: "unit",
      doc: "Unpacks an archive into a folder, and never outside it. Options: `strip` (leading folders to drop), `ignore` (globs).",
      example: `${PACKED}archive_extract(archive, dir + "/restored");\nfile_read(dir + "/restored/a.txt") // => "hello"`,
    },
    ({ file, dir, opts }, { host, ctx }) => extractArchive(host, file, dir, opts, ctx),
  );

  library.waiting(
    "archive_list",
    {
      params: { file: PATH },
      returns: "array",
      example,
      doc: "The sorted names in an archive. A folder's ends in `/`.",
    },
    ({ file }, { host, ctx }) => listArchive(host, file, ctx),
  );
}
