import { Engine } from "@rhaikit/engine";
import type * as Lsp from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Definitions } from "../definitions/read.ts";
import { PROJECT_FILE } from "../project/files.ts";
import { answerRequests, CAPABILITIES, diagnose } from "./features.ts";
import { pathOf, Workspace } from "./workspace.ts";

export interface LanguageServerOptions {
  /** The engine whose functions scripts can use: a `new Engine()` unless given. No script is run on it. */
  readonly engine?: Engine | undefined;
  /** Besides those of a script's project, or else the `.d.rhai` files in the workspace. */
  readonly definitions?: readonly Definitions[] | undefined;
  readonly input?: NodeJS.ReadableStream | undefined;
  readonly output?: NodeJS.WritableStream | undefined;
}

/** Lets the requests that come with a keystroke go first, and a burst of changes count as one. */
const DIAGNOSIS_DELAY = 15;

interface Publisher {
  /** Starts the delays again. One that has run out during a request would hold up the sending of its answer. */
  postpone(): void;
  stop(): void;
}

function publishDiagnostics(
  connection: Lsp.Connection,
  documents: Lsp.TextDocuments<TextDocument>,
  workspace: Workspace,
): Publisher {
  const timers = new Map<string, NodeJS.Timeout>();
  const publish = (params: Lsp.PublishDiagnosticsParams) =>
    // A client that has gone is noticed where its input ends.
    connection.sendDiagnostics(params).catch(() => undefined);
  const schedule = (document: TextDocument) => {
    const { uri } = document;
    const run = () => {
      timers.delete(uri);
      try {
        publish({ uri, version: document.version, diagnostics: diagnose(workspace, document) });
      } catch (error) {
        connection.console.error(`cannot check ${uri}: ${(error as Error).message}`);
      }
    };
    clearTimeout(timers.get(uri));
    timers.set(uri, setTimeout(run, DIAGNOSIS_DELAY));
  };
  const onDiskChange = (uris: readonly string[]) => {
    workspace.noteSaved(uris);
    documents.all().forEach(schedule);
  };
  documents.onDidChangeContent(({ document }) => {
    workspace.forgetScripts();
    schedule(document);
  });
  documents.onDidSave(({ document }) => onDiskChange([document.uri]));
  connection.onDidChangeWatchedFiles(({ changes }) => onDiskChange(changes.map(({ uri }) => uri)));
  documents.onDidClose(({ document: { uri } }) => {
    clearTimeout(timers.get(uri));
    timers.delete(uri);
    workspace.forgetScripts();
    publish({ uri, diagnostics: [] });
  });
  return {
    postpone() {
      for (const timer of timers.values()) timer.refresh();
    },
    stop: () => timers.forEach(clearTimeout),
  };
}

/** Serves one client, on stdio unless told otherwise. Gives the exit code: 0 if the client asked it to shut down. */
export async function startLanguageServer({
  engine = new Engine(),
  definitions = [],
  input = process.stdin,
  output = process.stdout,
}: LanguageServerOptions = {}): Promise<number> {
  const [node, common, { TextDocument: Documents }] = await Promise.all([
    import("vscode-languageserver/node"),
    import("vscode-languageserver"),
    import("vscode-languageserver-textdocument"),
  ]);
  let leave: (code: number) => void = () => undefined;
  const left = new Promise<number>((resolve) => {
    leave = resolve;
  });
  // The library's own watchdog would end the process, which is not ours to end.
  const watchDog = { shutdownReceived: false, initialize: () => undefined, exit: leave };
  const reader = new node.StreamMessageReader(input);
  const writer = new node.StreamMessageWriter(output);
  const connection = common.createConnection(
    (logger) => node.createProtocolConnection(reader, writer, logger),
    watchDog,
  );
  // Messages that came just before the end are still waiting their turn.
  input.once("end", () => setTimeout(() => leave(watchDog.shutdownReceived ? 0 : 1), 100));
  writer.onError(() => leave(1));

  const documents = new common.TextDocuments(Documents);
  const workspace = new Workspace({
    engine,
    definitions,
    documents,
    warn: (message) => connection.console.warn(message),
  });
  let watchesFiles = false;
  connection.onInitialize(({ workspaceFolders, rootUri, capabilities }) => {
    const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    workspace.roots = uris.flatMap((uri) => pathOf(uri) ?? []);
    watchesFiles = capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
    return { capabilities: CAPABILITIES, serverInfo: { name: "rhaikit" } };
  });
  connection.onInitialized(() => {
    if (!watchesFiles) return;
    const watchers = [{ globPattern: "**/*.rhai" }, { globPattern: `**/${PROJECT_FILE}` }];
    // Without it, saves in the editor are still seen.
    connection.client
      .register(common.DidChangeWatchedFilesNotification.type, { watchers })
      .catch(() => undefined);
  });
  const publisher = publishDiagnostics(connection, documents, workspace);
  const failure = (message: string) => new common.ResponseError(common.LSPErrorCodes.RequestFailed, message);
  answerRequests(connection, documents, workspace, { failure, onAnswered: publisher.postpone });
  documents.listen(connection);
  connection.listen();

  const code = await left;
  publisher.stop();
  connection.dispose();
  input.pause();
  workspace.forgetProject();
  return code;
}
