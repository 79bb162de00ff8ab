import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { Workspace } from "./support/workspace.ts";

describe("reading", () => {
  test.each([
    ["json", "[1, 1.0, 1e2, 9007199254740993]", "[1, 1.0, 100.0, 9007199254740993]"],
    ["json", '// note\n{"a": [1,], /* b */ "__proto__": 2,}', '#{"__proto__": 2, "a": [1]}'],
    ["json", "[NaN, -Infinity]", "[NaN, -inf]"],
    ["json", "#{a: ()}", '#{"a": ()}'],
    ["jsonl", '1\n\n[2]\n{"a": 3}', '[1, [2], #{"a": 3}]'],
    ["jsonl", '[\n  {"a": 1},\n  {"a": 2}\n]', '[#{"a": 1}, #{"a": 2}]'],
    ["jsonl", '{\n  "a": 1\n}\n{\n  "a": 2\n}', '[#{"a": 1}, #{"a": 2}]'],
    [
      "yaml",
      "[NO, on, 22:22, 0644, 2024-05-01, 1.0, ~, true]",
      '["NO", "on", "22:22", "0644", "2024-05-01", 1.0, (), true]',
    ],
    ["yaml", "a: &x {p: 1, q: 2}\nb: {q: 3, <<: *x}", '#{"a": #{"p": 1, "q": 2}, "b": #{"p": 1, "q": 3}}'],
    ["yaml", "a: !Ref x\n1.10: b", '#{"1.10": "b", "a": #{"!Ref": "x"}}'],
    ["yaml_all", "---\na: 1\n---\nb: 2\n---\n", '[#{"a": 1}, #{"b": 2}]'],
    [
      "toml",
      "a = [true, false, 1, 1.0, 0xff, 1_000, -inf, -0]",
      '#{"a": [true, false, 1, 1.0, 255, 1000, -inf, 0]}',
    ],
    ["toml", "t = 2024-05-01 10:00:00.123456z", '#{"t": "2024-05-01T10:00:00.123456Z"}'],
    ["toml", "a = '''\nx\\n'''\nb = \"\"\"\\\n  y\\u00e9\"\"\"", '#{"a": "x\\\\n", "b": "yé"}'],
    ["toml", "[[a]]\n[a.b]\nc.d = 1\n[[a]]", '#{"a": [#{"b": #{"c": #{"d": 1}}}, #{}]}'],
    [
      "ini",
      "; c\n[a.b]\nurl: x#y ; c\nn = 007\nq = 'p ; q'",
      '#{"a.b": #{"n": "007", "q": "p ; q", "url": "x#y"}}',
    ],
    ["env", "export A=a#b # c\nB=\"x\ny\"\nC='$A'", '#{"A": "a#b", "B": "x\\ny", "C": "$A"}'],
    [
      "xml",
      '<a n="007">x &amp; y</a>',
      '#{"attrs": #{"n": "007"}, "children": [], "name": "a", "text": "x & y"}',
    ],
  ])("%s: %j", (format, text, value) => {
    const space = new Workspace();
    expect(space.debug(`parse_${format}(text)`, { text })).toBe(value);
    expect(space.warnings).toEqual([]);
  });

  test.each([
    ["json", '{"a": 1,\n "b" 2}', /line 2, column 6: expected ":"/],
    ["json", "{}\n{}", /line 2.*read_jsonl/],
    ["jsonl", '{"a": 1}\n{"a":', /line 2/],
    ["yaml", "a: 1\n---\nb: 2", /2 documents.*read_yaml_all/],
    ["yaml", "a:\n\tb: 1", /line 2.*tab/],
    ["yaml", "a: 1\na: 2", /line 2.*"a" is repeated/],
    ["yaml", "&a [*a]", /cycle/],
    ["toml", "a = 1\nb = 2024-02-30", /line 2/],
    ["ini", "[a]\nwhat is this", /line 2/],
    ["env", 'A=1\nB="secret', /line 2: the quoted value of B never closes/],
    ["xml", "<a>\n<b></a>", /line 2.*malformed/],
    ["xml", '<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>', /never expanded/],
  ])("%s: %j is refused", (format, text, message) => {
    expect(() => new Workspace().write("file", text).eval(`read_${format}("file")`)).toThrow(message);
  });

  test("parse_json fails with Rhai's kind of error", () => {
    expect(() => new Workspace().eval('parse_json("{a: 1}")')).toThrow(
      expect.objectContaining({ kind: "Parsing" }),
    );
  });

  test("a huge integer and a repeated key give warnings", () => {
    const space = new Workspace();
    expect(space.eval("parse_json(text)", { text: '{"a": 1, "a": 92233720368547758070}' })).toEqual({
      a: "92233720368547758070",
    });
    expect(space.warnings).toEqual([
      expect.stringContaining("repeated"),
      expect.stringContaining("too large"),
    ]);
  });

  test("XML's declared encoding is honoured", () => {
    const bytes = iconv.encode('<?xml version="1.0" encoding="ISO-8859-2"?><a>Łódź</a>', "iso-8859-2");
    expect(new Workspace().write("a.xml", bytes).eval('read_xml("a.xml").text')).toBe("Łódź");
  });
});

