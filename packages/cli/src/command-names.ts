/** Known without loading oclif, so that `rhaikit FILE` can be told from a command. */
export const COMMAND_NAMES = [
  "run",
  "eval",
  "repl",
  "debug",
  "render",
  "check",
  "fmt",
  "test",
  "doc",
  "lsp",
  "kernel",
  "packages",
] as const;

export type CommandName = (typeof COMMAND_NAMES)[number];

export function isCommandName(word: string | undefined): word is CommandName {
  return COMMAND_NAMES.includes(word as CommandName);
}
