/** Files that can be read in more than one way. Each gives the right value, or says what was assumed. */
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { Workspace } from "./support/workspace.ts";

const FOLDER = fileURLToPath(new URL("fixtures/doubtful", import.meta.url));

const withFile = (file: string) => new Workspace().write(file, readFileSync(`${FOLDER}/${file}`));

const matching = (patterns: RegExp[]) => patterns.map((pattern) => expect.stringMatching(pattern));

test.each([
  [
    "latlon.csv",
    "",
    '[["Ort","Preis","Breite"],["Alt",8.5,48137],["Neu",9.9,52520]]',
    [/line 2: "48.137".*`decimal/],
  ],
  [
    "latlon.csv",
    'decimal: #{Breite: "."}',
    '[["Ort","Preis","Breite"],["Alt",8.5,48.137],["Neu",9.9,52.52]]',
    [],
  ],
  [
    "tsvquote2.tsv",
    'columns: "id"',
    '[["id"],[1],[4]]',
    [/line 2: quotes make one row of 3 lines.*`quote: ""`/],
  ],
  ["tsvquote2.tsv", 'columns: "id", quote: ""', '[["id"],[1],[2],[3],[4]]', []],
  ["cover.xlsx", "", '[["Title","Sales"],["Author","Ann"]]', [/`sheet` chooses another: "\w+"$/]],
  ["cover.xlsx", "sheet: 1", '[["a","b","c"],[1,2,3],[4,5,6]]', []],
  [
    "merge.xlsx",
    'columns: "shipping"',
    '[["shipping"],[4.5],[4.5],[3.0]]',
    [/cell C2: 4.5 is repeated.*`merged/],
  ],
  ["merge.xlsx", 'columns: "shipping", merged: "first"', '[["shipping"],[4.5],[null],[3.0]]', []],
  ["hours.xlsx", "", '[["who","worked"],["a","12:00:00"],["b","30:00:00"],["c","-06:00:00"]]', []],
  ["hours2.xlsx", "", '[["who","at"],["a","12:00:00"],["b","24:00:00"]]', []],
  ["nest.parquet", "", '[["l","s"],[[1,2],{"x":1}]]', []],
  ["two.xml", "", '[["id","qty"],[1,2],[2,3]]', []],
  ["one2.xml", "", '[["line"],["pen"],["ink"]]', [/without the rest of "order"; `key: "order"`/]],
  ["one2.xml", 'key: "order"', '[["id","line"],[1,["pen","ink"]]]', []],
  ["geo.geojson", "", '[["type","properties"],["Feature",{"n":"a"}],["Feature",{"n":"b"}]]', []],
])("%s with #{%s}", (file, options, grid, warnings) => {
  const space = withFile(file);
  expect(space.grid(`read_table(file, #{${options}})`, { file })).toBe(grid);
  expect(space.warnings).toEqual(matching(warnings));
});

test("Parquet with every type that DuckDB writes", () => {
  const space = withFile("types.parquet");
  expect(space.eval('read_table("types.parquet")[0]')).toMatchObject({
    de: 12345678901234568,
    u64: "18446744073709551615",
    id: "00112233-4455-6677-8899-aabbccddeeff",
    iv: "P3D",
    dinf: "infinity",
    ns: "2024-01-01T00:00:00.123456789",
    m: { 1: "x" },
    st: { a: ["2024-01-01"] },
  });
  expect(space.warnings).toEqual(
    matching([/column "de": the decimal 12345678901234567.89 was rounded/, /column "u64": .*too large/]),
  );
});

describe("settings", () => {
  const THEME = { accent: "#ff8800", open: '"C:\\Apps\\view.exe" "%1"' };
  const Service = { ExecStart: "/bin/sh -c 'prepare ; serve'", Environment: '"A=1" "B=2"' };

  test.each([
    [
      'read_ini("theme.ini")',
      { theme: { ...THEME, title: "Issue", paths: "C:\\a" }, Service },
      [/line 3: the value of "title" was cut.*`comments: false`/, /line 4: the value of "paths"/],
    ],
    [
      'read_ini("theme.ini", #{comments: false})',
      { theme: { ...THEME, title: "Issue #42 is open", paths: "C:\\a ; C:\\b" }, Service },
      [],
    ],
    [
      'read_ini("setup.ini").options.install_requires',
      "alpha>=1\nbeta\ngamma",
      [/line 4: .*"install_requires"/],
    ],
    ['read_ini("npmrc.ini")', { "@acme:registry": "https://npm.example.test/", "save-exact": "true" }, []],
    ['read_ini("my.ini")', { client: { port: "3306", "!includedir": "/etc/db/conf.d/" } }, []],
    ['read_env("semi.env")', { CMD: "make ; make test" }, []],
  ])("%s", (script, value, warnings) => {
    const space = new Workspace({ cwd: FOLDER });
    expect(space.eval(script)).toEqual(value);
    expect(space.warnings).toEqual(matching(warnings));
  });

  test.each(["theme.ini", "npmrc.ini", "my.ini"])("%s is written as it was read", (file) => {
    const space = withFile(file);
    const script =
      "let all = read_ini(file, #{comments: false}); write_ini(file, all); read_ini(file) == all";
    expect([space.eval(script, { file }), space.warnings]).toEqual([true, []]);
  });

  test.each([
    ["ini", "a = 80 ; the port", "80", 0],
    ["ini", "a = x   ; see /etc", "x", 0],
    ["ini", "a = alpha ; beta", "alpha", 1],
    ["ini", "a = ;", ";", 0],
    ["ini", "a = # not set", "", 0],
    ["ini", "a:http://h/?b=c", "http://h/?b=c", 0],
    ["ini", 'a = "say "hi" ; twice"', 'say "hi" ; twice', 0],
    ["env", "a= #fff", "#fff", 0],
    ["env", "a=pass #word", "pass", 1],
    ["env", "a=echo 'x # y'", "echo 'x # y'", 0],
  ])("%s: %s", (format, text, value, warnings) => {
    const space = new Workspace();
    expect(space.eval(`parse_${format}(text).a`, { text })).toBe(value);
    expect(space.warnings).toHaveLength(warnings);
    expect(space.warnings.join()).not.toContain("word");
  });
});

