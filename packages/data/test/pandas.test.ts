/** Expressions and verbs against pandas, on gaps, ties, a group of gaps, changes of the clocks, one row and none. */

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { pythonWith } from "./support/python.ts";
import { Random } from "./support/random.ts";
import { Workspace } from "./support/workspace.ts";

type Case = [script: string, pandas: string];

const FLOAT_FUNCTIONS = "sqrt exp log10 log2 sin cos tan sinh cosh tanh abs sign floor".split(" ");
const INVERSES = "sin cos tan sinh cosh tanh".split(" ");
const OPERATORS = ["+", "-", "*", "/"];
const COMPARISONS = ["==", "!=", "<", "<=", ">", ">="];
const BERLIN = 'at.in_zone("Europe/Berlin")';

/** Where pandas answers for a missing cell, `given(cells, result)` makes that answer missing. */
const ROW_BY_ROW: Case[] = [
  ...OPERATORS.flatMap((op): Case[] => [
    [`n ${op} k`, `n ${op} k`],
    [`x ${op} n`, `x ${op} n`],
    [`2 ${op} x`, `2 ${op} x`],
  ]),
  ["n % k", "np.fmod(n, k)"],
  ["x % 2", "np.fmod(x, 2)"],
  ["n ** 3", "n ** 3"],
  ["x ** n", "given(x + n, x ** n)"],
  ["2 ** n", "2 ** n"],
  ["-x", "-x"],
  ["b * n", "b.astype(float) * n"],
  ...COMPARISONS.flatMap((op): Case[] => [
    [`n ${op} k`, `given(n + k, n ${op} k)`],
    [`x ${op} 1.5`, `given(x, x ${op} 1.5)`],
    [`s ${op} "ink-7"`, `given(s, s.fillna("") ${op} "ink-7")`],
    [`at ${op} "31.03.2024 01:00"`, `given(at, at ${op} "2024-03-31 01:00")`],
    [`${BERLIN} ${op} "2024-03-31 03:00"`, `given(at, berlin ${op} "2024-03-31 03:00")`],
  ]),
  ["b & n > 0", 'b & (n.astype("Int64") > 0)'],
  ["b | n > 0", 'b | (n.astype("Int64") > 0)'],
  ["!b", "~b"],
  ...FLOAT_FUNCTIONS.map((name): Case => [`x.${name}()`, `np.${name}(x)`]),
  ...INVERSES.map((name): Case => [`(x / 2).a${name}()`, `np.arc${name}(x / 2)`]),
  ["x.ceiling()", "np.ceil(x)"],
  ["x.ln()", "np.log(x)"],
  ["x.log()", "np.log10(x)"],
  ["x.log(3)", "np.log(x) / np.log(3)"],
  ["x.to_degrees()", "np.degrees(x)"],
  ["x.to_radians()", "np.radians(x)"],
  ["x.to_int()", "np.trunc(x)"],
  ["n.to_float()", "n"],
  ["hypot(x, n)", "np.hypot(x, n)"],
  ["atan(x, n)", "np.arctan2(x, n)"],
  ["max(x, n)", "np.maximum(x, n)"],
  ["min(0, n)", "np.minimum(0, n)"],
  ["(x / 7).round(2)", "(x / 7).round(2)"],
  ["(n * 13).round(-1)", "(n * 13).round(-1)"],
  ["x.clip(-1, 2)", "x.clip(-1, 2)"],
  ["x.clip(n, ())", "x.clip(lower=n)"],
  ['n.cast("string")', 'n.astype("Int64").astype("string")'],
  ["x.is_missing()", "x.isna()"],
  ["x.fill_missing(n)", "x.fillna(n)"],
  ['at.fill_missing("2024-01-01 06:00")', 'at.fillna(pd.Timestamp("2024-01-01 06:00"))'],
  ["n.is_in([1, 2.0])", "given(n, n.isin([1, 2]))"],
  ['s.is_in(["ink-7", ()])', 's.isin(["ink-7", np.nan])'],
  ["x.between(-1, 1.5)", "given(x, x.between(-1, 1.5))"],
  ["if_else(b, x, n)", "given(b, x.where(b.fillna(False).astype(bool), n))"],
  ["x.cut([-2, 0, 1.5], [1, 2])", "pd.cut(x, [-2, 0, 1.5], labels=[1, 2])"],
  ["n.map(|n| n * n)", "n.map(lambda n: n * n)"],
  ['"<" + s + g', '"<" + s + g'],
  ["s.to_upper()", "s.str.upper()"],
  ["s.to_lower()", "s.str.lower()"],
  ['(" " + s + "\\t").trim()', '(" " + s + "\\t").str.strip()'],
  ["s.len", "s.str.len()"],
  ['s.contains("n")', 's.str.contains("n")'],
  ['s.starts_with("P")', 's.str.startswith("P")'],
  ['s.ends_with("7")', 's.str.endswith("7")'],
  ['s.replace("-", "$&")', 's.str.replace("-", "$&", regex=False)'],
  ["s.sub_string(1, 3)", "s.str[1:4]"],
  ["s.sub_string(-4)", "s.str[-4:]"],
  ['s.split_part("-", 1)', 's.str.split("-").str[1]'],
  ["s.split_part('-', -1)", 's.str.split("-").str[-1]'],
  ["s.regex_test(`\\d\\d`)", 's.str.contains(r"\\d\\d")'],
  ["s.regex_extract(`-(\\d+)`, 1)", 's.str.extract(r"-(\\d+)", expand=False)'],
  ['s.regex_replace(`(\\d)`, "<$1>")', 's.str.replace(r"(\\d)", r"<\\1>", regex=True)'],
  ['at.format("%d/%m/%y %H%M%S").parse_date("%d/%m/%y %H%M%S")', "at"],
  ['at.format("%b %d, %Y").parse_date()', "at.dt.date"],
  ...[
    ["at", "at"],
    [BERLIN, "berlin"],
  ].flatMap(([ours, theirs]): Case[] => [
    [ours, theirs],
    ...["year", "quarter", "month", "day", "hour", "minute", "second"].map(
      (part): Case => [`${ours}.${part}`, `${theirs}.dt.${part}`],
    ),
    [`${ours}.weekday`, `${theirs}.dt.dayofweek + 1`],
    [
      `${ours}.format("%a %d %b %j %G-%V %U %I:%M %p")`,
      `${theirs}.dt.strftime("%a %d %b %j %G-%V %U %I:%M %p")`,
    ],
    [`${ours}.truncate("day")`, `${theirs}.dt.date`],
    ...Object.entries({ week: "W", month: "M", quarter: "Q", year: "Y" }).map(
      ([unit, code]): Case => [
        `${ours}.truncate("${unit}")`,
        `${theirs}.dt.to_period("${code}").dt.start_time.dt.date`,
      ],
    ),
    [`${ours}.plus(#{ hours: 24, seconds: n })`, `${theirs} + pd.to_timedelta(86400 + n, "s")`],
    [`${ours}.plus(#{ months: -1, days: 1 })`, `${theirs} + pd.DateOffset(months=-1, days=1)`],
  ]),
  ['at.truncate("15 minutes")', 'at.dt.floor("15min")'],
  [`${BERLIN}.truncate("hour")`, 'berlin.dt.tz_convert("UTC").dt.floor("H").dt.tz_convert("Europe/Berlin")'],
  ['at.in_zone("Asia/Kathmandu").truncate("hour")', 'berlin.dt.tz_convert("Asia/Kathmandu").dt.floor("H")'],
  [
    'at.assume_zone("Europe/Berlin")',
    'at.dt.tz_localize("Europe/Berlin", ambiguous=np.ones(len(at), bool), nonexistent=pd.Timedelta("1H"))',
  ],
  [
    `${BERLIN} - "2024-03-31"`,
    '(berlin - pd.Timestamp("2024-03-31", tz="Europe/Berlin")).dt.total_seconds()',
  ],
];

