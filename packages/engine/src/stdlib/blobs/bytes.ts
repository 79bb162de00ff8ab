import { reserveString } from "../../runtime/limits.ts";
import type { RhaiBlob } from "../../values/blob.ts";
import type { Int } from "../../values/scalars.ts";

let encoder: TextEncoder | undefined;
let decoder: TextDecoder | undefined;

export function lowByte(n: Int): number {
  return typeof n === "number" ? n & 0xff : Number(n & 0xffn);
}

export function encodeUtf8(text: string): Uint8Array {
  encoder ??= new TextEncoder();
  return encoder.encode(text);
}

/** Invalid bytes become U+FFFD, and a byte order mark is kept. */
export function decodeUtf8(blob: RhaiBlob): string {
  reserveString(blob.length);
  decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
  return decoder.decode(blob.bytes);
}
