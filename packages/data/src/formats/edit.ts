/** Sets one value in a file, and leaves every other byte as it was. */
import { areEqual, type Datum } from "../core/datum.ts";
import { DataError } from "../core/errors.ts";
import { Report } from "../core/job.ts";
import { describePath, type KeyPath, type Location, locate, withValueAt } from "../core/key-path.ts";
import { endsLinesWithCr } from "../core/text.ts";
import { Decoder } from "../io/decoder.ts";
import { writeFile } from "../io/sink.ts";
import { contentOf, fileSource } from "../io/source.ts";

export interface Editor {
  parse(text: string, report: Report): Datum;
  /** The text with `value` at the location. */
  edit(text: string, location: Location, value: Datum, report: Report): string;
  /** Whether a change may show at other paths too, as it does through a YAML alias. */
  readonly sharesValues?: boolean;
}

export function editFile(path: string, editor: Editor, keys: KeyPath, value: Datum, report: Report): void {
  const decoder = new Decoder(report);
  const stored = [...decoder.decode(contentOf(fileSource(report.job, path), "document", report))].join("");
  const usesCr = endsLinesWithCr(stored);
  const edited = editText(usesCr ? stored.replaceAll("\r", "\n") : stored, editor, keys, value, report);
  const pieces = [decoder.hasByteOrderMark ? "\ufeff" : "", usesCr ? edited.replaceAll("\n", "\r") : edited];
  writeFile(path, pieces, report, { encoding: decoder.encoding });
}

function editText(text: string, editor: Editor, keys: KeyPath, value: Datum, report: Report): string {
  const quiet = new Report(report.job, report.name, true);
  const before = editor.parse(text, quiet);
  const location = report.naming(() => locate(before, keys));
  const path = [...location.found, ...location.absent];
  const edited = editor.edit(text, location, value, report);

  // An edit is a splice of text, so reading it back is what proves that it did no harm.
  const isAsMeant = (after: Datum) => {
    if (areEqual(after, withValueAt(before, path, value))) return true;
    const now = locate(after, path);
    return editor.sharesValues === true && now.absent.length === 0 && areEqual(now.value, value);
  };
  try {
    if (isAsMeant(editor.parse(edited, quiet))) return edited;
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
  }
  throw report.error(`${describePath(path)} cannot be given this value in place; the file is unchanged`);
}
