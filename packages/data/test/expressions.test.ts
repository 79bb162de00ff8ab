/** What expressions do where pandas is no guide: types, errors, exact integers, streams and warnings. */
import { createEngine } from "rhaikit";
import { describe, expect, test } from "vitest";
import { property } from "./support/random.ts";
import { DATA, Workspace } from "./support/workspace.ts";

const SETUP = `
  let t = table(["shop", "qty", "price", "day"], [["b", 3, 1.5, "2024-01-31"], ["a", (), 2.0, ()], ["b", -1, (), "2024-03-01"]]);
  let big = table(#{ n: [9007199254740993, 4611686018427387904, ()] });
  let qty = col("qty"); let day = col("day"); let n = col("n");`;

const debug = (script: string) => new Workspace().debug(SETUP + script);

test.each([
  [
    "[t[qty * 2], t[qty / 1], t[qty * 0], t[qty % 0], t[qty ** -1][2]]",
    "[[6, (), -2], [3.0, (), -1.0], [0, (), 0], [(), (), ()], -1.0]",
  ],
  ["t[qty + 9007199254740990]", "[9007199254740993, (), 9007199254740989]"],
  ["t[qty ** 39]", "[4052555153018976267, (), -1]"],
  ["t[lit(-1) ** 9223372036854775807][0]", "-1"],
  ["big[n - 1]", "[9007199254740992, 4611686018427387903, ()]"],
  ["big[n == 9007199254740992]", "[false, false, ()]"],
  ["big[n.cumsum()]", "[9007199254740993, 4620693217682128897, ()]"],
  ["big[(-n).round(-1)]", "[-9007199254740990, -4611686018427387900, ()]"],
  ["big[n.is_in([9007199254740993])]", "[true, false, ()]"],
  ["t[(qty * 5).round(-1)]", "[20, (), -10]"],
  ["t[lit(0.1) + 0.2 == 0.3]", "[false, false, false]"],
  [
    "[t[qty in [3]], t[qty !in [3]], t.filter(qty in [3] | qty < 0).len]",
    "[[true, (), false], [false, (), true], 2]",
  ],
  ['table(#{ d: [20240131] })[col("d").parse_date("%Y%m%d")]', '["2024-01-31"]'],
  [
    "[t.agg([qty.sum(), day.max()]).columns, t.agg(qty.mean().round()).columns]",
    '[["qty_sum", "day_max"], ["qty_mean"]]',
  ],
  ["t[qty * [1, 2, 3]]", "[3, (), -3]"],
  ["let e = qty; e += 1; t[e]", "[4, (), 0]"],
  ['t[lit("2024-02-01") - day]', "[86400.0, (), -2505600.0]"],
  ['t[day.is_in(["31.01.2024"])]', "[true, (), false]"],
  ["t[day.plus(#{ months: 1 })]", '["2024-02-29", (), "2024-04-01"]'],
  ["t[day.plus(#{ seconds: 0.25 })][0]", '"2024-01-31T00:00:00.250"'],
  ['t.with_column("d", day.in_zone("Asia/Tokyo")).sort_by("d")[col("d").hour]', "[9, 9, ()]"],
  ['table(#{ at: ["2024-01-10T09:00:00"] }).cast("at", "string")[col("at") > "2024-01-10 12:00"]', "[false]"],
  ['table(#{ x: ["7", "no"] }).filter(col("x") != "no")[col("x").cast("int")]', "[7]"],
  ['table(#{ x: [(), ()] })[(col("x") + 1).fill_missing(col("x").len).is_missing()]', "[true, true]"],
  ['table(#{ x: [1, "a", 2] }).filter(col("x") != "a")[col("x") * 2]', "[2, 4]"],
  ['table(#{ x: [1e16, 1.0, 1.0, 1.0] })[col("x").rolling(2, "sum")][3]', "2.0"],
  ["t.group_by(#{ month: day.month }).count().columns", '["month", "count"]'],
  [
    't.group_by([day.year, day.month]).agg([["z", qty.sum()], ["a", qty.max()]]).columns',
    '["day", "day_2", "z", "a"]',
  ],
  ['t.agg(#{ most: qty.max().over("shop").min() })[0].most', "3"],
  [
    'let found = []; for g in t.resample("day", "month") { found.push([g.key, g.table.len]); } found',
    '[["2024-01-01", 1], ["2024-02-01", 0], ["2024-03-01", 1]]',
  ],
  [
    'table(#{ at: ["2024-10-26T22:30:00Z", "2024-10-27T11:30:00Z"] }).resample(col("at").in_zone("Europe/Berlin"), "6 hours").count().at',
    '["2024-10-27T00:00:00+02:00", "2024-10-27T06:00:00+01:00", "2024-10-27T12:00:00+01:00"]',
  ],
  [
    'date_range("2024-01-01", "2024-01-01 01:00", "30 minutes")',
    '["2024-01-01T00:00:00", "2024-01-01T00:30:00", "2024-01-01T01:00:00"]',
  ],
  ['date_range("2024-01-02", "2024-01-01", "day")', "[]"],
  [
    'table([#{ a: 1, l: [] }, #{ a: 2, l: "x" }, #{ a: 3, l: ["y", "z"] }]).explode("l").l',
    '[(), "x", "y", "z"]',
  ],
  ['t.crosstab("shop", "qty").columns', '["shop", "-1", "3", "missing"]'],
  [
    't.join(table(#{ since: ["2024-02-01"], rate: [2] }), "day", #{ how: "asof", right_on: "since" }).since',
    '[(), (), "2024-02-01"]',
  ],
  [
    '(-(qty + 1).abs().sum().over("shop") > lit(2).cumsum()).to_string()',
    '"(-(col(\\"qty\\") + 1).abs().sum().over(col(\\"shop\\"))) > lit(2).cumsum()"',
  ],
])("%s", (script, expected) => expect(debug(script)).toBe(expected));

