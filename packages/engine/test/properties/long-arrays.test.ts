/** Long arrays have storage of their own for queues and for padding, which no script may notice. */
import { expect, test } from "vitest";
import { property } from "./fuzzing.ts";
import { LEVELS, outcome } from "./outcome.ts";

const checksum = (list: number[]) => list.reduce((sum, item) => (sum * 31 + item) % 1_000_003, 0);

/** Each use of the queue `q`, and the same on a model. `seen` collects what was read. */
const USES: [string, (q: number[], seen: number[]) => unknown][] = [
  ["seen.push(q.len());", (q, seen) => seen.push(q.length)],
  ["seen.push(q[0]); seen.push(q[-1]);", (q, seen) => seen.push(q[0], q.at(-1))],
  ["seen.push(q.pop());", (q, seen) => seen.push(q.pop())],
  ["seen.push(q.remove(3));", (q, seen) => seen.push(...q.splice(3, 1))],
  ["q[1] = 7;", (q) => q.splice(1, 1, 7)],
  ["q.insert(0, 9);", (q) => q.unshift(9)],
  ["q += [1, 2];", (q) => q.push(1, 2)],
  ["q.pad(q.len() + 2, 5);", (q) => q.push(5, 5)],
  ["q.truncate(q.len() - 2);", (q) => q.splice(-2)],
  ["q.reverse();", (q) => q.reverse()],
  ["q.sort();", (q) => q.sort((a, b) => a - b)],
  ["q.retain(|item| item % 50 != 0);", (q) => q.splice(0, q.length, ...q.filter((item) => item % 50 !== 0))],
  ["let copy = q; q.shift(); seen.push(checksum(copy));", (q, seen) => [seen.push(checksum(q)), q.shift()]],
  ["seen.push(checksum(q));", (q, seen) => seen.push(checksum(q))],
];

property("a long array is the same after use as a queue", 40, (random) => {
  const q = Array.from({ length: 9000 + random.below(3000) }, (_, index) => index);
  const seen: number[] = [];
  const lines = [
    "fn checksum(list) { let sum = 0; for item in list { sum = (sum * 31 + item) % 1_000_003; } sum }",
    `let seen = []; let q = []; for i in 0..${q.length} { q.push(i); }`,
  ];
  for (let steps = 0; steps < 3; steps++) {
    const turns = random.pick([1, 40, 15_000]);
    lines.push(`for i in 0..${turns} { let first = q.shift(); q.push(first + q.len()); }`);
    for (let turn = 0; turn < turns; turn++) q.push(q.shift() + q.length);
    const inserts = random.pick([0, 40, 9000]);
    lines.push(`for i in 0..${inserts} { q.insert(0, q.len()); if i % 3 == 0 { q.push(q.shift()); } }`);
    for (let turn = 0; turn < inserts; turn++) {
      if (turn % 3 === 0) q.push(q.length);
      else q.unshift(q.length);
    }
    const [text, onModel] = random.pick(USES);
    lines.push(text);
    onModel(q, seen);
  }
  const script = `${lines.join("\n")}\nwhile !q.is_empty() { seen.push(q.shift()); }\nchecksum(seen)`;
  expect(outcome(script, random.pick(LEVELS)), script).toBe(`${checksum([...seen, ...q])}`);
});

test("padding keeps every item past the length at which V8 changes its storage", () => {
  // Once any library has done this, as apache-arrow does, a long `concat` ends the process.
  const spreadable = {};
  spreadable[Symbol.isConcatSpreadable] = true;
  const length = 2 ** 25 + 3;
  const script = `let a = [1, 2]; a.pad(${length}, 7); [a.len(), a[0], a[1], a[2], a[-1]]`;
  expect(outcome(script, LEVELS[0])).toBe(`[${length}, 1, 2, 7, 7]`);
});
