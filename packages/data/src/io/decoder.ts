import { quoted } from "../core/errors.ts";
import type { Report } from "../core/job.ts";
import { buffers, iconv } from "../core/libraries.ts";
import { countOf } from "../core/text.ts";
import { guessCodePage } from "./code-pages.ts";
import {
  asBuffer,
  byteOrderMark,
  encodingNamed,
  isUnicode,
  REPLACEMENT,
  startsWith,
  tallyUtf8,
  UTF8,
  type Utf8Tally,
  unmarkedUtf16,
} from "./encodings.ts";
import { withHead } from "./source.ts";

const HEAD_BYTES = 4096;
/** How much is weighed, from the first byte past ASCII, before choosing UTF-8 or a code page. */
const LOOKAHEAD_BYTES = 256 * 1024;

const OTHER_FORMATS: readonly (readonly [readonly number[], string])[] = [
  [[0x50, 0x4b, 3, 4], 'a zip archive; if it is a workbook, read it with read_xlsx or `format: "xlsx"`'],
  [[0xd0, 0xcf, 0x11, 0xe0], 'an old Excel workbook; read it with read_xlsx or `format: "xls"`'],
  [[0x50, 0x41, 0x52, 0x31, 0x15], 'Parquet; read it with read_parquet or `format: "parquet"`'],
  [[0x25, 0x50, 0x44, 0x46, 0x2d], "a PDF"],
  [[0x89, 0x50, 0x4e, 0x47], "a PNG image"],
  [[0x28, 0xb5, 0x2f, 0xfd], "compressed with zstd; unpack it first"],
  [[0xfd, 0x37, 0x7a, 0x58, 0x5a], "compressed with xz; unpack it first"],
];

const XML_DECLARATION = /^\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/;

