import { describe, expect, test } from "vitest";
import { property, type Random } from "./support/random.ts";
import { Workspace } from "./support/workspace.ts";

function edit(format: string, before: string, change: string) {
  const space = new Workspace().write("f", before);
  space.eval(`edit_${format}("f", |d| { ${change}; d })`);
  return [space.read("f"), ...space.warnings];
}

test.each([
  [
    "yaml",
    "# keep\nm: 0644\nold: 1 # gone\nt: v1 # pin\n",
    'd.remove("old"); d.t = "v2"',
    "# keep\nm: 0644\nt: v2 # pin\n",
  ],
  ["yaml", "m: 0644\non: 2024-01-01", 'd.m = "0755"; d.on = "2025-01-01"', "m: 0755\non: 2025-01-01"],
  ["yaml", "m: 0644\nz: 1\n", 'd.mode = d.remove("m")', "z: 1\nmode: 0644\n"],
  [
    "yaml",
    "run: | # sh\n    a\n    b\n\nz: 1\n",
    'd.run += "c\\n"',
    "run: | # sh\n    a\n    b\n    c\n\nz: 1\n",
  ],
  ["yaml", "run: |\n  a", "d.z = 1", "run: |\n  a\nz: 1"],
  ["yaml", "- n: a # 1\n  v: 1\n- n: b # 2\n  v: 2\n", "d.remove(0); d[0].v = 3", "- n: b # 2\n  v: 3\n"],
  ["yaml", "- n: a\n  v: 1\n", 'd[0].remove("n")', "- v: 1\n"],
  ["yaml", "a:\r\n- x\r\nb: [1, 2]\r\n", 'd.a.insert(0, "w"); d.b.pop()', "a:\r\n- w\r\n- x\r\nb: [1]\r\n"],
  ["yaml", "a: &x {n: 1}\nb: *x\n", "d.a.n = 2; d.b.n = 2", "a: &x {n: 2}\nb: *x\n"],
  ["yaml", "a: &x {n: 1}\nb:\n  <<: *x\n", "d.b.n = 2", 'a: &x {n: 1}\nb:\n  <<: *x\n  "n": 2\n'],
  ["yaml", "a: !If [x, y] # c\n", 'd.a["!If"][1] = "z"', "a: !If [x, z] # c\n"],
  ["yaml", "k: a # 1\n---\nk: b\n---\nk: c # 3\n", "d.remove(1)", "k: a # 1\n---\nk: c # 3\n"],
  ["yaml", "k: a\n---\nk: b\n", 'd = [#{k: "b"}]', "---\nk: b\n"],
  ["yaml", "a: 1\n", "d.a = 1.0", "a: 1.0\n"],
  [
    "toml",
    "on = 2024-01-01\nm = 0o644\n",
    'd.day = d.remove("on"); d.m = 493',
    "m = 0o755\nday = 2024-01-01\n",
  ],
  [
    "toml",
    "[a]\nx = 1\n\n[b]\ny = 1\n\n[c]\n",
    'd.remove("b"); d.a.s = #{k: 1}',
    "[a]\nx = 1\n\n[a.s]\nk = 1\n\n[c]\n",
  ],
  [
    "toml",
    'l = [\n  "a", # 1\n  "b",\n]\n',
    'd.l.push("c"); d.l.remove(1)',
    'l = [\n  "a", # 1\n  "c",\n]\n',
  ],
  ["toml", 's = """\na\n"""\n', 'd.s += "b\\n"', 's = """\na\nb\n"""\n'],
  ["toml", "[d]\na = { v = 1 }\n", "d.d.b = #{v: 2}", "[d]\na = { v = 1 }\nb = { v = 2 }\n"],
  ["toml", "a.b = 1 # c\n", "d.a.c = 2", "a.b = 1 # c\na.c = 2\n"],
  ["json", '{\n  "z": 1.50, // c\n  "a": 1 // d\n}', 'd.remove("a")', '{\n  "z": 1.50 // c\n}'],
  ["json", '{ "a": 1, "b": 2, "c": 3 }', 'd.remove("a"); d.remove("c")', '{ "b": 2 }'],
])("%s: %j with %s", (format, before, change, after) => {
  expect(edit(format, before, change)).toEqual([after]);
});