describe("XML with elements inside its text", () => {
  test("is written back in the same order", () => {
    const space = withFile("m.xml");
    space.eval('write_xml("m.xml", read_xml("m.xml"))');
    expect(space.read("m.xml")).toContain("<p>Press <b>Save</b> to keep <i>all</i> changes.</p>");
  });

  test("keeps the spaces between its elements", () => {
    const text = "<p>🦀 <s><b>a</b> <i>b</i></s>&lt;<br/></p>";
    expect(new Workspace().eval("to_xml(parse_xml(text))", { text })).toContain(text);
  });

  test("is a cell with all its words", () => {
    const space = new Workspace().write("t.xml", "<r><n>a <b>b</b> c</n><n>d <b>e</b></n></r>");
    expect(space.eval('read_table("t.xml")["text"]')).toEqual(["a b c", "d e"]);
  });
});

describe("an empty file", () => {
  test.each([
    ["read_yaml(f)", "()"],
    ["read_yaml_all(f)", "[]"],
    ["read_toml(f)", "#{}"],
    ["read_ini(f)", "#{}"],
    ["read_env(f)", "#{}"],
    ["read_jsonl(f)", "[]"],
    ["scan_jsonl(f).collect().len", "0"],
    ['["jsonl", "yaml", "toml"].map(|format| read_table(f, #{format: format}).len)', "[0, 0, 0]"],
    ['edit_yaml(f, "a", 1); read_yaml(f)', '#{"a": 1}'],
    ['edit_toml(f, "a.b", 1); read_toml(f)', '#{"a": #{"b": 1}}'],
    ["write_jsonl(f, [1], #{append: true}); read_jsonl(f)", "[1]"],
  ])("%s is %s", (script, value) => {
    for (const content of ["", " \r\n", "\ufeff"]) {
      expect(new Workspace().write("f", content).debug(script, { f: "f" })).toBe(value);
    }
  });

  test.each(["json", "xml", "csv", "matrix", "table"])("is refused by read_%s", (format) => {
    expect(() => new Workspace().write("f", "\n").eval(`read_${format}("f")`)).toThrow("the file is empty");
  });
});

describe("writing over a file keeps the order of its keys", () => {
  test.each([
    ["json", '{"z":1,"e":{"import":"a","default":"b"},"l":[{"y":1,"x":2}]}'],
    ["yaml", "z: 1\ne: {import: a, default: b}\nl: [{y: 1, x: 2}]"],
    ["toml", 'z = 1\ne = {import = "a", default = "b"}\nl = [{y = 1, x = 2}]'],
  ])("in %s", (format, text) => {
    const space = new Workspace().write("f", text);
    space.eval(
      `let d = read_${format}("f"); d.l.insert(0, #{x: 3, y: 4}); d.e.k = 1; write_${format}("f", d)`,
    );
    expect(
      space
        .read("f")
        .match(/\b(?:[zkxy]|import|default)\b/g)
        ?.join(),
    ).toBe("z,import,default,k,y,x,y,x");
  });

  test("unless the file is broken, or may not be read", () => {
    const space = new Workspace().write("f", '{"b": 1, "a"');
    space.eval('write_json("f", #{a: 1, b: 2}, #{indent: 0})');
    expect(space.read("f")).toBe('{"a":1,"b":2}\n');
    const blind = new Workspace({ allow: { write: true } }).write("f", '{"b": 1, "a": 1}');
    blind.eval('write_json("f", #{a: 1, b: 2}, #{indent: 0})');
    expect(blind.read("f")).toBe('{"a":1,"b":2}\n');
  });
});