const AGGREGATES: Case[] = [
  ...["count", "sum", "mean", "median", "min", "max", "std"].flatMap((how): Case[] => [
    [`x.${how}()`, `x.${how}()`],
    [`n.${how}()`, `n.${how}()`],
  ]),
  ["x.quantile(0.3)", "x.quantile(0.3)"],
  ["n.quantile(1)", "n.quantile(1)"],
  ["s.n_unique()", "s.nunique()"],
  ["at.n_unique()", "at.nunique()"],
  ["x.first()", "next(iter(x.dropna()), None)"],
  ["s.last()", "next(iter(s.dropna()[::-1]), None)"],
  ["s.max()", "s.dropna().max()"],
  [`${BERLIN}.min()`, "berlin.min()"],
  ["b.any()", "b.any()"],
  ["b.all()", "b.all()"],
  ["b.mean()", "b.astype(float).mean()"],
  ["(x * n).sum() / n.count()", "np.float64((x * n).sum()) / n.count()"],
  ["(x - x.mean()).abs().max()", "(x - x.mean()).abs().max()"],
];

const WINDOWS: Case[] = [
  ["x.lag()", "x.shift()"],
  ["s.lag(2)", "s.shift(2)"],
  ["at.lead()", "at.shift(-1)"],
  ["n.diff()", "n.diff()"],
  [`${BERLIN}.diff(2)`, "berlin.diff(2).dt.total_seconds()"],
  ["x.pct_change()", "x.pct_change(fill_method=None)"],
  ...["cumsum", "cummax", "cummin"].flatMap((how): Case[] => [
    [`x.${how}()`, `x.${how}()`],
    [`n.${how}()`, `n.${how}()`],
  ]),
  ["n.rank()", "n.rank()"],
  ["at.rank()", "at.rank()"],
  ...["min", "max", "dense", "first"].map(
    (ties): Case => [
      `n.rank(#{ ties: "${ties}", descending: true })`,
      `n.rank(method="${ties}", ascending=False)`,
    ],
  ),
  ["x.row_number()", "x.isna() * 0 + np.arange(1, len(x) + 1)"],
  ...["sum", "mean", "median", "min", "max", "std"].flatMap((how): Case[] => [
    [`x.rolling(4, "${how}")`, `x.rolling(4).${how}()`],
    [`n.rolling(3, "${how}")`, `n.rolling(3).${how}()`],
    [`x.rolling(1, "${how}")`, `x.rolling(1).${how}()`],
  ]),
  ["x.ewm(#{ span: 5 })", "x.ewm(span=5).mean()"],
  ["n.ewm(#{ halflife: 2 })", "n.ewm(halflife=2).mean()"],
  ["x.ewm(#{ alpha: 1 })", "x.ewm(alpha=1).mean()"],
  ["s.fill_forward()", "s.ffill()"],
  ["x.interpolate()", "x.interpolate()"],
  ["x - x.mean()", "x - x.mean()"],
];

