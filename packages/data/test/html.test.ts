import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { Workspace } from "./support/workspace.ts";

const SMALL = "<table id=small><tr><th>a<th>b<tr><td>1<td>x</table>";
const OTHER = "<table><caption>Stock\n2025</caption><tr><th>c<th>d<tr><td>2<td>y</table>";

test.each([
  [SMALL, "", '[["a","b"],[1,"x"]]'],
  [SMALL + OTHER, "", '[["a","b"],[1,"x"]]', /another: 1 \("Stock 2025", 2 rows\)/],
  [SMALL + OTHER, 'table: "Stock 2025"', '[["c","d"],[2,"y"]]'],
  [`<table><tr><td>menu<td>${SMALL}<tr><td>a<td>b</table>`, "", '[["a","b"],[1,"x"]]'],
  [
    "<table><thead><tr><th rowspan=2>id<th colspan=2>size<tr><th>w<th>h<tbody><tr><td>7<td>1<td>2</table>",
    "",
    '[["id","size w","size h"],[7,1,2]]',
  ],
  [
    "<table><tr><th>k<th>n<tr><td rowspan=2>x<td rowspan=2>5<tr><tr><td>y<td>6</table>",
    "",
    '[["k","n"],["x",5],["x",5],["y",6]]',
    /5 is repeated/,
  ],
  [
    '<html lang=en><table><tr><th>a<th>n<tr><td>R&amp;D<br>lab<script>x="<td>"</script><td><span hidden>01</span>1,250&nbsp;</table>',
    "",
    '[["a","n"],["R&D lab",1250]]',
  ],
  ["<table><tr><th colspan=2>Title<tr><th>a<th>b<tr><td>1<td>2</table>", "", '[["a","b"],[1,2]]', /"Title"/],
  ["<table><tr><td>a<td>b<tr><td>1<td>2", "", '[["a","b"],[1,2]]', /may be cut off/],
])("%s with #{%s}", (page, options, grid, warning = undefined) => {
  const space = new Workspace().write("p.html", page);
  expect(space.grid(`read_table("p.html", #{${options}})`)).toBe(grid);
  expect(space.warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test.each([
  ["<p>Sign in</p>", "", "the page has no table"],
  [SMALL, 'table: "smal"', 'did you mean "small"'],
  [SMALL, "table: 1", "the page has 1 table"],
  ["<table><tr><th>a<th>b\n<tr><td>x<td>1,250</table>", "", /table 0, line 2: "1,250".*`decimal/],
  [`<table><tr>${"<td colspan=1000>x".repeat(17)}`, "", "more columns than the limit"],
  ["<b>".repeat(10_001), "", "more tags are open than the limit"],
])("%#: a page is refused with its cause", (page, options, message) => {
  expect(() => new Workspace().write("p.html", page).eval(`read_table("p.html", #{${options}})`)).toThrow(
    message,
  );
});

test("a page that is named as a workbook is read in its declared encoding", () => {
  const page = '<html><meta charset="iso-8859-2"><table><tr><td>city<td>n<tr><td>Łódź<td>1</table>';
  const space = new Workspace().write("export.xls", iconv.encode(page, "iso-8859-2"));
  expect([space.grid('read_table("export.xls")'), space.warnings]).toEqual(['[["city","n"],["Łódź",1]]', []]);
});

test("text that is written to a page stays text", () => {
  const space = new Workspace();
  const script =
    'let t = table(#{"<a>": ["<script>&"], n: [1.5]}); write_table("p.html", t); read_table("p.html") == t';
  expect(space.eval(script)).toBe(true);
  expect(space.read("p.html")).not.toContain("<script>");
});