test("an alias keeps the value that the closure left it, with a warning", () => {
  expect(edit("yaml", "a: &x 1\nb: *x\n", "d.a = 2")).toEqual([
    "a: &x 2\nb: 1\n",
    expect.stringMatching(/line 2, column 4: what \*x stands for has changed/),
  ]);
});

test.each([
  ["|d| { d.a = 2; }", "end it with the document"],
  ['|d| { d.a = 2; throw "no" }', "no"],
  ["|d| #{a: ()}", "TOML cannot hold"],
])("%s leaves the file as it is", (closure, message) => {
  const space = new Workspace().write("f", "a = 1\n");
  expect(() => space.eval(`edit_toml("f", ${closure})`)).toThrow(message);
  expect(space.read("f")).toBe("a = 1\n");
});

test("a new parent whose name is near another gives a warning", () => {
  const space = new Workspace().write("f", "image:\n  tag: 1\n");
  space.eval('edit_yaml("f", "imgae.tag", 2); edit_yaml("f", "ports.http", 80)');
  expect(space.warnings).toEqual(['f: "imgae" is new; did you mean "image"?']);
});

test("a long list with many changes keeps the comment of each item that stays", () => {
  const line = (n: number) => `- ${n} # ${n}\n`;
  const numbers = Array.from({ length: 1500 }, (_, n) => n);
  expect(edit("yaml", numbers.map(line).join(""), "d.retain(|n| n % 3 > 0)")).toEqual([
    numbers
      .filter((n) => n % 3 > 0)
      .map(line)
      .join(""),
  ]);
});

/** Every scalar is a different number, and its line has a comment with that number. */
type Tree = number | Tree[] | Map<string, Tree>;

function treeOf(random: Random, depth: number, next: () => number): Tree {
  const kind = depth === 0 ? 0 : random.below(3);
  const children = () => [0, ...random.list(2, () => 0)].map(() => treeOf(random, depth - 1, next));
  return kind === 0
    ? next()
    : kind === 1
      ? children()
      : new Map(children().map((child) => [`k${next()}`, child]));
}

const entriesOf = (tree: Tree[] | Map<string, Tree>) => [...tree.entries()] as [string | number, Tree][];

function asJson(tree: Tree, label: string, comma: string, margin: string, marks = ["//", '"%": ']): string[] {
  if (typeof tree === "number") return [`${margin}${label}${tree}${comma}  ${marks[0]} =${tree}=`];
  const [open, close] = tree instanceof Map ? "{}" : "[]";
  const lines = entriesOf(tree).flatMap(([key, child], at, all) => {
    const name = tree instanceof Map ? marks[1].replace("%", String(key)) : "";
    return asJson(child, name, at < all.length - 1 ? "," : "", `${margin}   `, marks);
  });
  return [margin + label + open, ...lines, margin + close + comma];
}

function asYaml(tree: Tree[] | Map<string, Tree>, margin: string, random: Random): string[] {
  return entriesOf(tree).flatMap(([key, child]) => {
    const label = tree instanceof Map ? `${key}:` : "-";
    if (typeof child === "number") return [`${margin}${label}   ${child}  # =${child}=`];
    if (random.below(4) === 0) return [margin + label, ...asJson(child, "", "", `${margin}  `, ["#", "%: "])];
    const isFlush = tree instanceof Map && Array.isArray(child) && random.below(2) === 0;
    const [first, ...rest] = asYaml(child, margin + (isFlush ? "" : "  "), random);
    if (label === "-" && random.below(2) === 0) return [`${margin}- ${first.trimStart()}`, ...rest];
    return [`${margin}${label}${random.pick(["", " # note"])}`, first, ...rest];
  });
}

