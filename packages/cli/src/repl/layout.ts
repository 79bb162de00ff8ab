import { type Engine, type Value, values } from "@rhaikit/engine";
import { displayText } from "@rhaikit/everyday";
import { displayed } from "../terminal/values.ts";

/** Arrays and maps are shown as `disp` would. */
export function laidOut(engine: Engine, value: Value): string {
  return ["array", "map"].includes(values.kindOf(value))
    ? `${displayText(engine, value)}\n`
    : displayed(engine, value);
}
