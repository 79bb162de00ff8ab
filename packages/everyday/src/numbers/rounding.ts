import { type CallContext, RhaiError, type Value, values } from "@rhaikit/engine";
import { nearestFloat, printedValue, withScale } from "./scaled.ts";

/** No float has a digit this far from the point. */
const FARTHEST_PLACE = 400;

/** The powers of ten that a float holds exactly. */
const EXACT_POWERS = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Below this, the error of one multiplication is far less than `CLEAR_OF_HALF`. */
const SAFE_PRODUCT = 2 ** 40;
const CLEAR_OF_HALF = 0.01;

/** Rounds the digits that `x` prints with, halves away from zero, so that 1.005 to two places is 1.01. */
export function roundTo(x: number, places: number): number {
  const power = EXACT_POWERS[places];
  const product = Math.abs(x) * power;
  if (product < SAFE_PRODUCT && Math.abs(product - Math.floor(product) - 0.5) > CLEAR_OF_HALF) {
    return (Math.sign(x) * Math.round(product)) / power;
  }
  if (!Number.isFinite(x)) return x;
  const printed = printedValue(Math.abs(x));
  if (places >= printed.scale) return x;
  return Math.sign(x) * nearestFloat(withScale(printed, Math.max(places, -FARTHEST_PLACE), "half_up"));
}

export function checkedInt(integer: bigint, what: string): Value {
  if (BigInt.asIntN(64, integer) === integer) return values.int(integer);
  throw new RhaiError("Arithmetic", `${what} is too large for an integer`);
}

/** An integer stays one, and a missing value stays missing. `misfit` gets whatever is no number. */
export function rounded(
  value: Value,
  places: number,
  misfit: (value: Value) => Value,
  ctx: CallContext,
): Value {
  switch (values.kindOf(value)) {
    case "float":
      return values.float(roundTo(values.numberOf(value) as number, places));
    case "int": {
      if (places >= 0) return value;
      const integer = { digits: BigInt(values.intOf(value) as number), scale: 0 };
      const nearest = withScale(integer, Math.max(places, -FARTHEST_PLACE), "half_up");
      return checkedInt(withScale(nearest, 0).digits, `${integer.digits}, rounded to ${places} places,`);
    }
    case "array":
      ctx.tick(values.lengthOf(value));
      return values.array(values.itemsOf(value).map((item) => rounded(item, places, misfit, ctx)));
    case "unit":
      return value;
    default:
      return misfit(value);
  }
}