const HTML_DECLARATION = /^\s*<.*?<meta[^>]*charset\s*=\s*["']?([\w-]+)/is;

/** Turns a file's bytes into text, a piece at a time, and finds out their encoding on the way. */
export class Decoder {
  hasByteOrderMark = false;
  /** Undefined while every byte has been ASCII, which all the candidates read alike. */
  #encoding: string | undefined;
  #legacy: { write(bytes: Buffer): string; end(): string | undefined } | undefined;
  /** Kept while a guessed code page is in use, in case the rest of the file proves to be UTF-8. */
  #doubt: { tally: Utf8Tally; error: Error } | undefined;
  #pending: Uint8Array[] = [];
  #pendingBytes = 0;
  #lineFeeds = 0;

  constructor(
    private readonly report: Report,
    private readonly given?: string,
  ) {}

  get encoding(): string {
    return this.#encoding ?? UTF8;
  }

  *decode(chunks: Iterable<Uint8Array>): Generator<string> {
    let isFirst = true;
    for (const chunk of withHead(chunks, HEAD_BYTES)) {
      yield* this.#push(isFirst ? this.#begin(chunk) : chunk);
      isFirst = false;
    }
    yield* this.#drain();
    if (this.#pendingBytes > 0) throw this.#notUtf8(Buffer.concat(this.#pending));
    if (this.#legacy) yield this.#checked(this.#legacy.end() ?? "");
  }

  /** Takes what the start of the file says, and gives the bytes after any byte order mark. */
  #begin(head: Uint8Array): Uint8Array {
    const other = OTHER_FORMATS.find(([magic]) => startsWith(head, magic));
    if (other) throw this.report.error(`the file is not text: it is ${other[1]}`);
    const mark = byteOrderMark(head);
    this.hasByteOrderMark = mark !== undefined;
    // A mark outranks the option, except for UTF-8's: programs put that before anything.
    const marked = mark?.encoding === UTF8 ? (this.given ?? UTF8) : mark?.encoding;
    const encoding = marked ?? this.given ?? unmarkedUtf16(head) ?? this.#declaredIn(head);
    if (encoding) this.#use(encoding);
    return head.subarray(mark?.length);
  }

  #declaredIn(head: Uint8Array): string | undefined {
    const name = XML_DECLARATION.exec(asBuffer(head).toString("latin1", 0, HEAD_BYTES))?.[1];
    if (name === undefined) return pageEncoding(head);
    const encoding = encodingNamed(name);
    if (!encoding) throw this.report.error(`the declared encoding ${quoted(name)} is unknown`, "line 1");
    const { good, bad } = tallyUtf8(head);
    if (!isUnicode(encoding) && good > 0 && bad === 0) {
      const advice = `the file declares ${name} but looks like UTF-8; if it is, give \`encoding: "utf-8"\``;
      this.report.warn("encoding", advice, "line 1");
    }
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    return isUnicode(encoding) ? UTF8 : encoding;
  }

  #use(encoding: string): void {
    this.#encoding = encoding;
    if (encoding !== UTF8) this.#legacy = iconv().getDecoder(encoding, { stripBOM: false });
  }

  *#push(chunk: Uint8Array): Generator<string> {
    if (!this.#encoding && this.#pendingBytes === 0 && buffers().isAscii(chunk)) {
      yield this.#counted(asBuffer(chunk).toString("latin1"));
      return;
    }
    this.#pending.push(chunk);
    this.#pendingBytes += chunk.length;
    if (this.#encoding || this.#pendingBytes >= LOOKAHEAD_BYTES) yield* this.#drain({ isLast: false });
  }

  *#drain({ isLast } = { isLast: true }): Generator<string> {
    if (this.#pendingBytes === 0) return;
    const bytes = Buffer.concat(this.#pending);
    const whole = isLast ? bytes : bytes.subarray(0, wholeUtf8Length(bytes));
    if (!this.#encoding) this.#choose(whole);
    const rest = bytes.subarray(this.#legacy ? bytes.length : whole.length);
    this.#pending = [rest];
    this.#pendingBytes = rest.length;
    if (this.#legacy) {
      this.#reconsider(whole);
      yield this.#checked(this.#legacy.write(bytes));
    } else {
      if (!buffers().isUtf8(whole)) throw this.#notUtf8(whole);
      yield this.#counted(whole.toString());
    }
  }

  #choose(sample: Buffer): void {
    const tally = buffers().isUtf8(sample) ? undefined : tallyUtf8(sample);
    if (!tally || tally.good > tally.bad) {
      this.#use(UTF8);
      return;
    }
    this.#use(guessCodePage(sample));
    this.#doubt = { tally: { good: 0, bad: 0 }, error: this.#notUtf8(sample) };
    const guessed = iconv().decode(sample, this.encoding);
    const { place, line } = this.#lineAt(guessed, guessed.search(/[^\0-\x7f]/));
    const message = `the file is not UTF-8, so it was read as ${this.encoding}, which gives ${line}`;
    this.report.warn("encoding", `${message}; if that is wrong, give \`encoding\``, place);
  }

  #reconsider(bytes: Uint8Array): void {
    if (!this.#doubt) return;
    const { tally, error } = this.#doubt;
    const { good, bad } = tallyUtf8(bytes);
    tally.good += good;
    tally.bad += bad;
    if (tally.good > tally.bad) throw error;
  }

  #notUtf8(bytes: Buffer): Error {
    const decoded = bytes.toString();
    // Up to the first bad byte, the text encodes back to the same bytes.
    const again = Buffer.from(decoded);
    const offset = bytes.findIndex((byte, index) => byte !== again[index]);
    const { place, line } = this.#lineAt(decoded, bytes.toString("utf8", 0, Math.max(offset, 0)).length);
    const advice = 'repair it, or give `encoding` (such as "windows-1252") if the file is in a code page';
    return this.report.error(`${line} has a byte that is not valid UTF-8; ${advice}`, place);
  }

  /** iconv-lite marks a byte that it cannot read. In UTF-16 the mark may be the file's own. */
  #checked(piece: string): string {
    const offset = isUnicode(this.encoding) ? -1 : piece.indexOf(REPLACEMENT);
    if (offset < 0) return this.#counted(piece);
    const { place, line } = this.#lineAt(piece, offset);
    throw this.report.error(
      `${line} has a byte that is not valid ${this.encoding}; give \`encoding\``,
      place,
    );
  }

  #counted(piece: string): string {
    this.#lineFeeds += countOf(piece, this.#lineEndOf(piece));
    return piece;
  }

  #lineEndOf(piece: string): string {
    return piece.includes("\n") ? "\n" : "\r";
  }

  /** The place and the nearby text of an offset in the piece that comes next. */
  #lineAt(piece: string, offset: number): { place: string; line: string } {
    const lineEnd = this.#lineEndOf(piece);
    const before = piece.slice(0, offset);
    const start = Math.max(before.lastIndexOf(lineEnd) + 1, offset - 30);
    const line = piece.slice(start, offset + 30).split(/[\r\n]/)[0];
    return { place: `line ${this.#lineFeeds + countOf(before, lineEnd) + 1}`, line: quoted(line) };
  }
}

/** Pages are often saved anew as UTF-8 under their old declaration, so bytes that are UTF-8 outrank it. */
function pageEncoding(head: Uint8Array): string | undefined {
  const name = HTML_DECLARATION.exec(asBuffer(head).toString("latin1", 0, HEAD_BYTES))?.[1];
  const { good, bad } = tallyUtf8(head);
  const encoding =
    name && bad > good ? encodingNamed(name.replace(/^iso-8859-1$/i, "windows-1252")) : undefined;
  return encoding && !isUnicode(encoding) ? encoding : undefined;
}

/** The length without a last character whose remaining bytes are still to come. */
function wholeUtf8Length(bytes: Uint8Array): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) break;
    // A leading byte starts with as many ones as its character has bytes.
    if (byte >= 0xc0) return Math.clz32(~byte << 24) > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}
