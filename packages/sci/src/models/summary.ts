/** A fitted model as the table that statistics programs print. */

import { refuse } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import type { Matrix } from "../linear/matrix.ts";
import { rowOf } from "../linear/matrix.ts";
import type { FamilyName } from "./generalized.ts";

export interface Summarized {
  readonly formula?: string;
  readonly names: readonly string[];
  readonly coefficients: Floats;
  readonly standardErrors: Floats;
  readonly tstats: Floats;
  readonly pvalues: Floats;
  readonly ci: Matrix;
  readonly alpha: number;
  readonly df: number;
  readonly aic: number;
  readonly omitted?: number;
  readonly r2?: number;
  readonly adjR2?: number;
  readonly rmse?: number;
  readonly f?: number;
  readonly fPvalue?: number;
  readonly distribution?: FamilyName;
  readonly deviance?: number;
  readonly nullDeviance?: number;
  readonly converged?: boolean;
  readonly separated?: boolean;
}

function figure(value = NaN, digits = 4): string {
  const size = Math.abs(value);
  if (size === 0 || !Number.isFinite(size)) return String(value).replace("Infinity", "inf");
  if (size < 1e-3 || size >= 1e7) return value.toExponential(digits - 1);
  return size >= 10 ** digits - 0.5 ? value.toFixed(0) : value.toPrecision(digits);
}

const chance = (p = NaN): string => (p < 1e-300 ? "<1e-300" : figure(p, 2));

function aligned(rows: readonly string[][]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row
      .map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column])))
      .join("  "),
  );
}

function verdicts(model: Summarized): string[] {
  const aic = `AIC ${model.aic.toFixed(1)}`;
  if (!model.distribution) {
    const test = Number.isNaN(model.f) ? "" : `F ${figure(model.f)}, p ${chance(model.fPvalue)}; `;
    return [
      `R² ${figure(model.r2)}, adjusted ${figure(model.adjR2)}; RMSE ${figure(model.rmse)}`,
      test + aic,
    ];
  }
  const lines = [
    `Deviance ${figure(model.deviance)}, of the null model ${figure(model.nullDeviance)}; ${aic}`,
  ];
  if (model.separated) {
    lines.push(
      "Warning: perfect separation. Some coefficients have no finite estimate, and their rows mean nothing.",
    );
  } else if (!model.converged) {
    lines.push("Warning: the fit did not converge.");
  }
  return lines;
}

const TITLES = { linear: "Linear model", binomial: "Logistic model", poisson: "Poisson model" };

export function summaryText(model: Summarized): string {
  const { formula, names, ci, df, omitted, distribution } = model;
  const lists = [model.coefficients, model.standardErrors, model.tstats, model.pvalues];
  if (lists.some(({ length }) => length !== names.length) || ci.data.length !== 2 * names.length) {
    refuse(`the model must have an entry in each list for each of its ${names.length} names`);
  }
  const level = `${Number((100 * (1 - model.alpha)).toPrecision(6))}%`;
  const heads = [
    "",
    "estimate",
    "std. error",
    distribution ? "z" : "t",
    "p",
    `${level} low`,
    `${level} high`,
  ];
  const rows = names.map((name, row) => [
    name,
    figure(model.coefficients[row]),
    figure(model.standardErrors[row]),
    figure(model.tstats[row], 3),
    chance(model.pvalues[row]),
    ...Array.from(rowOf(ci, row), (end) => figure(end)),
  ]);
  return [
    TITLES[distribution ?? "linear"] + (formula ? `: ${formula}` : ""),
    `${df + names.length} observations${omitted ? ` (${omitted} left out)` : ""}, ${df} degrees of freedom`,
    "",
    ...aligned([heads, ...rows]),
    "",
    ...verdicts(model),
  ].join("\n");
}
