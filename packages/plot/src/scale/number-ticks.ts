import { grouped } from "../errors.ts";
import { clamp, type Extent, largest } from "../numbers.ts";
import { digitsOf, indexesWithin, multipleOf, roundSteps, type Step } from "./steps.ts";
import type { Tick } from "./ticks.ts";

/** Smaller numbers have no separators, so that years look like years. */
const GROUPED_FROM = 10_000;
const PLAIN = { low: 1e-4, high: 1e9 };
const PLAIN_LOG = { low: 1e-3, high: 1e5 };

/** `digits` × 10^`power`, with as many decimals as the power gives. */
function plainText(digits: bigint, power: number, isGrouped: boolean): string {
  const decimals = Math.max(-power, 0);
  const size = (digits < 0n ? -digits : digits) * 10n ** BigInt(Math.max(power, 0));
  const text = String(size).padStart(decimals + 1, "0");
  const whole = text.slice(0, text.length - decimals);
  const fraction = decimals > 0 ? `.${text.slice(-decimals)}` : "";
  return `${digits < 0n ? "-" : ""}${isGrouped ? grouped(whole) : whole}${fraction}`;
}

export function ticksAt(step: Step, extent: Extent): Tick[] {
  const indexes = indexesWithin(extent, step);
  const farthest = largest(indexes.map(Math.abs));
  const size = multipleOf(step, farthest);
  // Where nearly every digit counts, as in 1,000,000,001, an exponent saves nothing.
  const isPlain = size === 0 || (size >= PLAIN.low && (size < PLAIN.high || step.power < 3));
  // All ticks share one exponent, a multiple of three, so that they can be compared at a glance.
  const magnitude = step.power + String(digitsOf(step, farthest)).length - 1;
  const exponent = isPlain ? 0 : Math.floor(magnitude / 3) * 3;
  return indexes.map((index) => {
    const digits = plainText(digitsOf(step, index), step.power - exponent, size >= GROUPED_FROM);
    const withExponent = index === 0 ? "0" : `${digits}e${exponent}`;
    return { value: multipleOf(step, index), label: isPlain ? digits : withExponent };
  });
}

export function numberTickSets(extent: Extent, most: number, grain: number): Tick[][] {
  return Array.from(roundSteps(extent, most, grain), (step) => ticksAt(step, extent));
}

function powerTicks({ low, high }: Extent, digits: readonly number[], stride: number): Tick[] {
  const steps: Step[] = [];
  const first = Math.floor(Math.log10(low) / stride) * stride;
  for (let power = first; power <= Math.log10(high) + 1; power += stride) {
    steps.push(...digits.map((digit) => ({ digit, power })));
  }
  const shown = steps.filter((step) => multipleOf(step, 1) >= low && multipleOf(step, 1) <= high);
  const isPlain = shown.every(
    (step) => multipleOf(step, 1) >= PLAIN_LOG.low && multipleOf(step, 1) <= PLAIN_LOG.high,
  );
  return shown.map((step) => ({
    value: multipleOf(step, 1),
    label: isPlain
      ? plainText(BigInt(step.digit), step.power, high >= GROUPED_FROM)
      : `${step.digit}e${step.power}`,
  }));
}

export function logTickSets(extent: Extent, most: number, grain: number): Tick[][] {
  const decades = Math.log10(extent.high) - Math.log10(extent.low);
  if (decades < 1) {
    const roundest = powerTicks(extent, [1, 2, 5], 1);
    return roundest.length >= 3 ? [roundest] : numberTickSets(extent, most, grain);
  }
  const strides = [1, 2, 3, 5, 10, 20, 50, 100, 200].filter((stride) => decades / stride <= most);
  const powers = strides.map((stride) => powerTicks(extent, [1], stride));
  return decades < 3 ? [powerTicks(extent, [1, 2, 5], 1), ...powers] : powers;
}

/** Each value to three digits, or to the unit. */
export function valueTexts(values: readonly number[]): string[] {
  const isGrouped = values.some((value) => Math.abs(value) >= GROUPED_FROM);
  return values.map((value) => {
    const size = Math.abs(value);
    if (!Number.isFinite(value)) return "";
    if (size === 0) return "0";
    if (size < PLAIN.low || size >= 1e12) return value.toExponential(2).replace(/\.?0*e\+?/, "e");
    if (size < 100) return String(Number(value.toPrecision(3)));
    return plainText(BigInt(Math.round(value)), 0, isGrouped);
  });
}

/** A heatmap's values with equally many decimals, and nothing for a missing one. */
export function cellTexts(values: Float64Array): string[] {
  const present = values.filter((value) => !Number.isNaN(value));
  const size = largest(Array.from(present, Math.abs));
  if (size < 0.1 || size >= PLAIN.high) return valueTexts(Array.from(values));
  const mostDecimals = clamp(2 - Math.floor(Math.log10(size)), 0, 2);
  let decimals = 0;
  const isExact = (value: number): boolean =>
    Math.abs(Number(value.toFixed(decimals)) - value) <= size * 1e-9;
  while (decimals < mostDecimals && !present.every(isExact)) decimals++;
  return Array.from(values, (value) => {
    if (Number.isNaN(value)) return "";
    return plainText(BigInt(value.toFixed(decimals).replace(".", "")), -decimals, size >= GROUPED_FROM);
  });
}
