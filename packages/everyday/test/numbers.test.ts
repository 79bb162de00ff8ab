import { Decimal } from "decimal.js";
import { expect, test } from "vitest";
import { roundTo } from "../src/index.ts";
import { property, run, shown } from "./support.ts";

test.each([
  ["round(1.005, 2)", "1.01"],
  ["round(-2.675, 2)", "-2.68"],
  ["round(0.49999999999999994, 0)", "0.0"],
  ["round(-0.001, 2)", "-0.0"],
  ["round(1.5e-300, 300)", "2e-300"],
  ["round(1e300, 20)", "1e300"],
  ["round(0.1 + 0.2, 9223372036854775807)", "0.30000000000000004"],
  ["round(123.0, -9223372036854775807)", "0.0"],
  ["round([0.0 / 0.0, -1.0 / 0.0], 1)", "[NaN, -inf]"],
  ["round(9007199254740993, 2)", "9007199254740993"],
  ["round(-9007199254740995, -1)", "-9007199254741000"],
  ['round([[1.25, 15], [(), parse_decimal("1.25")]], 1)', "[[1.3, 15], [(), 1.2]]"],
  ["[hypot(3, 4.0), hypot(3.0, 4), log(8, 2), atan(0, 1)]", "[5.0, 5.0, 3.0, 0.0]"],
  ["[7.round, 7.is_nan, floor(9223372036854775807)]", "[7, false, 9223372036854775807]"],
])("%s is %s", (script, result) => {
  expect(shown(script)).toBe(result);
});

test("what cannot be rounded is an error", () => {
  expect(() => run("round(9223372036854775807, -1)")).toThrow("too large for an integer");
  expect(() => run('round([1.0, "2"], 1)')).toThrow("round needs numbers, but the array holds string");
});

property("rounding agrees with decimal.js on the printed digits", 1000, (random) => {
  const x = Number(
    `${random.pick(["", "-"])}${1 + random.below(10 ** random.below(10))}5e${random.below(30) - 20}`,
  );
  const places = random.below(24) - 4;
  const step = new Decimal(10).pow(-places);
  expect(roundTo(x, places)).toBe(new Decimal(x).toNearest(step, Decimal.ROUND_HALF_UP).toNumber());
});
