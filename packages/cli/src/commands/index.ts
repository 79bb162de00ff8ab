// oclif loads every command to run one, so each imports what is slow to load only when it runs.
import type { Command } from "@oclif/core";
import type { ArgumentRules } from "../arguments.ts";
import type { CommandName } from "../command-names.ts";
import { Check } from "./check.ts";
import { Debug } from "./debug.ts";
import { Doc } from "./doc.ts";
import { Eval } from "./eval.ts";
import { Fmt } from "./fmt.ts";
import { Kernel } from "./kernel.ts";
import { Lsp } from "./lsp.ts";
import { Packages } from "./packages.ts";
import { Render } from "./render.ts";
import { Repl } from "./repl.ts";
import { Run } from "./run.ts";
import { Test } from "./test.ts";

export const COMMANDS: Readonly<Record<CommandName, Command.Class & ArgumentRules>> = {
  run: Run,
  eval: Eval,
  repl: Repl,
  debug: Debug,
  render: Render,
  check: Check,
  fmt: Fmt,
  test: Test,
  doc: Doc,
  lsp: Lsp,
  kernel: Kernel,
  packages: Packages,
};
