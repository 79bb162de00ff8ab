import type { FileLoader } from "@rhaikit/engine";
import { causeOf, codeOf, HostError } from "./errors.ts";
import { fs } from "./lazy.ts";

type Encoding = "utf-8" | "utf-16le" | "utf-16be";

/** Without a byte order mark, UTF-16 shows in the zero byte beside the first character, which is ASCII. */
function encodingOf([first, second]: Uint8Array): Encoding {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return "utf-8";
}

function decodeStrictly(bytes: Uint8Array, encoding: Encoding): string {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    if (codeOf(error) === "ERR_STRING_TOO_LONG") throw new HostError("it is too long for a script");
    const lines = new TextDecoder(encoding).decode(bytes).split("\n");
    const line = lines.findIndex((text) => text.includes("\uFFFD")) + 1;
    const name = encoding === "utf-8" ? "UTF-8" : "UTF-16";
    throw new HostError(`line ${line} is not valid ${name}; save the file as UTF-8`);
  }
}

/** A script's text, the same whether it was saved as UTF-8 or UTF-16, with a BOM, or with CRLF or CR. */
export function decodeScript(bytes: Uint8Array): string {
  const text = decodeStrictly(bytes, encodingOf(bytes));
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
