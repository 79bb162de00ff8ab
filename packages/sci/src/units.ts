import type { Unit } from "mathjs";
import { refuse } from "./core/error.ts";
import { libraries, once } from "./libraries/libraries.ts";

const LONGEST_UNIT = 200;

const unitSystem = once(() => {
  const math = libraries.mathjs();
  math.createUnit("mph", "1 mi/h");
  math.createUnit("cal", { definition: "4.184 J", prefixes: "short" });
  math.createUnit("nmi", "1852 m");
  math.createUnit("knot", { definition: "1 nmi/h", aliases: ["knots"] });
  // mathjs has these to only ten digits.
  math.createUnit("psi", "1 lbf/in^2", { override: true });
  math.createUnit("hp", "550 ft lbf/s", { override: true });
  return math;
});

const SPELLINGS: [RegExp, string][] = [
  [/°/g, "deg"],
  [/[\u00b5\u03bc]/g, "u"],
  [/[\u03a9\u2126]/g, "ohm"],
  [/²/g, "^2"],
  [/³/g, "^3"],
  [/·/g, " "],
];

/** mathjs reads only ASCII. */
const inAscii = (text: string): string =>
  SPELLINGS.reduce((result, [symbol, letters]) => result.replace(symbol, letters), text);

function parseUnit(text: string): Unit {
  if (text.length > LONGEST_UNIT)
    refuse(`a unit can have at most ${LONGEST_UNIT} characters, not ${text.length}`);
  let unit: Unit;
  try {
    unit = unitSystem().unit(inAscii(text));
  } catch (error) {
    return refuse(`"${text}" is not a unit: ${(error as Error).message}`);
  }
  if (unit.value !== null) refuse(`"${text}" is a quantity, not a unit`);
  return unit;
}

/** The short decimal that a value is, up to rounding noise. Most units are defined by one, such as 2.54. */
function shortDecimal(value: number, noise = 2e-15): number | undefined {
  const short = Number(value.toPrecision(11));
  return Math.abs(short - value) <= noise * Math.abs(value) ? short : undefined;
}

/** to = from · factor + offset. Only temperatures have an offset. */
function conversion(from: string, to: string): { factor: number; offset: number } {
  const convert = (value: number): number => unitSystem().unit(value, inAscii(from)).toNumber(inAscii(to));
  const offset = convert(0);
  const far = offset === 0 ? 1 : 2 ** 80;
  return { factor: convert(far) / far, offset: shortDecimal(offset, 1e-13) ?? offset };
}

/** The function that converts between two of mathjs's unit expressions, such as "km/h" and "m/s". */
export function unitConverter(from: string, to: string): (value: number) => number {
  if (!parseUnit(from).equalBase(parseUnit(to))) refuse(`"${from}" and "${to}" measure different things`);
  const forward = conversion(from, to);
  const factor = shortDecimal(forward.factor);
  if (factor !== undefined) return (value) => value * factor + forward.offset;
  const backward = conversion(to, from);
  const divisor = shortDecimal(backward.factor);
  if (divisor !== undefined) return (value) => (value - backward.offset) / divisor;
  return (value) => value * forward.factor + forward.offset;
}
