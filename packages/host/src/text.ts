import { codeOf, HostError } from "./errors.ts";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be";

/** Without a byte order mark, UTF-16 shows in the zero byte beside a first character that is ASCII. */
export function encodingOf([first, second]: Uint8Array): Encoding {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return "utf-8";
}

function firstInvalidLine(bytes: Uint8Array): number {
  const { isUtf8 } = process.getBuiltinModule("node:buffer");
  for (let line = 1, start = 0; ; line++) {
    const end = bytes.indexOf(0x0a, start);
    if (end < 0 || !isUtf8(bytes.subarray(start, end))) return line;
    start = end + 1;
  }
}

function flawOf(bytes: Uint8Array, encoding: Encoding): string {
  if (encoding !== "utf-8") return "it is not valid UTF-16";
  if (encodingOf(bytes) !== "utf-8") return "it is not valid UTF-8, and may be UTF-16";
  return `it is not valid UTF-8 on line ${firstInvalidLine(bytes)}`;
}

/** Refuses invalid bytes, and says where they are. A byte order mark stays in the text. */
export function decodeStrictly(bytes: Uint8Array, encoding: Encoding): string {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch (error) {
    const isTooLong = codeOf(error) === "ERR_STRING_TOO_LONG";
    throw new HostError(isTooLong ? "it is too long for a string" : flawOf(bytes, encoding));
  }
}
