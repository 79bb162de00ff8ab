/** Long strings are followed as they grow, and long patterns have a search of their own. No script may notice. */
import { expect } from "vitest";
import { Scope } from "../../src/index.ts";
import { property } from "./fuzzing.ts";
import { LEVELS, outcome } from "./outcome.ts";

const listed = (pieces: string[]) => `[${pieces.map((piece) => `"${piece}"`).join(", ")}]`;

property("a long pattern is found where JavaScript finds it", 200, (random) => {
  const letters = (count: number) =>
    Array.from({ length: count }, () => (random.chance(0.93) ? "a" : "b")).join("");
  const pattern = letters(33 + random.below(8));
  const text = [...random.list(6, () => random.pick([pattern, letters(30), pattern.slice(1)])), "b"].join("");
  const start = random.below(text.length);
  const script =
    "let s = text; s.replace(p, `$&`); [text.index_of(p, start), p in text, text.split(p), text.split_rev(p, 2), s]";
  const last = text.lastIndexOf(pattern);
  const fromEnd = last < 0 ? [text] : [text.slice(last + pattern.length), text.slice(0, last)];
  const pieces = text.split(pattern);
  expect(outcome(script, "simple", new Scope({ text, p: pattern, start }))).toBe(
    `[${text.indexOf(pattern, start)}, ${last >= 0}, ${listed(pieces)}, ${listed(fromEnd)}, "${pieces.join("$&")}"]`,
  );
});

property(
  "the end of a growing string, and of each copy of it, is what a list of characters has",
  150,
  (random) => {
    const model = { s: [..."x".repeat(2040 + random.below(16))], t: [..."y".repeat(2100)] };
    const lines = Object.entries(model).map(([name, chars]) => `let ${name} = "${chars.join("")}";`);
    const seen: (number | boolean)[] = [];
    for (let step = 0; step < 60; step++) {
      const [name, other] = random.pick([
        ["s", "t"],
        ["t", "s"],
      ] as const);
      const chars = model[name];
      const piece = random.pick(["a", "é", "😀", "ab😀".repeat(30)]);
      const back = 1 + random.below(random.pick([3, 70]));
      const [line, apply] = random.pick<[string, () => unknown]>([
        [`${name} += "${piece}";`, () => chars.push(...piece)],
        [`${name} = \`\${${name}}${piece}\`;`, () => chars.push(...piece)],
        [`${name}.pop();`, () => chars.pop()],
        [`${name}.truncate(${name}.len - ${back});`, () => chars.splice(-back)],
        [`${other} = ${name};`, () => Object.assign(model, { [other]: [...chars] })],
        [`seen.push(${name}[-${back}].to_int());`, () => seen.push(chars.at(-back).codePointAt(0))],
        [`seen.push(${name}.ends_with("${piece}"));`, () => seen.push(chars.join("").endsWith(piece))],
        [`seen.push(${name}.bytes);`, () => seen.push(Buffer.byteLength(chars.join("")))],
      ]);
      lines.push(line);
      apply();
    }
    const script = `let seen = []; for once in 0..1 { ${lines.join("\n")} return [seen, s, t]; }`;
    expect(outcome(script, random.pick(LEVELS))).toBe(
      `[[${seen.join(", ")}], "${model.s.join("")}", "${model.t.join("")}"]`,
    );
  },
);
