import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { createMessageConnection } from "vscode-languageserver/node";
import { folderWith } from "./support.ts";

const SERVER = `
  import { createEngine } from "@rhaikit/distribution";
  import { startLanguageServer } from "@rhaikit/tools";
  process.exitCode = await startLanguageServer({ engine: await createEngine() });`;

async function connect(files: Record<string, string> = {}) {
  const folder = folderWith(files);
  const uriOf = (name: string) => pathToFileURL(join(folder, name)).href;
  const server = spawn(process.execPath, ["--input-type=module", "-e", SERVER], {
    cwd: import.meta.dirname,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const exit = once(server, "exit");
  const connection = createMessageConnection(server.stdout, server.stdin);
  onTestFinished(() => {
    connection.dispose();
    server.kill();
  });
  connection.listen();
  const { capabilities } = await connection.sendRequest("initialize", {
    processId: null,
    rootUri: uriOf(""),
    capabilities: {},
  });
  await connection.sendNotification("initialized", {});
  const textDocument = { uri: uriOf("main.rhai") };
  /** Sends a notification, and gives the diagnostics that follow. */
  const notify = (method: string, params: object) =>
    new Promise((resolve) => {
      connection.onNotification("textDocument/publishDiagnostics", ({ diagnostics }) => resolve(diagnostics));
      connection.sendNotification(method, params);
    });
  const open = (text: string, uri = textDocument.uri) =>
    notify("textDocument/didOpen", { textDocument: { uri, languageId: "rhai", version: 1, text } });
  const ask = (method: string, line = 0, character = 0) =>
    connection.sendRequest(`textDocument/${method}`, {
      textDocument,
      position: { line, character },
      options: {},
    });
  return { server, exit, connection, capabilities, folder, uriOf, textDocument, notify, open, ask };
}

const range = (line: number, from: number, to: number) => ({
  start: { line, character: from },
  end: { line, character: to },
});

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
  expect(label.slice(...parameters[activeParameter].label)).toBe("len: i64");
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
