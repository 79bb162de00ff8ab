import { Args } from "@oclif/core";
import { runScripts } from "../scripts/run.ts";
import { RUN_FLAGS, sessionOptions } from "../session/flags.ts";
import { runOnChange } from "../watch/watch.ts";
import { RhaikitCommand } from "./base.ts";
import { oclifFlags } from "./flags.ts";

export class Run extends RhaikitCommand {
  static override summary = "Run a script.";
  static override description =
    "Flags go before FILE: whatever follows it is the script's, in args(). Imports are relative to the importing file.";
  static override usage = "run [FLAGS] FILE [ARGS...]";
  static override examples = [
    "rhaikit run report.rhai 2024",
    "rhaikit run --dry-run release.rhai",
    "rhaikit run --allow-read=data --allow-write=out --timeout 60 convert.rhai",
    "rhaikit run --watch plot.rhai",
  ];
  static override strict = false;
  static passesArguments = true;
  static override args = {
    file: Args.string({
      description: "A script, `-` for stdin, or a folder, whose .rhai files run in sorted order.",
      required: true,
    }),
  };
  static override flags = oclifFlags(RUN_FLAGS);

  async run(): Promise<void> {
    const { flags, operands } = await this.commandLine(Run.flags);
    const [file, ...args] = operands;
    await (flags.watch ? runOnChange : runScripts)(file, { ...sessionOptions(flags), args });
  }
}
