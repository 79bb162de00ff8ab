/** Functions that call a script's function, which may have to wait. */

import type { ArgOf, Define } from "@rhaikit/engine";
import { FnPtr, param, type Steps, type Value, values } from "@rhaikit/engine";
import type { Evaluation } from "../../calculus/constrained.ts";
import { searchConstrained } from "../../calculus/constrained.ts";
import type { CurveFitOptions } from "../../calculus/curve-fit.ts";
import { searchCurveFit } from "../../calculus/curve-fit.ts";
import { searchForRoot } from "../../calculus/equations.ts";
import { searchIntegral } from "../../calculus/integral.ts";
import { searchInterval } from "../../calculus/minimize.ts";
import { searchForZero } from "../../calculus/roots.ts";
import { searchSimplex } from "../../calculus/simplex.ts";
import { refuse } from "../../core/error.ts";
import type { Floats } from "../../core/floats.ts";
import type { Search } from "../../core/search.ts";
import { rowsOf } from "../../linear/matrix.ts";
import { dormandPrince } from "../../ode/dormand-prince.ts";
import type { EventRule } from "../../ode/events.ts";
import type { OdeMethod } from "../../ode/solve.ts";
import { STIFF, searchOde } from "../../ode/solve.ts";
import type { Query } from "../../ode/stepper.ts";
import { follow, lend, listFromResult, numberFrom } from "../callbacks.ts";
import type { Grid } from "../grid-reader.ts";
import { asMatrix, asObservations, completeRows, listOf } from "../grids.ts";
import { described, gives, loose, takes } from "../kinds.ts";
import { record } from "../results.ts";
import type { Argument } from "../scalars.ts";
import { given, isArrayLike, mismatch, numberOf } from "../scalars.ts";

const f = loose("Fn", (argument) =>
  values.kindOf(argument.value) === "Fn"
    ? (values.toJs(argument.value) as FnPtr)
    : mismatch(argument, "a function"),
);

function followCurve<Result>(search: Search<Result>, pointer: FnPtr): Steps<Result> {
  return follow(search, (x) => pointer.valueSteps(values.float(x)), numberFrom);
}

function startOf(start: Argument): number | [number, number] {
  if (!isArrayLike(start.value)) return numberOf(start);
  const ends = listOf(start);
  return ends.length === 2 ? [ends[0], ends[1]] : refuse(`an interval has 2 ends, not ${ends.length}`);
}

type FitOptions = Omit<CurveFitOptions, "sigma"> & { sigma?: Grid };

