import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { applied, connect, placeOf, range } from "./lsp-client.ts";

test("diagnostics follow edits, with columns in UTF-16 units, and it shuts down", async () => {
  const { open, notify, textDocument, connection, exit, capabilities, ask } = await connect();
  expect(capabilities).toMatchObject({ hoverProvider: true, documentFormattingProvider: true });
  expect(await open('let unused = 1;\r\nprint("é😀😀" + argmn([1]));')).toMatchObject([
    { range: range(0, 4, 10), severity: 2, code: "unused-variable", tags: [1] },
    { range: range(1, 16, 21), severity: 1, message: "there is no function `argmn`\ndid you mean `argmin`?" },
  ]);
  const contentChanges = [
    { range: range(1, 20, 20), text: "i" },
    { range: range(0, 4, 4), text: "_" },
  ];
  expect(
    await notify("textDocument/didChange", { textDocument: { ...textDocument, version: 2 }, contentChanges }),
  ).toEqual([]);
  expect(await ask("hover", 1, 17)).toMatchObject({
    range: range(1, 16, 22),
    contents: { value: expect.stringContaining("argmin(") },
  });
  expect(await notify("textDocument/didClose", { textDocument })).toEqual([]);
  expect(await ask("hover", 1, 17)).toBeNull();
  await connection.sendRequest("shutdown");
  await connection.sendNotification("exit");
  expect(await exit).toEqual([0, null]);
});

test("code that is being typed still gets answers", async () => {
  const { open, ask } = await connect();
  const lines = [
    "/// Adds two.",
    "fn add(a, b) { a + b }",
    'let text = "😀"; let n = add(1, 2);',
    "if n > 0 {",
    "    print(add(n, text.sub_string(1, text.",
  ];
  expect(await open(lines.join("\n"))).toMatchObject([{ code: "syntax" }]);
  const { items } = await ask("completion", 4, 41);
  expect(items).toContainEqual(expect.objectContaining({ label: "to_upper", kind: 2 }));
  expect(items).not.toContainEqual(expect.objectContaining({ label: "push" }));
  expect(await ask("signatureHelp", 4, 17)).toMatchObject({
    signatures: [
      {
        label: "add(a, b)",
        documentation: { value: "Adds two." },
        parameters: [{ label: [4, 5] }, { label: [7, 8] }],
      },
    ],
    activeParameter: 1,
  });
  const { signatures, activeSignature, activeParameter } = await ask("signatureHelp", 4, 36);
  const { label, parameters } = signatures[activeSignature];
  expect(label.slice(...parameters[activeParameter].label)).toBe("count: i64");
  expect((await ask("hover", 3, 3)).contents.value).toContain("let n: i64");
  expect((await ask("hover", 4, 11)).contents.value).toContain("Adds two.");
  expect(await ask("definition", 3, 3)).toMatchObject([{ range: range(2, 21, 22) }]);
  expect(await ask("definition", 4, 11)).toMatchObject([{ range: range(1, 3, 6) }]);
  expect(await ask("documentSymbol")).toMatchObject([
    { name: "add", kind: 12 },
    { name: "text" },
    { name: "n", selectionRange: range(2, 21, 22) },
  ]);
  expect(await ask("formatting")).toBeNull();
});

test("imports and definition files are followed, and read again when they change", async () => {
  const { open, ask, notify, uriOf, folder } = await connect({
    "geo.rhai": "/* 😀 */ fn area(w, h) { w * h }",
    ".rhai/host.d.rhai": "/// Makes a noise.\nfn beep(times: int);",
    "broken.d.rhai": "fn (",
    "main.rhai": "",
  });
  expect(await open('import "geo" as g;\nbeep(g::area(1,2))')).toEqual([]);
  expect(await ask("definition", 1, 9)).toEqual([{ uri: uriOf("geo.rhai"), range: range(0, 12, 16) }]);
  expect(await ask("definition", 0, 9)).toEqual([{ uri: uriOf("geo.rhai"), range: range(0, 0, 0) }]);
  expect((await ask("hover", 1, 1)).contents.value).toContain("Makes a noise.");
  expect(await ask("formatting")).toMatchObject([{ newText: 'import "geo" as g;\nbeep(g::area(1, 2))\n' }]);

  writeFileSync(join(folder, "geo.rhai"), "fn area(side) {}");
  writeFileSync(join(folder, ".rhai/host.d.rhai"), "");
  const changes = [{ uri: uriOf(".rhai/host.d.rhai"), type: 2 }];
  expect(await notify("workspace/didChangeWatchedFiles", { changes })).toMatchObject([
    { code: "unknown-function" },
    { code: "argument-count" },
  ]);
  expect(await open("fn (", uriOf("broken.d.rhai"))).toMatchObject([{ range: range(0, 3, 4) }]);
  expect(await open("nope", "untitled:1")).toMatchObject([{ code: "unknown-variable" }]);
});

test("it ends with 1 when its client goes away", async () => {
  const { server, exit } = await connect();
  server.stdin.end();
  expect(await exit).toEqual([1, null]);
});

