/** How a value is written when it is emitted or joined. */
import { type CallContext, RhaiError, type Value, values } from "@rhaikit/engine";

/** The shortest digits that give the float back, with no exponent and no `.0`. */
function floatText(number: number): string {
  if (Number.isNaN(number)) return "NaN";
  if (number < 0 || Object.is(number, -0)) return `-${floatText(-number)}`;
  if (number === Number.POSITIVE_INFINITY) return "inf";
  const [mantissa, exponentText] = String(number).split("e");
  if (exponentText === undefined) return mantissa;
  const digits = mantissa.replace(".", "");
  const exponent = Number(exponentText);
  return exponent > 0 ? digits.padEnd(exponent + 1, "0") : `0.${"0".repeat(-exponent - 1)}${digits}`;
}

export function joined(ctx: CallContext, items: readonly Value[], separator = ""): string {
  let text = "";
  for (const [index, item] of items.entries()) {
    ctx.tick();
    const part = (index > 0 ? separator : "") + textOf(ctx, item);
    ctx.reserve({ string: text.length + part.length });
    text += part;
  }
  return text;
}

export function textOf(ctx: CallContext, value: Value): string {
  const kind = values.kindOf(value);
  switch (kind) {
    case "unit":
      return "";
    case "string":
    case "char":
      return values.stringOf(value) as string;
    case "float":
      return floatText(values.numberOf(value) as number);
    case "array":
      return joined(ctx, values.itemsOf(value));
    case "bool":
    case "int":
    case "object":
      return ctx.engine.toText(value);
    default:
      throw new RhaiError("Runtime", `a ${ctx.engine.typeOf(value)} cannot be written as text`, {
        hint: kind === "map" ? "write its members, or its `to_json()`" : "convert it with `to_string()`",
      });
  }
}

/** A negative count gives nothing. */
export function repeated(ctx: CallContext, text: string, count: number): string {
  const times = Math.max(count, 0);
  ctx.reserve({ string: text.length * times });
  return text.repeat(times);
}
