import { Args, Flags } from "@oclif/core";
import { RhaikitCommand } from "./base.ts";
import { defineFlags, definitionsFlags, packageFlags, sessionOptions } from "./flags.ts";

export class Check extends RhaikitCommand {
  static override summary = "Find mistakes in scripts without running them.";
  static override description =
    "Syntax errors, unknown names and wrong arguments fail the check. Unused variables and unreachable code are warnings.";
  static override usage = "check [FLAGS] [PATH...]";
  static override examples = [
    "rhaikit check scripts",
    "rhaikit check --definitions game.d.rhai --json enemy.rhai",
  ];
  static override strict = false;
  static override args = {
    path: Args.string({ description: "Scripts, folders or `-`; the working folder if none." }),
  };
  static override flags = {
    json: Flags.boolean({ summary: "Print the problems as a JSON array." }),
    ...definitionsFlags,
    ...packageFlags,
    ...defineFlags,
  };

  async run(): Promise<void> {
    const { flags, operands } = await this.commandLine(Check.flags);
    const { json, definitions } = flags;
    const { checkScripts } = await import("../tools/check.ts");
    await checkScripts(operands.length > 0 ? operands : ["."], {
      ...sessionOptions(flags),
      json,
      definitions,
    });
  }
}
