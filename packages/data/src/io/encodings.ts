import { quoted } from "../core/errors.ts";
import type { Report } from "../core/job.ts";
import { spelled } from "../core/kinds.ts";
import { iconv } from "../core/libraries.ts";

export const UTF8 = "utf-8";
export const REPLACEMENT = "\ufffd";

/** The 32-bit marks come first, as one of them starts with a 16-bit mark. */
const BYTE_ORDER_MARKS: readonly (readonly [string, readonly number[]])[] = [
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  [UTF8, [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

export function startsWith(bytes: Uint8Array, prefix: readonly number[]): boolean {
  return prefix.every((byte, index) => bytes[index] === byte);
}

export function byteOrderMark(head: Uint8Array): { encoding: string; length: number } | undefined {
  const found = BYTE_ORDER_MARKS.find(([, mark]) => startsWith(head, mark));
  return found && { encoding: found[0], length: found[1].length };
}

export const isUnicode = (encoding: string): boolean => encoding.startsWith("utf-");

/** The one name that the package uses for an encoding, if it is known. */
export function encodingNamed(name: string): string | undefined {
  const unicode = /^utf[-_]?(8|16|32)[-_]?(le|be)?$/i.exec(name);
  if (unicode?.[1] === "8") return UTF8;
  if (unicode) return `utf-${unicode[1]}${unicode[2]?.toLowerCase() ?? "le"}`;
  const isText = !/^(hex|base64)$/i.test(name) && iconv().encodingExists(name);
  return isText ? name.toLowerCase() : undefined;
}

export const encodingOption = spelled(
  'an encoding such as "utf-8", "utf-16le" or "windows-1252"',
  encodingNamed,
);

/** UTF-16 with no mark shows in the NULs beside its ASCII characters. */
export function unmarkedUtf16(head: Uint8Array): string | undefined {
  const length = Math.min(head.length, 4096);
  const zeros = [0, 0];
  for (let at = 0; at < length; at++) if (head[at] === 0) zeros[at % 2]++;
  const [even, odd] = zeros;
  const most = Math.max(even, odd);
  if (most < Math.max(2, length / 16) || Math.min(even, odd) * 4 > most) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

export interface Utf8Tally {
  /** Well-formed characters of two bytes or more. */
  good: number;
  bad: number;
}

export function tallyUtf8(bytes: Uint8Array): Utf8Tally {
  const tally = { good: 0, bad: 0 };
  const decoded = asBuffer(bytes).toString();
  for (let at = 0; at < decoded.length; at++) {
    const unit = decoded.charCodeAt(at);
    if (unit === 0xfffd) tally.bad++;
    else if (unit > 0x7f && (unit & 0xfc00) !== 0xdc00) tally.good++;
  }
  return tally;
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A character that the encoding lacks is an error, where iconv-lite would write `?`. */
export function encode(content: string, encoding: string, report: Report): Uint8Array {
  if (encoding === UTF8) return Buffer.from(content);
  const bytesOf = (part: string) => iconv().encode(part, encoding, { addBOM: false });
  const survives = (part: string) => iconv().decode(bytesOf(part), encoding, { stripBOM: false }) === part;
  if (survives(content)) return bytesOf(content);
  const lost = [...new Set(content)].find((char) => !survives(char)) ?? content;
  const excerpt = content.slice(Math.max(content.indexOf(lost) - 15, 0), content.indexOf(lost) + 15);
  throw report.error(`the encoding ${encoding} has no character ${quoted(lost)} (in ${quoted(excerpt)})`);
}
