import type { Fields } from "../../core/datum.ts";
import type { Report } from "../../core/job.ts";
import { badOption, type Option, type OptionsOf, text } from "../../core/options.ts";
import type { Grid } from "../../grid/grid.ts";
import { GRID_OPTIONS } from "../../grid/options.ts";
import { ALL_ROWS, only, purposeOf, readGrid } from "../../grid/read.ts";
import { encodingOption } from "../../io/encodings.ts";
import { type Purpose, prepend } from "../../io/source.ts";
import { type Input, openText } from "../../io/text-input.ts";
import type { Table } from "../../table/table.ts";
import { extensionOf } from "../names.ts";
import { detectDialect, NO_DELIMITER } from "./dialect.ts";
import { splitRecords } from "./splitter.ts";

const LONGEST_DELIMITER = 8;
/** papaparse would use a comma in place of a delimiter that has one of these. */
const RESERVED = ['"', "\r", "\n", "\ufeff"];

export const delimiterOption: Option<string> = (value, name) => {
  const delimiter = text(value, name);
  const isUsable = delimiter !== "" && !RESERVED.some((char) => delimiter.includes(char));
  if (isUsable && delimiter.length <= LONGEST_DELIMITER) return delimiter;
  throw badOption(name, 'a separator such as ";" or "\\t"', value);
};

export const CSV_OPTIONS = {
  ...GRID_OPTIONS,
  encoding: encodingOption,
  /** Empty for one column. */
  delimiter: ((value, name) =>
    value === "" ? NO_DELIMITER : delimiterOption(value, name)) as Option<string>,
  quote: ((value, name) => {
    if (/^[^\s\w,;\ud800-\udfff]?$/.test(text(value, name))) return value as string;
    throw badOption(name, 'one punctuation mark, or "" for none', value);
  }) as Option<string>,
};

export type CsvOptions = OptionsOf<typeof CSV_OPTIONS>;

export interface DelimitedGrid extends Grid {
  /** What was detected, as options. */
  describe(): Fields;
}

/** The caller ends `batches`, which closes the file. */
export function openDelimited(
  input: Input,
  purpose: Purpose,
  options: CsvOptions & { maySplitAtSpaces?: boolean },
  report: Report,
): DelimitedGrid {
  const { pieces, encoding } = openText(input, purpose, report, options.encoding);
  try {
    const isPlainText = typeof input !== "string" && ["txt", "dat"].includes(extensionOf(input.name));
    const dialect = detectDialect(pieces, { maySplitAtSpaces: isPlainText, ...options }, report);
    const delimiter = dialect.delimiter === NO_DELIMITER ? undefined : dialect.delimiter;
    return {
      batches: splitRecords(prepend(dialect.head, pieces), dialect, dialect.firstLine, report),
      delimiter,
      hasHeader: dialect.hasHeader,
      placeOf: (line) => `line ${line}`,
      describe: () =>
        new Map(Object.entries({ encoding: encoding(), delimiter: delimiter ?? "", quote: dialect.quote })),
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

export function readCsv(input: Input, options: CsvOptions, report: Report): Table {
  return only(csvBatches(input, options, report, ALL_ROWS));
}
