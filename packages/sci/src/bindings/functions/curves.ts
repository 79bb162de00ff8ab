/** Polynomials, and functions known only by their samples. */

import type { Define } from "@rhaikit/engine";
import { param, type Value, values } from "@rhaikit/engine";
import { interp1, interp2 } from "../../calculus/interpolate.ts";
import { polyder, polyfit, polyfitCentered, polyint } from "../../calculus/polynomial.ts";
import { roots } from "../../calculus/polynomial-roots.ts";
import { cumtrapz, gradient, trapz } from "../../calculus/sampled.ts";
import { foresee } from "../../core/budget.ts";
import type { Floats } from "../../core/floats.ts";
import { polyval } from "../../core/horner.ts";
import { cellsOf } from "../cells.ts";
import { mapArguments, mapNumbers } from "../elementwise.ts";
import { complete, pairsOf, vectorOf } from "../grids.ts";
import type { Help } from "../kinds.ts";
import { gives, loose, shownAs, takes } from "../kinds.ts";
import { censusOf, isVector, shapeOf } from "../nesting.ts";
import { list, record } from "../results.ts";
import type { Argument } from "../scalars.ts";
import { choiceOf, isArrayLike, isText, mismatch, numberOf } from "../scalars.ts";

/** A matrix of one row or column serves as a list of queries. A grid of them keeps its shape. */
function queriesOf(argument: Argument): Argument {
  const shape = shapeOf(argument.value);
  if (shape.length !== 2 || !isVector(shape)) return argument;
  return { ...argument, value: cellsOf(argument).arrange([shape[0] * shape[1]], (at) => at) };
}

const outside = loose(["number", param.oneOf("clamp", "extrap")], (argument) =>
  isText(argument)
    ? choiceOf(argument, ["clamp", "extrap"])
    : (values.numberOf(argument.value) ?? mismatch(argument, '"extrap" or a number')),
);
const method = takes.word("linear", "nearest", "spline", "pchip");
const pairs = { x: takes.vector, y: takes.vector };

function evaluateAt(x: Argument, coefficients: Floats, center = 0, scale = 1): Value {
  if (isArrayLike(x.value)) foresee(8 * coefficients.length * censusOf(x.value).leaves);
  return mapNumbers(x, (at) => polyval(coefficients, (at - center) / scale));
}

export function defineCurves(define: Define): void {
  function trapezoids(
    name: string,
    doc: string,
    results: string[],
    integrate: (y: Floats, x?: Floats) => Value,
  ): void {
    define(name, {
      params: { y: takes.list },
      returns: gives.numeric,
      doc: `${doc}, at unit spacing.`,
      example: `${name}([0, 2, 4]) // => ${results[0]}`,
      run: ({ y }) => integrate(y),
    });
    define(name, {
      params: pairs,
      returns: gives.numeric,
      doc: `${doc}, over the points x.`,
      example: `${name}([0, 1, 3], [0, 2, 4]) // => ${results[1]}`,
      run: ({ x, y }) => integrate(...pairsOf(y, x)),
    });
  }

  define("polyfit", {
    params: { ...pairs, degree: takes.count, options: takes.options({ center: "bool" }) },
    returns: shownAs(["array", "map"]),
    doc: "Fits a polynomial by least squares, and gives its coefficients, highest power first. With the option center, it gives the coefficients, center and scale of one in (x - center) / scale, which polyval takes.",
    example: "polyfit([0, 1, 2, 3], [1, 3, 9, 19], 2) // => [2.0, 0.0, 1.0]",
    run: ({ x, y, degree, options }) =>
      options.center
        ? record(polyfitCentered(...pairsOf(x, y), degree))
        : list(polyfit(...pairsOf(x, y), degree)),
  });
  define("polyval", {
    params: { p: takes.list, x: takes.numeric },
    returns: gives.numeric,
    doc: "Evaluates a polynomial, given highest power first. Maps over arrays of x.",
    example: "polyval([2, 0, 1], [1, 3]) // => [3.0, 19.0]",
    run: ({ p, x }) => evaluateAt(x, p),
  });
  define("polyval", {
    params: {
      fit: param.record({ coefficients: takes.list, center: "number", scale: "number" }),
      x: takes.numeric,
    },
    returns: gives.numeric,
    doc: "Evaluates what polyfit gives with the option center. Maps over arrays of x.",
    example: "polyfit([2000, 2010], [1, 3], 1, #{center: true}).polyval(2020) // => 5.0",
    run: ({ fit, x }) => evaluateAt(x, fit.coefficients, fit.center, fit.scale),
  });
  const ofPolynomial = (name: string, f: typeof polyder, help: Help): void =>
    define(name, { ...help, params: { p: takes.list }, returns: gives.array, run: ({ p }) => list(f(p)) });
  ofPolynomial("polyder", polyder, {
    doc: "Gives the derivative of a polynomial.",
    example: "polyder([2, 5, 1]) // => [4.0, 5.0]",
  });
  ofPolynomial("polyint", polyint, {
    doc: "Gives the integral of a polynomial, with 0 as its constant.",
    example: "polyint([4, 5]) // => [2.0, 5.0, 0.0]",
  });
  define("roots", {
    params: { p: takes.list },
    returns: gives.map,
    doc: "Gives the roots of a polynomial as re and im, in ascending order of real, then imaginary part.",
    example: "roots([1, -5, 6]).re // => [2.0, 3.0]",
    run: ({ p }) => record(roots(p)),
  });
  define("interp1", {
    params: { ...pairs, xq: takes.numeric, method: param.optional(method), outside: param.optional(outside) },
    returns: gives.numeric,
    doc: 'Interpolates at xq: "linear" (the default), "nearest", "spline" or "pchip". Beyond the data it clamps, unless outside is "extrap" or a number.',
    example: "interp1([0, 10], [100, 200], [2.5, 99]) // => [125.0, 200.0]",
    run: ({ x, y, xq, ...options }) => mapNumbers(queriesOf(xq), interp1(...pairsOf(x, y), options)),
  });
  define("interp2", {
    params: { x: takes.list, y: takes.list, Z: takes.matrix, xq: takes.numeric, yq: takes.numeric },
    returns: gives.numeric,
    doc: "Interpolates bilinearly in a grid where Z[i][j] lies at x[j], y[i]. Beyond the grid it clamps.",
    example: "interp2([0, 1], [0, 1], [[0, 2], [4, 6]], 0.5, 0.5) // => 3.0",
    run: ({ x, y, Z, xq, yq }) => mapArguments([xq, yq].map(queriesOf), interp2(x, y, Z)),
  });
  trapezoids("trapz", "Integrates by the trapezoid rule", ["4.0", "7.0"], (y, x) =>
    values.float(trapz(y, x)),
  );
  trapezoids(
    "cumtrapz",
    "Gives the integral so far at each point, by the trapezoid rule",
    ["[0.0, 1.0, 4.0]", "[0.0, 1.0, 7.0]"],
    (y, x) => list(cumtrapz(y, x)),
  );
  define("gradient", {
    params: { y: takes.vector, spacing: param.optional(takes.numeric) },
    returns: gives.array,
    doc: "Gives the slope at each point, by central differences. The spacing is a step (1) or the list of x.",
    example: "gradient([0, 1, 4, 9]) // => [1.0, 2.0, 4.0, 5.0]",
    run: ({ y, spacing }) =>
      list(
        spacing && isArrayLike(spacing.value)
          ? gradient(...pairsOf(y, vectorOf(spacing)))
          : gradient(complete(y).floats, spacing && numberOf(spacing)),
      ),
  });
}