test.each([
  ['t[col("Qty") + 1]', 'unknown column "Qty"; did you mean "qty"?'],
  ['t.group_by(col("Day").year)', 'unknown column "Day"'],
  ['t[col("shop") > 1]', 'in `col("shop") > 1`: string does not go with int'],
  ['t.head(0)[qty == "3"]', "int does not go with string"],
  ['t[col("shop") + 1]', "string does not go with int"],
  ['t[col("shop").is_in([1])]', "string does not go with int"],
  ['t[qty.fill_missing("none")]', "int does not go with string"],
  ["t[day + 1]", "`plus(#{ days: 1 })` moves a date"],
  ["t[day > 2024]", "date does not go with int"],
  ['t[day > "soon"]', 'cannot parse "soon" as a date'],
  ['t[day > "03/04/2024"]', "it could be 2024-04-03 or 2024-03-04"],
  ["t[day.to_upper()]", "`format` makes a date text"],
  ["t[day.plus(#{ years: 9000 })]", "outside the years 0 to 9999"],
  ["t[day.plus(#{ days: 1e300 })]", "outside the years 0 to 9999"],
  ["t[day.plus(#{ months: 0.5 })]", "a part of a month"],
  ["day.plus(#{ day: 1 })", "did you mean `days`?"],
  ['day.truncate("fortnight")', "one of second, minute, hour, day, week, month, quarter, year"],
  ['day.format("%Q")', "%Q is not a date format code"],
  ['t[day.in_zone("UTC").assume_zone("UTC")]', "`in_zone` moves those that have one"],
  ['t[col("shop").parse_date("%F")]', 'row 0 (from 0): cannot parse "b" as %F'],
  ['t[col("shop").cast("int")]', '"b" in column "shop" is not an integer'],
  ['t[col("price").cast("int")]', "`to_int()` drops the fraction"],
  ["t[day.mean()]", "a date less a date is a number of seconds"],
  ['table(#{ x: [1, "a"] })[col("x") + 1]', "it needs numbers, not an integer or a string"],
  ["big[n * 2]", "row 1 (from 0): the result is too large for an integer"],
  ["t[qty ** 9223372036854775807]", "too large for an integer"],
  ["big.concat(big)[n.cumsum()]", "row 4 (from 0): the result is too large"],
  ["t[(qty / 0).to_int()]", "too large for an integer"],
  ["t[qty & true]", "it needs true or false, not int"],
  ["t[(qty * 2).any()]", 'cannot take the any of `col("qty") * 2`: it holds an integer'],
  ["t[qty * [1, 2]]", "an array in the expression has 2 values, but the table has 3 rows"],
  ["t.filter(qty + 1)", 'the filter must give true or false, but `col("qty") + 1` gives int'],
  ["t.filter(qty == ())", "`is_missing()` finds the missing cells"],
  ['t.filter(t["qty"] > 2)', 'test each with `t.filter(col("a") > 2)`'],
  ['t[t["qty"] > 2]', 'test each with `t.filter(col("a") > 2)`'],
  ['t.group_by("shop").agg(#{ x: qty - qty.mean() })', '`col("qty")` has a value for each row'],
  ["qty.cut([2, 1])", "each above the one before"],
  ['qty.cut([1, 2], ["a", "b"])', "2 labels for 1 bin"],
  ["qty.ewm(#{ span: 0.5 })", "a `span` of 1 or more"],
  ["qty.quantile(50)", "from 0 to 1"],
  ['qty.regex_extract("a", 1)', "the pattern has no group 1"],
  ["let e = qty; loop { e = e + e; }", "more steps than the limit of 1000"],
  [
    'table(#{ d: ["0001-01-01", "9999-01-01"] }).resample("d", "minute").count()',
    "over the limit of 20000000",
  ],
  ['date_range("2000-01-01", "2100-01-01", "second")', "over the limit of 20000000"],
  ['t.join(t, "shop", #{ how: "asof" })', 'must hold numbers or dates, but "shop" is string'],
  ["t.sample(4)", "cannot sample 4 rows from a table of 3"],
])("%s fails", (script, message) => expect(() => debug(script)).toThrow(message));

