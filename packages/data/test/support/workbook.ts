import { strToU8, zipSync } from "fflate";

/** A date is given as its serial number. */
type Cell = undefined | string | number | boolean | { date: number };

function cellXml(cell: Cell, reference: string): string {
  if (cell === undefined) return "";
  if (typeof cell === "object") return `<c r="${reference}" s="1"><v>${cell.date}</v></c>`;
  if (typeof cell === "string") {
    return `<c r="${reference}" t="str"><v>${cell.replaceAll("&", "&amp;")}</v></c>`;
  }
  return `<c r="${reference}" t="${typeof cell === "boolean" ? "b" : "n"}"><v>${Number(cell)}</v></c>`;
}

function sheetXml(rows: readonly (readonly Cell[])[], merges: readonly string[]): string {
  const lines = rows.map((cells, row) => {
    const content = cells.map((cell, column) =>
      cellXml(cell, `${String.fromCharCode(65 + column)}${row + 1}`),
    );
    return `<row r="${row + 1}">${content.join("")}</row>`;
  });
  const merged = merges.map((reference) => `<mergeCell ref="${reference}"/>`).join("");
  return `<worksheet><sheetData>${lines.join("")}</sheetData><mergeCells>${merged}</mergeCells></worksheet>`;
}

/** The least that is a workbook, uncompressed, made without the package's own writer. */
export function workbook(sheets: Cell[][][], { is1904 = false, merges = [] as string[] } = {}): Uint8Array {
  const listed = sheets.map((_, at) => `<sheet name="S${at}" id="r${at}"/>`).join("");
  const related = sheets.map((_, at) => `<Relationship Id="r${at}" Type="x/worksheet" Target="s${at}.xml"/>`);
  const parts = {
    "xl/workbook.xml": `<workbook><workbookPr date1904="${is1904}"/><sheets>${listed}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${related.join("")}</Relationships>`,
    "xl/styles.xml": '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
    ...Object.fromEntries(sheets.map((rows, at) => [`xl/s${at}.xml`, sheetXml(rows, merges)])),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), {
    level: 0,
  });
}
