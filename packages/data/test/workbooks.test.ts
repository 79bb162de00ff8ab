import { readFileSync } from "node:fs";
import { readSheet } from "read-excel-file/node";
import { describe, expect, test } from "vitest";
import { pythonWith } from "./support/python.ts";
import { workbook } from "./support/workbook.ts";
import { Workspace } from "./support/workspace.ts";

const openpyxl = pythonWith("openpyxl");

describe("reading", () => {
  const SHEETS = [
    [
      ["a", "b"],
      [1, 2],
    ],
    [
      ["x", "y", "z"],
      ["p", 1, 2],
      [undefined, 3, 4],
    ],
  ];

  test.each([
    ["sheet: 1", '[["x","y","z"],["p",1,2],["p",3,4]]'],
    ['sheet: "S1", range: "B1:C2"', '[["y","z"],[1,2]]'],
  ])("takes %s, and repeats a merged value", (options, grid) => {
    const space = new Workspace().write("t.xlsx", workbook(SHEETS, { merges: ["A2:A3"] }));
    expect(space.grid(`read_xlsx("t.xlsx", #{${options}})`)).toBe(grid);
  });

  test("names the sheets that there are", () => {
    const space = new Workspace().write("t.xlsx", workbook(SHEETS));
    expect(() => space.eval('read_xlsx("t.xlsx", #{sheet: "Sales"})')).toThrow('"S0", "S1"');
  });

  test("numbers stored as text stay text, but show the decimal mark", () => {
    const rows = [
      ["price", "qty"],
      ["1.250,75", "1.200"],
      ["8,5", 3],
    ];
    const space = new Workspace().write("t.xlsx", workbook([rows]));
    expect(space.grid('read_xlsx("t.xlsx")')).toBe('[["price","qty"],["1.250,75",1200],["8,5",3]]');
    expect(space.warnings).toEqual([
      expect.stringMatching(/sheet "S0", cell A2: column "price" stays text.*`types`/),
    ]);
  });

  test.skipIf(!openpyxl)("what openpyxl writes", () => {
    const space = new Workspace();
    openpyxl?.(
      `
import datetime as d, openpyxl
book = openpyxl.Workbook()
book.active.append(["a", "b"]); book.active.append([1, 2]); book.active.sheet_state = "hidden"
sheet = book.create_sheet("Data"); book.active = 1
sheet.append(["day", "at", "clock", "share", 2024])
sheet.append([d.date(2024, 2, 29), d.datetime(2024, 3, 1, 8, 30, 15, 250000), d.time(7, 5), 0.125, 7])
sheet.append([d.date(1900, 1, 1), d.datetime(1999, 12, 31), d.time(0, 0), "#DIV/0!", 8])
sheet["D2"].number_format = "0.0%"
book.save("t.xlsx")`,
      space.folder,
    );
    expect(JSON.parse(space.grid('read_xlsx("t.xlsx")'))).toEqual([
      ["day", "at", "clock", "share", "2024"],
      ["2024-02-29", "2024-03-01T08:30:15.250", "07:05:00", 0.125, 7],
      ["1900-01-01", "1999-12-31T00:00:00", "00:00:00", null, 8],
    ]);
  });
});

describe("what we write", () => {
  const WRITE = `
    let t = table(["text", "n", "x", "ok", "day", "at"], [
      ["=1+1", 1, 0.5, true, "2024-02-29", "2024-03-01T08:30:15"],
      ["<é & 🦀>", 9007199254740993, (), false, (), ()],
    ]);
    write_xlsx("t.xlsx", [["First", t.head(0)], ["R&D", t]])`;
  const NAMES = ["text", "n", "x", "ok", "day", "at"];

  test("opens in read-excel-file", async () => {
    const space = new Workspace();
    space.eval(WRITE);
    const [names, first, second] = await readSheet(readFileSync(space.path("t.xlsx")), "R&D");
    expect([names, second]).toEqual([NAMES, ["<é & 🦀>", "9007199254740993", null, false, null, null]]);
    expect(first.slice(0, 5)).toEqual(["=1+1", 1, 0.5, true, new Date("2024-02-29")]);
  });

  test.skipIf(!openpyxl)("opens in openpyxl, with no formula", () => {
    const space = new Workspace();
    space.eval(WRITE);
    const program = `
import json, openpyxl
rows = openpyxl.load_workbook("t.xlsx")["R&D"].iter_rows()
print(json.dumps([[f"{cell.data_type} {cell.value}" for cell in row] for row in rows]))`;
    expect(JSON.parse(openpyxl?.(program, space.folder) ?? "")).toEqual([
      NAMES.map((name) => `s ${name}`),
      ["s =1+1", "n 1", "n 0.5", "b True", "d 2024-02-29 00:00:00", "d 2024-03-01 08:30:15"],
      ["s <é & 🦀>", "s 9007199254740993", "n None", "b False", "n None", "n None"],
    ]);
  });
});
