import { Command, type Interfaces } from "@oclif/core";
import { operandsOf } from "../arguments.ts";
import { UsageError } from "../terminal/failures.ts";

interface CommandLine<Flags> {
  readonly flags: Flags;
  readonly operands: string[];
}

/** A command whose arguments `arrangeArguments` has put in order. */
export abstract class RhaikitCommand extends Command {
  /** oclif reads the flags; the operands stay exactly as they were given. */
  protected async commandLine<Flags extends Record<string, unknown>>(
    definitions: Interfaces.FlagInput<Flags>,
  ): Promise<CommandLine<Flags>> {
    const operands = operandsOf(this.argv);
    this.#checkCount(operands);
    const { flags } = await this.parse({ flags: definitions }, this.argv.slice(0, this.argv.indexOf("--")));
    return { flags, operands };
  }

  #checkCount(operands: readonly string[]): void {
    const declared = Object.entries(this.ctor.args ?? {});
    const hint = `usage: rhaikit ${this.ctor.usage}`;
    const [missing] = declared.find(([, { required }], index) => required && index >= operands.length) ?? [];
    if (missing) throw new UsageError(`\`rhaikit ${this.id}\` needs ${missing.toUpperCase()}`, hint);
    if (this.ctor.strict && operands.length > declared.length) {
      throw new UsageError(`unexpected argument "${operands[declared.length]}"`, hint);
    }
  }
}
