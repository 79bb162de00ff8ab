/**
 * Rhai compares floats within a relative epsilon. We keep that for finite values, and follow IEEE 754
 * for infinities and NaN, where Rhai's formula gives false for everything.
 */
function relativeDifference(x: number, y: number): number {
  const scale = x === 0 || y === 0 ? 1 : Math.max(Math.abs(x), Math.abs(y));
  return scale === Number.POSITIVE_INFINITY ? x - y : (x - y) / scale;
}

export function nearlyEqual(x: number, y: number): boolean {
  return x === y || Math.abs(relativeDifference(x, y)) <= Number.EPSILON;
}

export function clearlyGreater(x: number, y: number): boolean {
  return relativeDifference(x, y) > Number.EPSILON;
}

export function nearlyAtLeast(x: number, y: number): boolean {
  return x >= y || relativeDifference(x, y) > -Number.EPSILON;
}

/** `**` as in C: JavaScript gives NaN for these two cases. */
export function floatPower(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Number.POSITIVE_INFINITY)) return 1;
  return base ** exponent;
}
