/** The fixtures are one workbook of ours, as LibreOffice saves it in each format. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { Workspace } from "./support/workspace.ts";

const sheetJs = createRequire(import.meta.url)("@e965/xlsx");

function fixture(extension: string): Uint8Array {
  const read = (name: string) =>
    readFileSync(fileURLToPath(new URL(`fixtures/older/${name}`, import.meta.url)));
  // LibreOffice does not write xlsb.
  if (extension !== "xlsb") return read(`stock.${extension}`);
  return sheetJs.write(sheetJs.read(read("stock.xls"), { cellNF: true }), {
    type: "buffer",
    bookType: "xlsb",
  });
}

describe.each(["xls", "ods", "xlsb"])("%s", (extension) => {
  const file = `stock.${extension}`;

  test("has the cells that were typed into it", () => {
    const space = new Workspace().write(file, fixture(extension));
    expect(space.eval("xlsx_sheets(file)", { file })).toEqual(["Old", "Stock"]);
    expect(JSON.parse(space.grid("read_table(file)", { file }))).toEqual([
      ["shop", "code", "day", "at", "worked", "share", "ok", "twice"],
      ["Łódź 水", "007", "2024-02-29", "2024-03-01T08:30:15", "30:00:00", 0.125, true, 0.25],
      ["Łódź 水", "A1", "1999-12-31", "1999-12-31T00:00:00", "07:05:00", 1234.5, false, null],
    ]);
    expect(space.warnings).toEqual([]);
  });

  test("is refused when it is cut off", () => {
    const bytes = fixture(extension);
    const space = new Workspace().write(file, bytes.subarray(0, bytes.length / 2));
    expect(() => space.eval("read_table(file)", { file })).toThrow(/^stock\.\w+.*damaged or cut off/);
  });

  test("is refused past the limit, and is not written", () => {
    const space = new Workspace({
      limits: { [extension === "ods" ? "tableBytes" : "documentBytes"]: 2000 },
    }).write(file, fixture(extension));
    expect(() => space.eval("read_table(file)", { file })).toThrow("larger than the limit");
    expect(() => space.eval("write_table(file, [#{a: 1}])", { file })).toThrow("can only be read");
  });
});

test("a few bytes that repeat a cell billions of times are refused", () => {
  const parts = unzipSync(fixture("ods"));
  const content = strFromU8(parts["content.xml"])
    .replace("<table:table-row ", '<table:table-row table:number-rows-repeated="1000000" ')
    .replace("<table:table-cell office:", '<table:table-cell table:number-columns-repeated="1000" office:');
  const space = new Workspace().write("a.ods", zipSync({ ...parts, "content.xml": strToU8(content) }));
  expect(() => space.eval('read_table("a.ods")')).toThrow("more cells than the limit");
});

test("Excel's XML, and text, are read under the name of a workbook", () => {
  const xml = sheetJs.write(sheetJs.read("a,b\n1,x", { type: "string" }), {
    type: "string",
    bookType: "xlml",
  });
  for (const content of [xml, "a\tb\n1\tx"]) {
    expect(new Workspace().write("t.xls", content).grid('read_table("t.xls")')).toBe('[["a","b"],[1,"x"]]');
  }
});
