import type { Report } from "../../core/job.ts";
import { cellText } from "../../core/json-text.ts";
import type { Table } from "../../table/table.ts";
import { escapeText } from "../xml/write.ts";

const rowOf = (tag: string, texts: readonly string[]): string =>
  `<tr>${texts.map((text) => `<${tag}>${escapeText(text)}</${tag}>`).join("")}</tr>\n`;

export function* toHtml(table: Table, report: Report): Generator<string> {
  yield `<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n<title>Table</title>\n<table>\n`;
  yield `<thead>\n${rowOf("th", table.columns)}</thead>\n<tbody>\n`;
  for (const record of table.records()) {
    report.job.tick(record.size);
    yield rowOf("td", Array.from(record.values(), cellText));
  }
  yield "</tbody>\n</table>\n</html>\n";
}
