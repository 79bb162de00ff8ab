/** Functions that call a script's function, which may have to wait. */
import { type FnPtr, type Steps, type Value, values } from "@rhaikit/engine";
import { searchCurveFit } from "../../calculus/curve-fit.ts";
import { searchIntegral } from "../../calculus/integral.ts";
import { type MinimizeOptions, searchInterval } from "../../calculus/minimize.ts";
import { searchOde } from "../../calculus/ode.ts";
import { searchForZero } from "../../calculus/roots.ts";
import { searchSimplex } from "../../calculus/simplex.ts";
import { refuse } from "../../core/error.ts";
import type { Floats } from "../../core/floats.ts";
import type { Search } from "../../core/search.ts";
import { rowsOf } from "../../linear/matrix.ts";
import type { Argument, Declaration } from "../declare.ts";
import { asMatrix, asObservations, completeRows, gridOf, listOf, vectorOf } from "../grids.ts";
import { record } from "../results.ts";
import { countOf, isArray, mismatch, numberOf, optionsOf } from "../scalars.ts";

const RESULT = "the result of f";

function functionOf(f: Argument): FnPtr {
  return values.kindOf(f.value) === "Fn" ? (values.toJs(f.value) as FnPtr) : mismatch(f, "a function");
}

const numberFrom = (value: Value): number => numberOf({ name: RESULT, value });

/** A copy, since the script may keep or change it. */
const lend = (floats: Floats): Value => values.floatArray(Array.from(floats));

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

function followCurve<Result>(search: Search<Result>, f: Argument): Steps<Result> {
  const pointer = functionOf(f);
  return follow(search, (x) => pointer.valueSteps(values.float(x)), numberFrom);
}

function startOf(start: Argument): number | [number, number] {
  if (!isArray(start.value)) return numberOf(start);
  const ends = listOf(start);
  return ends.length === 2 ? [ends[0], ends[1]] : refuse(`an interval has 2 ends, not ${ends.length}`);
}

function minimizeOptionsOf(options: Argument | undefined): MinimizeOptions {
  const { tol, max_iter: maxIter } = optionsOf(options, { tol: numberOf, max_iter: countOf });
  return { tol, maxIter };
}

function* fitCurve([f, p0, x, y, options]: readonly Argument[]): Steps<Value> {
  const model = functionOf(f);
  const { max_iter: maxIter } = optionsOf(options, { max_iter: countOf });
  const responses = vectorOf(y);
  const [inputs, targets] = completeRows(asObservations(gridOf(x), responses.shape[0]), responses);
  const points =
    inputs.shape[1] === 1 ? Array.from(inputs.floats, values.float) : rowsOf(asMatrix(inputs)).map(lend);

  const search = searchCurveFit(listOf(p0), targets.floats, { maxIter });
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

function* solveOde([f, tspan, y0, options]: readonly Argument[]): Steps<Value> {
  const slopes = functionOf(f);
  const isScalar = !isArray(y0.value);
  const settings = optionsOf(options, { rtol: numberOf, atol: numberOf });
  const { t, y } = yield* follow(
    searchOde(listOf(tspan), isScalar ? [numberOf(y0)] : listOf(y0), settings),
    (state) => slopes.valueSteps(values.float(state.t), isScalar ? values.float(state.y[0]) : lend(state.y)),
    (value) => (isArray(value) ? listOf({ name: RESULT, value }) : [numberFrom(value)]),
  );
  return record({ t, y: isScalar ? y.data : y });
}

export const SOLVERS: Declaration[] = [
  {
    signature: "integral(f, a, b)",
    doc: "Integrates f from a to b, to a relative 1e-10 or an absolute 1e-12. Limits may be infinite, and f singular at them.",
    example: "integral(|x| 3.0 * x * x, 0, 2).round() // => 8.0",
    *steps([f, a, b]) {
      return values.float(yield* followCurve(searchIntegral(numberOf(a), numberOf(b)), f));
    },
  },
  {
    signature: "fzero(f, start)",
    doc: "Finds where f changes sign: within an interval [a, b], or searching outward from a number.",
    example: "fzero(|x| x * x - 9.0, [0, 10]) // => 3.0",
    *steps([f, start]) {
      return values.float(yield* followCurve(searchForZero(startOf(start)), f));
    },
  },
  {
    signature: "fminbnd(f, a, b, options?) -> map",
    doc: "Finds a minimum of f between a and b, and gives x, fval and converged. Options: tol (1e-8), max_iter (2000).",
    example: "fminbnd(|x| (x - 2.0) ** 2, 0, 5).x.round() // => 2.0",
    *steps([f, a, b, options]) {
      return record(
        yield* followCurve(searchInterval(numberOf(a), numberOf(b), minimizeOptionsOf(options)), f),
      );
    },
  },
  {
    signature: "fminsearch(f, x0: array, options?) -> map",
    doc: "Finds a minimum of a function of a list by the Nelder-Mead method, and gives x, fval and converged. Options: tol (1e-8), max_iter (2000 for each variable).",
    example: "fminsearch(|p| norm(minus(p, [1, 4])), [0, 0]).x.round() // => [1.0, 4.0]",
    *steps([f, x0, options]) {
      const objective = functionOf(f);
      const search = searchSimplex(listOf(x0), minimizeOptionsOf(options));
      return record(yield* follow(search, (x) => objective.valueSteps(lend(x)), numberFrom));
    },
  },
  {
    signature: "lsqcurvefit(f, p0: array, x: array, y: array, options?) -> map",
    doc: "Fits f(p, x[i]) to y[i] by the Levenberg-Marquardt method, and gives parameters, standard_errors, resnorm and converged. Option: max_iter (2000).",
    example: "lsqcurvefit(|p, x| p[0] ** x, [1], [1, 2, 3], [3, 9, 27]).parameters.round() // => [3.0]",
    steps: fitCurve,
  },
  {
    signature: "ode45(f, tspan: array, y0, options?) -> map",
    doc: "Solves y' = f(t, y), and gives t and y: at every step between two times, or at just the times of a longer list. Options: rtol (1e-6), atol (1e-9).",
    example: "ode45(|t, y| 2.0 * t, [0, 1, 3], 0).y.round() // => [0.0, 1.0, 9.0]",
    steps: solveOde,
  },
];
