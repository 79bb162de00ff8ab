import type { Datum, Fields } from "../core/datum.ts";
import { quoted } from "../core/errors.ts";
import type { Report } from "../core/job.ts";
import { countOf, lineEndAt } from "../core/text.ts";
import {
  asSettings,
  isCommentOrBlank,
  type SettingsOptions,
  settingText,
  setValue,
  valueReader,
} from "./settings.ts";

const NAME = "[\\p{L}_][\\p{L}\\p{N}_.-]*";
const ASSIGNMENT = new RegExp(`^\\s*(?:export\\s+)?(${NAME})\\s*=(\\s*)`, "u");
const QUOTED: Readonly<Record<string, RegExp | undefined>> = {
  '"': /"([^"\\]*(?:\\.[^"\\]*)*)"/sy,
  "'": /'([^']*)'/y,
};
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r" };

/** A line may hold a secret, so messages show a name but never a value. */
export function parseEnv(written: string, report: Report, options: SettingsOptions = {}): Fields {
  const text = written.replaceAll("\r\n", "\n");
  const readValue = valueReader(text, "#", options, report);
  const variables: Fields = new Map();
  for (let start = 0, line = 1; start < text.length; line++) {
    let end = lineEndAt(text, start);
    const content = text.slice(start, end);
    const match = ASSIGNMENT.exec(content);
    if (match) {
      const [{ length }, name, space] = match;
      const pattern = QUOTED[content[length]];
      let value = pattern ? "" : readValue(space + content.slice(length), name, line);
      if (pattern) {
        pattern.lastIndex = start + length;
        const inner = pattern.exec(text)?.[1];
        end = lineEndAt(text, pattern.lastIndex);
        if (inner === undefined || !isCommentOrBlank(text.slice(pattern.lastIndex, end))) {
          throw report.error(
            `the quoted value of ${name} never closes, or has text after it`,
            `line ${line}`,
          );
        }
        value =
          content[length] === "'"
            ? inner
            : inner.replace(/\\([nr"\\$`])/g, (_, char) => ESCAPES[char] ?? char);
      }
      setValue(variables, name, value, line, report);
      line += countOf(text.slice(start, end), "\n");
    } else if (!isCommentOrBlank(content)) {
      throw report.error("expected NAME=value", `line ${line}`);
    }
    start = end + 1;
  }
  return variables;
}

/** Quoted so that a shell which sources the file expands and runs nothing. */
function spelled(value: string): string {
  if (/^[\w./:@,+=%-]*$/.test(value)) return value;
  if (!/['\r]/.test(value)) return `'${value}'`;
  return `"${value.replace(/["\\$`]/g, "\\$&").replaceAll("\r", "\\r")}"`;
}

export function* toEnv(value: Datum, report: Report): Generator<string> {
  const isName = new RegExp(`^${NAME}$`, "u");
  for (const [name, member] of asSettings(value, "a .env file", report)) {
    if (!isName.test(name)) throw report.error(`${quoted(name)} cannot be the name of a variable`);
    yield `${name}=${spelled(settingText(member, [name], "a .env file", report))}\n`;
  }
}
