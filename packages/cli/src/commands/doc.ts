import { Args, Flags } from "@oclif/core";
import { UsageError } from "../terminal/failures.ts";
import { RhaikitCommand } from "./base.ts";
import { packageFlags, sessionOptions } from "./flags.ts";

export class Doc extends RhaikitCommand {
  static override summary = "Explain a function, or write reference pages.";
  static override description =
    "With --out or --definitions it describes the scripts that are named, or else the loaded packages.";
  static override usage = [
    "doc [FLAGS] NAME",
    "doc --out DIR [FILE...]",
    "doc --definitions [--out DIR] [FILE...]",
  ];
  static override examples = [
    "rhaikit doc inv",
    "rhaikit doc --out manual lib.rhai",
    "rhaikit doc --definitions --out types",
  ];
  static override strict = false;
  static override args = {
    name: Args.string({ description: "A function, property, type, package or keyword." }),
  };
  static override flags = {
    out: Flags.string({ helpValue: "DIR", summary: "Write Markdown pages into this folder." }),
    definitions: Flags.boolean({ summary: "Write .d.rhai in place of Markdown; to stdout, without --out." }),
    ...packageFlags,
  };

  async run(): Promise<void> {
    const { flags, operands } = await this.commandLine(Doc.flags);
    const options = sessionOptions(flags);
    const { showHelp, writeDefinitions, writeManual } = await import("../tools/doc.ts");
    if (flags.definitions) return writeDefinitions(flags.out, operands, options);
    if (flags.out !== undefined) return writeManual(flags.out, operands, options);
    if (operands.length === 1) return showHelp(operands[0], options);
    throw new UsageError("`rhaikit doc` needs one NAME, or --out DIR", "see `rhaikit doc --help`");
  }
}
