// The Statistical Reference Datasets are NIST's, and are not in this repository. See docs/accuracy.md.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Scope } from "@rhaikit/engine";
import { describe, expect, test } from "vitest";
import { sciEngine } from "./support.ts";

const ROOT = process.env.RHAIKIT_REFERENCE_DATA;
const FOLDERS = ["nist", "nist-more"];
const filesIn = (folder: string) => readdirSync(join(ROOT, "sci", folder));

/** Each folder has a SOURCES.md, and they are read as one. */
const read = (file: string) =>
  FOLDERS.filter((folder) => filesIn(folder).includes(file))
    .map((folder) => readFileSync(join(ROOT, "sci", folder, file), "utf8"))
    .join("\n");

/** The cells of the row of a Markdown table that starts with these. */
function tableRow(markdown: string, ...start: string[]): number[] {
  const rows = markdown.split(/\r?\n/).map((line) =>
    line
      .split("|")
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
  const row = rows.find((cells) => start.every((cell, at) => cells[at] === cell)) ?? [];
  return row.slice(start.length).map((cell) => Number(cell) || 0);
}

function dataset(name: string) {
  const text = read(`${name}.dat`);
  const numbersIn = (line: string) => line.trim().split(/\s+/).map(Number);
  const rows = text
    .slice(text.lastIndexOf("\nData:"))
    .split("\n")
    .filter((line) => line.trim())
    .map(numbersIn)
    .filter((row) => row.every(Number.isFinite));
  const after = (label: RegExp) =>
    [...text.matchAll(new RegExp(`${label.source}(.*)`, "gm"))].map(([, rest]) => numbersIn(rest));
  return { rows, after };
}

function digits(found: number[], certified: number[], most = 15): number {
  expect(found).toHaveLength(certified.length);
  const errors = certified.map((value, at) => Math.abs(found[at] - value) / (Math.abs(value) || 1));
  return Math.min(most, -Math.log10(Math.max(...errors)));
}

const run = (script: string, variables: object) => sciEngine().eval<number[]>(script, new Scope(variables));

/** Ours must be within half a digit of the peer, counting none above the ceiling, and be what the manual says. */
function expectDigits(name: string, what: string, ours: number, peer: number, ceiling = 15) {
  expect.soft(ours, `${name}, ${what}`).toBeGreaterThanOrEqual(Math.min(peer, ceiling) - 0.5);
  const manual = readFileSync(new URL("../../../docs/accuracy.md", import.meta.url), "utf8");
  const [stated, statedPeer] = tableRow(manual, name, what);
  expect.soft(ours, `the manual on ${name}, ${what}`).toBeGreaterThan(stated - 0.2);
  expect.soft(statedPeer).toBe(peer);
}

const LINEAR = [
  "Norris",
  "NoInt1",
  "Longley",
  "Filip",
  "Wampler1",
  "Wampler4",
  "Pontius",
  "NoInt2",
  "Wampler2",
  "Wampler3",
  "Wampler5",
];
const UNIVARIATE = ["NumAcc1", "NumAcc4", "Lew", "Michelso", "NumAcc2", "NumAcc3", "Lottery", "Mavro"];
const ANOVA = ["SiRstvt", "SmLs01t", "SmLs04t", "SmLs07t", "AtmWtAgt", "SmLs02t", "SmLs05t", "SmLs08t"];
const SATURATING = "p[0] * (1.0 - exp(-p[1] * x))";
const MODELS = {
  Misra1a: SATURATING,
  Thurber:
    "(p[0] + p[1] * x + p[2] * x ** 2 + p[3] * x ** 3) / (1.0 + p[4] * x + p[5] * x ** 2 + p[6] * x ** 3)",
  MGH09: "p[0] * (x ** 2 + x * p[1]) / (x ** 2 + x * p[2] + p[3])",
  BoxBOD: SATURATING,
  Chwirut2: "exp(-p[0] * x) / (p[1] + p[2] * x)",
  Rat43: "p[0] / (1.0 + exp(p[1] - p[2] * x)) ** (1.0 / p[3])",
  Eckerle4: "p[0] / p[1] * exp(-0.5 * ((x - p[2]) / p[1]) ** 2)",
  Lanczos3: "p[0] * exp(-p[1] * x) + p[2] * exp(-p[3] * x) + p[4] * exp(-p[5] * x)",
};

describe.skipIf(!ROOT)("NIST's certified values", () => {
  test("every file is used", () => {
    const files = FOLDERS.flatMap(filesIn).filter((file) => file.endsWith(".dat"));
    const used = [...LINEAR, ...UNIVARIATE, ...ANOVA, ...Object.keys(MODELS)].map((name) => `${name}.dat`);
    expect(files.sort()).toEqual(used.sort());
  });

  test.each(LINEAR)("linear regression: %s", (name) => {
    const { rows, after } = dataset(name);
    const [byLstsq, byPolyfit, byQr, ofErrors, ceiling] = tableRow(read("SOURCES.md"), name);
    const certified = after(/^\s+B\d+\s/);
    const [coefficients, errors] = [0, 1].map((at) => certified.map((pair) => pair[at]));
    const intercept = !name.startsWith("NoInt");
    const degree = rows[0].length === 2 && intercept ? coefficients.length - 1 : 0;
    const X = rows.map(([, ...x]) =>
      degree ? Array.from({ length: degree }, (_, at) => x[0] ** (at + 1)) : x,
    );
    const variables = { X, y: rows.map(([y]) => y), intercept, degree };

    const model = "fitlm(X, y, #{intercept: intercept})";
    const fitted = run(`${model}.coefficients`, variables);
    const ofFit = digits(fitted, coefficients);
    expect(run("lstsq(if intercept { horzcat(ones(y.len(), 1), X) } else { X }, y)", variables)).toEqual(
      fitted,
    );
    expectDigits(name, "`fitlm`, `lstsq`", ofFit, Math.max(byLstsq, byQr), ceiling);
    expectDigits(
      name,
      "standard errors",
      digits(run(`${model}.standard_errors`, variables), errors),
      ofErrors,
      ceiling,
    );
    const ofPolynomial = degree
      ? digits(run("fliplr(polyfit(column(X, 0), y, degree))", variables), coefficients)
      : 0;
    if (degree) expectDigits(name, "`polyfit`", ofPolynomial, byPolyfit, ceiling);
    expect(Math.max(ofFit, ofPolynomial)).toBeGreaterThan(ceiling - 0.1);
  });

  test.each(UNIVARIATE)("summaries: %s", (name) => {
    const { rows, after } = dataset(name);
    const [ofMean, ofStd, ceiling] = tableRow(read("SOURCES.md"), name);
    const [mean, std] = run("[mean(y), std(y)]", { y: rows.flat() });
    expectDigits(name, "`mean`", digits([mean], after(/^Sample Mean[^:]*:/)[0].slice(0, 1)), ofMean);
    expectDigits(
      name,
      "`std`",
      digits([std], after(/^Sample Standard Deviation[^:]*:/)[0].slice(0, 1)),
      ofStd,
      ceiling,
    );
  });

  test.each(ANOVA)("analysis of variance: %s", (name) => {
    const { rows, after } = dataset(name);
    const [peer, ceiling] = tableRow(read("SOURCES.md"), name);
    const f = run("[anova1(transpose(table)).f]", { table: rows.slice(1) });
    expectDigits(name, "`anova1`", digits(f, after(/^Between \w+/)[0].slice(-1)), peer, ceiling);
  });

  test.each(Object.entries(MODELS))("nonlinear regression: %s", (name, model) => {
    const { rows, after } = dataset(name);
    const peers = tableRow(read("SOURCES.md"), name);
    const table = after(/^\s+b\d+ =/);
    const columnOf = (at: number) => table.map((row) => row[at]);
    for (const start of [0, 1]) {
      const variables = { start: columnOf(start), rows };
      const fit = `lsqcurvefit(|p, x| ${model}, start, column(rows, 1), column(rows, 0))`;
      const ours = digits(run(`${fit}.parameters`, variables), columnOf(2), 11);
      expectDigits(
        name,
        `\`lsqcurvefit\`, start ${start + 1}`,
        ours,
        Math.max(peers[start], peers[start + 2]),
      );
      expect(digits(run(`${fit}.standard_errors`, variables), columnOf(3))).toBeGreaterThan(8);
    }
  });
});
