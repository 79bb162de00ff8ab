import type { CommandResult } from "@rhaikit/host";
import type { CommandSpec } from "./spec.ts";

/** A command that is yet to run. Each setting gives a new builder. */
export abstract class Builder<Outcome = unknown> {
  /** How its latest run ended. */
  outcome: Outcome | undefined;

  /** One for each machine. */
  abstract readonly specs: readonly CommandSpec[];

  abstract with(change: (spec: CommandSpec) => Partial<CommandSpec>): Builder;
}

export class CommandBuilder extends Builder<CommandResult> {
  constructor(readonly spec: CommandSpec) {
    super();
  }

  get specs(): readonly CommandSpec[] {
    return [this.spec];
  }

  with(change: (spec: CommandSpec) => Partial<CommandSpec>): CommandBuilder {
    return new CommandBuilder({ ...this.spec, ...change(this.spec) });
  }
}

/** The same command for several machines. */
export class GroupCommand extends Builder<Promise<CommandResult[]>> {
  constructor(
    readonly specs: readonly CommandSpec[],
    readonly jobs: number,
  ) {
    super();
  }

  with(change: (spec: CommandSpec) => Partial<CommandSpec>): GroupCommand {
    return new GroupCommand(
      this.specs.map((spec) => ({ ...spec, ...change(spec) })),
      this.jobs,
    );
  }
}
