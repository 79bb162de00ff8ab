import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { Workspace } from "./support/workspace.ts";

function read(content: string | Uint8Array, options = "", name = "in.csv") {
  const space = new Workspace().write(name, content);
  return { grid: space.grid(`read_csv("${name}", #{${options}})`), warnings: space.warnings };
}

describe("with no warning", () => {
  test.each([
    ["pipes", "a|b\n1|x", "", '[["a","b"],[1,"x"]]'],
    ["a header in a comment", "# made by hand\n# x,y\n1,2\n3,4", "", '[["x","y"],[1,2],[3,4]]'],
    ["a hash further down", "a,b\n#x,2", "", '[["a","b"],["#x",2]]'],
    ["CR between records and LF in a cell", 'a,b\r"x\ny",1\rz,2\r', "", '[["a","b"],["x\\ny",1],["z",2]]'],
    ["CR between records and LF at the end", "a,b\rx,1\rz,2\n", "", '[["a","b"],["x",1],["z",2]]'],
    ["CR twice before LF", "a,b\r\r\nx,1\r\r\n", "", '[["a","b"],["x",1]]'],
    ["Ctrl-Z at the end", "a,b\r\n1,2\r\n\x1a", "", '[["a","b"],[1,2]]'],
    ["spaces around quotes", 'a,b\n "x,y" , "z" \n', "", '[["a","b"],["x,y","z"]]'],
    ["Excel's text formula", 'a,b\n="007",1', "", '[["a","b"],["007",1]]'],
    ["decomposed accents", "a,b\ne\u0301,1", "", '[["a","b"],["é",1]]'],
    ["spaces kept", "a,b\n x ,y", "clean: false", '[["a","b"],[" x ","y"]]'],
    ["no quoting", 'a,b\n"x,y"z', 'quote: ""', '[["a","b"],["\\"x","y\\"z"]]'],
    ["skip and footer", "t,u\na,b\n1,2\n3,4", "skip: 1, footer: 1", '[["a","b"],[1,2]]'],
    ["a row of units", "a,b\nkg,m\n1,2", "header_rows: 2", '[["a kg","b m"],[1,2]]'],
    ["group names", "x,,y\na,b,a\n1,2,3", "header_rows: 2", '[["x a","x b","y a"],[1,2,3]]'],
    ["names for a file with none", "1,2\n3,4", 'names: ["a", "b"]', '[["a","b"],[1,2],[3,4]]'],
    ["columns and limit", "a,b,c\n1,2,3\n4,5,6", 'columns: ["c", "a"], limit: 1', '[["c","a"],[3,1]]'],
    [
      "blank rows kept",
      "a,b\n1,2\n\n\n3,4",
      "keep_blank: true",
      '[["a","b"],[1,2],[null,null],[null,null],[3,4]]',
    ],
    [
      "extended rows",
      "a,b\n1,2\n3,4\n5,6,7",
      'ragged: "extend"',
      '[["a","b","column_3"],[1,2,null],[3,4,null],[5,6,7]]',
    ],
    ["own markers", "a,b\n-999,NA\n2,x", 'missing: ["NA", "-999"]', '[["a","b"],[null,null],[2,"x"]]'],
    [
      "dates that were asked for",
      "a,b,c\n20240131,1/31/24,5-Jan-99",
      'types: "date", header: true',
      '[["a","b","c"],["2024-01-31","2024-01-31","1999-01-05"]]',
    ],
    ["a quiet read", "title\na,b\n1,2\n3,4", "quiet: true", '[["a","b"],[1,2],[3,4]]'],
  ])("%s", (_, text, options, grid) => {
    expect(read(text, options)).toEqual({ grid, warnings: [] });
  });

  test.each([3, 4, 7])("comments of %i bytes that fill several pieces of the file", (length) => {
    expect(
      read(
        `${"#"
          .padEnd(length - 1, "c")
          .concat("\n")
          .repeat(50_000)}a,b\n1,2`,
      ).grid,
    ).toBe('[["a","b"],[1,2]]');
  });

  test("a cell with a million quotes", () => {
    const space = new Workspace().write("in.csv", `a,b\n1, "${'x""'.repeat(1_000_000)}"\n`);
    expect(space.eval('read_csv("in.csv")[0].b.len')).toBe(2_000_000);
  });
});