test.each([
  "t.filter(qty > 1 && qty < 5)",
  "t.filter(qty < 1 || qty > 5)",
  "if qty > 1 { 1 } else { 2 }",
  'true && col("a") == 1',
])("%s gets a hint", (script) =>
  expect(() => debug(script)).toThrow(
    expect.objectContaining({ hint: expect.stringContaining("`&` and `|`") }),
  ),
);

test("the longest expression fits the stack", () => {
  expect(debug("let e = qty; for i in 1..1000 { e = e.abs(); } [t[e], e.to_string().len]")).toBe(
    "[[3, (), 1], 6004]",
  );
});

test.each([
  ['t[day > parse_date("2024-02-01")]', "[false, (), true]"],
  ['t[parse_date("2024-02-01") - day]', "[86400.0, (), -2505600.0]"],
  ['table(#{ d: [parse_date("2024-02-01T23:00:00-05:00")] })[col("d").hour]', "[23]"],
  [
    'date_range(parse_date("2024-03-30").in_zone("Europe/Berlin"), "2024-04-01 01:00", "day")[2]',
    '"2024-04-01T01:00:00+02:00"',
  ],
  ['t.with_column("v", tensor([1, 2, 3]) / 2).v', "[0.5, 1.0, 1.5]"],
  ['t["v"] = tensor([1, 2, 3]) > 1; t.v', "[false, true, true]"],
  ['table(#{ v: tensor([1.0, 2.0]) })[col("v") * tensor([2, 3])]', "[2.0, 6.0]"],
  ["t[max(round(sqrt(qty), 1), 1)]", "[1.7, (), ()]"],
])("with every package, %s", async (script, expected) => {
  const engine = await createEngine();
  expect(engine.toDebug(engine.evalValue(SETUP + script))).toBe(expected);
});

test("times in a zone are written as the same moments", () => {
  const script = `let u = t.with_column("day", day.in_zone("Asia/Tokyo"));
    ["u.csv", "u.parquet"].map(|file| { write_table(file, u); read_table(file).day[0] })`;
  expect(debug(script)).toBe('["2024-01-31T00:00:00Z", "2024-01-31T00:00:00Z"]');
});