const resampled = (ours: string, theirs: string, unit: string, rule: string, key: string): Case[] => {
  const summary = `t.resample(${ours}, "${unit}").agg(#{ mean: x.mean(), sum: n.sum(), top: s.count() })`;
  const groups = `t.assign(at=${theirs}).dropna(subset=["at"]).set_index("at").resample("${rule}", closed="left", label="left")`;
  return [
    [
      `let r = ${summary}; [r.at, r.mean, r.sum, r.top]`,
      `[${groups}.size().index${key}, ${groups}.x.mean(), ${groups}.n.sum(), ${groups}.s.count()]`,
    ],
  ];
};

const VERBS: Case[] = [
  ["t.filter(n > 0 | x < 0).id", "t[(n > 0) | (x < 0)].id"],
  ["t.sort_by([-n, x.abs()]).id", 't.assign(p=-n, q=x.abs()).sort_values(["p", "q"], kind="stable").id'],
  ['t.sort_by("at", #{ descending: true }).id', 't.sort_values("at", ascending=False, kind="stable").id'],
  ["t.group_by(n).head(2).id", "t.groupby(n.fillna(99)).head(2).id"],
  ["t.extract(3..=5).id", "t.id[3:6]"],
  ...resampled('"at"', "at", "month", "MS", ".date"),
  ...resampled('"at"', "at", "week", "W-MON", ".date"),
  ...resampled(BERLIN, "berlin", "day", "D", ".date"),
  ...resampled(BERLIN, "berlin", "hour", "H", ""),
  ['t.join(t.head(4), "n", #{ how: "semi" }).id', "t[n.isin(n[:4].dropna())].id"],
  ['t.join(t.head(4), "n", #{ how: "anti" }).id', "t[~n.isin(n[:4].dropna())].id"],
  [
    'let u = t.drop_missing(["g", "at"]); u.join(u.filter(n > 0), ["g", "at"], #{ how: "asof" }).id_right',
    '(lambda u: pd.merge_asof(u, u[u.n > 0], on="at", by="g").sort_values("id_x").id_y)(t.dropna(subset=["g", "at"]).sort_values("at", kind="stable"))',
  ],
  [
    'let c = t.drop_missing(["g", "n"]).crosstab("g", "n"); c.columns.map(|name| c[name])',
    "(lambda c: [c.index, *c.values.T])(pd.crosstab(g, n))",
  ],
  ['let c = corr(t.select(["s", "n", "k", "x"])); [c.n, c.k, c.x]', 't[["n", "k", "x"]].corr().values'],
];

