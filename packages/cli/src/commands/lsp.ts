import { Flags } from "@oclif/core";
import { openSession } from "../session/session.ts";
import { RhaikitCommand } from "./base.ts";
import { definitionsFlags, packageFlags, sessionOptions } from "./flags.ts";

export class Lsp extends RhaikitCommand {
  static override summary = "Serve an editor, by the Language Server Protocol on stdio.";
  static override description =
    "It gives diagnostics, completion, hover, signature help, navigation, rename, quick fixes and formatting.";
  static override usage = "lsp [FLAGS]";
  static override examples = ["rhaikit lsp", "rhaikit lsp --package ./tools.js"];
  static override flags = {
    stdio: Flags.boolean({ summary: "Changes nothing; many editors pass it." }),
    ...definitionsFlags,
    ...packageFlags,
  };

  async run(): Promise<void> {
    const { flags } = await this.commandLine(Lsp.flags);
    const { startLanguageServer } = await import("@rhaikit/tools");
    const { definitionsIn } = await import("../tools/definitions.ts");
    const { engine } = await openSession(sessionOptions(flags));
    process.exit(await startLanguageServer({ engine, definitions: definitionsIn(flags.definitions) }));
  }
}
