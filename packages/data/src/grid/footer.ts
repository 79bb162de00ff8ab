import { counted, quoted } from "../core/errors.ts";
import type { Report } from "../core/job.ts";
import { type Grid, type GridRow, isBlank, isNote, leadOf } from "./grid.ts";
import type { GridOptions } from "./options.ts";

/** More lines of text than this after a blank row are data. */
const MOST_NOTES = 1000;
/** Ends a table that was copied from Markdown. */
const CODE_FENCE = "```";
const TOTAL = /^(?:grand )?totals?:?$/i;

/** Passes on the rows of data, and holds back those that may turn out to be a footer. */
export class FooterFilter {
  /** The filled rows that are held back. */
  count = 0;
  readonly #held: GridRow[] = [];
  #last: GridRow | undefined;

  constructor(
    private readonly grid: Grid,
    private readonly options: GridOptions,
    /** Whether notes can be told from data. */
    private readonly findsNotes: boolean,
  ) {}

  pass(rows: readonly GridRow[]): GridRow[] {
    const passed: GridRow[] = [];
    for (const written of rows) {
      const row = this.grid.expand?.(written) ?? written;
      const blank = isBlank(row);
      if (blank || this.options.footer !== undefined || this.#mayBeNote(written)) {
        this.#hold(row, blank);
      } else {
        if (this.#held.length > 0) this.#release(passed, -1);
        passed.push(row);
      }
    }
    this.#release(passed, this.options.footer ?? MOST_NOTES);
    this.#last = passed.at(-1) ?? this.#last;
    return passed;
  }

  /** Gives the blank rows at the end, if they are to be kept. */
  finish(report: Report): GridRow[] {
    const last = this.#last;
    const note = this.#held.find((row) => !isBlank(row));
    if (this.options.footer === undefined && last && TOTAL.test(leadOf(last))) {
      const message = `the last row, ${quoted(leadOf(last))}, was kept as data`;
      report.warn(
        "total",
        `${message}; \`footer: ${this.count + 1}\` leaves it out`,
        this.grid.placeOf(last.line),
      );
    }
    if (this.options.footer === undefined && note) {
      const skipped = `${counted(this.count, "line")} below the table, starting with ${quoted(leadOf(note))}`;
      report.warn("notes", `skipped ${skipped}; \`footer: 0\` keeps them`, this.grid.placeOf(note.line));
    }
    return this.options.keep_blank && !note ? this.#held : [];
  }

  #mayBeNote(row: GridRow): boolean {
    return this.findsNotes && (this.#held.length > 0 || row.cells[0] === CODE_FENCE) && isNote(row);
  }

  #hold(row: GridRow, blank: boolean): void {
    // One blank row is enough to mark where notes may start.
    if (blank && !this.options.keep_blank && this.#held.length > 0) return;
    this.#held.push(row);
    if (!blank) this.count++;
  }

  /** Moves held rows to `passed` while more than `kept` filled ones are held. */
  #release(passed: GridRow[], kept: number): void {
    let released = 0;
    for (; released < this.#held.length && this.count > kept; released++) {
      const row = this.#held[released];
      const blank = isBlank(row);
      if (!blank) this.count--;
      if (!blank || this.options.keep_blank) passed.push(row);
    }
    this.#held.splice(0, released);
  }
}
