/** What a column's cells could be, judged from that column alone. */
import { DATE_ORDERS, type DateOrder, datePart, readDated, readLooseDate } from "@rhaikit/dates";
import { quoted } from "../core/errors.ts";
import type { Collector, Sample } from "./collector.ts";
import {
  DECIMAL_MARKS,
  type DecimalMark,
  isDottedQuad,
  isWhole,
  readNumeral,
  sizeOfWhole,
} from "./numbers.ts";
import { readBool } from "./words.ts";

/** A question with two answers, such as the decimal mark, and what the cells say about it. */
export class Evidence<Choice extends string> {
  /** For each choice that is ruled out, the first cell that does not fit it. */
  readonly #against = new Map<Choice, Sample>();
  /** The first cell that fits both, with different values. */
  ambiguous: Sample | undefined;

  constructor(private readonly choices: readonly Choice[]) {}

  add(sample: Sample, readings: { readonly [Each in Choice]?: string | undefined }): void {
    const one = readings[this.choices[0]];
    const other = readings[this.choices[1]];
    if (one === other) return;
    if (one !== undefined && other !== undefined) {
      this.ambiguous = earlier(this.ambiguous, sample);
      return;
    }
    const ruledOut = this.choices[one === undefined ? 0 : 1];
    this.#against.set(ruledOut, earlier(this.#against.get(ruledOut), sample));
  }

