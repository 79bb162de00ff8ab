import type { Command } from "@oclif/core";
import type { CommandName } from "../command-names.ts";
import type { ArgumentRules } from "./arguments.ts";
import { Eval } from "./eval.ts";
import { Run } from "./run.ts";

export const COMMANDS = {
  run: Run,
  eval: Eval,
} as unknown as Readonly<Record<CommandName, Command.Class & ArgumentRules>>;
