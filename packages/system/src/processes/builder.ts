import type { CommandResult } from "@rhaikit/host";
import type { CommandSpec } from "./command.ts";

/** A command that is yet to run. Each setting gives a new builder. */
export class CommandBuilder {
  /** How its latest run ended. */
  result: CommandResult | undefined;

  constructor(readonly spec: CommandSpec) {}
}
