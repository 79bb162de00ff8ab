import { Args } from "@oclif/core";
import { RhaikitCommand } from "./base.ts";
import { sessionFlags, sessionOptions } from "./flags.ts";

// The time at a prompt would count.
const { timeout: _timeout, ...debugFlags } = sessionFlags;

export class Debug extends RhaikitCommand {
  static override summary = "Step through a script.";
  static override description =
    "It stops at the first statement. The commands are step, next, finish, continue, break, delete, vars, print, stack, list, help and quit.";
  static override usage = "debug [FLAGS] FILE [ARGS...]";
  static override examples = ["rhaikit debug report.rhai", "rhaikit debug --dry-run release.rhai 1.2.0"];
  static override strict = false;
  static passesArguments = true;
  static override args = {
    file: Args.string({ description: "A script, and its arguments.", required: true }),
  };
  static override flags = debugFlags;

  async run(): Promise<void> {
    const { flags, operands } = await this.commandLine(Debug.flags);
    const [file, ...args] = operands;
    const { debugScript } = await import("../debugger/debugger.ts");
    await debugScript(file, { ...sessionOptions(flags), args });
  }
}
