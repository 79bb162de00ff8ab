/** What has to be known of a file before adding to it. */
import { Report } from "../core/job.ts";
import { isGzip } from "./gzip.ts";
import { fileSource, type Source } from "./source.ts";
import { openText } from "./text-input.ts";

/** A line end in UTF-32 takes this many. */
const LAST_BYTES = 4;

/** Undefined unless the path is a file that has content. */
export function existingFile(path: string, { job }: Report): Source | undefined {
  const info = path === "-" ? undefined : job.host.files.outputInfo(path);
  return info?.kind === "file" && info.size > 0 ? fileSource(job, path) : undefined;
}

export function lacksLastNewline(source: Source, report: Report, encoding?: string): boolean {
  return !/[\r\n]\0*$/.test(endOf(source, new Report(report.job, report.name, true), encoding));
}

/** The last few characters. Only a compressed file has to be read through for them. */
function endOf(source: Source, report: Report, encoding: string | undefined): string {
  const file = report.job.host.files.open(source.name, { read: true });
  try {
    const last = file.read(Math.max(source.size - LAST_BYTES, 0), LAST_BYTES);
    if (!isGzip(file.read(0, 2))) return Buffer.from(last).toString("latin1");
  } finally {
    file.close();
  }
  let last = "";
  for (const piece of openText(source, "stream", report, encoding).pieces) last = piece || last;
  return last.slice(-1);
}
