/** The zip file that holds a workbook's parts, and the XML in them. */
import { messageOf } from "../../core/errors.ts";
import type { Report } from "../../core/job.ts";
import { fflate, zlib } from "../../core/libraries.ts";
import { Decoder } from "../../io/decoder.ts";
import { asBuffer, startsWith } from "../../io/encodings.ts";
import { CHUNK_BYTES, checkSize, slices } from "../../io/source.ts";
import { xmlParser } from "../xml/read.ts";

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names come without their prefix, which differs between the programs that write workbooks. */
export interface XmlHandler {
  open(name: string, attributes: Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

export const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/** Part names are compared without case, and some programs write them with backslashes. */
const normalized = (name: string): string => name.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();

/** Where things are in an entry of a zip file's directory. */
const ENTRY = { signature: 0x02014b50, checksumAt: 16, nameLengthAt: 28, nameAt: 46 };

/** fflate neither checks nor tells it, and a damaged digit is still good XML. */
function checksumOf(name: string, zip: Buffer): number | undefined {
  for (let at = zip.lastIndexOf(name); at >= ENTRY.nameAt; at = zip.lastIndexOf(name, at - 1)) {
    const entry = at - ENTRY.nameAt;
    const isIt = zip.readUInt16LE(entry + ENTRY.nameLengthAt) === Buffer.byteLength(name);
    if (isIt && zip.readUInt32LE(entry) === ENTRY.signature) {
      return zip.readUInt32LE(entry + ENTRY.checksumAt);
    }
  }
  return undefined;
}

export class Archive {
  #inflatedBytes = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly report: Report,
  ) {
    if (startsWith(bytes, [0x50, 0x4b])) return;
    if (bytes.length === 0) throw report.error("the file is empty");
    throw report.error('the file is not a workbook; if it is text, read it with `format: "csv"`');
  }

  /** Each part's size once it is inflated, by its name in lower case. */
  sizes(): Map<string, number> {
    const sizes = new Map<string, number>();
    const note = ({ name, originalSize }: { name: string; originalSize: number }) => {
      sizes.set(normalized(name), originalSize + (sizes.get(normalized(name)) ?? 0));
      return false;
    };
    try {
      fflate().unzipSync(this.bytes, { filter: note });
    } catch (error) {
      throw this.report.error(`the workbook is damaged or cut off (${messageOf(error)})`);
    }
    return sizes;
  }

  /** Undefined if there is no such part. */
  inflate(part: string): Uint8Array | undefined {
    let size = 0;
    const isWanted = (file: { name: string; originalSize: number }) => {
      if (normalized(file.name) !== normalized(part)) return false;
      // fflate never gives more than the size that the archive declares.
      size += file.originalSize;
      return this.#inflatedBytes + size <= this.report.limits.tableBytes;
    };
    let content: Uint8Array | undefined;
    try {
      for (const [name, bytes] of Object.entries(fflate().unzipSync(this.bytes, { filter: isWanted }))) {
        const checksum = checksumOf(name, asBuffer(this.bytes));
        if (checksum !== undefined && bytes.length > 0 && checksum !== zlib().crc32(bytes)) {
          throw new Error(`the checksum of ${name} is wrong`);
        }
        content ??= bytes;
      }
    } catch (error) {
      throw this.report.error(`the workbook is damaged or cut off (${messageOf(error)})`);
    }
    this.#inflatedBytes += size;
    checkSize(this.#inflatedBytes, "table", this.report);
    return content;
  }

  /** Parses a part, pausing after each piece so that the caller can take what it has gathered. */
  *stream(part: string, content: Uint8Array, handler: XmlHandler): Generator<void> {
    const report = this.report.within(part);
    const parser = xmlParser(report);
    parser.on("opentag", ({ name, attributes }) => handler.open(localName(name), attributes));
    parser.on("closetag", ({ name }) => handler.close?.(localName(name)));
    parser.on("text", (text) => handler.text?.(text));
    parser.on("cdata", (text) => handler.text?.(text));
    for (const piece of new Decoder(report).decode(slices(content, CHUNK_BYTES))) {
      parser.write(piece);
      report.job.tick(1);
      yield;
    }
    parser.close();
  }

  /** Parses a whole part, if there is one. */
  parse(part: string | undefined, handler: XmlHandler): void {
    const content = part === undefined ? undefined : this.inflate(part);
    if (part !== undefined && content) Array.from(this.stream(part, content, handler));
  }
}
