/** Changes the value that a file holds, and leaves the text of everything else as it was. */
import { nearNames } from "@rhaikit/engine";
import { type Datum, isFields } from "../core/datum.ts";
import { DataError, quoted } from "../core/errors.ts";
import { Report } from "../core/job.ts";
import { describePath, type KeyPath, locate, withValueAt } from "../core/key-path.ts";
import { endsLinesWithCr, newlineOf } from "../core/text.ts";
import { inOrderOf } from "../formats/key-order.ts";
import { Decoder } from "../io/decoder.ts";
import { writeFile } from "../io/sink.ts";
import { contentOf, fileSource } from "../io/source.ts";
import { isSame } from "./align.ts";
import { type Change, type Editor, Splices } from "./splices.ts";

export class EditedFile {
  readonly value: Datum;
  /** A closure may change the script's folder between the reading and the writing. */
  readonly #absolute: string;
  readonly #decoder: Decoder;
  readonly #usesCr: boolean;
  readonly #text: string;
  readonly #quiet: Report;

  constructor(
    private readonly path: string,
    private readonly editor: Editor,
    private readonly report: Report,
  ) {
    this.#absolute = report.job.host.resolve(path);
    this.#decoder = new Decoder(report);
    const stored = [
      ...this.#decoder.decode(contentOf(fileSource(report.job, path), "document", report)),
    ].join("");
    this.#usesCr = endsLinesWithCr(stored);
    this.#text = this.#usesCr ? stored.replaceAll("\r", "\n") : stored;
    this.#quiet = new Report(report.job, report.name, true);
    this.value = editor.parse(this.#text, this.#quiet);
  }

  set(keys: KeyPath, value: Datum): void {
    const { found, absent, value: parent } = this.report.naming(() => locate(this.value, keys));
    const [near] =
      absent.length > 1 && isFields(parent) ? nearNames(String(absent[0]), [...parent.keys()]) : [];
    if (near !== undefined) {
      this.report.warn(
        "parent",
        `${describePath([...found, absent[0]])} is new; did you mean ${quoted(near)}?`,
      );
    }
    const path = [...found, ...absent];
    const after = withValueAt(this.value, path, inOrderOf(parent, value));
    this.#write({ before: this.value, after, path }, (result) => {
      if (!this.editor.sharesValues) return isSame(result, after);
      const now = locate(result, path);
      return now.absent.length === 0 && isSame(now.value, value);
    });
  }

  replace(value: Datum): void {
    if (value === undefined && this.value !== undefined) {
      throw this.report.error("the closure gave (), so the file is unchanged; end it with the document");
    }
    this.#write({ before: this.value, after: inOrderOf(this.value, value) }, (result) =>
      isSame(result, value),
    );
  }

  #write(change: Change, isAsMeant: (result: Datum) => boolean): void {
    const { report } = this;
    const { host } = report.job;
    const path = this.path === "-" || host.resolve(this.path) === this.#absolute ? this.path : this.#absolute;
    if (isSame(change.before, change.after) && path !== "-") {
      host.writable(path);
      return;
    }
    for (const edited of this.#attempts(change)) {
      if (!this.#readsBack(edited, isAsMeant)) continue;
      const mark = this.#decoder.hasByteOrderMark ? "\ufeff" : "";
      const text = this.#usesCr ? edited.replaceAll("\n", "\r") : edited;
      writeFile(path, [mark, text], report, { encoding: this.#decoder.encoding });
      return;
    }
    const what = change.path
      ? `${describePath(change.path)} cannot be given this value`
      : "this change cannot be made";
    throw report.error(`${what} in place; the file is unchanged`);
  }

  /** The most faithful first. A last line with no line end is lent one, and may have to keep it. */
  *#attempts(change: Change): Generator<string> {
    const lent = this.#text === "" || this.#text.endsWith("\n") ? "" : newlineOf(this.#text);
    for (const isCautious of [false, true]) {
      const splices = new Splices(this.#text + lent);
      this.editor.patch(splices, { ...change, isCautious }, this.report);
      if (lent) yield splices.result().replace(/\r?\n$/, "");
      yield splices.result();
    }
  }

  /** An edit is a splice of text, so reading it back is what proves that it did no harm. */
  #readsBack(edited: string, isAsMeant: (result: Datum) => boolean): boolean {
    try {
      return isAsMeant(this.editor.parse(edited, this.#quiet, this.#text));
    } catch (error) {
      if (error instanceof DataError) return false;
      throw error;
    }
  }
}
