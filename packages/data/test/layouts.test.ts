/** The ways in which programs lay a table out. */
import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { Workspace } from "./support/workspace.ts";

test.each([
  ["a.csv", "1,5;2,5\n3,5;4,5", "header: false", '[["column_1","column_2"],[1.5,2.5],[3.5,4.5]]'],
  ["a.csv", "a,b|c\nd,e|f", "", '[["a,b","c"],["d,e","f"]]', /split at "\|", though ","/],
  [
    "a.csv",
    "#id,n\n#1001,2\n#1002,3",
    "",
    '[["id","n"],["#1001",2],["#1002",3]]',
    /line 2: "#1001,2" has the cells/,
  ],
  [
    "a.csv",
    "#f00,red\n#0f0,green",
    'names: ["c", "n"]',
    '[["c","n"],["#f00","red"],["#0f0","green"]]',
    /`comment/,
  ],
  ["a.csv", "#by,me\n#on,monday\na,b\n1,2\n3,4", "", '[["a","b"],[1,2],[3,4]]'],
  ["a.csv", '% "one\na,b\n"%x",1\n% two, "2\ny,2', 'comment: "%"', '[["a","b"],["%x",1],["y",2]]'],
  ["a.csv", "#,b\n#x,1", 'comment: ""', '[["#","b"],["#x",1]]'],
  ["a.csv", 'a,b\n"C:\\d\\",1', "", '[["a","b"],["C:\\\\d\\\\",1]]'],
  ["a.csv", 'a,b\n"5\\" \\\\",1\n"\\"x\\"",2', "", '[["a","b"],["5\\" \\\\",1],["\\"x\\"",2]]'],
  ["a.csv", "a,b\nx\\,y\\\nz,\\N\nw,2", 'escape: "\\\\"', '[["a","b"],["x,y\\nz",null],["w",2]]'],
  ["a.csv", "a,b\n1,'x, y'\n2,z", "", '[["a","b"],[1,"x, y"],[2,"z"]]', /single quotes/],
  ["a.csv", "a,b\n1,'tis\n2,'x'", "", `[["a","b"],[1,"'tis"],[2,"'x'"]]`],
  ["a.csv", 'a,b\n1,"x,\ny"', "", '[["a","b"],[1,"x,\\ny"]]'],
  [
    "a.csv",
    "Ann,2050\nBo,1500",
    "",
    '[["Ann","2050"],["Bo",1500]]',
    /2050 was taken for a year.*`header: false`/,
  ],
  ["a.csv", "land,1750,1800,1850\nx,1,2,3", "", '[["land","1750","1800","1850"],["x",1,2,3]]'],
  ["a.csv", "A,x\nB,y\nC,z\nD,w\nt,u,v\n1,2,3", "", '[["t","u","v"],[1,2,3]]', /skipped 4 lines/],
  ["a.csv", "Device,Probe\nSerial,A1\n\nt,u\n1,2\n3,4", "", '[["t","u"],[1,2],[3,4]]', /skipped 2 lines/],
  ["a.txt", '"x"\n"1" 5\n"2" 6', "", '[["column_1","x"],[1,5],[2,6]]', /row names/],
  ["a.csv", "x,y\na,1,2", "row_names: true", '[["column_1","x","y"],["a",1,2]]'],
  ["a.tsv", "x\ty\na\t1\t2", 'ragged: "extend"', '[["x","y","column_3"],["a",1,2]]', /`row_names: true`/],
  ["a.tsv", "a\tb\n1.5\t48,137", "", '[["a","b"],[1.5,48137]]', /other columns have decimal points/],
  ["a.out", "day of birth\n5 Jan 2025", "", '[["day of birth"],["2025-01-05"]]'],
  ["a.out", "full name\nAnn Lee", "", '[["full name"],["Ann Lee"]]'],
  ["a.csv", "x y z\n1 2 3", "", '[["x y z"],["1 2 3"]]', /`delimiter: " "`/],
  [
    "a.txt",
    "A    B    C\n---  ---  --\nx         1\ny    p q  22",
    "",
    '[["A","B","C"],["x",null,1],["y","p q",22]]',
  ],
  ["a.txt", "Who        N\nLee, Ann   1\nLi, Bo     2", "", '[["Who","N"],["Lee, Ann",1],["Li, Bo",2]]'],
  [
    "ps",
    "  PID TTY    CMD\n   12 pts/0  a b\n 3456 ?      c",
    "",
    '[["PID","TTY","CMD"],[12,"pts/0","a b"],[3456,"?","c"]]',
  ],
  ["a.txt", "idname\n01🦀b\n02cd", "widths: [2, 4]", '[["id","name"],["01","🦀b"],["02","cd"]]'],
  ["a.csv", "<p>\n<b>", "", '[["<p>"],["<b>"]]', /looks like XML/],
  ["a.txt", "A\u00a0\u00a0\u00a0\u00a0B\nx y\u00a0\u00a01", "", '[["A","B"],["x y",1]]'],
  ["a.out", "room name\nRoom 1\nRoom 2", "", '[["room name"],["Room 1"],["Room 2"]]', /`delimiter: " "`/],
  ["a.out", "k x y\na 1 2", "", '[["k","x","y"],["a",1,2]]', /split at spaces/],
  ["a.log", "[id],n\n1,2", "", '[["[id]","n"],[1,2]]'],
  ["a.log", '{"a":1}\n{"a":2}\n', "", '[["a"],[1],[2]]'],
  ["a.rss", "<r><i>1</i><i>2</i></r>", "", '[["i"],[1],[2]]'],
  ["a.json", "[[1,2],[3,4]]", "", '[["column_1","column_2"],[1,2],[3,4]]', /`header: true`/],
  ["a.json", '{"range":"A1","values":[["a","b"],["x"]]}', "", '[["a","b"],["x",null]]', /short row/],
  ["a.json", '{"columns":["a"],"index":["p","q"],"data":[[1],[2]]}', "", '[["index","a"],["p",1],["q",2]]'],
  ["a.json", '{"a":{"3":1,"7":2}}', "", '[["index","a"],[3,1],[7,2]]'],
  ["a.json", '{"0":{"a":1},"1":{"a":2}}', "", '[["a"],[1],[2]]'],
  ["a.json", '{"p":{"a":1},"q":{"a":2}}', "", '[["p","q"],[{"a":1},{"a":2}]]', /`orient: "index"`/],
  ["a.yaml", "p: {a: 1}\nq: {a: 2}", 'orient: "index"', '[["index","a"],["p",1],["q",2]]'],
  [
    "a.xml",
    '<d><row><col name="a" value="1"/><col name="b" value="x"/></row></d>',
    "",
    '[["a","b"],[1,"x"]]',
  ],
  ["a.xml", "<r><at>x</at><o><id>1</id></o></r>", "", '[["at","o"],["x",{"id":"1"}]]', /`key: "o"`/],
])("%s: %j with #{%s}", (file, text, options, grid, warning = undefined) => {
  const space = new Workspace().write(file, text);
  expect(space.grid(`read_table(file, #{${options}})`, { file })).toBe(grid);
  expect(space.warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test.each([
  ["item,price\na,1,5\nb,2,5", /line 2: .*if each row starts with its name, give `row_names: true`/],
  [`a,b\n${"x,1\n".repeat(30_000)}"5\\" x",2`, /line 30002: .*`escape/],
])("%#: the advice in an error fits the file", (text, message) => {
  expect(() => new Workspace().eval("parse_csv(text)", { text })).toThrow(message);
});

test("an escape at the end of a piece of the file protects what starts the next", () => {
  const cell = "\\,".repeat(70_000);
  const script = 'parse_csv(text, #{escape: "\\\\"})[0].a.len';
  for (const header of ["a,b", "a,bc"]) {
    expect(new Workspace().eval(script, { text: `${header}\n${cell},1` })).toBe(70_000);
  }
});

test("a late line that does not keep to the columns is refused", () => {
  const space = new Workspace().write("a.txt", `A      B\n${"x y    1\n".repeat(30_000)}a longer name  2\n`);
  expect(() => space.eval('read_table("a.txt")')).toThrow(/line 30002: .*`widths`/);
});

test("content tells the format through gzip and UTF-16, and of binary files", () => {
  const space = new Workspace().write("a", gzipSync(iconv.encode('\ufeff[{"n": 1}]', "utf-16le")));
  const script = `let t = read_table("a"); write_parquet("b", t); write_xlsx("c", t);
    [t["n"], read_table("b")["n"], read_table("c")["n"]]`;
  expect(space.eval(script)).toEqual([[1], [1], [1]]);
});

test.each([
  ["macintosh", "Müller Jürgen Köln"],
  ["macintosh", "Café crème"],
  ["cp850", "Müller Jürgen Köln"],
  ["cp850", "Café Genève"],
  ["windows-1252", "l’été – „Köln“ 5€"],
])("%s is guessed from %s", (encoding, text) => {
  const space = new Workspace().write("a.csv", iconv.encode(`name;n\n${text};1\n`, encoding));
  expect(space.eval('read_csv("a.csv")[0].name')).toBe(text);
  expect(space.warnings).toEqual([expect.stringContaining(`read as ${encoding}`)]);
});