function asToml(table: Map<string, Tree>, path: string[], random: Random): string[] {
  const inline = (tree: Tree): string => {
    if (!(tree instanceof Map)) return Array.isArray(tree) ? `[${tree.map(inline).join(",")}]` : String(tree);
    return `{${[...tree].map(([key, child]) => `${key}=${inline(child)}`).join(",")}}`;
  };
  const assign = (key: string, tree: Tree): string[] => {
    if (typeof tree === "number") return [`${key}  = ${tree} # =${tree}=`];
    if (tree instanceof Map) return [...tree].flatMap(([inner, child]) => assign(`${key}.${inner}`, child));
    const item = (child: Tree) => `  ${inline(child)},${typeof child === "number" ? ` # =${child}=` : ""}`;
    return [`${key} = [`, ...tree.map(item), "]"];
  };
  const [plain, sections]: string[][] = [[], []];
  for (const [key, child] of table) {
    const inner = [...path, key];
    const tables = [child].flat().filter((each) => each instanceof Map);
    const header = child instanceof Map ? `[${inner.join(".")}]` : `[[${inner.join(".")}]]`;
    if (tables.length < [child].flat().length || random.below(3) === 0) plain.push(...assign(key, child));
    else for (const each of tables) sections.push("", "# note", header, ...asToml(each, inner, random));
  }
  return [...plain, ...sections];
}

/** Each collection has at most one change, so that which item is which has one answer. */
function changed(tree: Tree, random: Random, fresh: () => unknown, untouched: number[]): unknown {
  if (typeof tree === "number") {
    untouched.push(tree);
    return tree;
  }
  const entries: [unknown, unknown][] = entriesOf(tree);
  const [at, action] = [
    random.below(entries.length),
    random.pick(["remove", "add", "set", "inside", "inside"]),
  ];
  // In TOML a list of maps may be a row of headers, which nothing but a map can join.
  const isMaps = Array.isArray(tree) && tree.every((child) => child instanceof Map);
  const member = () => (isMaps ? new Map([["k", fresh()]]) : fresh());
  const visit = (child: Tree, index: number) => {
    if (index === at && action === "set") return member();
    if (index === at && action === "remove") return child;
    const mayChange = tree instanceof Map || (index === at && action === "inside");
    return changed(child, mayChange ? random : STILL, fresh, untouched);
  };
  const result = entries.map(([key, child], index): [unknown, unknown] => [key, visit(child as Tree, index)]);
  if (action === "remove") result.splice(at, 1);
  if (action === "add") result.splice(at + random.below(2), 0, [`new${random.text()}`, member()]);
  return tree instanceof Map ? new Map(result) : result.map(([, child]) => child);
}

const STILL = { below: () => 0, pick: () => "none" } as unknown as Random;

describe.each(["json", "yaml", "toml"])("generated %s with comments", (format) => {
  property("reads back as the closure's result, and keeps the other lines", 120, (random, space) => {
    let count = 10_000;
    const tree = new Map(["a", "b", "c"].map((key) => [key, treeOf(random, 3, () => count++)]));
    const writers = {
      json: () => asJson(tree, "", "", ""),
      yaml: () => asYaml(tree, "", random),
      toml: () => asToml(tree, [], random),
    };
    const lines = [format === "json" ? "/* top */" : "# top", ...writers[format]()];
    const newline = random.pick(["\n", "\r\n"]);
    space.write("f", lines.join(newline) + random.pick(["", newline]));
    const untouched: number[] = [];
    const after = changed(tree, random, () => random.value(2, format !== "toml"), untouched);

    const context = `${lines.join("\n")}\n${space.debug("after", { after })}`;
    const script = `let said = (); try { edit_${format}("f", |doc| after); } catch (error) { said = error; } said`;
    expect(space.eval(script, { after }), context).toBeUndefined();
    expect(space.debug(`read_${format}("f")`), context).toBe(space.debug("after", { after }));

    // A comma, or a dash that leads a line, belongs to the list and moves when a neighbour comes or goes.
    const ownBytes = (line: string) =>
      line.replace(/^[ -]+/, (lead) => " ".repeat(lead.length)).replace(",", "");
    const kept = lines.filter(
      (line, at) => at === 0 || untouched.some((number) => line.includes(`=${number}=`)),
    );
    const wanted = new Set(kept.map(ownBytes));
    const now = space.read("f").split(newline).map(ownBytes);
    expect(
      now.filter((line) => wanted.has(line)),
      context,
    ).toEqual([...wanted]);
  });
});
