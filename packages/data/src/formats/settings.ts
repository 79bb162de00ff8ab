/** What INI and .env files share: lines of `key = value`, where every value is a string. */
import { type Datum, describeType, type Fields, isFields } from "../core/datum.ts";
import { quoted } from "../core/errors.ts";
import type { Report } from "../core/job.ts";
import { describePath, type KeyPath } from "../core/key-path.ts";
import { cellText } from "./json/write.ts";

export const isCommentOrBlank = (line: string): boolean => /^\s*(?:[#;]|$)/.test(line);

/** `#` and `;` open a comment only after a space, so `a#b` and `#fff` right after `=` are values. */
export function withoutComment(value: string): string {
  return value.slice(0, /\s[#;]/.exec(value)?.index).trim();
}

export function setValue(fields: Fields, key: string, value: string, line: number, report: Report): void {
  report.job.tick(1);
  if (fields.has(key)) {
    report.warn("key", `the key ${quoted(key)} is repeated; the last one counts`, `line ${line}`);
  }
  fields.set(key, value);
}

export function asSettings(root: Datum, format: string, report: Report): Fields {
  if (!isFields(root)) throw report.error(`${format} holds a map, not ${describeType(root)}`);
  return root;
}

export function settingText(value: Datum, path: KeyPath, format: string, report: Report): string {
  report.job.tick(1);
  if (typeof value !== "object") return cellText(value);
  throw report.error(`${describePath(path)} is ${describeType(value)}, which ${format} cannot hold`);
}
