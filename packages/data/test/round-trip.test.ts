/** What each writer writes, its reader reads back equal. */
import { describe, expect } from "vitest";
import { Table } from "../src/index.ts";
import { property, type Random } from "./support/random.ts";
import type { Workspace } from "./support/workspace.ts";

function expectSame(space: Workspace, format: string, value: unknown): void {
  const original = space.debug("value", { value });
  const text = space.eval(`to_${format}(value)`, { value });
  expect(space.debug(`parse_${format}(text)`, { text }), text).toBe(original);
}

describe("values", () => {
  const some = (random: Random) => [random.value(2), ...random.list(3, () => random.value(2))];
  const word = (random: Random) => `k${random.below(50)}`;

  property("JSON", 300, (random, space) => expectSame(space, "json", random.value(3)));
  property("JSON Lines", 200, (random, space) => expectSame(space, "jsonl", some(random)));
  property("YAML", 500, (random, space) => expectSame(space, "yaml", random.value(3)));
  property("YAML documents", 200, (random, space) => expectSame(space, "yaml_all", some(random)));
  property("TOML", 300, (random, space) =>
    expectSame(
      space,
      "toml",
      random.map(() => random.value(3, false)),
    ),
  );
  property(".env", 300, (random, space) => {
    expectSame(
      space,
      "env",
      random.map(
        () => random.text(),
        () => word(random),
      ),
    );
  });

  property("INI, unless it refuses a value", 500, (random, space) => {
    const value = random.map(
      () =>
        random.map(
          () => random.text(),
          () => word(random),
        ),
      () => word(random),
    );
    const outcome = space.eval<string>(
      "let text; try { text = to_ini(value); } catch (e) { text = e; } text",
      { value },
    );
    if (outcome.startsWith("to_ini:")) expect(outcome).toContain("INI has no way to write");
    else expectSame(space, "ini", value);
  });

  property("XML", 300, (random, space) => {
    const element = (depth: number): object => {
      const children = depth > 0 ? random.list(3, () => element(depth - 1)) : [];
      const attrs = random.map(
        () => random.text(),
        () => word(random),
      );
      return {
        name: word(random),
        attrs,
        children,
        text: `${random.text()}${children.length > 0 ? "." : ""}`,
      };
    };
    expectSame(space, "xml", element(2));
  });
});

/** The first row has no gap, so that each column shows its type, and the first column none, so that no row is blank. */
function randomTable(random: Random, text: () => string): Table {
  const makers = [
    () => random.integer(),
    () => random.float(),
    () => random.pick([true, false]),
    () => random.date(),
    () => `${random.date()}T23:59:58${random.pick(["", ".250"])}`,
    () => `${random.date()}T01:02:03Z`,
    text,
  ];
  const ids = Array.from({ length: 1 + random.below(6) }, (_, row) => BigInt(row));
  const columns = random
    .list(5, () => random.pick(makers))
    .map((make, at) => {
      const cells = ids.map((id) => (id > 0 && random.below(4) === 0 ? undefined : make()));
      return [`c${at}${random.pick(["", " (kg)", ", é", '"', ":b", "_x0041_"])}`, cells] as const;
    });
  return Table.from([["id", ids], ...columns]);
}

describe("tables", () => {
  const back = (space: Workspace, t: Table, file: string, writing = "", reading = "") => {
    const script = `write_table(file, t, #{${writing}}); read_table(file, #{${reading}})`;
    return space.eval<Table>(script, { file, t });
  };
  /** Formats that keep only text must not be given text that looks like something else. */
  const plainText = (random: Random) => () => `w${random.text()}w`;

  for (const file of ["t.json", "t.jsonl.gz", "t.yaml", "t.toml", "t.parquet"]) {
    property(file, 30, (random, space) => {
      const t = randomTable(random, () => `${random.text()}w`);
      expect(space.grid("t", { t: back(space, t, file) })).toBe(space.grid("t", { t }));
    });
  }

  for (const file of ["t.csv", "t.tsv", "t.xml"]) {
    property(file, 50, (random, space) => {
      const t = randomTable(random, plainText(random));
      const read = back(space, t, file);
      expect(space.grid("t", { t: read }), space.read(file)).toBe(space.grid("t", { t }));
      expect(space.eval("t.types", { t: read })).toEqual(space.eval("t.types", { t }));
    });
  }

  property("CSV of any text, in any dialect", 150, (random, space) => {
    const cells = () => Array.from({ length: 4 }, () => random.text().replace(/^\s*=/, "") || "w");
    const t = Table.from([
      ["id", ["1", "2", "3", "4"]],
      ["a", cells()],
      ["b", cells()],
    ]);
    const delimiter = `delimiter: ${JSON.stringify(random.pick([",", ";", "\t", "|", "::"]))}`;
    const writing = `${delimiter}, newline: ${random.pick(['"\\n"', '"\\r\\n"'])}, encoding: "${random.pick(["utf-8", "utf-16le"])}"`;
    const read = back(space, t, "t.csv", writing, `${delimiter}, clean: false, types: "string", skip: 0`);
    expect(space.grid("t", { t: read }), space.read("t.csv")).toBe(space.grid("t", { t }));
  });

  property("t.xlsx", 30, (random, space) => {
    const t = randomTable(random, plainText(random));
    // A workbook has one kind of number, and stores long integers and dates before 1900 as text.
    const types = Object.fromEntries(t.columns.map((name) => [name, t.typeOf(name)]));
    const read = space.eval('write_xlsx("t.xlsx", t); read_xlsx("t.xlsx", #{types: types})', { t, types });
    expect(space.eval("read == t", { read, t }), space.grid("read", { read }) + space.grid("t", { t })).toBe(
      true,
    );
  });
});