  get fitting(): Choice[] {
    return this.choices.filter((choice) => !this.#against.has(choice));
  }

  /** The choice, if the cells leave just one. */
  get proven(): Choice | undefined {
    return this.#against.size === 1 ? this.fitting[0] : undefined;
  }

  /** Whether any cell depends on the choice. */
  get matters(): boolean {
    return this.#against.size > 0 || this.ambiguous !== undefined;
  }

  misfit(choice: Choice): Sample | undefined {
    return this.#against.get(choice);
  }

  /** Two cells that leave no choice, the earlier first. */
  get conflict(): Sample[] | undefined {
    return this.#against.size === 2 ? [...this.#against.values()].sort((a, b) => a.row - b.row) : undefined;
  }
}

const earlier = (known: Sample | undefined, next: Sample): Sample =>
  known && known.row < next.row ? known : next;

/** What the cells come to under one decimal mark. */
interface Magnitudes {
  hasFraction: boolean;
  /** The first integer that a FLOAT would round. */
  wide?: Sample;
  /** Whether an integer is outside INT. */
  hasHuge: boolean;
}

export interface NumberSurvey {
  readonly kind: "number";
  readonly marks: Evidence<DecimalMark>;
  readonly under: Readonly<Record<DecimalMark, Magnitudes>>;
  /** The first cell with each symbol, `""` included. */
  readonly symbols: Map<string, Sample>;
  accounting?: Sample;
  spaced?: Sample;
  code?: Sample;
  hasComma: boolean;
}

export interface DateSurvey {
  readonly kind: "date";
  readonly orders: Evidence<DateOrder>;
  hasTime: boolean;
}

/** Why cells that all look like numbers or dates cannot be read as such. */
export interface Objection {
  readonly sample: Sample;
  readonly reason: string;
  /** What settles it, if not `types`. */
  readonly option?: string;
}

export interface TextSurvey {
  readonly kind: "text";
  readonly objection?: Objection;
  /** What the cells would be, had a workbook not stored them as text. */
  readonly looksLike?: "number" | "date" | undefined;
}

export type Survey = NumberSurvey | DateSurvey | TextSurvey | { readonly kind: "bool" | "empty" };

export type MarkerTest = (text: string) => boolean;

export function* valuesOf(column: Collector, isMarker: MarkerTest): Generator<Sample> {
  for (const sample of column.representatives()) if (!isMarker(sample.text)) yield sample;
}

/** Undefined if a cell is no number, unless `skipsMisfits`. */
export function surveyNumbers(
  column: Collector,
  isMarker: MarkerTest,
  skipsMisfits = false,
): NumberSurvey | undefined {
  const magnitudes = (): Magnitudes => ({ hasFraction: column.storedKind === "fraction", hasHuge: false });
  const survey: NumberSurvey = {
    kind: "number",
    marks: new Evidence(DECIMAL_MARKS),
    under: { ".": magnitudes(), ",": magnitudes() },
    symbols: new Map(),
    hasComma: false,
  };
  for (const sample of valuesOf(column, isMarker)) {
    const numeral = readNumeral(sample.text);
    if (!numeral && skipsMisfits) continue;
    if (!numeral) return undefined;
    survey.marks.add(sample, numeral);
    survey.symbols.set(numeral.symbol, earlier(survey.symbols.get(numeral.symbol), sample));
    survey.hasComma ||= sample.text.includes(",");
    if (numeral.isCode) survey.code ??= sample;
    if (numeral.isAccounting) survey.accounting ??= sample;
    if (numeral.isSpaced) survey.spaced ??= sample;
    for (const mark of DECIMAL_MARKS) measure(survey.under[mark], numeral[mark], sample);
  }
  return survey;
}

function measure(magnitudes: Magnitudes, digits: string | undefined, sample: Sample): void {
  if (digits === undefined) return;
  const size = isWhole(digits) ? sizeOfWhole(digits) : "fraction";
  if (size === "fraction") magnitudes.hasFraction = true;
  else if (size !== "safe") magnitudes.wide ??= sample;
  if (size === "huge") magnitudes.hasHuge = true;
}

/** Undefined if a cell is no date, unless `skipsMisfits`. */
export function surveyDates(
  column: Collector,
  isMarker: MarkerTest,
  skipsMisfits = false,
): DateSurvey | undefined {
  const survey: DateSurvey = { kind: "date", orders: new Evidence(DATE_ORDERS), hasTime: false };
  for (const sample of valuesOf(column, isMarker)) {
    const dated = skipsMisfits ? readLooseDate(sample.text) : readDated(sample.text);
    if (!dated && skipsMisfits) continue;
    if (!dated) return undefined;
    survey.orders.add(sample, dated);
    const iso = dated.dmy ?? dated.mdy ?? "";
    survey.hasTime ||= iso !== datePart(iso);
  }
  return survey;
}

function every(samples: Iterable<Sample>, test: (text: string) => boolean): boolean {
  for (const { text } of samples) if (!test(text)) return false;
  return true;
}

function conflictOf([first, second]: readonly Sample[], what: string): TextSurvey {
  const reason = `${quoted(second.text)} and ${quoted(first.text)} differ in their ${what}`;
  return { kind: "text", objection: { sample: second, reason } };
}

export function surveyColumn(column: Collector, isMarker: MarkerTest): Survey {
  if (column.isEmpty) return { kind: "empty" };
  const values = () => valuesOf(column, isMarker);
  if (column.storedKind === "none") {
    if (every(values(), isDottedQuad)) return { kind: "text" };
    if (every(values(), (text) => readBool(text) !== undefined)) return { kind: "bool" };
    const dates = surveyDates(column, isMarker);
    if (dates) {
      return dates.orders.conflict ? conflictOf(dates.orders.conflict, "order of day and month") : dates;
    }
  }
  const numbers = surveyNumbers(column, isMarker);
  if (!numbers || numbers.code) return { kind: "text" };
  if (numbers.marks.conflict) return conflictOf(numbers.marks.conflict, "decimal mark");
  const symbols = [...numbers.symbols.values()].sort((a, b) => a.row - b.row);
  return symbols.length > 1 ? conflictOf(symbols, "currency or percent sign") : numbers;
}

export function objectionTo(
  survey: NumberSurvey,
  { type, mark, symbol }: { type: "int" | "float"; mark: DecimalMark; symbol: string },
): Objection | undefined {
  const because = (sample: Sample | undefined, reason: string, option?: string) =>
    sample && { sample, reason: `${quoted(sample.text)} ${reason}`, option };
  const isFloat = type === "float";
  const isAmount = isFloat || (symbol !== "" && symbol !== "%");
  return (
    because(survey.marks.misfit(mark), `is no number with the decimal mark "${mark}"`, "`decimal`") ??
    because(survey.code, "is a code") ??
    because([...survey.symbols].find(([each]) => each !== symbol)?.[1], "has another sign") ??
    because(isFloat ? survey.under[mark].wide : undefined, "would be rounded as a float") ??
    because(isAmount ? undefined : survey.accounting, "may not be a negative number") ??
    because(isFloat ? undefined : survey.spaced, "may not be one number")
  );
}
