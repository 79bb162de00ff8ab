import type { Define, Param } from "@rhaikit/engine";
import { param } from "@rhaikit/engine";
import {
  cartesianToPolar,
  cartesianToSpherical,
  hypot,
  polarToCartesian,
  sphericalToCartesian,
  toDegrees,
  toRadians,
} from "../../special/trigonometry.ts";
import { mapArguments, mapToPoints } from "../elementwise.ts";
import type { Help } from "../kinds.ts";
import { gives, shownAs, takes } from "../kinds.ts";
import type { Argument } from "../scalars.ts";
import { given } from "../scalars.ts";
import { scalarFunctions } from "./arithmetic.ts";

type Coordinates = Record<string, Param<Argument | undefined>>;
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

export function defineTrigonometry(define: Define): void {
  const scalarFunction = scalarFunctions(define);
  scalarFunction("deg2rad", "Turns degrees into radians.", "deg2rad(90) / pi // => 0.5", toRadians);
  scalarFunction("rad2deg", "Turns radians into degrees.", "rad2deg(pi / 2) // => 90.0", toDegrees);
  for (const { name, word, f, inverse } of RECIPROCALS) {
    const example = `a${name}(${name}(1)).round() // => 1.0`;
    scalarFunction(name, `Gives the ${word} of an angle in radians.`, example, f);
    scalarFunction(`a${name}`, `Gives the angle, in radians, that has this ${word}.`, example, inverse);
  }
  for (const { name, word, f, inverse } of [...BASIC, ...RECIPROCALS]) {
    const example = `a${name}d(${name}d(30)).round() // => 30.0`;
    scalarFunction(`${name}d`, `Gives the ${word} of an angle in degrees.`, example, (x) => f(toRadians(x)));
    scalarFunction(`a${name}d`, `Gives the angle, in degrees, that has this ${word}.`, example, (x) =>
      toDegrees(inverse(x)),
    );
  }

  const { numeric } = takes;
  define("atand", {
    params: { y: numeric, x: numeric },
    returns: gives.numeric,
    doc: "Gives the angle, in degrees, from the x axis to a point.",
    example: "atand(1, -1) // => 135.0",
    run: (args) => mapArguments([args.y, args.x], (y, x) => toDegrees(Math.atan2(y, x))),
  });
  define("hypot", {
    params: { x: numeric, y: numeric, z: numeric },
    returns: gives.numeric,
    doc: "Gives the distance of a point from the origin.",
    example: "hypot(2, 3, 6) // => 7.0",
    run: ({ x, y, z }) => mapArguments([x, y, z], hypot),
  });

  const ofCoordinates = (
    name: string,
    f: (...coordinates: number[]) => number[],
    about: Help & { params: Coordinates },
  ): void =>
    define(name, {
      ...about,
      returns: shownAs("array"),
      run: (args) => mapToPoints(given(Object.values(args)), f),
    });
  ofCoordinates("cart2pol", (x, y, ...height) => [...cartesianToPolar(x, y), ...height], {
    params: { x: numeric, y: numeric, z: param.optional(numeric) },
    doc: "Gives the polar coordinates [theta, r] of a point, followed by z if that is given.",
    example: "cart2pol(3, 0, 5) // => [0.0, 3.0, 5.0]",
  });
  ofCoordinates("pol2cart", (theta, r, ...height) => [...polarToCartesian(theta, r), ...height], {
    params: { theta: numeric, r: numeric, z: param.optional(numeric) },
    doc: "Gives the Cartesian coordinates [x, y] of a point, followed by z if that is given.",
    example: "pol2cart(0, 3) // => [3.0, 0.0]",
  });
  ofCoordinates("cart2sph", cartesianToSpherical, {
    params: { x: numeric, y: numeric, z: numeric },
    doc: "Gives the spherical coordinates [azimuth, elevation, r] of a point, with the elevation from the xy plane.",
    example: "cart2sph(2, 0, 0) // => [0.0, 0.0, 2.0]",
  });
  ofCoordinates("sph2cart", sphericalToCartesian, {
    params: { azimuth: numeric, elevation: numeric, r: numeric },
    doc: "Gives the Cartesian coordinates [x, y, z] of a point.",
    example: "sph2cart(0, pi / 2, 2).round() // => [0.0, 0.0, 2.0]",
  });
}
