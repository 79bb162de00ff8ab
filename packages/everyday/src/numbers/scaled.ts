// Exact decimal arithmetic, which rounding, formatting and the decimal type share.

/** `digits` × 10^-`scale`. */
export interface Scaled {
  readonly digits: bigint;
  readonly scale: number;
}

/** `up` and `half_up` lead away from zero, and `down` and `half_down` towards it. */
export type Rounding = "half_even" | "half_up" | "half_down" | "up" | "down" | "floor" | "ceiling";

export const magnitudeOf = (integer: bigint): bigint => (integer < 0n ? -integer : integer);

export const tenTo = (power: number): bigint => 10n ** BigInt(power);

export function divideRounding(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  const quotient = dividend / divisor;
  const remainder = dividend % divisor;
  if (remainder === 0n) return quotient;
  const isNegative = dividend < 0n !== divisor < 0n;
  const pastHalf = 2n * magnitudeOf(remainder) - magnitudeOf(divisor);
  const leadsAway: Record<Rounding, boolean> = {
    half_even: pastHalf > 0n || (pastHalf === 0n && quotient % 2n !== 0n),
    half_up: pastHalf >= 0n,
    half_down: pastHalf > 0n,
    up: true,
    down: false,
    floor: isNegative,
    ceiling: !isNegative,
  };
  if (!leadsAway[rounding]) return quotient;
  return isNegative ? quotient - 1n : quotient + 1n;
}

export function withScale(number: Scaled, scale: number, rounding: Rounding = "half_even"): Scaled {
  const shift = scale - number.scale;
  if (shift >= 0) return { digits: number.digits * tenTo(shift), scale };
  return { digits: divideRounding(number.digits, tenTo(-shift), rounding), scale };
}

/** Drops zeros from the end of the fraction, down to `leastScale` places. */
export function withoutZeros({ digits, scale }: Scaled, leastScale = 0): Scaled {
  while (scale > leastScale && digits % 10n === 0n) {
    digits /= 10n;
    scale--;
  }
  return { digits, scale };
}

const NUMERAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

export function parseScaled(text: string): Scaled | undefined {
  const match = NUMERAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = "", exponent = "0"] = match;
  return { digits: BigInt(sign + whole + fraction), scale: fraction.length - Number(exponent) };
}

/** A finite float as it prints: 0.1 is one tenth. */
export const printedValue = (float: number): Scaled => parseScaled(String(float)) as Scaled;

/** A finite float as it is held: 0.1 is a little over one tenth. */
export function exactValue(float: number): Scaled {
  let scale = 0;
  let whole = float;
  for (; !Number.isInteger(whole); scale++) whole *= 2;
  return { digits: BigInt(whole) * 5n ** BigInt(scale), scale };
}

export const nearestFloat = ({ digits, scale }: Scaled): number => Number(`${digits}e${-scale}`);

/** With no exponent, and as many places as the scale. */
export function plainText(number: Scaled): string {
  const { digits, scale } = number.scale < 0 ? withScale(number, 0) : number;
  const text = String(magnitudeOf(digits)).padStart(scale + 1, "0");
  const point = text.length - scale;
  return `${digits < 0n ? "-" : ""}${text.slice(0, point)}${scale > 0 ? "." : ""}${text.slice(point)}`;
}
