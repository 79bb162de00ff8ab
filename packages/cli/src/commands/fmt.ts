import { Args, Flags } from "@oclif/core";
import { RhaikitCommand } from "./base.ts";
import { packageFlags, sessionOptions } from "./flags.ts";

export class Fmt extends RhaikitCommand {
  static override summary = "Format scripts in place.";
  static override description =
    "It lists the files that change. Comments, encoding and line ends are kept, and a file that does not parse is left alone.";
  static override usage = "fmt [FLAGS] PATH...";
  static override examples = ["rhaikit fmt .", "rhaikit fmt --check scripts", "rhaikit fmt - < messy.rhai"];
  static override strict = false;
  static override args = {
    path: Args.string({ description: "Scripts or folders; `-` formats stdin to stdout.", required: true }),
  };
  static override flags = {
    check: Flags.boolean({ summary: "Change nothing, and fail if a file would change." }),
    ...packageFlags,
  };

  async run(): Promise<void> {
    const { flags, operands } = await this.commandLine(Fmt.flags);
    const { formatScripts } = await import("../tools/format.ts");
    await formatScripts(operands, { ...sessionOptions(flags), check: flags.check });
  }
}
