import { existsSync } from "node:fs";
import { Regex } from "@rhaikit/regex";
import { describe, expect, test } from "vitest";
import { dedent } from "../src/text/layout.ts";
import { renderTemplate } from "../src/text/template/render.ts";
import { literal, seededRandom, series, workspace } from "./support.ts";

describe("layout", () => {
  test("14: names are fixed, and blank lines do not count in dedent", async () => {
    const script = String.raw`[name_fix("Bob's Notes [v2].TXT"), name_fix("Größe  ✓ 1"), dedent("    a\n\n  \n      b\n"), prefix("a\r\n\nb\n", "> ")]`;
    expect(await workspace().run(script)).toEqual([
      "bob_s_notes_v2_.txt",
      "gre_1",
      "a\n\n\n  b\n",
      "> a\r\n> \n> b\n",
    ]);
  });

  test("a tab is four columns, and stays a tab beyond the margin", () => {
    expect(dedent("    a\n\t\tb")).toBe("a\n\tb");
    expect(dedent("  a\n\tb")).toBe("a\n  b");
  });
});

describe("replacers", () => {
  test.each([false, true])(
    "15: a literal rule is plain text on both sides (ignoring case: %s)",
    async (ignoresCase) => {
      const script = `text_replacer_new().pattern("a.b").replacement("$&$1$$").case_insensitive(${ignoresCase}).build().replace("a.b axb A.B")`;
      expect(await workspace().run(script)).toBe(`$&$1$$ axb ${ignoresCase ? "$&$1$$" : "A.B"}`);
    },
  );

  test("a byte order mark defeats neither `^` nor a template, and UTF-16 is named", async () => {
    const { run, read, failure } = workspace({
      file: "\uFEFFa = 1",
      wide: Buffer.from("\uFEFFa", "utf16le"),
    });
    expect(await run('template_builder_open("file").render()')).toBe("a = 1");
    await run(
      'text_replacer_new().pattern("^a").regex(true).replacement("b").build().replace_file_in_place("file")',
    );
    expect(read("file")).toBe("\uFEFFb = 1");
    expect(await failure('file_read("wide")')).toContain("may be UTF-16");
  });

  test("15: a bad regex throws at build", async () => {
    const { run, failure } = workspace();
    const builder = 'text_replacer_builder().pattern("(a").regex(true)';
    await run(builder);
    expect(await failure(`${builder}.build()`)).toMatch(/^invalid regex `\(a`: missing closing \)/);
  });

  test("15: a file keeps its CRLF line ends and its BOM", async () => {
    const { run, read } = workspace({ a: "\ufeffname = x\r\nversion = 1\r\n" });
    await run(
      String.raw`text_replacer_new().pattern("(?m)^version.*$").regex(true).replacement("version = 2\nnew = y").build().replace_file_in_place("a")`,
    );
    expect(read("a")).toBe("\ufeffname = x\r\nversion = 2\r\nnew = y\r\n");
    await run(
      String.raw`text_replacer_new().pattern("\r\n").replacement("\n").build().replace_file_in_place("a")`,
    );
    expect(read("a")).not.toContain("\r");
  });

  test.each(series())("random literal text matches only itself (series %i)", (seed) => {
    const random = seededRandom(seed);
    const signs = [..."\\^$.|?*+()[]{}&#-: \nwdé😀"];
    for (let round = 0; round < 300; round++) {
      const pattern = Array.from({ length: 1 + random(5) }, () => signs[random(signs.length)]).join("");
      expect(
        Regex.compile(pattern, { literal: true, ignoreCase: true }).replace(`<${pattern}>`, "_"),
        pattern,
      ).toBe("<_>");
    }
  });

  test("`replace` on a string still changes it in place", async () => {
    expect(await workspace().run('let s = "aa"; let r = s.replace("a", "b"); [s, r]')).toEqual([
      "bb",
      undefined,
    ]);
  });
});

describe("regexes", () => {
  test.each([
    [String.raw`\w+`, "größe 日本 x_1", ["größe", "日本", "x_1"]],
    [String.raw`[\w-]+`, "é-a b", ["é-a", "b"]],
    [String.raw`[^\W_]+`, "é_a", ["é", "a"]],
    [String.raw`\W\S`, "é\u00a0x", ["\u00a0x"]],
    [String.raw`(?-u)\w+`, "aéb", ["a", "b"]],
    [String.raw`\u{1F600}|\u00e9`, "é😀", ["é", "😀"]],
    ["(?x) \\d+ # digits\n - \\d", "12-3", ["12-3"]],
    ["[]a[:digit:]]+", "x]a1", ["]a1"]],
    ["(?i)É", "é", ["é"]],
    ["a*", "baa😀", ["", "aa", ""]],
  ])("%j in %j", (pattern, text, matches) => {
    expect(Regex.compile(pattern).findAll(text)).toEqual(matches);
  });

  test("groups are keyed by number and name, and no match is ()", async () => {
    const script =
      '[regex_captures("k=", "(?P<key>.)=(.)?"), regex_captures("a", "b"), regex_find("a", "b")]';
    expect(await workspace().run(script)).toStrictEqual([
      { 0: "k=", 1: "k", 2: undefined, key: "k" },
      undefined,
      undefined,
    ]);
  });

  test("a replacement refers to groups as in Rust", () => {
    expect(Regex.compile("(?P<n>a)(b)").replace("ab", "${n}x $2 $$1 $n $9 $& $")).toBe("ax b $1 a  $& $");
  });

  test.each(["(?=a)", "(?<!a)b"])("%s is refused by name", (pattern) => {
    expect(() => Regex.compile(pattern)).toThrow("look-around is not supported");
  });

  test("a pattern that would backtrack for ever ends", () => {
    expect(Regex.compile("^(a+)+$").test(`${"a".repeat(5000)}!`)).toBe(false);
  });
});