describe("writing", () => {
  test.each([
    [
      'to_yaml(["NO", "0644", "22:22", 1.0, #{"!Ref": "x"}])',
      '- "NO"\n- "0644"\n- "22:22"\n- 1.0\n- !Ref x\n',
    ],
    ["to_json([1, #{a: []}], #{indent: 1})", '[\n 1,\n {\n  "a": []\n }\n]'],
    ['to_yaml(#{rows: table(["b", "a"], [[1, 2]])})', "rows:\n  - b: 1\n    a: 2\n"],
    ['#{rows: table(["a"], [[1.0]])}.to_json()', '{"rows":[{"a":1.0}]}'],
    ['to_env(#{A: "$(date)"})', "A='$(date)'\n"],
  ])("%s", (script, text) => expect(new Workspace().eval(script)).toBe(text));

  test.each([
    ["to_toml(#{a: #{b: [()]}})", '"a.b[0]" is ()'],
    ["to_ini(#{a: #{b: [1]}})", '"a.b" is an array'],
    ['to_xml(#{name: "a b"})', '"a b" cannot be a name'],
    ["to_jsonl(#{})", "holds an array or a table"],
  ])("%s is refused", (script, message) => expect(() => new Workspace().eval(script)).toThrow(message));

  test("NaN is null, with a warning", () => {
    const space = new Workspace();
    expect(space.eval("to_json([0.0 / 0.0])")).toBe("[null]");
    expect(space.warnings).toEqual([expect.stringContaining("NaN")]);
  });

  test.each(["toml", "ini", "env", "yaml", "json"])("an empty map reads back from %s", (format) => {
    expect(new Workspace().eval(`write_${format}("file", #{}); read_${format}("file")`)).toEqual({});
  });
});

describe("a document as a table", () => {
  test.each([
    ["t.json", '{"a": [1, 2], "b": ["x", null]}', "", '[["a","b"],[1,"x"],[2,null]]'],
    ["t.json", '{"a": 1}\n{"b": 2.5}', "", '[["a","b"],[1,null],[null,2.5]]'],
    ["t.json", '{"r": {"s": [{"a": "1"}]}}', 'key: "r.s", types: "int"', '[["a"],[1]]'],
    ["t.JSONL", '[{"a": 1}, {"a": 2}]', "", '[["a"],[1],[2]]'],
    ["t.ndjson", '{"a": 1, "b": 2}\n{"a": 3}', 'columns: "b", limit: 1', '[["b"],[2]]'],
    ["t.yml", "a: 1\n---\n---\na: 2.5", "", '[["a"],[1.0],[2.5]]'],
    ["t.log", '[{"a": 1}]', 'format: "json"', '[["a"],[1]]'],
    ["t.xml", "<r><i n='1'><t>a</t><t>b</t></i><i n='2'/></r>", "", '[["n","t"],[1,["a","b"]],[2,null]]'],
  ])("%s: %j", (file, text, options, grid) => {
    expect(new Workspace().write(file, text).grid(`read_table("${file}", #{${options}})`)).toBe(grid);
  });

  test.each([
    ["t.json", "[1, 2]", "item 1: a row must be an object"],
    ["t.numbers", "a,b", "save it as xlsx"],
    ["t.parquet", "a,b", "not Parquet"],
    ["t.xlsx", "a,b", 'format: "csv"'],
    ["t.json", " \n", "empty"],
  ])("%s: %j is refused", (file, text, message) => {
    expect(() => new Workspace().write(file, text).eval(`read_table("${file}")`)).toThrow(message);
  });
});
