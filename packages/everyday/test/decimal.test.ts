import { Decimal } from "decimal.js";
import { expect, test } from "vitest";
import { property, run, shown } from "./support.ts";

const D = "fn d(text) { parse_decimal(text) }";
const LARGEST = "79228162514264337593543950335";

test.each([
  [
    '[d(" +1_000.50 "), d(".5"), d("1.50e1"), d("1e3"), d("-0.00"), d("1e-999999999")]',
    `[1000.50, 0.5, 15.0, 1000, 0.00, 0.${"0".repeat(28)}]`,
  ],
  ['[d("1.10") * d("2.0"), 5 - d("0.25"), d("-7.5") % 2]', "[2.200, 4.75, -1.5]"],
  ['[d("1.00") / 2, d("1") / 8, 100 / d("0.5"), d("0.00") / 3]', "[0.50, 0.125, 200, 0.00]"],
  ['[d("2") / 3, d("-100") / 3]', "[0.6666666666666666666666666667, -33.333333333333333333333333333]"],
  ['[d("1.05") ** 2, d("2") ** -2, 4 ** d("0.5"), d("0") ** 0]', "[1.1025, 0.25, 2, 1]"],
  ['[sqrt(d("2")), ln(d("1")), log(d("1000"))]', "[1.4142135623730950488016887242, 0, 3]"],
  [
    'let x = d("-2.5"); [x.round, x.floor, x.ceiling, x.int, x.fraction, x.to_int(), sign(x)]',
    "[-2, -3, -2, -2, -0.5, -2, -1]",
  ],
  [
    'let x = d("-1.25"); [x.round_up(1), x.round_down(1), x.round_half_up(1), x.round_half_down(1), x.round(5)]',
    "[-1.3, -1.2, -1.3, -1.2, -1.25]",
  ],
  ['[d("1250").round(-2), d("1").round(-9223372036854775807)]', "[1200, 0]"],
  [
    '[d("1.0") == 1, 2 > d("1.99"), [d("1.50")] == [d("1.5")], d("1") == "1", d("2.0") in [1, 2]]',
    "[true, true, true, false, true]",
  ],
  [
    'let total = 0; total += d("0.10"); let copy = total; copy *= 2; [total, copy, "€" + total]',
    '[0.10, 0.20, "€0.10"]',
  ],
  ['#{ price: d("1.10") }.to_json()', '"{\\"price\\":\\"1.10\\"}"'],
  [
    "[to_decimal(9223372036854775807) + 1, to_decimal(1e-7), to_decimal(2.0)]",
    "[9223372036854775808, 0.0000001, 2]",
  ],
])("%s is %s", (script, result) => {
  expect(shown(D + script)).toBe(result);
});

test.each([
  ['d("1,50")', 'cannot read "1,50" as a decimal'],
  ['d(".")', 'cannot read "." as a decimal'],
  ['d("1e999999999")', "too large for a decimal"],
  [`d("${LARGEST}") + 1`, "too large for a decimal"],
  ['d("2") ** 9223372036854775807', "has no value that a decimal can hold"],
  ['d("1") / 0', "division by zero"],
  ['d("0.5") < 0.7', "`<` cannot mix a decimal and the float 0.7"],
  ['0.5 * d("1")', "`*` cannot mix a decimal and the float 0.5"],
  ['sqrt(d("-1"))', "sqrt(-1) has no value"],
  ["to_decimal(0.0 / 0.0)", "a decimal cannot be NaN"],
  [`d("${LARGEST}").to_int()`, "too large for an integer"],
])("%s is refused", (script, message) => {
  expect(() => run(D + script)).toThrow(message);
});

const Exact = Decimal.clone({ precision: 120, rounding: Decimal.ROUND_HALF_EVEN });

property("a result is the exact one, rounded to even at the last place that fits", 300, (random) => {
  const digits = (longest: number) => random.list(longest, () => random.below(10)).join("");
  const numeral = () => `${random.pick(["", "-"])}0${digits(10)}.${digits(16)}${1 + random.below(9)}`;
  const [a, b] = [numeral(), numeral()];
  const [symbol, method] = random.pick([
    ["+", "plus"],
    ["-", "minus"],
    ["*", "times"],
    ["/", "div"],
    ["%", "mod"],
  ] as const);
  const exact = new Exact(a)[method](b);
  let places = 28;
  while (exact.toDecimalPlaces(places).abs().times(`1e${places}`).greaterThan(LARGEST)) places--;
  const result = run<string>(`${D} (d(a) ${symbol} d(b)).to_string()`, { a, b });
  expect(new Exact(result).toFixed()).toBe(exact.toDecimalPlaces(places).toFixed());
});
