import { RhaikitCommand } from "./base.ts";
import { sessionFlags, sessionOptions } from "./flags.ts";

export class Repl extends RhaikitCommand {
  static override summary = "Run code line by line.";
  static override description =
    "Variables, functions and imports persist. Tab completes, :help NAME explains, and Ctrl-C stops a busy loop. Limits apply to each entry.";
  static override usage = "repl [FLAGS]";
  static override examples = ["rhaikit repl", "rhaikit repl --dry-run --package ./tools.js"];
  static override flags = sessionFlags;

  async run(): Promise<void> {
    const { flags } = await this.commandLine(Repl.flags);
    const { startRepl } = await import("../repl/repl.ts");
    await startRepl(sessionOptions(flags));
  }
}
