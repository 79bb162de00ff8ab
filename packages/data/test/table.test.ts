import { describe, expect, test } from "vitest";
import { Workspace } from "./support/workspace.ts";

const SETUP = `
  let t = table(["shop", "qty", "price"], [["b", 3, 1.5], ["a", (), 2.0], ["b", 1, ()], [(), 4, 0.5]]);
  let staff = table(["shop", "qty"], [["c", 9], ["b", 7], [(), 8]]);`;

const grid = (script: string) => new Workspace().grid(SETUP + script);
const debug = (script: string) => new Workspace().debug(SETUP + script);

test.each([
  ["t.types", '#{"price": "float", "qty": "int", "shop": "string"}'],
  [
    'table(#{d: ["2024-01-31"], m: [1], n: [()], w: ["2024-01-31T10:00:00"]}).types.values()',
    '["date", "int", "any", "datetime"]',
  ],
  ['table(#{x: [1, 2.5]})["x"]', "[1.0, 2.5]"],
  ['table(#{x: [9007199254740993, 2.5]})["x"]', "[9007199254740993, 2.5]"],
  ["[t.qty, t.price]", "[[3, (), 1, 4], [1.5, 2.0, (), 0.5]]"],
  [
    '["qty" in t, "x" in t, t == t.head(), t != t.head(1), table([]).shape]',
    "[true, false, true, true, [0, 0]]",
  ],
  ["let seen = []; for (row, i) in t { seen.push([i, row.qty]); } seen", "[[0, 3], [1, ()], [2, 1], [3, 4]]"],
  ['let copy = t; copy["qty"] = [0, 0, 0, 0]; [copy.qty[0], t.qty[0]]', "[0, 3]"],
  ['let copy = t; copy["qty"][1] = 8; [copy.qty[1], t.qty[1]]', "[8, ()]"],
  ['let u = table(#{x: [1.5]}); let cells = u["x"]; cells[0] = 9.5; u["x"]', "[1.5]"],
  ["let u = table([#{m: #{a: 1}}]); let row = u[0]; row.m.a = 2; u[0]", '#{"m": #{"a": 1}}'],
  ["table([#{f: |x| x + 1}])[0].f.call(1)", "2"],
  ['t.drop("shop").head(2).to_matrix()', "[[3.0, 1.5], [NaN, 2.0]]"],
  [
    'let found = []; for g in t.group_by(["shop", "qty"]) { found.push([g.key, g.table.len]); } found[1]',
    '[["a", ()], 1]',
  ],
  [
    "table(#{qty: [1, (), 3, 5]}).describe()[0]",
    '#{"column": "qty", "count": 3, "max": 5, "mean": 3.0, "median": 3.0, "min": 1, "missing": 1, "n_unique": 3, "std": 2.0, "type": "int"}',
  ],
  ['t.head(0).describe()["n_unique"]', "[0, 0, 0]"],
  ['t.fill_missing("qty", 0.5)["qty"]', "[3.0, 0.5, 1.0, 4.0]"],
  ['t.cast("qty", "string").cast("qty", "int") == t', "true"],
  ['table(#{x: ["1.250,5"]}).cast("x", "float")["x"]', "[1250.5]"],
  ['table(#{x: ["03/04/2024"]}).cast("x", "date", #{date_order: "dmy"})["x"]', '["2024-04-03"]'],
  ['table(#{x: [true, false]}).cast("x", "int")["x"]', "[1, 0]"],
  [
    'table(#{x: ["2024-01-01T00:00:00.5Z", "2024-01-01T00:00:00Z"]}).sort_by("x")[0].x',
    '"2024-01-01T00:00:00Z"',
  ],
  [
    'table(#{x: [9007199254740991, 9007199254740991, 1]}).group_by([]).agg(#{x: "sum"})[0].x_sum',
    "18014398509481983",
  ],
  ['table(#{x: [1e16, 1.0, -1e16]}).group_by([]).agg(#{x: "sum"})[0].x_sum', "1.0"],
  ["table(#{x: [1e9 + 1.0, 1e9 + 2.0, 1e9 + 3.0]}).describe()[0].std", "1.0"],
])("%s", (script, expected) => expect(debug(script)).toBe(expected));

