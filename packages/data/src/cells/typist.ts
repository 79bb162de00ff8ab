import { type DateOrder, readLooseDate } from "@rhaikit/dates";
import { quoted } from "../core/errors.ts";
import type { Report } from "../core/job.ts";
import type { Column } from "../table/column.ts";
import type { Collector, Sample } from "./collector.ts";
import { hasWholeNumbers, warnOfDoubts, warnOfGrouping, warnOfStoredText } from "./doubts.ts";
import { type DecimalMark, readNumeral } from "./numbers.ts";
import { convert, type Reading } from "./reading.ts";
import {
  type DateSurvey,
  type MarkerTest,
  type NumberSurvey,
  type Objection,
  objectionTo,
  type Survey,
  surveyColumn,
  surveyDates,
  surveyNumbers,
  valuesOf,
} from "./survey.ts";
import { isMissingMarker } from "./words.ts";

export const CELL_TYPES = ["int", "float", "bool", "string", "date", "datetime"] as const;

export type CellType = (typeof CELL_TYPES)[number];

/** A column's cells, with what messages need to point at one. */
export interface RawColumn {
  readonly name: string;
  readonly cells: Collector;
  /** The type that the script asked for. */
  readonly type: CellType | undefined;
  placeOf(row: number): string;
}

export interface TypingOptions {
  /** For every column, or for those that it names. */
  readonly decimal?: DecimalMark | ReadonlyMap<string, DecimalMark> | undefined;
  readonly dateOrder?: DateOrder | undefined;
  /** A hint at the decimal mark. Absent for one column, and for formats that have none. */
  readonly delimiter?: string | undefined;
  /** Whether the script listed the missing markers itself. */
  readonly hasOwnMarkers?: boolean;
  /** In a workbook a column of only text cells is text. */
  readonly isWorkbook?: boolean;
}

const TEXT: Reading = { type: "string" };
const TYPE_NAMES: Readonly<Record<Reading["type"], string>> = {
  int: "an integer",
  float: "a number",
  bool: "true or false",
  date: "a date",
  datetime: "a date and time",
  string: "text",
  any: "empty",
};

/** The choice that every column which proves one agrees on. */
function agreed<Choice>(proven: ReadonlySet<Choice | undefined>): Choice | undefined {
  const choices = [...proven].filter((choice) => choice !== undefined);
  return choices.length === 1 ? choices[0] : undefined;
}

/** How a column was read in earlier batches. A choice is absent until a cell has depended on it. */
interface Settled {
  readonly type: Reading["type"];
  readonly mark?: DecimalMark | undefined;
  readonly order?: DateOrder | undefined;
  readonly symbol?: string | undefined;
}

/**
 * Decides the types of a file's columns. A stream brings the same columns again with each batch:
 * the first batch with values decides, and later ones must fit.
 */
export class Typist {
  readonly #isMarker: MarkerTest;
  readonly #marks = new Set<DecimalMark | undefined>();
  readonly #orders = new Set<DateOrder | undefined>();
  readonly #settled = new Map<string, Settled>();
  /** The first marker of each column that has had nothing else. */
  readonly #onlyMarkers = new Map<string, string>();

  constructor(
    private readonly options: TypingOptions,
    private readonly report: Report,
  ) {
    this.#isMarker = options.hasOwnMarkers ? () => false : isMissingMarker;
  }

