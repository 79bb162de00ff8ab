/** Public files as they were found, against facts that pandas gives. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Workspace } from "./support/workspace.ts";

const ROOT = process.env.RHAIKIT_REFERENCE_DATA;
const FOLDER = join(ROOT ?? "", "data", "real");

function open(file: string) {
  const space = new Workspace({ cwd: FOLDER });
  const t = space.eval("read_table(file)", { file });
  const of = (script: string) => space.eval(script, { t });
  const facts = (name: string) => space.eval("t.select(name).describe()[0]", { t, name });
  return { space, of, facts };
}

describe.skipIf(!ROOT)("real files", () => {
  test("GISS global means", () => {
    const { of, facts } = open("giss_global_means.csv");
    expect(of("t.shape")).toEqual([143, 19]);
    expect(facts("Year")).toMatchObject({ min: 1880, max: 2022 });
    expect(facts("J-D")).toMatchObject({ mean: expect.closeTo(0.0599300699, 9) });
    expect(facts("DJF")).toMatchObject({ missing: 1, mean: expect.closeTo(0.0571126761, 9) });
  });

  test("Palmer penguins", () => {
    const { space, of, facts } = open("penguins_raw.csv");
    expect(of("t.shape")).toEqual([344, 17]);
    expect(facts("Body Mass (g)")).toMatchObject({ missing: 2, mean: expect.closeTo(4201.7543859649, 8) });
    expect(
      of('t.group_by("Island").agg([["mass", "Body Mass (g)", "mean"]]).sort_by("Island").rows()'),
    ).toEqual([
      { Island: "Biscoe", mass: expect.closeTo(4716.0179640719, 8) },
      { Island: "Dream", mass: expect.closeTo(3712.9032258065, 8) },
      { Island: "Torgersen", mass: expect.closeTo(3706.3725490196, 8) },
    ]);
    expect(of('t.filter(|row| row.Sex == "NA").len')).toBe(11);
    expect(space.warnings).toContainEqual(expect.stringContaining('"NA" in column "Sex"'));
    expect(of('read_table("penguins_raw.csv", #{missing: ["NA"]}).drop_missing("Sex").len')).toBe(333);
  });

  test("World Bank population", () => {
    const { of, facts } = open("worldbank_population.csv");
    expect(of("t.shape")).toEqual([264, 62]);
    expect(facts("2016")).toMatchObject({ count: 262, mean: expect.closeTo(300899855.3206107, 5) });
    expect(of('t.filter(|row| row["Country Code"] == "WLD")["2016"]')).toEqual([7442135578]);
    expect(facts("2017")).toMatchObject({ count: 0 });
  });

  test.each(["comma_in_quotes", "empty", "escaped_quotes", "newlines_crlf", "simple", "utf8"])(
    "csv-spectrum's %s",
    (name) => {
      const cwd = join(FOLDER, "csv-spectrum");
      const script = `let t = read_table("${name}.csv", #{types: "string"}); t.fill_missing(t.columns, "").rows()`;
      const expected = JSON.parse(readFileSync(join(cwd, `${name}.json`), "utf8"));
      expect(new Workspace({ cwd }).eval(script)).toEqual(expected);
    },
  );
});
