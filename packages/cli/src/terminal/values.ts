import { type Engine, type Scope, type Value, values } from "@rhaikit/engine";

const SHOWN_AS_TEXT = ["string", "Table", "Plot"];

/** A result as `eval` and the REPL show it, with its line end; nothing for `()`. */
export function displayed(engine: Engine, value: Value): string {
  if (values.kindOf(value) === "unit") return "";
  return `${SHOWN_AS_TEXT.includes(engine.typeOf(value)) ? engine.toText(value) : engine.toDebug(value)}\n`;
}

const WIDEST_VALUE = 100;

/** The start of a value's debug form, on one line. */
export function abridged(engine: Engine, value: Value): string {
  const text = engine.toDebug(value);
  const [line] = text.slice(0, WIDEST_VALUE).split("\n", 1);
  return line === text ? text : `${line}…`;
}

/** A line for each variable that is not shadowed. */
export function listVariables(engine: Engine, scope: Scope): string {
  const names = new Set([...scope].map(({ name }) => name));
  return [...names].map((name) => `${name} = ${abridged(engine, scope.getValue(name))}\n`).join("");
}
