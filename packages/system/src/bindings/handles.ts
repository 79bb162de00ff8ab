import { type Define, type Module, param } from "@rhaikit/engine";
import { hostOf, pathParam } from "@rhaikit/host";
import { FileHandle } from "../files/handle.ts";
import { WITH_FILE } from "./files.ts";
import { dataParam } from "./kinds.ts";
import { endOf } from "./run-end.ts";

const file = FileHandle;
const OPEN = `${WITH_FILE}let f = open_file(p);\n`;

export function declareHandles(define: Define, module: Module): void {
  module.registerType(FileHandle, {
    name: "File",
    doc: "An open file. Copies share one position.",
    toString: ({ path, mode }) => `File(${path}, ${mode})`,
  });

  define("open_file", {
    params: { path: pathParam, mode: param.optional("string", "w+") },
    returns: FileHandle,
    doc: "Opens a file until the run ends. The modes are r, r+, w, wx, w+ (the default), a, ax, a+ and ax+; none truncates.",
    example: `${WITH_FILE}open_file(p, "r").read_string() // => "hello"`,
    run({ path, mode }, ctx) {
      const handle = new FileHandle(hostOf(ctx.engine), path, mode);
      endOf(ctx).addRelease(() => handle.close());
      return handle;
    },
  });

  define("read_string", {
    params: { file, bytes: param.optional("int", 0) },
    returns: "string",
    doc: "Reads up to that many bytes as text, or the rest of the file.",
    example: `${OPEN}f.read_string(4) // => "hell"`,
    run({ file, bytes }, ctx) {
      const count = file.available(bytes);
      ctx.reserve({ string: count });
      return file.readText(count);
    },
  });

  define("read_blob", {
    params: { file, bytes: param.optional("int", 0) },
    returns: "blob",
    doc: "Reads up to that many bytes, or the rest of the file.",
    example: `${OPEN}f.read_blob().len() // => 5`,
    run({ file, bytes }, ctx) {
      const count = file.available(bytes);
      ctx.reserve({ array: count });
      return file.read(count);
    },
  });

  define("write", {
    params: { file, content: dataParam },
    returns: "int",
    doc: "Writes at the position, and gives the number of bytes.",
    example: `${OPEN}f.write("J");\nfile_read(p) // => "Jello"`,
    run: ({ file, content }) => file.write(content),
  });

  define("seek", {
    params: { file, position: "int" },
    returns: "int",
    doc: "Moves to a byte, counted from the start.",
    example: `${OPEN}f.seek(3);\nf.read_string() // => "lo"`,
    run: ({ file, position }) => file.seek(position),
  });

  define("position", {
    params: { file },
    returns: "int",
    doc: "The byte at which the next read or write starts.",
    example: `${OPEN}f.read_string(2);\nf.position() // => 2`,
    run: ({ file }) => file.position,
  });

  define("bytes", {
    params: { file },
    returns: "int",
    doc: "The file's size.",
    example: `${OPEN}f.bytes() // => 5`,
    run: ({ file }) => file.size(),
  });

  define("close", {
    params: { file },
    returns: "unit",
    doc: "Closes the file before the run ends.",
    example: `${OPEN}f.close();`,
    run: ({ file }) => file.close(),
  });

  define("read_from_file", {
    params: { blob: "blob", file },
    returns: "int",
    mutates: true,
    doc: "Fills a blob from a file, and gives the number of bytes read.",
    example: `${OPEN}let b = blob(2);\nb.read_from_file(f);\nb.as_string() // => "he"`,
    run({ blob, file }) {
      const bytes = file.read(blob.length);
      blob.set(bytes);
      return bytes.length;
    },
  });

  define("write_to_file", {
    params: { blob: "blob", file },
    returns: "int",
    doc: "Writes a blob at a file's position, and gives the number of bytes.",
    example: `${OPEN}"Y".to_blob().write_to_file(f);\nfile_read(p) // => "Yello"`,
    run: ({ blob, file }) => file.write(blob),
  });
}
