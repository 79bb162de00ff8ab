import { refuse } from "../core/error.ts";
import { libraries } from "../libraries/libraries.ts";
import { ROOT_TWO_PI, stirlingError } from "./saddle-point.ts";

export const erf = (x: number): number => libraries.stdlib().erf(x);
export const erfc = (x: number): number => libraries.stdlib().erfc(x);
export const erfinv = (x: number): number => libraries.stdlib().erfinv(x);
export const erfcinv = (x: number): number => libraries.stdlib().erfcinv(x);
export const psi = (x: number): number => libraries.stdlib().digamma(x);

/** The logarithm of the magnitude of gamma. */
export const gammaln = (x: number): number => libraries.stdlib().gammaln(x);

const LAST_FINITE_FACTORIAL = 170;
const factorials = [1];
let lastFactorial = 1n;

/** Correctly rounded at whole numbers. Elsewhere it is gamma(x + 1), and NaN below zero. */
export function factorial(x: number): number {
  if (x < 0) return NaN;
  if (!Number.isInteger(x) || x > LAST_FINITE_FACTORIAL) return libraries.stdlib().gamma(x + 1);
  while (factorials.length <= x) {
    lastFactorial *= BigInt(factorials.length);
    factorials.push(Number(lastFactorial));
  }
  return factorials[x];
}

export function gamma(x: number): number {
  return Number.isInteger(x) && x > 0 ? factorial(x - 1) : libraries.stdlib().gamma(x);
}

/** sin(πx), reduced first so that it is accurate near every whole number. */
function sinPi(x: number): number {
  const nearest = Math.round(x);
  return (nearest % 2 === 0 ? 1 : -1) * Math.sin(Math.PI * (x - nearest));
}

/** By the reflection formula, for an `a` below zero, where the gammas may overflow though their ratio does not. */
function reflectedBeta(a: number, b: number): number {
  const total = a + b;
  if (b < 0) return (Math.PI * sinPi(total)) / (sinPi(a) * sinPi(b)) / ((1 - total) * beta(1 - a, 1 - b));
  if (total > 0) return Math.PI / (sinPi(a) * b * beta(total, 1 - a));
  return (sinPi(total) / sinPi(a)) * beta(1 - total, b);
}

export function beta(a: number, b: number): number {
  const small = Math.min(a, b);
  const large = Math.max(a, b);
  const total = a + b;
  if (small < 0 && Math.max(large, -small) > 25 && !Number.isInteger(small))
    return reflectedBeta(small, large);
  if (!(small > 0) || total < 25) return gamma(small) * (gamma(large) / gamma(total));
  if (total === Infinity) return 0;
  const correction = stirlingError(a) + stirlingError(b) - stirlingError(total);
  const ofLarge = Math.exp(correction - (large - 0.5) * Math.log1p(small / large));
  return (ROOT_TWO_PI / Math.sqrt(small)) * ofLarge * (small / total) ** small;
}

const LARGEST_INT = 2n ** 63n - 1n;

/** Exact, and refused if it does not fit in 64 bits. */
export function nchoosek(n: number | bigint, k: number | bigint): bigint {
  if (![n, k].every((count) => count >= 0 && Number.isInteger(Number(count)))) {
    refuse(`n and k must be whole numbers of at least 0, not ${n} and ${k}`);
  }
  const [total, chosen] = [BigInt(n), BigInt(k)];
  if (chosen > total) return 0n;
  const fewer = chosen < total - chosen ? chosen : total - chosen;
  let ways = 1n;
  for (let step = 1n; step <= fewer; step++) {
    ways = (ways * (total - fewer + step)) / step;
    if (ways > LARGEST_INT) refuse(`${n} choose ${k} overflows a 64-bit integer`);
  }
  return ways;
}
