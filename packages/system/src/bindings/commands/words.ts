// How a script's values become the words of a command.

import { type CallContext, param, type Value, values } from "@rhaikit/engine";
import { type Command, PathBuf, type Variables } from "@rhaikit/host";
import type { CommandSource } from "../../processes/shell.ts";
import { wordParam } from "../kinds.ts";

export const commandParam = ["string", "arrayValue"] as const;

/** `()` unsets one. */
export const variablesParam = param.kind(param.mapOf([wordParam, "unit"]), {
  read: (variables): Variables => Object.fromEntries(variables),
});

/** A value as one argument of a program: its printed form, so that `2.0` stays `2.0`. */
export function wordOf(value: Value, name: string, ctx: CallContext): string {
  const kind = values.kindOf(value);
  const isPath = kind === "object" && values.toJs(value) instanceof PathBuf;
  if (isPath || ["string", "char", "int", "float", "bool"].includes(kind)) return ctx.engine.toText(value);
  throw new Error(`${name} must be text, a number or a path, not ${ctx.engine.typeOf(value)}`);
}

function wordsOf(array: Value, ctx: CallContext): Command {
  const words = values.itemsOf(array).map((item, index) => wordOf(item, `item ${index} of the command`, ctx));
  if (!words[0]) throw new Error("the command names no program");
  return words;
}

export function sourceOf(command: string | Value, ctx: CallContext): CommandSource {
  if (typeof command !== "string") return wordsOf(command, ctx);
  if (command.trim() === "") throw new Error("the command is empty");
  return command;
}
