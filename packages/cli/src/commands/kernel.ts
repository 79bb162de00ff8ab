import { Args, Flags } from "@oclif/core";
import { NO_VALUE } from "../arguments.ts";
import { UsageError } from "../terminal/failures.ts";
import { RhaikitCommand } from "./base.ts";
import { sessionFlags, sessionOptions } from "./flags.ts";

export class Kernel extends RhaikitCommand {
  static override summary = "Run the cells of a Jupyter notebook.";
  static override description =
    "Install it once, and Jupyter starts it. The other flags that are given with --install apply to every notebook.";
  static override usage = "kernel [FLAGS] (--install | CONNECTION_FILE)";
  static override examples = ["rhaikit kernel --install", "rhaikit kernel --install --exact-floats"];
  static override args = { connection_file: Args.string({ description: "Jupyter writes it." }) };
  static override flags = {
    install: Flags.boolean({ summary: "Make the kernel known to this user's Jupyter." }),
    ...sessionFlags,
  };

  async run(): Promise<void> {
    const given = this.argv.slice(0, this.argv.indexOf("--"));
    const { flags, operands } = await this.commandLine(Kernel.flags);
    if (Boolean(flags.install) === operands.length > 0)
      throw new UsageError("`rhaikit kernel` needs either --install or a connection file");
    const options = sessionOptions(flags);
    if (flags.install) {
      const passedOn = given
        .filter((word) => word !== "--install")
        .map((word) => word.replace(`=${NO_VALUE}`, ""));
      (await import("../kernel/install.ts")).installKernel(passedOn);
    } else {
      await (await import("../kernel/kernel.ts")).startKernel(operands[0], options);
    }
  }
}
