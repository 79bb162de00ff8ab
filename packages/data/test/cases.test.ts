import { readdirSync, readFileSync } from "node:fs";
import { join, parse } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { Workspace } from "./support/workspace.ts";

const FOLDER = fileURLToPath(new URL("fixtures/cases", import.meta.url));
const FILES = readdirSync(FOLDER).filter((file) => !file.endsWith(".expected.json"));

/** JSON.parse, but an integer past 2^53 is a bigint. */
function expectedFor(file: string) {
  const text = readFileSync(join(FOLDER, `${parse(file).name}.expected.json`), "utf8");
  const marked = text.replace(/"(?:\\.|[^"\\])*"|-?\d[\d.eE+-]*/g, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `{"wide":"${token}"}` : token,
  );
  return JSON.parse(marked, (_, value) => (value?.wide ? BigInt(value.wide) : value));
}

const READ = `
  let t = read_table(file);
  let names = t.columns;
  #{ columns: names, rows: t.rows().map(|row| names.map(|name| row[name])) }`;

test("there are cases", () => {
  expect(FILES.length).toBeGreaterThan(40);
});

test.each(FILES)("%s", (file) => {
  const space = new Workspace({ cwd: FOLDER });
  const { columns, rows, error_mentions: words } = expectedFor(file);
  for (const word of words ?? []) expect(() => space.eval(READ, { file })).toThrow(word);
  if (words) return;
  const withUnits = rows.map((row) => row.map((cell) => cell ?? undefined));
  expect(space.eval(READ, { file })).toEqual({ columns, rows: withUnits });
});

describe("a table's dialect reads its file again", () => {
  const delimited = FILES.filter(
    (file) => /\.(csv|txt|xlsx)$/.test(file) && !expectedFor(file).error_mentions,
  );
  test.each(delimited)("%s", (file) => {
    const script = "let t = read_table(file); [t.dialect.len() > 3, read_table(file, t.dialect) == t]";
    expect(new Workspace({ cwd: FOLDER }).eval(script, { file })).toEqual([true, true]);
  });
});
