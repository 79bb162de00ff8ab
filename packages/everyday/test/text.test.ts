import { expect, test } from "vitest";
import { property, run } from "./support.ts";

test.each([
  ['"".lines()', []],
  ['"\\n\\na\\rb\\r\\n\\n".lines()', ["", "", "a\rb", ""]],
  ["[[].join(\",\"), ['a', (), 1.0, [2]].join('-'), (1..4).join()]", ["", "a--1.0-[2]", "123"]],
  ['["ab".repeat(0), "ab".repeat(-1), "".repeat(9223372036854775807), \'-\'.repeat(2)]', ["", "", "", "--"]],
  ['["😀".pad_start(4, "😀x"), "long".pad_end(2), "a".pad_end(2, \'.\')]', ["😀x😀😀", "long", "a."]],
  ['"a😀b".reversed()', "b😀a"],
  ['"a.b".replaced(".", "$&")', "a$&b"],
  ['url_encode("it\'s (a*b)!~")', "it%27s%20%28a%2Ab%29%21~"],
  ['url_encode(#{ "a b": true, gone: (), n: [] })', "a%20b=true"],
  ['url_decode("a+b%2b")', "a+b+"],
])("%s", (script, result) => {
  expect(run(script)).toEqual(result);
});

test.each([
  ['"ab".repeat(9223372036854775807)', "would exceed the limit"],
  ['"a".pad_start(9223372036854775807)', "would exceed the limit"],
  ['"a".pad_start(3, "")', "pad_start cannot fill with an empty string"],
  ['url_decode("100%")', "the `%` at index 3 is not followed by two hex digits"],
  ['url_decode("a%ff")', "the `%` at index 1 starts bytes that are not UTF-8"],
  ["url_encode(#{ a: #{} })", 'cannot hold the nested map under "a"'],
])("%s is refused", (script, message) => {
  expect(() => run(script)).toThrow(message);
});

property("a copy is what Rhai's own method leaves, and escaping can be undone", 300, (random) => {
  const word = (longest: number) =>
    random.list(longest, () => random.pick([..."ab %+😀\n\u0085\ufeff"])).join("");
  const variables = { text: word(12), part: word(2), other: word(2) };
  const script = `
    let a = text; a.trim();
    let b = text; b.replace(part, other);
    [[text.trimmed(), text.replaced(part, other), url_decode(url_encode(text))], [a, b, text]]`;
  const [copies, changed] = run<string[][]>(script, variables);
  expect(copies).toEqual(changed);
});