  get decimal(): DecimalMark | undefined {
    const { decimal } = this.options;
    return typeof decimal === "string" ? decimal : agreed(this.#marks);
  }

  get dateOrder(): DateOrder | undefined {
    return this.options.dateOrder ?? agreed(this.#orders);
  }

  /** `witnesses` are columns that are not wanted, but may show how the file writes numbers and dates. */
  type(columns: readonly RawColumn[], witnesses: readonly RawColumn[] = []): Column[] {
    const surveys = [...columns, ...witnesses].map((column) => this.#survey(column));
    const readings = columns.map((column, index) => this.#choose(column, surveys[index]));
    warnOfDoubts(columns, readings, this.#isMarker, this.report);
    return columns.map((column, index) => {
      const reading = readings[index];
      if (reading.type === "string" && !column.type) this.#checkAfterMarkers(column);
      if (reading.type === "string" || reading.type === "bool") this.#settled.set(column.name, reading);
      this.report.job.tick(column.cells.length);
      return convert(column.cells, reading, {
        isMarker: this.#isMarker,
        isForced: column.type !== undefined,
        misfit: (row, text) => this.#misfit(column, reading.type, { row, text }),
      });
    });
  }

  #survey({ name, cells, type }: RawColumn): Survey {
    const wanted = type ?? this.#settled.get(name)?.type;
    let survey: Survey | undefined;
    if (wanted === "int" || wanted === "float") survey = surveyNumbers(cells, this.#isMarker, true);
    else if (wanted === "date" || wanted === "datetime") survey = surveyDates(cells, this.#isMarker, true);
    else if (wanted) survey = { kind: wanted === "bool" ? "bool" : "text" };
    survey ??= surveyColumn(cells, this.#isMarker);
    if (survey.kind === "number") this.#marks.add(survey.marks.proven);
    if (survey.kind === "date") this.#orders.add(survey.orders.proven);
    // Such a column stays text, but it has still shown how the workbook's author writes numbers.
    const isStoredAsText = !wanted && this.options.isWorkbook && !cells.hasTypedCell && !cells.isEmpty;
    if (!isStoredAsText) return survey;
    return {
      kind: "text",
      looksLike: survey.kind === "number" || survey.kind === "date" ? survey.kind : undefined,
    };
  }

  /** In a stream, markers alone make a column text, and numbers after them would silently be text too. */
  #checkAfterMarkers(column: RawColumn): void {
    const { name, cells, placeOf } = column;
    const [value] = valuesOf(cells, this.#isMarker);
    if (!value && !cells.isEmpty && !this.#settled.has(name)) this.#onlyMarkers.set(name, cells.entries[1]);
    const marker = this.#onlyMarkers.get(name);
    if (!value || marker === undefined) return;
    this.#onlyMarkers.delete(name);
    if (surveyColumn(cells, this.#isMarker).kind === "text") return;
    const message = `column ${quoted(name)} was read as text, as it had only ${quoted(marker)} until ${quoted(value.text)}`;
    throw this.report.error(`${message}; give its type in \`types\``, placeOf(value.row));
  }

  #choose(column: RawColumn, survey: Survey): Reading {
    switch (survey.kind) {
      case "empty":
        return { type: "any" };
      case "bool":
        return { type: "bool" };
      case "number":
        return this.#numbers(column, survey);
      case "date":
        return this.#dates(column, survey);
      case "text":
        if (survey.looksLike) warnOfStoredText(column, survey.looksLike, this.report);
        return survey.objection ? this.#staysText(column, survey.objection) : TEXT;
    }
  }

  #numbers(column: RawColumn, survey: NumberSurvey): Reading {
    const before = this.#settled.get(column.name);
    const { decimal } = this.options;
    const asked = typeof decimal === "string" ? decimal : decimal?.get(column.name);
    const mark = asked ?? before?.mark ?? this.#markFor(column, survey);
    const { hasFraction, hasHuge } = survey.under[mark];
    const type = (column.type ?? (hasFraction ? "float" : before?.type)) === "float" ? "float" : "int";
    const [symbol, sample] = [...survey.symbols].find(([each]) => each !== "") ?? [""];

    if (!column.type) {
      const objection = objectionTo(survey, { type, mark, symbol: before?.symbol ?? symbol });
      if (objection && before) throw this.#misfit(column, type, objection.sample);
      if (hasHuge && !before) return TEXT;
      if (objection) return this.#staysText(column, objection);
      if (sample) {
        const message = `the ${symbol} in ${quoted(sample.text)} was dropped, to read column ${quoted(column.name)}`;
        const place = column.placeOf(sample.row);
        this.report.warn(`symbol ${column.name}`, `${message} as numbers; \`types\` can keep it text`, place);
      }
    }
    const chosen = survey.marks.matters ? mark : before?.mark;
    this.#settled.set(column.name, { type, mark: chosen, symbol: before?.symbol ?? symbol });
    return { type, mark };
  }

  #markFor(column: RawColumn, { marks, hasComma }: NumberSurvey): DecimalMark {
    const { name, placeOf } = column;
    if (marks.proven || marks.conflict || !marks.ambiguous) return marks.proven ?? this.decimal ?? ".";
    const { delimiter } = this.options;
    const { text, row } = marks.ambiguous;
    const numeral = readNumeral(text);
    const doubt = `${quoted(text)} in column ${quoted(name)} could be ${Number(numeral?.[","])} or ${Number(numeral?.["."])}`;
    const advice = 'give `decimal: ","` for the first or `decimal: "."` for the second';
    const isReadAsThousands = hasComma === (this.decimal === ".");
    // Small whole numbers beside `1.200` speak for thousands. With none, it may be a measure such as a latitude.
    const isUnsupported = isReadAsThousands && delimiter !== "," && !hasWholeNumbers(column.cells);
    if (this.decimal && (isUnsupported || (this.decimal === "," && delimiter === ","))) {
      const [marks, choice] = this.decimal === "," ? ["commas", "first"] : ["points", "second"];
      const message = `${doubt}; other columns have decimal ${marks}, so it was read as the ${choice}`;
      const settling = `${advice}, which \`decimal: #{…}\` does for one column`;
      this.report.warn(`decimal ${name}`, `${message}; ${settling}`, placeOf(row));
    }
    if (this.decimal) return this.decimal;
    if (delimiter === ";" || (delimiter !== "," && hasComma)) {
      throw this.report.error(`${doubt}; ${advice}`, placeOf(row));
    }
    if (!hasComma) warnOfGrouping(column, this.report);
    return ".";
  }

  #dates(column: RawColumn, { orders, hasTime }: DateSurvey): Reading {
    const before = this.#settled.get(column.name);
    const order = this.options.dateOrder ?? before?.order ?? orders.proven ?? this.dateOrder;
    const wanted = column.type ?? before?.type;
    const misfit = order && orders.misfit(order);
    if (misfit && !wanted) {
      const reason = `${quoted(misfit.text)} is no date in the order ${order}`;
      return this.#staysText(column, { sample: misfit, reason, option: "`date_order`" });
    }
    if (!order && orders.ambiguous) {
      const sample = orders.ambiguous;
      const dated = readLooseDate(sample.text);
      const reason = `${quoted(sample.text)} could be ${dated?.dmy} or ${dated?.mdy}`;
      const option = '`date_order: "dmy"` or `"mdy"`';
      if (!wanted) return this.#staysText(column, { sample, reason, option });
      const message = `in column ${quoted(column.name)}, ${reason}; give ${option}`;
      throw this.report.error(message, column.placeOf(sample.row));
    }
    const type = (wanted ? wanted === "datetime" : hasTime) ? "datetime" : "date";
    this.#settled.set(column.name, { type, order: orders.matters ? order : before?.order });
    return { type, order: order ?? "dmy" };
  }

  #staysText({ name, placeOf }: RawColumn, { sample, reason, option = "`types`" }: Objection): Reading {
    const message = `column ${quoted(name)} stays text, because ${reason}; settle it with ${option}`;
    this.report.warn(`text ${name}`, message, placeOf(sample.row));
    return TEXT;
  }

  #misfit(column: RawColumn, type: Reading["type"], { row, text }: Sample): Error {
    const advice = column.type ? "" : ' like the rows before it; give `types`, such as `types: "string"`';
    const message = `${quoted(text)} in column ${quoted(column.name)} is not ${TYPE_NAMES[type]}${advice}`;
    return this.report.error(message, column.placeOf(row));
  }
}