describe("templates", () => {
  test("16: text is unescaped, filters take named arguments, and [] is false", async () => {
    const source =
      '{{ s }} {{ xs | join(sep=",") }} {{ missing | default(value="x") }} {% if none_left %}some{% else %}none{% endif %}';
    expect(
      await workspace().run(
        `render_template(${literal(source)}, #{ s: "<&>", xs: [1, 2.5], none_left: [] })`,
      ),
    ).toBe("<&> 1,2.5 x none");
  });

  test("16: an undefined variable is named with its line, and no file is written", async () => {
    const { failure, at } = workspace({ "t.tera": "one\n{{ user.name }}\n{{ user.age | upper }}" });
    const message = await failure(
      'template_builder_open("t.tera").add_var("user", #{ name: "A" }).render_to_file("out")',
    );
    expect(message).toBe("cannot render t.tera: line 3: the variable `user.age` is not defined");
    expect(existsSync(at("out"))).toBe(false);
  });

  const variables = {
    xs: [3, 1, 2],
    m: { b: 2, a: 1 },
    big: 2n ** 62n,
    rows: [
      { n: "b", k: 1 },
      { n: "a", k: 1 },
    ],
    text: "{{ big }}",
  };
  test.each([
    [
      "{% for x in xs %}{{ loop.index }}:{{ x }}{% if not loop.last %},{% endif %}{% endfor %}",
      "1:3,2:1,3:2",
    ],
    ["{% for k, v in m %}{{ k }}={{ v }} {% endfor %}", "a=1 b=2 "],
    ["{% for x in [] %}x{% else %}empty{% endfor %}", "empty"],
    [
      "{% for i in range(end=9) %}{% if i is odd %}{% continue %}{% elif i > 4 %}{% break %}{% endif %}{{ i }}{% endfor %}",
      "024",
    ],
    [
      "{% set n = 0 %}{% set t = 0 %}{% for x in xs %}{% set n = x %}{% set_global t = t + x %}{% endfor %}{{ n }} {{ t }}",
      "0 6",
    ],
    ["{{ xs.0 }} {{ rows.1.n }} {{ xs[1] * 1.5 }} {{ 'v1.0' ~ big }}", "3 a 1.5 v1.04611686018427387904"],
    ["{{ 10 - 2 + 3 }} {{ 10 - 2 - 3 }} {{ 12 / 2 * 3 }} {{ 2 * 7 % 4 }} {{ 2 * (7 % 4) }}", "11 5 18 2 6"],
    [
      "{{ 1 in xs and 'c' not in m }} {{ nope is defined or not nope }} {{ xs == [3, 1, 2] }}",
      "true true true",
    ],
    ["{{ rows | sort(attribute='n') | map(attribute='n') | join(sep='') | upper }}", "AB"],
    ["{{ m | json_encode }} {{ xs }} {{ 2.345 | round(precision=1) }}", '{"a":1,"b":2} [3, 1, 2] 2.3'],
    [
      "{{ '<a>' | escape }} {{ 'Crème Brûlée!' | slugify }} {{ 'a b/c' | urlencode }}",
      "&lt;a&gt; creme-brulee a%20b/c",
    ],
    [
      "{{ 'abcdef' | truncate(length=2) | replace(from='a', to='$&') }} {{ 86400 | date }}",
      "$&b… 1970-01-02",
    ],
    ["a {#- note -#} b {%- if true -%} \n c {%- endif %}{% raw %}{{ x.0 }}{% endraw %}", "abc{{ x.0 }}"],
    ["{{ 7 / 2 | round }} {{ xs | length + m | length * 2 }} {{ 'a' ~ 'b' | upper }}", "4 7 AB"],
    [
      "{{ True and not False }} {{ `//a\"/` | trim_start_matches(pat='/') | trim_end_matches(pat='/') }}",
      'true a"',
    ],
    ["{% filter upper %}{{ text }}{% endfilter %}", "{{ BIG }}"],
  ])("%s", (source, rendered) => {
    expect(renderTemplate(source, variables)).toBe(rendered);
  });

  test.each([
    ["{{ xs.constructor }}", "`xs.constructor` is not defined"],
    ['{{ range.constructor("return 1")() }}', "only built-in functions can be called"],
    ["{% macro m() %}{% endmacro m %}", "the macro tag is not supported"],
    ["\n{{ xs | nope }}", "line 2: there is no filter `nope`"],
    ["{{ xs | join(separator=',') }}", "`join` takes sep"],
    ["{{ xs | upper }}", "in `upper`: expected a string, not an array"],
    ["{{ 1 / 0 }}", "division by zero"],
    ['{% include "other" %}', "the include tag is not supported"],
    ["\n\n{% fi %}", "line 3: unknown block tag: fi"],
    ["{{ xs", "cannot render the template"],
  ])("%j fails", (source, message) => {
    expect(() => renderTemplate(source, variables)).toThrow(message);
  });
});

test.each([
  'prefix("\\n\\n\\n\\n\\n\\n", s)',
  'regex_replace(s, "", s)',
  'text_replacer_new().pattern("x").replacement(s).build().replace(s)',
  'render_template("{% for i in range(end=1000000000000) %}{% endfor %}")',
  'render_template("{% set a = [1] %}{% for c in s %}{% set_global a = [a, a] %}{% endfor %}{{ a }}", #{ s: s })',
])("%s stops at the engine's limit", async (script) => {
  const { engine } = workspace();
  engine.setMaxStringSize(1000).setMaxArraySize(1000);
  await expect(engine.evalAsync(`let s = "${"x".repeat(500)}"; ${script}`)).rejects.toMatchObject({
    kind: "DataTooLarge",
  });
});
