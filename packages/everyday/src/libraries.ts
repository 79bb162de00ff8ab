// Most scripts need none of these, so each waits for its first use.
import type { Decimal } from "decimal.js";

/** The package is checked without Node's types, so that no other file can use its APIs. */
declare function require<Library>(name: string): Library;

export const semver = (): typeof import("semver") => require("semver");
export const eastAsianWidth = (): typeof import("get-east-asian-width") => require("get-east-asian-width");

/** Well over the 29 digits of a decimal, so that rounding a second time changes none of them. */
const PRECISION = 50;

let precise: typeof Decimal | undefined;

export function preciseNumbers(): typeof Decimal {
  precise ??= require<typeof Decimal>("decimal.js").clone({ precision: PRECISION });
  return precise;
}