const CASES: Case[] = [
  ...[...ROW_BY_ROW, ...WINDOWS].map(([ours, theirs]): Case => [`t[${ours}]`, theirs]),
  ...WINDOWS.map(([ours, theirs]): Case => [`t[(${ours}).over("g")]`, `over(${JSON.stringify(theirs)})`]),
  ...AGGREGATES.flatMap(([ours, theirs]): Case[] => [
    [`t.agg(#{ y: ${ours} }).y`, `[${theirs}]`],
    [`t.group_by("g").agg(#{ y: ${ours} }).y`, `by_group(${JSON.stringify(theirs)})`],
  ]),
  ...VERBS,
];

const PROGRAM = `
import datetime, json, warnings
import numpy as np, pandas as pd
warnings.simplefilter("ignore")

def given(cells, result):
    return result.astype(object).where(cells.notna())

def value(code, t):
    parts = lambda: [part for _, part in t.groupby(t.g.fillna(""), sort=False)]
    return eval(code, dict(
        t.items(), t=t, np=np, pd=pd, given=given,
        berlin=t["at"].dt.tz_localize("UTC").dt.tz_convert("Europe/Berlin"),
        by_group=lambda code: [value(code, part) for part in parts()],
        over=lambda code: pd.concat([value(code, part) for part in parts()]).sort_index() if len(t) else [],
    ))

def plain(cell):
    if isinstance(cell, (list, np.ndarray, pd.Series, pd.Index)): return [plain(each) for each in cell]
    if pd.isna(cell): return None
    if isinstance(cell, datetime.date): return cell.isoformat()
    if isinstance(cell, float) and np.isinf(cell): return {"infinity": np.sign(cell)}
    return cell.item() if isinstance(cell, np.generic) else cell

whole = pd.read_csv("t.csv", parse_dates=["at"], dtype={"b": "boolean"})
job = json.load(open("job.json"))
print(json.dumps([[plain(value(code, whole[:rows])) for rows in job["sizes"]] for code in job["codes"]]))`;

const SIZES = [80, 1, 0];

function csv(): string {
  const random = new Random(19);
  const often = (cell: unknown) => (random.below(8) === 0 ? "" : cell);
  // The clocks in Berlin changed at 01:00 UTC on these days.
  const near = (day: string) =>
    Date.parse(`${day}T01:00Z`) + (random.below(13) - 6) * random.pick([1_800_000, 15_007_000]);
  const time = () => new Date(near(random.pick(["2024-03-31", "2024-10-27"]))).toJSON().slice(0, 19);
  const rows = Array.from({ length: SIZES[0] }, (_, id) => {
    if (id % 20 === 7) return `${id},gaps,,,,,,`;
    const cells = [
      random.pick(["a", "b", "c"]),
      random.below(7) - 3,
      random.below(5) - 1,
      (random.below(17) - 8) / 2,
      random.pick([true, false]),
      random.pick(["ink-7", "Pen-21-b", "🦀é-7", "straße"]),
      time(),
    ];
    return [id, ...(id === 0 ? cells : cells.map(often))].join();
  });
  return `id,g,n,k,x,b,s,at\n${rows.join("\n")}\n`;
}

function nearly(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(nearly);
  if (value === null) return undefined;
  if (typeof value === "object") return value.infinity * Number.POSITIVE_INFINITY;
  // pandas' rolling sums keep an error from the values that have left the window.
  return typeof value === "number" ? expect.closeTo(value, 6) : value;
}

const python = pythonWith("pandas");

describe.skipIf(!python)("as in pandas", () => {
  let expected: unknown[][];
  const names = ["g", "n", "k", "x", "b", "s", "at"].map((name) => `let ${name} = col("${name}");`).join("");

  beforeAll(() => {
    const folder = mkdtempSync(join(tmpdir(), "rhaikit-pandas-"));
    writeFileSync(join(folder, "t.csv"), csv());
    writeFileSync(
      join(folder, "job.json"),
      JSON.stringify({ sizes: SIZES, codes: CASES.map(([, code]) => code) }),
    );
    expected = JSON.parse(python(PROGRAM, folder));
    return () => rmSync(folder, { recursive: true });
  }, 180_000);

  test.each(CASES.map(([script], index) => [script, index] as const))("%s", (script, index) => {
    const space = new Workspace().write("t.csv", csv());
    const whole = `let t = read_csv("t.csv").head(rows); ${names} ${script}`;
    expect(SIZES.map((rows) => space.eval(whole, { rows }))).toEqual(nearly(expected[index]));
  });
});