function* fitCurve(model: FnPtr, p0: Floats, x: Grid, y: Grid, options: FitOptions): Steps<Value> {
  const [inputs, targets, sigma] = completeRows(asObservations(x, y.shape[0]), y, ...given([options.sigma]));
  const points =
    inputs.shape[1] === 1 ? Array.from(inputs.floats, values.float) : rowsOf(asMatrix(inputs)).map(lend);

  const search = searchCurveFit(p0, targets.floats, { ...options, sigma: sigma?.floats });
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

/** The unknowns of a problem, which a script may give as one number. */
interface Unknowns {
  readonly start: Floats;
  readonly isScalar: boolean;
  /** In the form of the start. */
  write(x: Floats): Value;
}

const unknowns = loose(
  takes.numeric,
  (start): Unknowns =>
    isArrayLike(start.value)
      ? { start: listOf(start), isScalar: false, write: lend }
      : { start: [numberOf(start)], isScalar: true, write: ([only]) => values.float(only) },
);

const event = param.kind(
  [
    "Fn",
    param.record({
      f: "Fn",
      terminal: param.optional("bool"),
      direction: param.optional(param.integer(-1, 1)),
    }),
  ],
  { read: (one): EventRule & { f: FnPtr } => (one instanceof FnPtr ? { f: one } : one) },
);

const odeOptions = takes.options({
  rtol: param.optional("number", 1e-6),
  atol: described("number", "By default 1e-9, or less for an unknown that stays below 0.001."),
  maxStep: described("number", "The longest step. A pulse that is shorter than a step can be missed."),
  events: described(
    param.kind([event, param.listOf(event)], { read: (some) => [some].flat() }),
    "Functions of t and y, or maps #{f, terminal, direction}. Their zeros are given as te, ye and ie.",
  ),
});

function* solveOde(
  method: OdeMethod,
  slopes: FnPtr,
  tspan: Floats,
  y0: Unknowns,
  options: ArgOf<typeof odeOptions>,
): Steps<Value> {
  const { events = [] } = options;
  function* answer({ t, y, event }: Query): Steps<Floats> {
    const value = yield* (event === undefined ? slopes : events[event].f).valueSteps(
      values.float(t),
      y0.write(y),
    );
    return event === undefined
      ? listFromResult(value)
      : [numberOf({ name: `the result of event ${event}`, value })];
  }
  const solution = yield* follow(searchOde(method, tspan, y0.start, options), answer, (floats) => floats);
  if (!y0.isScalar) return record(solution);
  return record({ ...solution, y: solution.y.data, ...(solution.ye && { ye: solution.ye.data }) });
}

const bounds = {
  lb: described(takes.list, "The least value of each variable, or -inf."),
  ub: described(takes.list, "The greatest value of each variable, or inf."),
};

const constraints = param.options({
  ...bounds,
  eq: described("Fn", "Gives values that must be 0."),
  ineq: described("Fn", "Gives values that must not be above 0."),
  tol: param.optional("number", 1e-8),
  maxIter: param.optional(param.integer(0), 1000),
});

function* minimizeWithin(objective: FnPtr, x0: Floats, options: ArgOf<typeof constraints>): Steps<Value> {
  function* valuesOf(name: "eq" | "ineq", x: Floats): Steps<Floats> {
    const constraint = options[name];
    // Copied, since the next callback may write to the same array.
    return constraint
      ? listFromResult(yield* constraint.valueSteps(lend(x)), `the result of ${name}`).slice()
      : [];
  }
  function* evaluate(x: Floats): Steps<Evaluation> {
    const fval = numberFrom(yield* objective.valueSteps(lend(x)));
    return { fval, eq: yield* valuesOf("eq", x), ineq: yield* valuesOf("ineq", x) };
  }
  return record(yield* follow(searchConstrained(x0, options), evaluate, (evaluation) => evaluation));
}

const minimizing = takes.options({
  tol: described(
    param.optional("number", 1e-8),
    "How closely x is located: absolutely, or relative to an x below 1.",
  ),
  maxIter: described(param.integer(0), "By default 2000 for each variable."),
});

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
    doc: "Finds a minimum of f between a and b, and gives x, fval and converged.",
    example: "fminbnd(|x| (x - 2.0) ** 2, 0, 5).x.round() // => 2.0",
    *steps({ f, a, b, options }) {
      return record(yield* followCurve(searchInterval(a, b, options), f));
    },
  });
  define("fminsearch", {
    params: { f, x0: takes.list, options: minimizing },
    returns: gives.map,
    doc: "Finds a minimum of a function of a list by the Nelder-Mead method, and gives x, fval and converged.",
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
      options: takes.options({
        sigma: described(takes.vector, "The uncertainty of each y."),
        absoluteSigma: described(
          param.optional("bool", false),
          "Takes the errors from sigma alone, and not from the scatter.",
        ),
        ...bounds,
        maxIter: param.optional(param.integer(0), 2000),
      }),
    },
    returns: gives.map,
    doc: "Fits f(p, x[i]) to y[i] by the Levenberg-Marquardt method, and gives parameters, standard_errors, covariance, resnorm and converged.",
    example: "lsqcurvefit(|p, x| p[0] ** x, [1], [1, 2, 3], [3, 9, 27]).parameters.round() // => [3.0]",
    steps: ({ f, p0, x, y, options }) => fitCurve(f, p0, x, y, options),
  });
  define("fsolve", {
    params: { f, x0: unknowns, options: param.options({ maxIter: param.optional(param.integer(0), 2000) }) },
    returns: gives.map,
    doc: "Finds where all the values of f, one for each unknown, are zero, and gives x, fval and converged.",
    example: "fsolve(|p| [p[0] * p[1] - 6.0, p[0] - p[1] - 1.0], [2, 1]).x.round() // => [3.0, 2.0]",
    *steps({ f, x0, options }) {
      const root = yield* follow(
        searchForRoot(x0.start, options),
        (x) => f.valueSteps(x0.write(x)),
        listFromResult,
      );
      return x0.isScalar ? record({ ...root, x: root.x[0], fval: root.fval[0] }) : record(root);
    },
  });
  define("fmincon", {
    params: { f, x0: takes.list, options: constraints },
    returns: gives.map,
    doc: "Finds a minimum of a smooth function under bounds and constraints, and gives x, fval, violation and converged.",
    example: "fmincon(|p| dot(p, p), [5, 0], #{eq: |p| sum(p) - 2.0}).x.round() // => [1.0, 1.0]",
    steps: ({ f, x0, options }) => minimizeWithin(f, x0, options),
  });
  const ode = (name: string, method: OdeMethod, what: string): void =>
    define(name, {
      params: { f, tspan: takes.list, y0: unknowns, options: odeOptions },
      returns: gives.map,
      doc: `Solves ${what}y' = f(t, y), and gives t and y: at every step between two times, or at just the times of a longer list.`,
      example: `${name}(|t, y| 2.0 * t, [0, 1, 3], 0).y.round() // => [0.0, 1.0, 9.0]`,
      steps: ({ f, tspan, y0, options }) => solveOde(method, f, tspan, y0, options),
    });
  ode("ode45", dormandPrince, "");
  ode("ode15s", STIFF, "a stiff ");
}
