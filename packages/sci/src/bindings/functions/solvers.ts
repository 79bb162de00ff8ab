/** Functions that call a script's function, which may have to wait. */

import type { Define } from "@rhaikit/engine";
import { type FnPtr, param, type Steps, type Value, values } from "@rhaikit/engine";
import type { CurveFitOptions } from "../../calculus/curve-fit.ts";
import { searchCurveFit } from "../../calculus/curve-fit.ts";
import { searchIntegral } from "../../calculus/integral.ts";
import { searchInterval } from "../../calculus/minimize.ts";
import type { OdeOptions } from "../../calculus/ode.ts";
import { searchOde } from "../../calculus/ode.ts";
import { searchForZero } from "../../calculus/roots.ts";
import { searchSimplex } from "../../calculus/simplex.ts";
import { refuse } from "../../core/error.ts";
import type { Floats } from "../../core/floats.ts";
import type { Search } from "../../core/search.ts";
import { rowsOf } from "../../linear/matrix.ts";
import type { Grid } from "../grid-reader.ts";
import { asMatrix, asObservations, completeRows, listOf } from "../grids.ts";
import { gives, loose, takes } from "../kinds.ts";
import { list, record } from "../results.ts";
import type { Argument } from "../scalars.ts";
import { isArrayLike, mismatch, numberOf } from "../scalars.ts";

const RESULT = "the result of f";

const f = loose("Fn", (argument) =>
  values.kindOf(argument.value) === "Fn"
    ? (values.toJs(argument.value) as FnPtr)
    : mismatch(argument, "a function"),
);

const numberFrom = (value: Value): number => numberOf({ name: RESULT, value });

/** A copy, since the script may keep or change it. */
const lend = (floats: Floats): Value => list(new Float64Array(floats));

/** Answers each point of a search by calling the script. */
function* follow<Result, Point, Answer>(
  search: Search<Result, Point, Answer>,
  call: (point: Point) => Steps<Value>,
  read: (result: Value) => Answer,
): Steps<Result> {
  let step = search.next();
  while (!step.done) step = search.next(read(yield* call(step.value)));
  return step.value;
}

function followCurve<Result>(search: Search<Result>, pointer: FnPtr): Steps<Result> {
  return follow(search, (x) => pointer.valueSteps(values.float(x)), numberFrom);
}

function startOf(start: Argument): number | [number, number] {
  if (!isArrayLike(start.value)) return numberOf(start);
  const ends = listOf(start);
  return ends.length === 2 ? [ends[0], ends[1]] : refuse(`an interval has 2 ends, not ${ends.length}`);
}

function* fitCurve(model: FnPtr, p0: Floats, x: Grid, y: Grid, options: CurveFitOptions): Steps<Value> {
  const [inputs, targets] = completeRows(asObservations(x, y.shape[0]), y);
  const points =
    inputs.shape[1] === 1 ? Array.from(inputs.floats, values.float) : rowsOf(asMatrix(inputs)).map(lend);

  const search = searchCurveFit(p0, targets.floats, options);
  let step = search.next();
  while (!step.done) {
    const parameters = lend(step.value);
    const predictions = new Float64Array(points.length);
    for (let index = 0; index < points.length; index++) {
      predictions[index] = numberFrom(yield* model.valueSteps(parameters, points[index]));
    }
    step = search.next(predictions);
  }
  return record(step.value);
}

function* solveOde(slopes: FnPtr, tspan: Floats, y0: Argument, settings: OdeOptions): Steps<Value> {
  const isScalar = !isArrayLike(y0.value);
  const { t, y } = yield* follow(
    searchOde(tspan, isScalar ? [numberOf(y0)] : listOf(y0), settings),
    (state) => slopes.valueSteps(values.float(state.t), isScalar ? values.float(state.y[0]) : lend(state.y)),
    (value) => (isArrayLike(value) ? listOf({ name: RESULT, value }) : [numberFrom(value)]),
  );
  return record({ t, y: isScalar ? y.data : y });
}

const minimizing = takes.options({ tol: "number", maxIter: param.integer(0) });

export function defineSolvers(define: Define): void {
  define("integral", {
    params: { f, a: takes.number, b: takes.number },
    returns: "float",
    doc: "Integrates f from a to b, to a relative 1e-10 or an absolute 1e-12. Limits may be infinite, and f singular at them.",
    example: "integral(|x| 3.0 * x * x, 0, 2).round() // => 8.0",
    steps: ({ f, a, b }) => followCurve(searchIntegral(a, b), f),
  });
  define("fzero", {
    params: { f, start: loose(takes.numeric, startOf) },
    returns: "float",
    doc: "Finds where f changes sign: within an interval [a, b], or searching outward from a number.",
    example: "fzero(|x| x * x - 9.0, [0, 10]) // => 3.0",
    steps: ({ f, start }) => followCurve(searchForZero(start), f),
  });
  define("fminbnd", {
    params: { f, a: takes.number, b: takes.number, options: minimizing },
    returns: gives.map,
    doc: "Finds a minimum of f between a and b, and gives x, fval and converged. Options: tol (1e-8), max_iter (2000).",
    example: "fminbnd(|x| (x - 2.0) ** 2, 0, 5).x.round() // => 2.0",
    *steps({ f, a, b, options }) {
      return record(yield* followCurve(searchInterval(a, b, options), f));
    },
  });
  define("fminsearch", {
    params: { f, x0: takes.list, options: minimizing },
    returns: gives.map,
    doc: "Finds a minimum of a function of a list by the Nelder-Mead method, and gives x, fval and converged. Options: tol (1e-8), max_iter (2000 for each variable).",
    example: "fminsearch(|p| norm(minus(p, [1, 4])), [0, 0]).x.round() // => [1.0, 4.0]",
    *steps({ f, x0, options }) {
      return record(yield* follow(searchSimplex(x0, options), (x) => f.valueSteps(lend(x)), numberFrom));
    },
  });
  define("lsqcurvefit", {
    params: {
      f,
      p0: takes.list,
      x: takes.grid,
      y: takes.vector,
      options: takes.options({ maxIter: param.integer(0) }),
    },
    returns: gives.map,
    doc: "Fits f(p, x[i]) to y[i] by the Levenberg-Marquardt method, and gives parameters, standard_errors, resnorm and converged. Option: max_iter (2000).",
    example: "lsqcurvefit(|p, x| p[0] ** x, [1], [1, 2, 3], [3, 9, 27]).parameters.round() // => [3.0]",
    steps: ({ f, p0, x, y, options }) => fitCurve(f, p0, x, y, options),
  });
  define("ode45", {
    params: {
      f,
      tspan: takes.list,
      y0: takes.numeric,
      options: takes.options({ rtol: "number", atol: "number" }),
    },
    returns: gives.map,
    doc: "Solves y' = f(t, y), and gives t and y: at every step between two times, or at just the times of a longer list. Options: rtol (1e-6), atol (1e-9).",
    example: "ode45(|t, y| 2.0 * t, [0, 1, 3], 0).y.round() // => [0.0, 1.0, 9.0]",
    steps: ({ f, tspan, y0, options }) => solveOde(f, tspan, y0, options),
  });
}