test.each([
  ['t.rename(#{qty: "price", price: "qty"}).head(1)', '[["shop","price","qty"],["b",3,1.5]]'],
  ['t.with_column("qty", |row| row.price).tail(1)', '[["shop","qty","price"],[null,0.5,0.5]]'],
  [
    't.sort_by(["shop", "qty"], #{descending: [true, false]}).drop("price")',
    '[["shop","qty"],["b",1],["b",3],["a",null],[null,4]]',
  ],
  ['t.sort_by(|row| row.price, #{descending: true}).select("price")', '[["price"],[2.0],[1.5],[0.5],[null]]'],
  ['t.unique("shop").select("shop")', '[["shop"],["b"],["a"],[null]]'],
  ["t.drop_missing()", '[["shop","qty","price"],["b",3,1.5]]'],
  [
    "t.head(1).concat([#{qty: 0.5, x: true}])",
    '[["shop","qty","price","x"],["b",3.0,1.5,null],[null,0.5,null,true]]',
  ],
  ['t.sort_by("shop").value_counts("shop")', '[["shop","count"],["b",2],["a",1],[null,1]]'],
  [
    't.group_by("shop").agg(#{price: "max", qty: ["sum", "last"]})',
    '[["shop","qty_sum","qty_last","price_max"],["b",4,1,1.5],["a",0,null,2.0],[null,4,4,0.5]]',
  ],
  [
    't.group_by("shop").agg([["all", "qty", |cells| cells]])',
    '[["shop","all"],["b",[3,1]],["a",[]],[null,[4]]]',
  ],
  ['t.head(0).group_by("shop").agg(#{qty: "mean"})', '[["shop","qty_mean"]]'],
  ['t.join(staff, "shop")', '[["shop","qty","price","qty_right"],["b",3,1.5,7],["b",1,null,7]]'],
  [
    't.drop("price").join(staff.rename("shop", "at"), "shop", #{how: "right", right_on: "at", suffix: "2"})',
    '[["shop","qty","qty2"],["b",3,7],["b",1,7],["c",null,9],[null,null,8]]',
  ],
  [
    't.pivot("shop", "qty", "price")',
    '[["shop","3","missing","1","4"],["b",1.5,null,null,null],["a",null,2.0,null,null],[null,null,null,null,0.5]]',
  ],
  [
    't.head(2).unpivot("shop")',
    '[["shop","name","value"],["b","qty",3.0],["a","qty",null],["b","price",1.5],["a","price",2.0]]',
  ],
  ["table([#{a: #{b: #{c: 1}, d: 2}}, #{a: 5}]).flatten()", '[["a","a.b.c","a.d"],[null,1,2],[5,null,null]]'],
])("%s", (script, expected) => expect(grid(script)).toBe(expected));

test.each([
  ['t["prise"]', 'unknown column "prise"; did you mean "price"?'],
  ['t.drop("x")', 'the columns are "shop", "qty", "price"'],
  ["t[4]", "no row 4 in a table of 4 rows"],
  ['t["x"] = [1]', "has 1 value, but the table has 4 rows"],
  ['const FIXED = t; FIXED["qty"] = t.qty', "constant"],
  ['table(["a", "b"], [[1]])', "has 1 cell, where there are 2 names"],
  ["table([1])", "a row must be a map"],
  ['t.rename("qty", "shop")', 'two columns are named "shop"'],
  ["t.head(-1)", "`n` must be an integer of 0 or more"],
  ["t.filter(|row| row.qty)", "must give true or false, but gave i64"],
  ['t.cast("price", "int")', 'row 0 (from 0): "1.5" in column "price" is not an integer'],
  ["t.to_matrix()", 'column "shop" has a string'],
  ['t.group_by("qty").agg(#{shop: "mean"})', 'cannot take the mean of column "shop": it holds the text "b"'],
  ['t.group_by("shop").agg(#{qty: "meen"})', 'did you mean "mean"'],
  ['table(#{x: [9223372036854775807, 1]}).group_by([]).agg(#{x: "sum"})', "too large for an integer"],
  ['t.join(staff, "shop", #{right_on: "qty"})', 'cannot join "shop" (string) with "qty" (int)'],
  ['t.pivot([], "shop", "qty")', 'both have a value for "b"; say `how`'],
])("%s is refused", (script, message) => expect(() => debug(script)).toThrow(message));

test("a loop that indexes a column does not make it again at each turn", () => {
  const space = new Workspace();
  space.engine.setMaxOperations(200_000);
  const cells = Array.from({ length: 5000 }, () => 1);
  const script = 'let t = table(#{x: cells}); let sum = 0; for i in 0..t.len { sum += t["x"][i]; } sum';
  expect(space.eval(script, { cells })).toBe(5000);
});

describe("as text", () => {
  const text = (script: string, columns?: number) =>
    new Workspace({ stdout: { write() {}, columns } }).eval<string>(`(${script}).to_string()`).split("\n");

  test("it is aligned by display width, with control characters escaped", () => {
    expect(
      text(
        'table(["name", "x"], [["大阪", 1.5], ["🦀", 12.25], ["a\\x1b\\n", ()], ["e\\u0301", 1.0 / 3e9]])',
      ),
    ).toEqual([
      "name                  x",
      "string            float",
      "---------  ------------",
      "大阪               1.50",
      "🦀                12.25",
      "a\\u001b\\n            ()",
      "e\u0301          3.333333e-10",
      "4 rows × 2 columns",
    ]);
  });

  test("a long one shows its ends", () => {
    const lines = text("{ let n = []; for i in 0..100 { n.push(i); } table(#{n: n}) }").map((line) =>
      line.trim(),
    );
    expect([lines.length, ...lines.slice(12, 15), ...lines.slice(-2)]).toEqual([
      25,
      "9",
      "…",
      "90",
      "99",
      "100 rows × 1 column",
    ]);
  });

  test("a wide one names the columns that do not fit", () => {
    const lines = text('table(["first_column", "second_column", "third"], [[1, 2, 3]])', 20);
    expect([lines[0], ...lines.slice(-2)]).toEqual(["first_column", "not shown:", "second_column, third"]);
  });

  test("Markdown keeps text as text", () => {
    const markdown = new Workspace().eval('table(["a_b"], [["x|y\\n<i>*z*"], [()]]).to_markdown()');
    expect(markdown).toBe("| a_b |\n| --- |\n| x\\|y<br>\\<i>\\*z\\* |\n|  |");
  });
});
