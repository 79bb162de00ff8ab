/** Polynomials, and functions known only by their samples. */
import { type Value, values } from "@rhaikit/engine";
import { interp1, interp2 } from "../../calculus/interpolate.ts";
import { polyder, polyfit, polyfitCentered, polyint, polyval } from "../../calculus/polynomial.ts";
import { roots } from "../../calculus/polynomial-roots.ts";
import { cumtrapz, gradient, trapz } from "../../calculus/sampled.ts";
import { foresee } from "../../core/budget.ts";
import type { Floats } from "../../core/floats.ts";
import { cellsOf } from "../cells.ts";
import type { Argument, Declaration } from "../declare.ts";
import { mapArguments, mapNumbers } from "../elementwise.ts";
import { listOf, matrixOf, pairsOf } from "../grids.ts";
import { censusOf, isVector, shapeOf } from "../nesting.ts";
import { list, record } from "../results.ts";
import { choiceOf, countOf, flagOf, isArray, isText, mismatch, numberOf, optionsOf } from "../scalars.ts";

/** A matrix of one row or column serves as a list of queries. A grid of them keeps its shape. */
function queriesOf(argument: Argument): Argument {
  const shape = shapeOf(argument.value);
  if (shape.length !== 2 || !isVector(shape)) return argument;
  return { ...argument, value: cellsOf(argument).arrange([shape[0] * shape[1]], (at) => at) };
}

function interpolate([x, y, xq, method, outside]: readonly Argument[]): Value {
  const outsideOf = (argument: Argument): "clamp" | "extrap" | number =>
    isText(argument)
      ? choiceOf(argument, ["clamp", "extrap"])
      : (values.numberOf(outside.value) ?? mismatch(outside, '"extrap" or a number'));
  const curve = interp1(...pairsOf(x, y), {
    method: method && choiceOf(method, ["linear", "nearest", "spline", "pchip"]),
    outside: outside && outsideOf(outside),
  });
  return mapNumbers(queriesOf(xq), curve);
}

function evaluateAt(x: Argument, coefficients: Floats, center = 0, scale = 1): Value {
  if (isArray(x.value)) foresee(8 * coefficients.length * censusOf(x.value).leaves);
  return mapNumbers(x, (at) => polyval(coefficients, (at - center) / scale));
}

const trapezoids = (
  name: string,
  doc: string,
  results: [string, string],
  integrate: (y: Floats, x?: Floats) => Value,
): Declaration[] => [
  {
    signature: `${name}(y: array)`,
    doc: `${doc}, at unit spacing.`,
    example: `${name}([0, 2, 4]) // => ${results[0]}`,
    run: ([y]) => integrate(listOf(y)),
  },
  {
    signature: `${name}(x: array, y: array)`,
    doc: `${doc}, over the points x.`,
    example: `${name}([0, 1, 3], [0, 2, 4]) // => ${results[1]}`,
    run: ([x, y]) => integrate(...pairsOf(y, x)),
  },
];

export const CURVES: Declaration[] = [
  {
    signature: "polyfit(x: array, y: array, degree, options?)",
    doc: "Fits a polynomial by least squares, and gives its coefficients, highest power first. With the option center, it gives the coefficients, center and scale of one in (x - center) / scale, which polyval takes.",
    example: "polyfit([0, 1, 2, 3], [1, 3, 9, 19], 2) // => [2.0, 0.0, 1.0]",
    run([x, y, degree, options]) {
      const problem = [...pairsOf(x, y), countOf(degree)] as const;
      const { center } = optionsOf(options, { center: flagOf });
      return center ? record(polyfitCentered(...problem)) : list(polyfit(...problem));
    },
  },
  {
    signature: "polyval(p: array, x)",
    doc: "Evaluates a polynomial, given highest power first. Maps over arrays of x.",
    example: "polyval([2, 0, 1], [1, 3]) // => [3.0, 19.0]",
    run: ([p, x]) => evaluateAt(x, listOf(p)),
  },
  {
    signature: "polyval(fit: map, x)",
    doc: "Evaluates what polyfit gives with the option center. Maps over arrays of x.",
    example: "polyfit([2000, 2010], [1, 3], 1, #{center: true}).polyval(2020) // => 5.0",
    run([fit, x]) {
      const part = (key: string): Argument => ({ name: `fit.${key}`, value: values.member(fit.value, key) });
      return evaluateAt(x, listOf(part("coefficients")), numberOf(part("center")), numberOf(part("scale")));
    },
  },
  {
    signature: "polyder(p: array) -> array",
    doc: "Gives the derivative of a polynomial.",
    example: "polyder([2, 5, 1]) // => [4.0, 5.0]",
    run: ([p]) => list(polyder(listOf(p))),
  },
  {
    signature: "polyint(p: array) -> array",
    doc: "Gives the integral of a polynomial, with 0 as its constant.",
    example: "polyint([4, 5]) // => [2.0, 5.0, 0.0]",
    run: ([p]) => list(polyint(listOf(p))),
  },
  {
    signature: "roots(p: array) -> map",
    doc: "Gives the roots of a polynomial as re and im, in ascending order of real, then imaginary part.",
    example: "roots([1, -5, 6]).re // => [2.0, 3.0]",
    run: ([p]) => record(roots(listOf(p))),
  },
  {
    signature: "interp1(x: array, y: array, xq, method?, outside?)",
    doc: 'Interpolates at xq: "linear" (the default), "nearest", "spline" or "pchip". Beyond the data it clamps, unless outside is "extrap" or a number.',
    example: "interp1([0, 10], [100, 200], [2.5, 99]) // => [125.0, 200.0]",
    run: interpolate,
  },
  {
    signature: "interp2(x: array, y: array, Z: array, xq, yq)",
    doc: "Interpolates bilinearly in a grid where Z[i][j] lies at x[j], y[i]. Beyond the grid it clamps.",
    example: "interp2([0, 1], [0, 1], [[0, 2], [4, 6]], 0.5, 0.5) // => 3.0",
    run: ([x, y, z, ...queries]) =>
      mapArguments(queries.map(queriesOf), interp2(listOf(x), listOf(y), matrixOf(z))),
  },
  ...trapezoids("trapz", "Integrates by the trapezoid rule", ["4.0", "7.0"], (y, x) =>
    values.float(trapz(y, x)),
  ),
  ...trapezoids(
    "cumtrapz",
    "Gives the integral so far at each point, by the trapezoid rule",
    ["[0.0, 1.0, 4.0]", "[0.0, 1.0, 7.0]"],
    (y, x) => list(cumtrapz(y, x)),
  ),
  {
    signature: "gradient(y: array, spacing?) -> array",
    doc: "Gives the slope at each point, by central differences. The spacing is a step (1) or the list of x.",
    example: "gradient([0, 1, 4, 9]) // => [1.0, 2.0, 4.0, 5.0]",
    run: ([y, spacing]) =>
      list(
        spacing && isArray(spacing.value)
          ? gradient(...pairsOf(y, spacing))
          : gradient(listOf(y), spacing && numberOf(spacing)),
      ),
  },
];
