import { type Datum, type Fields, isFields } from "../core/datum.ts";
import { quoted } from "../core/errors.ts";
import type { Report } from "../core/job.ts";
import { describePath, type KeyPath } from "../core/key-path.ts";
import {
  asSettings,
  cutComment,
  isCommentOrBlank,
  type SettingsOptions,
  settingText,
  setValue,
  valueReader,
} from "./settings.ts";

const SECTION = /^\[(.*?)\](?:\s*[#;].*)?$/s;
/** There are no escapes, since INI files are full of Windows paths. */
const QUOTED = /^(["'])(.*?)\1(?:\s+[#;].*)?$/s;
/** A switch with no value, as in MySQL's files. */
const BARE_KEY = /^[\w.-]+$/;

/** MySQL's `!include` and `!includedir`. They are kept as keys, and not followed. */
const DIRECTIVE = /^(![a-z]+)\s+([^\s=].*)$/s;
/** `"view.exe" "%1"` starts and ends with a quote, but is not in one pair of them. */
const SEVERAL_QUOTED = /^(?:"[^"]+"[^\p{L}\p{N}"]|'[^']+'[^\p{L}\p{N}'])/u;
const MARKERS = "#;";

function unquoted(written: string): string | undefined {
  const text = written.trim();
  const isSeveral = SEVERAL_QUOTED.test(text);
  if (!isSeveral && /^(["']).*\1$/s.test(text)) return text.slice(1, -1);
  const [, quote, inner] = QUOTED.exec(text) ?? [];
  return isSeveral && inner?.includes(quote) ? undefined : inner;
}

/** A colon is part of the key in `@scope:registry=…`, but not in `url: a=b` or `url:http://a?b=c`. */
function separatorIn(content: string): number {
  const equals = content.indexOf("=");
  const key = content.slice(0, equals < 0 ? undefined : equals);
  const hasColon = key.includes(":") && (equals < 0 || /:(?:\s|\/\/)/.test(key));
  return hasColon ? key.indexOf(":") : equals;
}

function sectionNamed(root: Fields, name: string, place: string, report: Report): Fields {
  const section = root.get(name) ?? new Map();
  if (!isFields(section)) throw report.error(`${quoted(name)} is both a key and a section`, place);
  root.set(name, section);
  return section;
}

export function parseIni(text: string, report: Report, options: SettingsOptions = {}): Fields {
  const readUnquoted = valueReader(text, MARKERS, options, report);
  const root: Fields = new Map();
  let section = root;
  let open: { key: string; indent: number } | undefined;
  for (const [index, line] of text.split(/\r?\n/).entries()) {
    if (isCommentOrBlank(line)) continue;
    const content = line.trim();
    const indent = line.search(/\S/);
    const header = SECTION.exec(content);
    const separator = separatorIn(content);
    const directive = DIRECTIVE.exec(content);
    const readValue = (written: string, key: string) =>
      unquoted(written) ?? readUnquoted(written, key, index + 1);
    // A line that is indented further than its key goes on with that key's value.
    if (open && indent > open.indent && !header) {
      const before = section.get(open.key);
      if (before !== "" && /^[\w.-]+\s*=[^=]/.test(content)) {
        const message = `${quoted(content)} is indented, so it was read as more of ${quoted(open.key)}`;
        report.warn("indent", message, `line ${index + 1}`);
      }
      section.set(open.key, (before === "" ? "" : `${before}\n`) + readValue(content, open.key));
    } else if (header) {
      section = sectionNamed(root, header[1].trim(), `line ${index + 1}`, report);
      open = undefined;
    } else if (directive) {
      const [, key, path] = directive;
      section.set(key, section.has(key) ? `${section.get(key)}\n${path}` : path);
      open = undefined;
    } else if (separator > 0 && !content.startsWith("[")) {
      open = { key: content.slice(0, separator).trim(), indent };
      setValue(section, open.key, readValue(content.slice(separator + 1), open.key), index + 1, report);
    } else if (BARE_KEY.test(cutComment(content, MARKERS).value)) {
      setValue(section, cutComment(content, MARKERS).value, "", index + 1, report);
      open = undefined;
    } else {
      throw report.error(
        `expected [section] or key = value, but found ${quoted(content)}`,
        `line ${index + 1}`,
      );
    }
  }
  return root;
}

/** The first way to write one line of a value that reads back the same. */
function spelledLine(line: string): string | undefined {
  const isPlain = (spelling: string) => !SECTION.test(spelling) && !/^[\w.-]+\s*=/.test(spelling);
  // Other readers cut at any marker after a space, so such a value is quoted.
  const readsBack = (spelling: string) =>
    (unquoted(spelling) ?? ` ${spelling}`.split(/\s[#;]/)[0].trim()) === line;
  return [line, `"${line}"`, `'${line}'`].find(
    (spelling) => spelling !== "" && isPlain(spelling) && readsBack(spelling),
  );
}

function assignment(key: string, value: Datum, path: KeyPath, report: Report): string {
  if (!/^[^\s#;[=:](?:[^\r\n=]*[^\s=:])?$/.test(key) || separatorIn(`${key}=`) < key.length) {
    throw report.error(`${quoted(key)} cannot be a key in INI`);
  }
  const text = settingText(value, path, "INI", report);
  const directives = text.split("\n").map((line) => `${key} ${line}`);
  if (directives.every((line) => DIRECTIVE.exec(line)?.[1] === key)) return `${directives.join("\n")}\n`;
  if (text === "") return `${key} =\n`;
  const lines = text.split("\n").map(spelledLine);
  if (lines.includes(undefined) || /^\n|\r/.test(text)) {
    throw report.error(`INI has no way to write the value of ${describePath(path)}, ${quoted(text)}`);
  }
  return `${key} = ${lines.join("\n  ")}\n`;
}

export function* toIni(value: Datum, report: Report): Generator<string> {
  const root = asSettings(value, "INI", report);
  const plain = [...root].filter(([, member]) => !isFields(member));
  for (const [key, member] of plain) yield assignment(key, member, [key], report);
  let separator = plain.length > 0 ? "\n" : "";
  for (const [name, section] of root) {
    if (!isFields(section)) continue;
    if (SECTION.exec(`[${name}]`)?.[1].trim() !== name || /[\r\n]/.test(name)) {
      throw report.error(`${quoted(name)} cannot be the name of a section in INI`);
    }
    yield `${separator}[${name}]\n`;
    for (const [key, member] of section) yield assignment(key, member, [name, key], report);
    separator = "\n";
  }
}
