import { FileHandle } from "../files/handle.ts";
import { WITH_FILE } from "./files.ts";
import type { Library } from "./library.ts";
import { BLOB, DATA, INT, instance, optional, PATH, TEXT } from "./parameters.ts";

const file = instance(FileHandle);
const OPEN = `${WITH_FILE}let f = open_file(p);\n`;

export function declareHandles(library: Library): void {
  library.module.registerType(FileHandle, {
    name: "File",
    doc: "An open file. Copies share one position.",
    toString: ({ path, mode }) => `File(${path}, ${mode})`,
  });

  library.fn(
    "open_file",
    {
      params: { path: PATH, mode: optional(TEXT, "w+") },
      returns: FileHandle,
      doc: "Opens a file until the run ends. The modes are r, r+, w, wx, w+ (the default), a, ax, a+ and ax+; none truncates.",
      example: `${WITH_FILE}open_file(p, "r").read_string() // => "hello"`,
    },
    ({ path, mode }, { host, ctx }) => {
      const handle = new FileHandle(host, path, mode);
      ctx.onRunEnd(() => handle.close());
      return handle;
    },
  );

  library.fn(
    "read_string",
    {
      params: { file, bytes: optional(INT, 0) },
      returns: "string",
      doc: "Reads up to that many bytes as text, or the rest of the file.",
      example: `${OPEN}f.read_string(4) // => "hell"`,
    },
    ({ file, bytes }, { ctx }) => {
      const count = file.available(bytes);
      ctx.reserve({ string: count });
      return file.readText(count);
    },
  );

  library.fn(
    "read_blob",
    {
      params: { file, bytes: optional(INT, 0) },
      returns: "blob",
      doc: "Reads up to that many bytes, or the rest of the file.",
      example: `${OPEN}f.read_blob().len() // => 5`,
    },
    ({ file, bytes }, { ctx }) => {
      const count = file.available(bytes);
      ctx.reserve({ array: count });
      return file.read(count);
    },
  );

  library.fn(
    "write",
    {
      params: { file, content: DATA },
      returns: "int",
      doc: "Writes at the position, and gives the number of bytes.",
      example: `${OPEN}f.write("J");\nfile_read(p) // => "Jello"`,
    },
    ({ file, content }) => file.write(content),
  );

  library.fn(
    "seek",
    {
      params: { file, position: INT },
      returns: "int",
      doc: "Moves to a byte, counted from the start.",
      example: `${OPEN}f.seek(3);\nf.read_string() // => "lo"`,
    },
    ({ file, position }) => file.seek(position),
  );

  library.fn(
    "position",
    {
      params: { file },
      returns: "int",
      doc: "The byte at which the next read or write starts.",
      example: `${OPEN}f.read_string(2);\nf.position() // => 2`,
    },
    ({ file }) => file.position,
  );

  library.fn(
    "bytes",
    {
      params: { file },
      returns: "int",
      doc: "The file's size.",
      example: `${OPEN}f.bytes() // => 5`,
    },
    ({ file }) => file.size(),
  );

  library.fn(
    "close",
    {
      params: { file },
      returns: "unit",
      doc: "Closes the file before the run ends.",
      example: `${OPEN}f.close();`,
    },
    ({ file }) => file.close(),
  );

  library.fn(
    "read_from_file",
    {
      params: { blob: BLOB, file },
      returns: "int",
      mutates: true,
      doc: "Fills a blob from a file, and gives the number of bytes read.",
      example: `${OPEN}let b = blob(2);\nb.read_from_file(f);\nb.as_string() // => "he"`,
    },
    ({ blob, file }) => {
      const bytes = file.read(blob.length);
      blob.set(bytes);
      return bytes.length;
    },
  );

  library.fn(
    "write_to_file",
    {
      params: { blob: BLOB, file },
      returns: "int",
      doc: "Writes a blob at a file's position, and gives the number of bytes.",
      example: `${OPEN}"Y".to_blob().write_to_file(f);\nfile_read(p) // => "Yello"`,
    },
    ({ blob, file }) => file.write(blob),
  );
}
