import { expect, test } from "vitest";
import { newEngine } from "./support.ts";

function displayed(expression: string): string[] {
  let printed = "";
  newEngine()
    .onPrint((text) => {
      printed = text;
    })
    .run(`disp(${expression})`);
  return printed.split("\n");
}

test("a matrix has its points in line", () => {
  expect(displayed("[[1.0 / 3.0, 20], [-100.5, ()], [123456789.4, 3]]")).toEqual([
    "        0.3333333  20",
    "     -100.5        ()",
    "123456789.0         3",
  ]);
});

test("an array of maps is a table, whose cells are one safe line each", () => {
  expect(displayed('[#{ a: "日本", b: [1] }, #{ a: "x\\n\\x1b", c: 2 }]')).toEqual([
    "a          b     c",
    "---------  ---  --",
    "日本       [1]  ()",
    "x\\n\\u{1b}  ()    2",
  ]);
});

test("a large matrix shows its corners and its size", () => {
  const lines = displayed("(0..500).map(|row| (0..400).map(|column| row * 1000 + column))");
  expect(lines).toHaveLength(22);
  expect(lines[20]).toMatch(/^499000 {2}499001 .* … .* 499399$/);
  expect(lines[21]).toBe("500 rows × 400 columns");
  expect(Math.max(...lines.map(({ length }) => length))).toBeLessThanOrEqual(100);
});

test("a long array shows its ends, also inside a map", () => {
  expect(displayed("#{ t: (0..1000).to_array() }")).toEqual([
    '#{"t": [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, …, 990, 991, 992, 993, 994, 995, 996, 997, 998, 999] (1000 items)}',
  ]);
});

test.each(["[]", "[[]]", "[#{}]", "[[1], [2, 3]]", '[["a"]]', "[0.1234567891, ()]", "#{}", "()"])(
  "%s is shown as it is",
  (expression) => {
    expect(displayed(expression)).toEqual([expression]);
  },
);
