/** One table, saved in each of the ways that people and their programs save files. */
import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { property } from "./support/random.ts";
import { workbook } from "./support/workbook.ts";
import { Workspace } from "./support/workspace.ts";

const NAMES = ["id", "customer", "day", "amount", "paid"];
const ROWS = [
  [1, "José Müller", "2024-03-14", 1250.75, true],
  [2, "Crème, brûlée & Co", "2024-04-02", -86.4, false],
  [3, "François Lée", "2024-11-23", 23400.5, true],
] as const;
const EXPECTED = JSON.stringify([NAMES, ...ROWS]);

const ENCODINGS: Record<string, (text: string) => Uint8Array> = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a BOM": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16LE with a BOM": (text) => iconv.encode(`\ufeff${text}`, "utf-16le"),
  "UTF-16BE with a BOM": (text) => iconv.encode(`\ufeff${text}`, "utf-16be"),
  "UTF-16LE": (text) => iconv.encode(text, "utf-16le"),
  "Windows-1252": (text) => iconv.encode(text, "windows-1252"),
  gzip: (text) => gzipSync(text),
};

const LAYOUTS: Record<string, (text: string) => string> = {
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "no last line end": (text) => text.trimEnd(),
  "blank lines around it": (text) => `\n\n${text}\n\n`,
  "Markdown fences": (text) => `\`\`\`text\n${text}\`\`\`\n`,
};

describe.each(["csv", "json", "jsonl", "yaml", "toml", "xml"])("%s", (format) => {
  function reread(change: (text: string) => string | Uint8Array): string {
    const space = new Workspace();
    const file = `orders.${format}`;
    space.eval("write_table(file, table(names, rows))", { file, names: NAMES, rows: ROWS });
    const text = space.read(file).replace(' encoding="UTF-8"', "");
    return space.write(file, change(text)).grid("read_table(file)", { file });
  }

  test.each(Object.entries({ ...ENCODINGS, ...LAYOUTS }))("with %s", (_, change) => {
    expect(reread(change)).toBe(EXPECTED);
  });
});

const DATES = [
  (y, m, d) => `${y}-${m}-${d}`,
  (y, m, d) => `${y}/${m}/${d}`,
  (y, m, d) => `${d}.${m}.${y}`,
  (y, m, d) => `${d}/${m}/${y}`,
  (y, m, d) => `${+m}/${+d}/${y}`,
  (y, m, d) => `${+d} ${{ "03": "Mar", "04": "Apr", "11": "Nov" }[m]} ${y}`,
];

property("CSV in any mix of dialect, title, blank rows, spelling and encoding", 300, (random, space) => {
  const delimiter = random.pick([",", ";", "\t", "|"]);
  const numbers = new Intl.NumberFormat(random.pick(["en", "de"]), {
    useGrouping: random.pick([true, false]),
  });
  const spellDate = random.pick(DATES);
  const quotesAll = random.pick([true, false]);
  const [gap, end] = [random.pick(["", " "]), random.pick(["", delimiter])];
  const lineOf = (cells: string[]) =>
    cells.map((cell) => (quotesAll || cell.includes(delimiter) ? `"${cell}"` : cell)).join(delimiter + gap) +
    end;
  const blank = random.pick(["", delimiter.repeat(4)]);
  const rows = ROWS.flatMap(([id, customer, day, amount, paid]) => [
    ...random.list(1, () => blank),
    lineOf([
      `${id}`,
      customer,
      spellDate(...day.split("-")),
      numbers.format(amount),
      `${paid}`.toUpperCase(),
    ]),
  ]);
  const title = random.pick([[], ["Orders"], [`Orders${blank}`, blank], ["# exported today"]]);
  const notes = random.pick([[], [blank, blank], [blank, "Source: the shop"]]);
  const text = [...title, lineOf(NAMES), ...rows, ...notes, ""].join(random.pick(["\n", "\r\n", "\r"]));
  space.write("orders.csv", random.pick(Object.values(ENCODINGS))(text));
  expect(space.grid('read_table("orders.csv")'), text).toBe(EXPECTED);
});

describe("xlsx", () => {
  const serial = (day: string, epoch: string) => ({
    date: (Date.parse(day) - Date.parse(epoch)) / 86_400_000,
  });
  const rowsFrom = (epoch: string) =>
    ROWS.map((row) => row.map((cell, at) => (at === 2 ? serial(row[2], epoch) : cell)));
  const plain = [NAMES, ...rowsFrom("1899-12-30")];
  const replaced = (row: number, column: number, cell: string) =>
    plain.with(row, plain[row].with(column, cell));

  test.each([
    ["as it is", [plain], {}],
    ["with a title and notes", [[["Orders"], [], ...plain, [], ["Source: the shop"]]], {}],
    ["with blank rows", [plain.flatMap((row) => [[], row])], {}],
    ["with an empty first column", [plain.map((row) => [undefined, ...row])], {}],
    ["behind a cover sheet", [[["Read me"]], plain], {}],
    ["in the 1904 system", [[NAMES, ...rowsFrom("1904-01-01")]], { is1904: true }],
    ["with a number typed as text", [replaced(1, 3, "1.250,75")], {}],
    ["with a date typed as text", [replaced(1, 2, "14 Mar 2024")], {}],
  ])("%s", (_, sheets, options) => {
    const space = new Workspace().write("orders.xlsx", workbook(sheets, options));
    expect(space.grid('read_table("orders.xlsx")')).toBe(EXPECTED);
  });
});
