import { commands, type ExtensionContext, workspace } from "vscode";
import { LanguageClient, type ServerOptions, TransportKind } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

function serverOf(context: ExtensionContext): ServerOptions {
  const [command, ...args] = workspace.getConfiguration("rhaikit").get<string[]>("command", []);
  // On Windows, npm installs a command as a .cmd file, which only a shell can start.
  if (command)
    return { command, args, options: { shell: process.platform === "win32" && !command.endsWith(".exe") } };
  return { module: context.asAbsolutePath("dist/server.js"), transport: TransportKind.stdio };
}

async function restart(context: ExtensionContext): Promise<void> {
  await deactivate();
  client = new LanguageClient("rhaikit", "Rhai", serverOf(context), {
    documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "rhai" })),
  });
  await client.start();
}

export async function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    commands.registerCommand("rhaikit.restart", () => restart(context)),
    workspace.onDidChangeConfiguration(
      (change) => change.affectsConfiguration("rhaikit.command") && restart(context),
    ),
  );
  await restart(context);
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
