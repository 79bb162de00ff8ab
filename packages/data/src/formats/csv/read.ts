import { type OptionsOf, param } from "@rhaikit/engine";
import type { Datum, Fields } from "../../core/datum.ts";
import type { Report } from "../../core/job.ts";
import { oneOrMore, spelled } from "../../core/kinds.ts";
import type { Grid } from "../../grid/grid.ts";
import { GRID_OPTIONS } from "../../grid/options.ts";
import { ALL_ROWS, only, purposeOf, readGrid } from "../../grid/read.ts";
import { encodingOption } from "../../io/encodings.ts";
import { type Purpose, prepend } from "../../io/source.ts";
import { type Input, openText } from "../../io/text-input.ts";
import type { Table } from "../../table/table.ts";
import { extensionOf } from "../names.ts";
import { markupIn } from "../sniff.ts";
import { type Dialect, detectDialect, type Spacing } from "./dialect.ts";
import { splitFixedWidth } from "./fixed-width.ts";
import { splitRecords } from "./splitter.ts";
import { NO_DELIMITER } from "./syntax.ts";

const LONGEST_DELIMITER = 8;
const WIDEST_COLUMN = 1_000_000;
/** papaparse would use a comma in place of a delimiter that has one of these. */
const RESERVED = ['"', "\r", "\n", "\ufeff"];

const A_SEPARATOR = 'a separator such as ";" or "\\t"';

function asDelimiter(text: string): string | undefined {
  const isUsable = text !== "" && !RESERVED.some((char) => text.includes(char));
  return isUsable && text.length <= LONGEST_DELIMITER ? text : undefined;
}

export const delimiterOption = spelled(A_SEPARATOR, asDelimiter);

const punctuationMark = spelled(
  'one punctuation mark, or "" for none',
  (text) => /^[^\s\w,;\ud800-\udfff]?$/.exec(text)?.[0],
);

export const CSV_OPTIONS = {
  ...GRID_OPTIONS,
  encoding: encodingOption,
  /** Empty for one column. */
  delimiter: spelled(A_SEPARATOR, (text) => (text === "" ? NO_DELIMITER : asDelimiter(text))),
  quote: punctuationMark,
  escape: punctuationMark,
  comment: "string",
  widths: oneOrMore(param.integer(1, WIDEST_COLUMN)),
} as const;

export type CsvOptions = OptionsOf<typeof CSV_OPTIONS>;

export interface DelimitedGrid extends Grid {
  /** What was detected, as options. */
  describe(): Fields;
}

function spacingOf(input: Input): Spacing {
  const extension = typeof input === "string" ? "csv" : extensionOf(input.name);
  if (["txt", "dat", "prn"].includes(extension)) return "likely";
  return ["csv", "tsv", "tab"].includes(extension) ? "unlikely" : "possible";
}

function describeDialect({ widths, delimiter, quote, ...rest }: Dialect): [string, Datum][] {
  if (widths) return [["widths", widths.map(BigInt)]];
  const described: [string, Datum][] = [
    ["delimiter", delimiter === NO_DELIMITER ? "" : delimiter],
    ["quote", quote],
  ];
  if (rest.escape) described.push(["escape", rest.escape]);
  if (rest.comment || rest.hasHashRows) described.push(["comment", rest.comment]);
  return described;
}

/** The caller ends `batches`, which closes the file. */
export function openDelimited(
  input: Input,
  purpose: Purpose,
  options: CsvOptions & { spacing?: Spacing },
  report: Report,
): DelimitedGrid {
  if (options.widths?.length === 0) throw report.error("`widths` needs at least one width");
  if (options.escape && options.escape === (options.quote ?? '"')) {
    throw report.error("a doubled quote is read without `escape`; leave it out");
  }
  const { pieces, encoding } = openText(input, purpose, report, options.encoding);
  try {
    const dialect = detectDialect(pieces, { spacing: spacingOf(input), ...options }, report);
    const { widths, head, quote, firstLine } = dialect;
    const markup = options.delimiter === undefined ? markupIn(head) : undefined;
    if (markup) {
      const advice = `read_table with \`format: "${markup}"\` reads it so`;
      report.warn("format", `the text was read as CSV, but looks like ${markup.toUpperCase()}; ${advice}`);
    }
    const rest = prepend(head, pieces);
    return {
      batches: widths
        ? splitFixedWidth(rest, { ...dialect, widths, isGuessed: !options.widths }, report)
        : splitRecords(rest, dialect, firstLine, report),
      delimiter: widths ? " " : dialect.delimiter === NO_DELIMITER ? undefined : dialect.delimiter,
      hasHeader: dialect.hasHeader,
      startsQuoted: quote !== "" && head.startsWith(quote),
      placeOf: (line) => `line ${line}`,
      describe: () => new Map([["encoding", encoding()], ...describeDialect(dialect)]),
    };
  } catch (error) {
    pieces.return(undefined);
    throw error;
  }
}

export function* csvBatches(
  input: Input,
  options: CsvOptions,
  report: Report,
  batchRows: number,
): Generator<Table> {
  const grid = openDelimited(input, purposeOf(batchRows, options), options, report);
  yield* readGrid(grid, options, report, batchRows, grid.describe);
}

export function readFixedWidth(input: Input, options: CsvOptions, report: Report): Table {
  const grid = openDelimited(input, purposeOf(ALL_ROWS, options), { ...options, spacing: "aligned" }, report);
  return only(readGrid(grid, options, report, ALL_ROWS, grid.describe));
}

export function readCsv(input: Input, options: CsvOptions, report: Report): Table {
  return only(csvBatches(input, options, report, ALL_ROWS));
}