describe("a column of", () => {
  test.each([
    [["TRUE", "false"], "[true,false]"],
    [["yes", "no"], '["yes","no"]'],
    [["1", "-.25", "1e3"], "[1.0,-0.25,1000.0]"],
    [["52817e3", "11"], '["52817e3","11"]'],
    [["9007199254740993", "0.5"], '["9007199254740993","0.5"]'],
    [["9223372036854775807", "1"], "[9223372036854775807,1]"],
    [["−5", "+3"], "[-5,3]"],
    [["(5.00)", "2.50-"], "[-5.0,-2.5]"],
    [["(5)", "2"], '["(5)","2"]'],
    [["1'234.5", "12"], "[1234.5,12.0]"],
    [["1\u202f234,5", "1 000,25"], "[1234.5,1000.25]"],
    [["12 345", "1"], '["12 345","1"]'],
    [["192.168.100.200", "100.200.100.200"], '["192.168.100.200","100.200.100.200"]'],
    [["1.10", "2.50", "x"], '["1.10","2.50","x"]'],
    [["#DIV/0!", "3", "n/a"], "[null,3,null]"],
    [["5 Jan 2025", "Jan 6, 2025", "2025/01/07"], '["2025-01-05","2025-01-06","2025-01-07"]'],
    [["2023-02-29", "2023-03-01"], '["2023-02-29","2023-03-01"]'],
    [["13/01/2024", "01/13/2024"], '["13/01/2024","01/13/2024"]'],
    [["1/31/2024 12:05 AM", "2/1/2024 1:00:07.5 PM"], '["2024-01-31T00:05:00","2024-02-01T13:00:07.5"]'],
    [["2024-01-01T00:30:00+01:00"], '["2023-12-31T23:30:00Z"]'],
  ])("%j is %s", (cells, json) => {
    const text = `id\tx\n${cells.map((cell, at) => `${at}\t${cell}`).join("\n")}`;
    expect(new Workspace().eval('to_json(parse_csv(text)["x"])', { text })).toBe(json);
  });
});

