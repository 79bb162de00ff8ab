import type { Report } from "../core/job.ts";
import { plainLines, unfenced } from "../core/text.ts";
import { Decoder } from "./decoder.ts";
import { UTF8 } from "./encodings.ts";
import { CHUNK_BYTES, checkSize, contentOf, type Purpose, type Source } from "./source.ts";

/** What a text format reads: a file's bytes, or text that the script already has. */
export type Input = Source | string;

export interface TextInput {
  readonly pieces: Generator<string>;
  /** Final only once the pieces have been read. */
  encoding(): string;
}

export function openText(input: Input, purpose: Purpose, report: Report, encoding?: string): TextInput {
  if (typeof input === "string") {
    checkSize(input.length, purpose, report);
    return { pieces: piecesOf(input), encoding: () => UTF8 };
  }
  const decoder = new Decoder(report, encoding);
  return { pieces: decoder.decode(contentOf(input, purpose, report)), encoding: () => decoder.encoding };
}

function* piecesOf(text: string): Generator<string> {
  const start = text.startsWith("\ufeff") ? 1 : 0;
  for (let at = start; at < text.length; at += CHUNK_BYTES) yield text.slice(at, at + CHUNK_BYTES);
}

export function documentText(input: Input, report: Report, encoding?: string): string {
  return unfenced(plainLines([...openText(input, "document", report, encoding).pieces].join("")));
}

/** For the formats in which nothing at all is no document. It is what a failed export leaves. */
export function filledText(input: Input, report: Report, encoding?: string): string {
  const text = documentText(input, report, encoding);
  if (typeof input !== "string" && !/\S/.test(text)) throw report.error("the file is empty");
  return text;
}
