/** What INI and .env files share: lines of `key = value`, where every value is a string. */
import { type Datum, describeType, type Fields, isFields } from "../core/datum.ts";
import { quoted } from "../core/errors.ts";
import type { Report } from "../core/job.ts";
import { cellText } from "../core/json-text.ts";
import { describePath, type KeyPath } from "../core/key-path.ts";

export const isCommentOrBlank = (line: string): boolean => /^\s*(?:[#;]|$)/.test(line);

export interface SettingsOptions {
  /** False keeps what would be a comment after a value. */
  readonly comments?: boolean | undefined;
}

/** A stretch in quotes that starts a word, or else a marker after a space. */
const QUOTED_OR_MARKER = /(?<![\p{L}\p{N}\\])(?:"[^"]*"|'[^']*')|(?<=\s)([#;])/gu;
const PROSE = /^[#;]+\s+[\p{L}(][\p{L}\p{N}\s.,:'"()!?%-]*$/u;
const SWITCH_OR_NUMBER = /^(?:[-+]?[\d.]+[a-z]{0,2}|true|false|yes|no|on|off)$/i;

export interface Cut {
  readonly value: string;
  /** From its marker on. Empty if there is none. */
  readonly comment: string;
}

/** A marker opens a comment only after a space and outside quotes. `#fff` and a lone marker are values. */
export function cutComment(written: string, markers: string): Cut {
  const start = written.search(/\S/);
  const startsAsValue = /^(?:#\S|[#;]\s*$)/.test(written.slice(start));
  for (const { 1: marker, index } of written.matchAll(QUOTED_OR_MARKER)) {
    if (!marker || !markers.includes(marker) || (index === start && startsAsValue)) continue;
    return { value: written.slice(0, index).trim(), comment: written.slice(index).trimEnd() };
  }
  return { value: written.trim(), comment: "" };
}

/** Reads unquoted values, and warns of each cut that may have taken data. It shows no value, as one may be secret. */
export function valueReader(
  text: string,
  markers: string,
  { comments = true }: SettingsOptions,
  report: Report,
) {
  const hasSemicolonComments = /^\s*;/m.test(text);
  return (written: string, key: string, line: number): string => {
    if (!comments) return written.trim();
    const { value, comment } = cutComment(written, markers);
    const isSetApart =
      /(?:\t|\s\s)$/.test(written.trimEnd().slice(0, -comment.length)) && /^[#;]+\s/.test(comment);
    const isCustomary = comment.startsWith("#") || hasSemicolonComments || SWITCH_OR_NUMBER.test(value);
    if (comment !== "" && !isSetApart && !(isCustomary && PROSE.test(comment))) {
      const message = `the value of ${quoted(key)} was cut at ${quoted(comment[0])}, as before a comment`;
      report.warn(
        `comment ${line}`,
        `${message}; quotes or \`comments: false\` keep it whole`,
        `line ${line}`,
      );
    }
    return value;
  };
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
