import { Args } from "@oclif/core";
import { evalCode } from "../scripts/eval.ts";
import { EVAL_FLAGS, sessionOptions } from "../session/flags.ts";
import { RhaikitCommand } from "./base.ts";
import { oclifFlags } from "./flags.ts";

export class Eval extends RhaikitCommand {
  static override summary = "Run a line of code and print its value.";
  static override description =
    "The value is shown in debug form; but a string is bare, a Table or Plot is drawn, and () prints nothing.";
  static override usage = "eval [FLAGS] CODE";
  static override examples = [
    "rhaikit eval 'argmin([43, 42, -500])'",
    `rhaikit eval --json 'read_table("sales.csv").rows()'`,
    "rhaikit eval --define n=10 'n * n'",
  ];
  static override args = {
    code: Args.string({ description: "Rhai code.", required: true }),
  };
  static override flags = oclifFlags(EVAL_FLAGS);

  async run(): Promise<void> {
    const { flags, operands } = await this.commandLine(Eval.flags);
    await evalCode(operands[0], { ...sessionOptions(flags), json: flags.json });
  }
}
