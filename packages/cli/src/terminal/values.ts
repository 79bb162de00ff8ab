import { type Engine, type Value, values } from "@rhaikit/engine";

const SHOWN_AS_TEXT = ["string", "Table", "Plot"];

/** A result as `eval` and the REPL show it, with its line end; nothing for `()`. */
export function displayed(engine: Engine, value: Value): string {
  if (values.kindOf(value) === "unit") return "";
  return `${SHOWN_AS_TEXT.includes(engine.typeOf(value)) ? engine.toText(value) : engine.toDebug(value)}\n`;
}
