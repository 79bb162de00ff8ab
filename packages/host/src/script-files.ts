import { dirname, resolve } from "node:path";
import type { FileLoader } from "@rhaikit/engine";
import { causeOf, codeOf, HostError } from "./errors.ts";
import { fs } from "./node.ts";
import { physicalPath } from "./paths.ts";
import { decodeStrictly, encodingOf } from "./text.ts";

/** A script's text, the same whether it was saved as UTF-8 or UTF-16, with a BOM, or with CRLF or CR. */
export function decodeScript(bytes: Uint8Array): string {
  const text = decodeStrictly(bytes, encodingOf(bytes)).replace(/^\uFEFF/, "");
  if (text.slice(0, 2).includes("\0"))
    throw new HostError("it is UTF-32 or not text; save the file as UTF-8");
  return text.replace(text.includes("\n") ? /\r\n/g : /\r/g, "\n");
}

/** Reads scripts for `compileFile`, `evalFile` and `runFile`. A path is relative to the process's folder. */
export const nodeFiles: FileLoader = {
  read(path) {
    try {
      return decodeScript(fs.readFileSync(path));
    } catch (error) {
      throw new HostError(causeOf(error), codeOf(error));
    }
  },
};

/** Where the script with this `source` really is, if it is a file. */
export function scriptFolder(source: string | undefined): string | undefined {
  const isFile = source !== undefined && fs.existsSync(source) && fs.statSync(source).isFile();
  return isFile ? dirname(physicalPath(resolve(source))) : undefined;
}
