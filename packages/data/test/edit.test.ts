import { readFileSync } from "node:fs";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { property, type Random } from "./support/random.ts";
import { Workspace } from "./support/workspace.ts";

test.each([
  [
    "yaml",
    "# top\nimage:\n    tag: '1.4'  # pinned\nmode: 0755\n",
    '"image.tag", "1.5"',
    "# top\nimage:\n    tag: '1.5'  # pinned\nmode: 0755\n",
  ],
  ["yaml", "a:\r\n  - x # one\r\nb: 1\r\n", '["a", 1], "NO"', 'a:\r\n  - x # one\r\n  - "NO"\r\nb: 1\r\n'],
  ["yaml", "a: 1 # c\n", '"b.c", true', "a: 1 # c\nb:\n  c: true\n"],
  ["yaml", "a: 1\n---\na: 2\n", '[1, "a"], 3', "a: 1\n---\na: 3\n"],
  ["yaml", "a: &x 1\nb: *x\n", '"a", 2', "a: &x 2\nb: *x\n"],
  ["toml", "[p]\nv = '1.0' # c\non = true\n", '"p.v", "2.0"', "[p]\nv = '2.0' # c\non = true\n"],
  ["toml", "[p]\non = true # c\n\n[q]\n", '"p.n", 1.0', "[p]\non = true # c\nn = 1.0\n\n[q]\n"],
  ["toml", "[[b]]\nn = 1\n[[b]]\nn = 2\n", '"b[1].n", false', "[[b]]\nn = 1\n[[b]]\nn = false\n"],
  ["toml", "[[b]]\nn = 1\n", '"b[1]", #{n: 2}', "[[b]]\nn = 1\n\n[[b]]\nn = 2\n"],
  ["toml", 'a = { s = "🦀", n = 1 }\r\n', '"a.n", 2', 'a = { s = "🦀", n = 2 }\r\n'],
  ["json", '{\n\t"a": 1.50, // c\n\t"b": 1\n}', '"b", [2]', '{\n\t"a": 1.50, // c\n\t"b": [\n\t\t2\n\t]\n}'],
  ["json", '{\n  "a": 1 // c\n}\n', '"b", ()', '{\n  "a": 1, // c\n  "b": null\n}\n'],
])("%s: %j with %s", (format, before, change, after) => {
  const space = new Workspace().write("file", before);
  space.eval(`edit_${format}("file", ${change})`);
  expect(space.read("file")).toBe(after);
});

test.each([
  ["yaml", "a: 1\n", '"a.b", 2', "is an integer"],
  ["yaml", "a: [1]\n", '"a.5", 2', "array of 1 item"],
  ["yaml", "a: &x {n: 1}\nb: *x\n", '"b.n", 2', "edit the value at its anchor"],
  ["toml", "a = 1\n", '"a", ()', "TOML cannot hold"],
  ["json", '{"a": ', '"a", 2', "line 1"],
])("%s: %j is left as it is by %s", (format, before, change, message) => {
  const space = new Workspace().write("file", before);
  expect(() => space.eval(`edit_${format}("file", ${change})`)).toThrow(message);
  expect(space.read("file")).toBe(before);
});

test("the encoding and its mark stay", () => {
  const encoded = (text: string) => iconv.encode(`\ufeff${text}`, "utf-16le");
  const space = new Workspace().write("file", encoded("é: 1\r\n"));
  space.eval('edit_yaml("file", "é", 2)');
  expect(readFileSync(space.path("file"))).toEqual(encoded("é: 2\r\n"));
});

/** A path that ends at a scalar, an empty container, or a key that is not there yet. */
function pathInto(value: unknown, random: Random): (string | number)[] {
  if (value instanceof Map) {
    const key = random.pick([...value.keys(), "new"]);
    return [key, ...pathInto(value.get(key), random)];
  }
  if (!Array.isArray(value)) return [];
  // In TOML an array of maps is a row of headers, which nothing but a map can join.
  const mayGrow = value.length === 0 || !value.every((item) => item instanceof Map);
  const index = random.below(value.length + Number(mayGrow));
  return [index, ...pathInto(value[index], random)];
}

function withValue(document: unknown, [step, ...rest]: (string | number)[], value: unknown): unknown {
  if (step === undefined) return value;
  if (document instanceof Map) return new Map(document).set(step, withValue(document.get(step), rest, value));
  return document.toSpliced(step, 1, withValue(document[step], rest, value));
}

for (const format of ["json", "yaml", "toml"]) {
  property(`an edit of ${format} sets its value and no other`, 60, (random, space) => {
    const make = (depth: number) => random.value(depth, format !== "toml");
    const document = random.map(() => make(3)).set("always", make(1));
    const [path, value] = [pathInto(document, random), make(1)];
    const text = space.eval<string>(`write_${format}("file", document); to_${format}(document)`, {
      document,
    });
    const script = `edit_${format}("file", path, value); read_${format}("file")`;
    const expected = space.debug("expected", { expected: withValue(document, path, value) });
    const outcome = space.debug(
      `let result; try { result = { ${script} }; } catch (e) { result = e; } result`,
      { path, value },
    );
    expect(outcome, `${text}\n${JSON.stringify(path)}`).toBe(expected);
  });
}
