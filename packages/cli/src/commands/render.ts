import { Args, Flags } from "@oclif/core";
import { RhaikitCommand } from "./base.ts";
import { defineFlags } from "./flags.ts";

export class Render extends RhaikitCommand {
  static override summary = "Print the text that a template emits.";
  static override description =
    "A template is a script in the text DSL, which emits with ~. A table comes to it as an array of maps.";
  static override usage = "render [FLAGS] TEMPLATE";
  static override examples = [
    "rhaikit render report.rhai --data sales.csv",
    "rhaikit render card.rhai --data ada.yaml --name person",
    "rhaikit render page.rhai --data - --format json",
  ];
  static override args = {
    template: Args.string({ description: "A file, or `-` for stdin.", required: true }),
  };
  static override flags = {
    data: Flags.string({
      helpValue: "FILE",
      summary: "A data file of any format that scripts can read, or `-`.",
    }),
    name: Flags.string({ helpValue: "NAME", summary: "The constant that holds the data.", default: "data" }),
    format: Flags.string({
      helpValue: "EXTENSION",
      summary: "The data's format, if its name does not tell.",
    }),
    ...defineFlags,
  };

  async run(): Promise<void> {
    const { flags, operands } = await this.commandLine(Render.flags);
    const { renderTemplate } = await import("../scripts/render.ts");
    renderTemplate(operands[0], { ...flags, defines: flags.define });
  }
}
