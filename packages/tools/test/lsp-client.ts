import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";
import { createMessageConnection } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { folderWith } from "./support.ts";

const SERVER = `
  import { createEngine } from "@rhaikit/distribution";
  import { startLanguageServer } from "@rhaikit/tools";
  process.exitCode = await startLanguageServer({ engine: await createEngine() });`;

export async function connect(
  files: Record<string, string> = {},
  main = "main.rhai",
  args = ["--input-type=module", "-e", SERVER],
) {
  const folder = folderWith(files);
  const uriOf = (name: string) => pathToFileURL(join(folder, name)).href;
  const server = spawn(process.execPath, args, {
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
  const textDocument = { uri: uriOf(main) };
  /** Sends a notification, and gives the diagnostics that follow. */
  const notify = (method: string, params: object) =>
    new Promise((resolve) => {
      connection.onNotification("textDocument/publishDiagnostics", ({ diagnostics }) => resolve(diagnostics));
      connection.sendNotification(method, params);
    });
  const open = (text: string, uri = textDocument.uri) =>
    notify("textDocument/didOpen", { textDocument: { uri, languageId: "rhai", version: 1, text } });
  const ask = (method: string, line = 0, character = 0, more: object = {}) =>
    connection.sendRequest(`textDocument/${method}`, {
      textDocument,
      position: { line, character },
      options: {},
      ...more,
    });
  return { server, exit, connection, capabilities, folder, uriOf, textDocument, notify, open, ask };
}

export const range = (line: number, from: number, to: number) => ({
  start: { line, character: from },
  end: { line, character: to },
});

/** The line and character at which a part of a text starts. */
export function placeOf(text: string, part: string): [number, number] {
  if (!text.includes(part)) throw new Error(`no ${part} in ${text}`);
  const { line, character } = TextDocument.create("", "", 0, text).positionAt(text.indexOf(part));
  return [line, character];
}

export const applied = (text: string, edits = []) =>
  TextDocument.applyEdits(TextDocument.create("", "", 0, text), edits);
