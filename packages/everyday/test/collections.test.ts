import { expect, test } from "vitest";
import { newEngine, property, run, shown } from "./support.ts";

test.each([
  ["[2, (), 1.0, 0.0 / 0.0, 1].sorted()", "[1.0, 1, 2, (), NaN]"],
  ["[2, (), 1.0, 1].sorted(#{ descending: true })", "[2, 1.0, 1, ()]"],
  ["[9007199254740993, 9007199254740992.0].sorted()", "[9007199254740992.0, 9007199254740993]"],
  ['["😀", "\\uffee", "a", "B"].sorted().map(|s| s[0].to_int())', "[66, 97, 65518, 128512]"],
  [
    '[["b", "a", "c"], [1, 2.0, 2, 3]].map(|a| a.sorted(#{ descending: true }))',
    '[["c", "b", "a"], [3, 2.0, 2, 1]]',
  ],
  ["[[2], [1, 5], [1], []].sorted()", "[[], [1], [1, 5], [2]]"],
  ['["10.5", "9"].map(|s| parse_decimal(s)).sorted()', "[9, 10.5]"],
  ['[#{ a: 2 }, #{}, #{ a: 1 }].sorted_by("a")', '[#{"a": 1}, #{"a": 2}, #{}]'],
  ["let calls = 0; [3, 1, 2, 5].sorted_by(|n| { calls += 1; n }); calls", "4"],
  ["[[].min_by(|x| x), [1].max_by(|x| ()), [(), 1, 3, 3.0].max_by(|x| x)]", "[(), (), 3]"],
  [
    '(1..6).group_by(|n| if n > 4 { "__proto__" } else { n % 2 })',
    '#{"0": [2, 4], "1": [1, 3], "__proto__": [5]}',
  ],
  ["(1..4).flat_map(|n| if n == 2 { () } else { 0..n })", "[0, 0, 1, 2]"],
  [
    "[[].chunks(2), [1].windows(2), [1, 2].chunks(9223372036854775807), [].repeat(99999999999)]",
    "[[], [], [[1, 2]], []]",
  ],
  ['[[1, "a"], ["1", "b"]].to_map()', '#{"1": "b"}'],
  [
    "#{ a: #{ b: 1 }, c: [1], d: 1 }.merge_deep(#{ a: 2, c: [2], d: #{ e: () } })",
    '#{"a": 2, "c": [2], "d": #{"e": ()}}',
  ],
  ['[(3..1).to_array(), (1..=3).reversed(), "ab".chars().to_array().len]', "[[], [3, 2, 1], 2]"],
  ["(9223372036854775806..=9223372036854775807).to_array()", "[9223372036854775806, 9223372036854775807]"],
  [
    "[sum(0..0), prod(0..0), sum(range(0.0, 1.0, 0.5)), prod(-30..30), max(range(9, 0, -4))]",
    "[0, 1, 0.5, 0, 9]",
  ],
  ["(0..9223372036854775807).some(|n| n == 3)", "true"],
  [
    "[(5..7).map(|n, index| [n, index]), (1..3).reduce(|all, n| all + [n * 1.0], [0.0])]",
    "[[[5, 0], [6, 1]], [0.0, 1.0, 2.0]]",
  ],
  ['(1..3).map(Fn("to_float"))', "[1.0, 2.0]"],
])("%s is %s", (script, result) => {
  expect(shown(script)).toBe(result);
});

test.each([
  ['[1, 2, "a"].sorted()', /sorted cannot compare the number at index \d with the string at index 2/],
  ["[#{}, #{}].sorted()", "cannot compare the map at index 0 with the map at index 1"],
  [
    '[parse_decimal("1"), semver("1.0.0")].sorted()',
    "cannot compare the decimal at index 0 with the Version",
  ],
  ['[#{ name: 1 }].group_by("nmae")', 'no item has the field "nmae"'],
  ['["a"].max_by("len")', "needs maps, but index 0 has string"],
  ["[1].count(|n| n)", "the test of `count` must give true or false, not i64"],
  ["[1].flat_map(|n| n)", "`expand(item)` must be an array"],
  ["[1].chunks(0)", "`size` must be an integer of 1 or more, not 0"],
  ["[[1, 2, 3]].to_map()", "index 0 has an array of 3"],
  ["prod(1..30)", "the product is too large for an integer"],
  ["sum(9223372036854775805..9223372036854775807)", "the sum is too large for an integer"],
  ["mean(1..1)", "the range is empty"],
  ["(0..9223372036854775807).map(|n| n)", "would exceed the limit"],
  ["(0..30000).windows(15000)", "would exceed the limit"],
])("%s is refused", (script, message) => {
  expect(() => run(script)).toThrow(message);
});

test("a result shares nothing with its source", () => {
  const script = `
    let rows = [[2], [1]];
    let made = [rows.sorted(), rows.reversed(), rows.repeat(2), rows.chunks(1)[0], [rows.min_by(|r| r)]];
    for index in 0..made.len { made[index][0].push(9); }
    rows[1][0] = 7;
    [rows, made[0], made[2], made[4]]`;
  expect(shown(script)).toBe("[[[2], [7]], [[1, 9], [2]], [[2, 9], [1], [2], [1]], [[1, 9]]]");
});

test("a closure that changes the array does not disturb the walk", () => {
  expect(shown("let a = [1, 2]; let b = a.flat_map(|n| { a.push(n); [n] }); [a, b]")).toBe(
    "[[1, 2, 1, 2], [1, 2]]",
  );
});

test("a long range ends at the limit on operations", () => {
  const engine = newEngine().setMaxOperations(10_000);
  expect(() => engine.eval("sum(0..9223372036854775807)")).toThrow("more than 10000 operations");
});

property("the copies agree with Rhai's own methods", 50, (random) => {
  const script = `
    let ordered = items; ordered.sort(|a, b| a % 5 - b % 5);
    let turned = items; turned.reverse();
    [
      [items.sorted_by(|n| n % 5), items.reversed(), items.chunks(size).flat_map(|c| c), items.min_by(|n| n % 5)],
      [ordered, turned, items, ordered.get(0)],
    ]`;
  const [ours, rhais] = run<unknown[]>(script, {
    items: random.list(40, () => random.below(99)),
    size: 1 + random.below(9),
  });
  expect(ours).toEqual(rhais);
});