describe("a warning names the line and the option for", () => {
  test.each([
    ["a title", "Report\na,b\n1,2\n3,4", /line 1: .*"Report".*`skip`/],
    ["no header", "1,2\n3,4", /line 1: .*`header: true`/],
    ["a total", "a,b\nx,1\nTotal,1", /line 3: .*"Total".*`footer: 1`/],
    ["a stray word", "a,b\n1,1\n2,2\n3,x\n4,4\n5,5", /line 4: column "b" stays text.*"x".*`missing/],
    ["years of two digits", "id,day\n1,1/31/24", /line 2: column "day" stays text.*no century.*`types`/],
    ["a row of dashes", "a,b\n-,-\n1,2", /line 2: a row of dashes/],
    ["serial dates", "id,OrderDate\n1,45365\n2,45366.5", /line 2: 45365 in column "OrderDate".*`types`/],
    [
      "points that may mark thousands",
      "a\tb\nx\t950\ny\t1.200",
      /line 3: "1.200" in column "b".*`decimal: ","`/,
    ],
  ])("%s", (_, text, warning) => {
    expect(read(text).warnings).toEqual([expect.stringMatching(warning)]);
  });
});

describe("an error names the cause for", () => {
  test.each([
    ["text after a quote", 'a,b\n"x\ny",1\n"p"q,2', "", /in.csv, line 4: .*`quote: ""`/],
    ["data under a title", "price\n1,5\n2,5", "", /line 2: .*`delimiter`.*`skip`/],
    ["a misfit", "a,b\n1,2\n\nx,3", 'types: #{a: "int"}', /line 4: "x" in column "a" is not an integer/],
    ["a mistyped option", "a", 'delimeter: ";"', /unknown option `delimeter`; did you mean `delimiter`/],
    ["a mistyped column", "price,b\n1,2", 'columns: "prise"', /did you mean "price"/],
    ["an option of the wrong type", "a", 'skip: "1"', /`skip` must be an integer/],
    ["a workbook named .csv", "PK\x03\x04", "", /zip archive.*read_xlsx/],
  ])("%s", (_, text, options, message) => {
    expect(() => read(text, options)).toThrow(message);
  });
});

test.each([
  ["windows-1252", "España, niño"],
  ["windows-1252", "½ cup"],
  ["windows-1252", "Città di Forlì"],
  ["windows-1250", "Kraków Gdańsk"],
  ["windows-1250", "Šibenik Čakovec"],
  ["windows-1253", "Αθήνα"],
  ["shift_jis", "東京都"],
  ["euc-kr", "서울특별시"],
])("%s is guessed from %s", (encoding, text) => {
  const { grid, warnings } = read(iconv.encode(`name;n\n${text};1\n`, encoding));
  expect(grid).toBe(`[["name","n"],["${text}",1]]`);
  expect(warnings).toEqual([expect.stringContaining(`read as ${encoding}`)]);
});

test("a code page shows late in a long file", () => {
  const bytes = iconv.encode(`a,b\n${"plain,1\n".repeat(60_000)}Müller,2\n`, "windows-1252");
  const space = new Workspace().write("in.csv", bytes);
  expect(space.eval('read_csv("in.csv")[-1].a')).toBe("Müller");
  expect(space.warnings).toEqual([expect.stringContaining("line 60002")]);
});

describe("a matrix", () => {
  const parse = (text: string) => new Workspace().debug("parse_matrix(text)", { text });

  test.each([
    "1,2\n3,4.5",
    "x,y\r\n1,2\r\n\r\n3,4.5\r\n",
    '\ufeff"a";2\n1;2\n3;4,5',
    " 1  2\n 3\t4.5",
    "1,2,\n3,4.5,",
  ])("is read from %j", (text) => expect(parse(text)).toBe("[[1.0, 2.0], [3.0, 4.5]]"));

  test("skips a title above its header and notes below it, and says so", () => {
    const space = new Workspace();
    const text = "Run 7\n\nx,y\n1,2\n3,4\n\nSource: the lab";
    expect(space.debug("parse_matrix(text)", { text })).toBe("[[1.0, 2.0], [3.0, 4.0]]");
    expect(space.warnings).toEqual([
      expect.stringContaining("`skip`"),
      expect.stringContaining("`footer: 0`"),
    ]);
  });

  test("drops rows with gaps, and says so", () => {
    const space = new Workspace();
    expect(space.debug('parse_matrix("1,2\\n,3\\n4,5")')).toBe("[[1.0, 2.0], [4.0, 5.0]]");
    expect(space.warnings).toEqual([expect.stringContaining("line 2, column 1: dropped 1 row")]);
  });

  test.each([
    ["price\n1,5\n2,5", /line 2, column 2: .*2 cells/],
    ["1,2\n3,x", /line 2, column 2: "x"/],
    ["1,2\n3,4\n5", /line 3, column 2: .*1 cell/],
    ["1,2\n3,4\n5,6,7", /line 3, column 3: .*3 cells/],
  ])("is refused for %j", (text, message) => {
    const failure = expect.objectContaining({ kind: "Arithmetic", message: expect.stringMatching(message) });
    expect(() => parse(text)).toThrow(failure);
  });

  test("from a missing file is a System error", () => {
    const failure = expect.objectContaining({
      kind: "System",
      message: expect.stringContaining("no such file"),
    });
    expect(() => new Workspace().eval('read_matrix("absent.csv")')).toThrow(failure);
  });
});