describe("a stream", () => {
  const space = () => {
    const lines = Array.from({ length: 25_000 }, (_, row) => {
      const at = new Date(1.7e12 + ((row * 7919) % 25_000) ** 2 * 1e3).toJSON();
      return `${row % 3 || ""},${row < 12_000 ? row % 11 : (row % 7) / 2},${at}`;
    });
    return new Workspace().write("log.csv", `host,ms,at\n${lines.join("\n")}`);
  };
  const measures = `#{ a: ms.sum() / ms.count(), b: ms.std().round(9), c: col("at").max(), d: ms.last(), e: (ms > 9).any(), f: ms.min() }`;

  test.each([
    `.filter(ms > 2 & col("at").weekday < 6).with_column("twice", ms * 2).group_by(["host", col("at").year]).agg(${measures})`,
    `.resample("at", "day").agg(${measures})`,
    `.agg(${measures})`,
    `.filter(ms < 0).agg(${measures})`,
  ])("gives what its table gives: %s", (steps) => {
    const script = `let ms = col("ms"); let r = scan_csv("log.csv")${steps}; r.len > 0 && r == read_csv("log.csv")${steps}`;
    expect(space().eval(script)).toBe(true);
  });

  test.each([
    ['s.filter(col("ms") > col("ms").mean())', '`col("ms").mean()` needs the other rows'],
    ['s.with_column("x", col("ms").cumsum())', '`col("ms").cumsum()` needs the other rows'],
    ['s.agg(#{ x: col("ms").diff().max() })', "needs the other rows"],
    ['s.group_by(col("ms").rank()).count()', "needs the other rows"],
    ['s.agg(#{ x: col("ms").quantile(0.9) })', "quantile needs all the values"],
    ['s.sort_by(col("ms"))', "needs all the rows"],
    ['s[col("ms")]', "needs all the rows"],
    ['s.group_by("ms").head(1)', "needs all their rows"],
  ])("says why it cannot do %s", (script, reason) => {
    const run = () =>
      new Workspace().write("log.csv", "ms\n1").eval(`let s = scan_csv("log.csv"); ${script}`);
    expect(run).toThrow(`${reason}, which a stream does not keep; call collect() first`);
  });
});

test("a stream's cast keeps the decimal mark that its first batch showed", () => {
  const space = new Workspace().write("sums.csv", `id;sum\n${"1;1,5\n".repeat(10_000)}2;1.250`);
  expect(
    space.eval('scan_csv("sums.csv", #{ types: "string" }).agg(col("sum").cast("float").max())[0].sum_max'),
  ).toBe(1250);
});

test("an expression that has become text gets a warning", () => {
  const space = new Workspace();
  space.eval('table(#{ id: [1] }).with_column("label", `id ${col("id")}`)');
  expect(space.warnings).toEqual([expect.stringContaining('col("id").cast("string")')]);
});

describe("a closure", () => {
  const warnings = (script: string) => {
    const space = new Workspace().write("p.csv", "Age,name\n31,ann\n45,bo");
    space.eval(`let t = read_csv("p.csv"); let s = scan_csv("p.csv");\n${script}`);
    return space.warnings;
  };

  test.each([
    "t.filter(|r| r.age > 30)",
    't.with_column("old", |r| r["age"] > 30)',
    "for i in 0..3 { t.sort_by(|r| r.age); }",
    "s.filter(|r| r.age > 30).collect()",
    "let old = 0; for r in t { if r.age > 30 { old += 1; } }",
    "fn is_old(r) { r.age > 30 } t.rows().filter(is_old)",
  ])("is told once of a misspelt column: %s", (script) => {
    expect(warnings(script)).toEqual([
      'line 2: a row gives () for the unknown column "age"; did you mean "Age"?',
    ]);
  });

  test.each([
    't.with_column("name", |r| r.name.replace("a", "b"))',
    's.with_column("name", |r| r.name.trim()).collect()',
  ])("is told of a column with nothing in it: %s", (script) =>
    expect(warnings(script)).toEqual([expect.stringContaining('gave () for column "name" in all of 2 rows')]),
  );

  test.each([
    "t.filter(|r| r.age > 30) // rhaikit-ignore unknown-column",
    't.with_column("x", |r| ()) // rhaikit-ignore empty-column',
    't.filter(|r| "age" in r || r.Age > 30)',
    "t.rows().map(|r| r.score ?? 0)",
    't.head(0).with_column("x", |r| ())',
    "#{ Age: 1, name: 2 }.age",
  ])("is left in peace: %s", (script) => expect(warnings(script)).toEqual([]));
});

