import type { OptionsOf } from "@rhaikit/engine";
import type { Report } from "../../core/job.ts";
import { existingFile, lacksLastNewline } from "../../io/existing.ts";
import { type Output, Sink } from "../../io/sink.ts";
import { type Content, DOCUMENT_FORMATS, type JSONL_FILE_OPTIONS } from "../documents.ts";

/** A JSON Lines file being written, an array or a table at a time. */
export function jsonlFile(
  path: string,
  { append }: OptionsOf<typeof JSONL_FILE_OPTIONS>,
  report: Report,
): Output<Content> {
  const existing = append ? existingFile(path, report) : undefined;
  const needsNewline = existing && lacksLastNewline(existing, report);
  const sink = new Sink(path, report, { append });
  if (needsNewline) sink.write(["\n"]);
  return {
    write: (content) => sink.write(DOCUMENT_FORMATS.jsonl.write(content, report)),
    commit: () => sink.commit(),
    abort: () => sink.abort(),
  };
}
