/** Guesses the delimiter and the quoting, by trying each on a sample. */
import { readDated } from "@rhaikit/dates";
import { readNumeral } from "../../cells/numbers.ts";
import { quoted } from "../../core/errors.ts";
import { countOf } from "../../core/text.ts";
import { commonest, type GridRow, isFilled, SAMPLE_ROWS } from "../../grid/grid.ts";
import { withStandIns } from "./escapes.ts";
import { Cutter, SPACES, type Syntax } from "./splitter.ts";

export const DELIMITERS = ["\t", ";", "|", ","];

/** Stands for "one column": the ASCII unit separator, which text does not have. */
export const NO_DELIMITER = "\x1f";

/** How a sample reads under one syntax. */
export interface Trial {
  readonly syntax: Syntax;
  readonly records: readonly GridRow[];
  /** The usual number of cells, and the share of the records that have it. */
  readonly width: number;
  readonly share: number;
  readonly hasBadQuotes: boolean;
  /** What the script's user should be told, if this syntax is taken. */
  readonly doubt?: string | undefined;
}

export function tryOut(sample: string, syntax: Syntax): Trial {
  const cutter = new Cutter(syntax);
  const { data, errors } = cutter.cut(cutter.tidy([...withStandIns([sample], syntax)].join("")), true);
  const records = data
    .filter((cells) => cells.some(isFilled))
    .slice(0, SAMPLE_ROWS)
    .map((cells) => ({ line: 0, cells }));
  const { value: width, count } = commonest(records.map(({ cells }) => cells.length));
  // A sample may end inside a quoted cell, so a quote that never closes proves nothing.
  const hasBadQuotes = errors.some(({ code }) => code === "InvalidQuotes");
  return { syntax, records, width, share: count / (records.length || 1), hasBadQuotes };
}

/** The cells that are numbers or dates. One after a space is more likely the end of a phrase. */
function countValues({ records }: Trial): number {
  const isValue = (cell: string) => !cell.startsWith(" ") && (readNumeral(cell) ?? readDated(cell));
  return records.reduce((total, { cells }) => total + cells.filter(isValue).length, 0);
}

/** The delimiter under which the most records have one number of cells, two or more. */
export function chooseDelimiter(sample: string, base: Syntax, choices: readonly string[]): Trial | undefined {
  const trials = choices
    .filter((delimiter) => delimiter === SPACES || sample.includes(delimiter))
    .map((delimiter) => tryOut(sample, { ...base, delimiter }))
    .filter(({ width }) => width >= 2);
  const bestShare = Math.max(...trials.map(({ share }) => share));
  const tied = trials.filter(({ share }) => share === bestShare);
  if (tied.length < 2 || tied[0].syntax.delimiter === "\t") return tied[0];

  const [best, rival] = tied.toSorted((a, b) => countValues(b) - countValues(a));
  if (countValues(best) > 0 || best.records.length < 2) return best;
  const [taken, other] = [best, rival].map(({ syntax }) => quoted(syntax.delimiter));
  return { ...best, doubt: `cells were split at ${taken}, though ${other} fits as well; give \`delimiter\`` };
}

const isBetter = (trial: Trial, usual: Trial): boolean =>
  !trial.hasBadQuotes && (trial.share > usual.share || (usual.hasBadQuotes && trial.share === usual.share));

/** Whether all text is in single quotes, the header's too. */
function isAllSingleQuoted({ records }: Trial): boolean {
  const texts = records.flatMap(({ cells }) => cells.filter((cell) => isFilled(cell) && !readNumeral(cell)));
  return texts.length > 1 && texts.every((cell) => /^\s*'.*'\s*$/s.test(cell));
}

export interface QuotingHints {
  readonly quote?: string | undefined;
  readonly escape?: string | undefined;
}

/** Double quotes that are doubled, unless the sample reads better another way. */
export function chooseQuoting(sample: string, usual: Trial, given: QuotingHints): Trial {
  const variant = (change: Partial<Syntax>) => tryOut(sample, { ...usual.syntax, ...change });
  const { quote, delimiter } = usual.syntax;
  if (given.escape === undefined && quote !== "" && sample.includes(`\\${quote}`)) {
    const escaped = variant({ escape: "\\" });
    if (isBetter(escaped, usual)) return escaped;
  }
  if (given.quote !== undefined) return usual;
  if (countOf(sample, "'") >= 2) {
    const single = variant({ quote: "'" });
    if (!single.hasBadQuotes && isAllSingleQuoted(usual)) return single;
    if (isBetter(single, usual) && single.share === 1 && !sample.includes('"')) {
      return { ...single, doubt: "single quotes were taken to enclose cells; if they do not, give `quote`" };
    }
  }
  // Many programs write tab-separated text with no quoting at all.
  const bare = delimiter === "\t" && usual.hasBadQuotes ? variant({ quote: "" }) : undefined;
  if (bare?.share !== 1) return usual;
  return { ...bare, doubt: 'quotes do not pair up, so they were read as text; `quote: ""` says so' };
}