property("tables that are appended one by one equal those put together at once", 40, (random, space) => {
  const row = () => ({
    [random.pick(["a", "b"])]: random.pick([1, 7, undefined]),
    c: random.pick(["x", "2024-01-01"]),
  });
  const parts = random.list(30, () => random.list(random.pick([1, 9]), row));
  const script = `let all = table([]); let seen = [];
    for (part, at) in parts { all = all.concat(part); seen.push(all); if at % 7 == 6 { all.types; } }
    [all == concat(parts), seen.all(|each, at| each == concat(parts.extract(0..=at)))]`;
  expect(space.eval(script, { parts })).toEqual([true, true]);
});

test("a loop of concat does work in proportion to its rows", () => {
  const space = new Workspace();
  space.engine.setMaxOperations(200_000);
  expect(
    space.eval(
      'let all = table([]); for n in 0..5000 { all = all.concat([#{ n: n }]); } all.agg(#{ n: "sum" }).n_sum',
    ),
  ).toEqual([12_497_500]);
});

property("a sample has no row twice, and follows its seed", 20, (random, space) => {
  const script =
    "let t = table(#{ n: numbers }); [seed, seed, seed + 1].map(|seed| t.sample(20, #{ seed: seed }).n)";
  const numbers = Array.from({ length: 30 }, (_, number) => number);
  const [first, again, other] = space.eval<number[][]>(script, { numbers, seed: random.below(1e9) });
  expect(new Set(first).size).toBe(20);
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});

property("floats of any size and sign are sorted by value", 50, (random, space) => {
  const number = () =>
    random.pick([0, -0, 1, -1, Number.POSITIVE_INFINITY, 5e-324]) +
    random.pick([0, (random.fraction() - 0.5) * 10 ** (random.below(40) - 20)]);
  const numbers = random.list(60, number);
  const expected = [...numbers.keys()].sort(
    (a, b) => Number(numbers[a] > numbers[b]) - Number(numbers[a] < numbers[b]),
  );
  const script = 'table(#{ x: numbers.map(|x| x * 1.0), id: numbers.map(|x, id| id) }).sort_by("x").id';
  expect(space.eval(script, { numbers })).toEqual(expected);
});

property("no expression crashes on awkward columns", 6, (random, space) => {
  const setup = `let t = table(#{
    i: [0, -9223372036854775807 - 1, ()], f: [1.7e308, -1.0 / 0.0, -0.0], s: ["", "😀", ()], b: [true, (), false],
    d: ["0000-01-01", "9999-12-31T23:59:59.999999", ()], z: ["1969-12-31T23:59:59.5Z", (), ()], n: [(), (), ()], m: [[1], "a", 2] });`;
  const columns = [..."ifsbdznm"].map((name) => `col("${name}")`);
  const samples: Record<string, string[]> = {
    Expr: [...columns, 'col("z").in_zone("America/St_Johns")'],
    any: [...columns, "()", "-1", "1e300", '"x"', "[]"],
    i64: ["0", "1", "-2", "9007199254740991", "-9007199254740991"],
    number: ["0", "1", "0.5"],
    string: [
      '""',
      '"s"',
      '"%Y"',
      '"month"',
      '"2 hours"',
      '"Asia/Tokyo"',
      '"std"',
      '"median"',
      '"date"',
      '"int"',
    ],
    array: ["[]", "[0, 1]", '[(), "a"]'],
    map: ["#{}", "#{ span: 1e308 }", '#{ years: col("f") }', "#{ seconds: -1 }"],
  };
  const blunders = DATA.functions().flatMap(({ name, role, params }) => {
    if (params[0]?.type !== "Expr" || role === "getter" || !params.every(({ type }) => samples[type]))
      return [];
    const args = params.map(({ type }) => random.pick(samples[type]));
    const call = /^\w/.test(name) ? `${name}(${args})` : `${args.at(-2) ?? ""} ${name} ${args.at(-1)}`;
    try {
      const cells = space.debug(`${setup} t${random.pick(["", ".head(0)"])}.with_column("y", ${call}).y`);
      return /NaN|undefined/.test(cells) ? [`${call}: ${cells}`] : [];
    } catch (error) {
      return error.cause instanceof TypeError || error.cause instanceof RangeError
        ? [`${call}: ${error}`]
        : [];
    }
  });
  expect(blunders).toEqual([]);
});
