import { float } from "@rhaikit/engine";
import { expect, test } from "vitest";
import { newEngine, property, run } from "./support.ts";

test.each([
  ['"{} {} {} {}", 1.0, "a", [1, "b"], ()', '1.0 a [1, "b"] '],
  ['"{1}{}{0}{}", "a", "b"', "baab"],
  ['"{{{}}} }}{{", 1', "{1} }{"],
  ['"{a}-{größe:>w$.p$}", #{ a: (), "größe": 2, w: 6, p: 1 }', "-   2.0"],
  ['"{:.*}|{:3$}|", 2, 1.0, "a", 4', "1.00|a   |"],
  ['"{:😀^6}|{:>3}|{:.2}|{::<3}", "é", "😀", "😀😀😀", 1', "😀😀é😀😀😀|  😀|😀😀|1::"],
  ['"{:+} {: } {:+} {:+.1}", 1, 1, -1, 0.0', "+1  1 -1 +0.0"],
  ['"{:05} {:+08.2} {:<05} {:06}", -42, 3.14159, 7, 0.0 / 0.0', "-0042 +0003.14 00007    NaN"],
  ['"{:,} {:,} {:,.2} {:,}", 999, -1000, 1234.5, 1234567.25', "999 -1,000 1,234.50 1,234,567.25"],
  ['"{:08,} {:09,} {:010,.1}", 1234, 1234, -1234.0', "0,001,234 0,001,234 -001,234.0"],
  ['"{:.0} {:.0} {:.2} {:.2}", 0.5, 1.5, 0.125, 1.005', "0 2 0.12 1.00"],
  ['"{:.0} {:.3} {:.101}", 2.5, 0.0625, 0.5', `2 0.062 0.5${"0".repeat(100)}`],
  ['"{:.1} {:.0}", 9223372036854775807, 1e23', "9223372036854775807.0 99999999999999991611392"],
  ['"{:e} {:e} {:E} {:e} {:.2e}", 1500, 0.00012, 1.0, 0.0, 0', "1.5e3 1.2e-4 1E0 0e0 0.00e0"],
  ['"{:.1e} {:.0e} {:.3e}", 9.99, -25, 5e-324', "1.0e1 -2e1 4.941e-324"],
  ['"{:.0%} {:.1%} {:%} {:f} {:.2f}", 1, -0.0004, 0.5, 2, 2.5', "100% -0.0% 50.000000% 2.000000 2.50"],
  [
    '"{:#x} {:X} {:#010b} {:o} {:x} {:3d}", 255, 255, 5, 8, -1, 7',
    "0xff FF 0b00000101 10 ffffffffffffffff   7",
  ],
  ['"{:?} {:?} {:>5?} {:?}", "a\\n", (), "b", 1.0', '"a\\n" ()   "b" 1.0'],
  ['"{:5.1}|{:4.2}|", [[0.26], [1, ()]], ()', "[[  0.3], [  1.0, ()]]|    |"],
  ['"{:.2} {:+}", -1.0 / 0.0, 1.0 / 0.0', "-inf +inf"],
  ['"{0} {0:.1} {0:,.3} {0:e}", parse_decimal("1000.250")', "1000.250 1000.2 1,000.250 1.00025e3"],
  ['"{}", "{} {0}"', "{} {0}"],
])("format(%s)", (args, text) => {
  expect(run(`format(${args})`)).toBe(text);
});

test.each([
  ['"{} {}", 1', "`{}` needs value 2 after the template, which has 1 value"],
  ['"%.2f", 1.0', "the template takes 0 values, but was given 1"],
  ['"é{", 1', "the `{` at index 1 of the template has no partner"],
  ['"a}"', "the `}` at index 1 of the template has no partner"],
  ['"{:.2g}", 1', "cannot read `{:.2g}`"],
  ['"{name}", 1', "`{name}` needs a map as the last argument"],
  ['"{nmae}", #{ name: 1 }', "`{nmae}` is not a key of the map"],
  ['"{:x}", 1.5', "`{:x}` needs an integer, not f64"],
  ['"{:,}", "1000"', "`{:,}` needs a number, not string"],
  ['"{:.2}", #{}', "needs a number or a string, not map"],
  ['"{:.2x}", 1', "cannot have a precision"],
  ['"{:99999999999}", 1', "needs an integer from 0 to 65535"],
  ['"{:.*}", -1, 1', "needs an integer from 0 to 65535"],
])("format(%s) is refused", (args, message) => {
  expect(() => run(`format(${args})`)).toThrow(message);
});

test("the limit on strings holds before the text is made", () => {
  const script = 'format("{:65535.1}", [1.0].repeat(1000000))';
  expect(() => newEngine().setMaxStringSize(100_000).eval(script)).toThrow("limit of 100000 bytes");
});

property(
  "places, commas and exponents agree with JavaScript's, which differ only at a half",
  200,
  (random) => {
    const x = ((random.uint32() - 2 ** 31) / 7 + 0.01) * 10 ** (random.below(10) - 12);
    const places = random.below(7);
    const [fixed, grouped, raised] = run<string[]>(
      '["{0:.1$}", "{0:,.1$}", "{0:.1$e}"].map(|t| format(t, x, places))',
      {
        x: float(x),
        places,
      },
    );
    expect(fixed).toBe(x.toFixed(places));
    expect(grouped).toMatch(/^-?\d{1,3}(,\d{3})*(\.\d+)?$/);
    expect(grouped.replaceAll(",", "")).toBe(fixed);
    expect(raised).toBe(x.toExponential(places).replace("+", ""));
  },
);
