import {
  cartesianToPolar,
  cartesianToSpherical,
  hypot,
  polarToCartesian,
  sphericalToCartesian,
  toDegrees,
  toRadians,
} from "../../special/trigonometry.ts";
import type { Declaration } from "../declare.ts";
import { mapArguments, mapToPoints } from "../elementwise.ts";
import { scalarFunction } from "./arithmetic.ts";

type Curve = (x: number) => number;

/** A function of an angle in radians, with its inverse. */
interface Ratio {
  readonly name: string;
  readonly word: string;
  readonly f: Curve;
  readonly inverse: Curve;
}

const BASIC: Ratio[] = [
  { name: "sin", word: "sine", f: Math.sin, inverse: Math.asin },
  { name: "cos", word: "cosine", f: Math.cos, inverse: Math.acos },
  { name: "tan", word: "tangent", f: Math.tan, inverse: Math.atan },
  { name: "sinh", word: "hyperbolic sine", f: Math.sinh, inverse: Math.asinh },
  { name: "cosh", word: "hyperbolic cosine", f: Math.cosh, inverse: Math.acosh },
  { name: "tanh", word: "hyperbolic tangent", f: Math.tanh, inverse: Math.atanh },
];

const reciprocal = (name: string, word: string, f: Curve, inverse: Curve): Ratio => ({
  name,
  word,
  f: (angle) => 1 / f(angle),
  inverse: (x) => inverse(1 / x),
});

const RECIPROCALS: Ratio[] = [
  reciprocal("csc", "cosecant", Math.sin, Math.asin),
  reciprocal("sec", "secant", Math.cos, Math.acos),
  reciprocal("cot", "cotangent", Math.tan, Math.atan),
  reciprocal("csch", "hyperbolic cosecant", Math.sinh, Math.asinh),
  reciprocal("sech", "hyperbolic secant", Math.cosh, Math.acosh),
  reciprocal("coth", "hyperbolic cotangent", Math.tanh, Math.atanh),
];

function inRadians({ name, word, f, inverse }: Ratio): Declaration[] {
  const example = `a${name}(${name}(1)).round() // => 1.0`;
  return [
    scalarFunction(name, `Gives the ${word} of an angle in radians.`, example, f),
    scalarFunction(`a${name}`, `Gives the angle, in radians, that has this ${word}.`, example, inverse),
  ];
}

function inDegrees({ name, word, f, inverse }: Ratio): Declaration[] {
  const example = `a${name}d(${name}d(30)).round() // => 30.0`;
  return [
    scalarFunction(`${name}d`, `Gives the ${word} of an angle in degrees.`, example, (x) => f(toRadians(x))),
    scalarFunction(`a${name}d`, `Gives the angle, in degrees, that has this ${word}.`, example, (x) =>
      toDegrees(inverse(x)),
    ),
  ];
}

const ofCoordinates = (
  signature: string,
  doc: string,
  example: string,
  f: (...coordinates: number[]) => number[],
): Declaration => ({ signature, doc, example, run: (args) => mapToPoints(args, f) });

export const TRIGONOMETRY: Declaration[] = [
  scalarFunction("deg2rad", "Turns degrees into radians.", "deg2rad(90) / pi // => 0.5", toRadians),
  scalarFunction("rad2deg", "Turns radians into degrees.", "rad2deg(pi / 2) // => 90.0", toDegrees),
  ...RECIPROCALS.flatMap(inRadians),
  ...[...BASIC, ...RECIPROCALS].flatMap(inDegrees),
  {
    signature: "atand(y, x)",
    doc: "Gives the angle, in degrees, from the x axis to a point.",
    example: "atand(1, -1) // => 135.0",
    run: (args) => mapArguments(args, (y, x) => toDegrees(Math.atan2(y, x))),
  },
  {
    signature: "hypot(x, y, z)",
    doc: "Gives the distance of a point from the origin.",
    example: "hypot(2, 3, 6) // => 7.0",
    run: (args) => mapArguments(args, hypot),
  },
  ofCoordinates(
    "cart2pol(x, y, z?)",
    "Gives the polar coordinates [theta, r] of a point, followed by z if that is given.",
    "cart2pol(3, 0, 5) // => [0.0, 3.0, 5.0]",
    (x, y, ...height) => [...cartesianToPolar(x, y), ...height],
  ),
  ofCoordinates(
    "pol2cart(theta, r, z?)",
    "Gives the Cartesian coordinates [x, y] of a point, followed by z if that is given.",
    "pol2cart(0, 3) // => [3.0, 0.0]",
    (theta, r, ...height) => [...polarToCartesian(theta, r), ...height],
  ),
  ofCoordinates(
    "cart2sph(x, y, z)",
    "Gives the spherical coordinates [azimuth, elevation, r] of a point, with the elevation from the xy plane.",
    "cart2sph(2, 0, 0) // => [0.0, 0.0, 2.0]",
    cartesianToSpherical,
  ),
  ofCoordinates(
    "sph2cart(azimuth, elevation, r)",
    "Gives the Cartesian coordinates [x, y, z] of a point.",
    "sph2cart(0, pi / 2, 2).round() // => [0.0, 0.0, 2.0]",
    sphericalToCartesian,
  ),
];