test("references, highlights and jumps follow names through modules and `Fn`", async () => {
  const main = 'import "geo" as g;\nlet n = g::area(1);\nn += 1;\nfn go_on() {}\nprint([n, Fn("go_on")]);';
  const { open, ask, uriOf } = await connect({
    "geo.rhai": "fn area(side) { side }\nfn twice() { area(2) }",
    "other.rhai": 'import "geo" as shapes; shapes::area(3); fn area(x) {}',
    "main.rhai": "",
  });
  await open(main);
  expect(await ask("references", 1, 12, { context: { includeDeclaration: false } })).toEqual([
    { uri: uriOf("main.rhai"), range: range(1, 11, 15) },
    { uri: uriOf("geo.rhai"), range: range(1, 13, 17) },
    { uri: uriOf("other.rhai"), range: range(0, 32, 36) },
  ]);
  expect(await ask("documentHighlight", 1, 4)).toEqual([
    { range: range(1, 4, 5), kind: 3 },
    { range: range(2, 0, 1), kind: 3 },
    { range: range(4, 7, 8), kind: 2 },
  ]);
  expect(await ask("definition", 4, 15)).toEqual([{ uri: uriOf("main.rhai"), range: range(3, 3, 8) }]);
  expect(await ask("prepareRename", 4, 15)).toEqual(range(4, 14, 19));
  await expect(ask("prepareRename", 4, 1)).rejects.toThrow("no script defines `print`");

  // An edit that is not saved yet counts.
  await open("\n\nfn area(side) { side }", uriOf("geo.rhai"));
  const { changes } = await ask("rename", 1, 12, { newName: "size" });
  expect(changes).toEqual({
    [uriOf("main.rhai")]: [{ range: range(1, 11, 15), newText: "size" }],
    [uriOf("geo.rhai")]: [{ range: range(2, 3, 7), newText: "size" }],
    [uriOf("other.rhai")]: [{ range: range(0, 32, 36), newText: "size" }],
  });
});

test("folds, colours, and the editor's indentation", async () => {
  const { open, ask, capabilities } = await connect();
  await open('// a\n// b\nfn f(x) {\n  const K = [\n    "😀" + x.len(),\n  ];\n  K\n}\n');
  expect(await ask("foldingRange")).toEqual([
    { startLine: 0, endLine: 1, kind: "comment" },
    { startLine: 2, endLine: 6 },
    { startLine: 3, endLine: 4 },
  ]);
  const { tokenTypes } = capabilities.semanticTokensProvider.legend;
  const type = (name: string) => tokenTypes.indexOf(name);
  expect((await ask("semanticTokens/full")).data).toEqual(
    [
      [2, 3, 1, type("function"), 1],
      [0, 2, 1, type("parameter"), 1],
      [1, 8, 1, type("variable"), 3],
      [1, 11, 1, type("parameter"), 0],
      [0, 2, 3, type("method"), 4],
      [2, 2, 1, type("variable"), 2],
    ].flat(),
  );
  expect(await ask("formatting", 0, 0, { options: { tabSize: 2, insertSpaces: true } })).toEqual([]);
  const [{ newText }] = await ask("formatting", 0, 0, { options: { tabSize: 8, insertSpaces: false } });
  expect(newText).toContain('\n\tconst K = [\n\t\t"😀"');
});

test("each quick fix makes its problem go away", async () => {
  const { open, ask, textDocument } = await connect({ "geo.rhai": "fn area(side) {}" });
  for (const [wrong, part, right] of [
    ['let total = 1; print("😀" + totl + total);', "totl", 'let total = 1; print("😀" + total + total);'],
    ['import "geo" as shapes; shapes::aera(1)', "aera", 'import "geo" as shapes; shapes::area(1)'],
    ['import "geo" as shapes; shaps::area(1)', "area", 'import "geo" as shapes; shapes::area(1)'],
    ['print(" a".trim())', "trim", 'print(" a".trimmed())'],
    ['parse_csv("a", #{ delimter: ";" })', "delimter", 'parse_csv("a", #{ delimiter: ";" })'],
    ['"a".length', "length", '"a".len'],
    ['fn on_hit() {} Fn("on_hti")', "on_hti", 'fn on_hit() {} Fn("on_hit")'],
    ["const K = 1; fn f() { K } f() + K", "K }", "const K = 1; fn f() { global::K } f() + K"],
    ["fn f(x) {\n  x ^ 2\n}", "^", "fn f(x) {\n  // rhaikit-ignore xor-power\n  x ^ 2\n}"],
  ]) {
    expect(await open(wrong), wrong).toHaveLength(1);
    const [line, at] = placeOf(wrong, part);
    const [{ edit }] = await ask("codeAction", 0, 0, {
      range: range(line, at, at),
      context: { diagnostics: [] },
    });
    expect(applied(wrong, edit.changes[textDocument.uri])).toBe(right);
    expect(await open(right), right).toEqual([]);
  }
});
