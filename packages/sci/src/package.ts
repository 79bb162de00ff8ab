import { Engine, float, type Module, Package } from "@rhaikit/engine";
import { declare } from "./bindings/declare.ts";
import { ARITHMETIC } from "./bindings/functions/arithmetic.ts";
import { ASSERTIONS } from "./bindings/functions/assertions.ts";
import { CLEANING } from "./bindings/functions/cleaning.ts";
import { CONSTRUCTORS } from "./bindings/functions/constructors.ts";
import { CURVES } from "./bindings/functions/curves.ts";
import { DISTRIBUTIONS } from "./bindings/functions/distributions.ts";
import { LINEAR_ALGEBRA } from "./bindings/functions/linear.ts";
import { RANDOM } from "./bindings/functions/random.ts";
import { REARRANGING } from "./bindings/functions/rearranging.ts";
import { REDUCTIONS } from "./bindings/functions/reductions.ts";
import { SEQUENCES } from "./bindings/functions/sequences.ts";
import { SHAPES } from "./bindings/functions/shapes.ts";
import { SIGNAL } from "./bindings/functions/signal.ts";
import { SOLVERS } from "./bindings/functions/solvers.ts";
import { SPECIAL_FUNCTIONS } from "./bindings/functions/special.ts";
import { STATISTICS } from "./bindings/functions/statistics.ts";
import { TRIGONOMETRY } from "./bindings/functions/trigonometry.ts";

const CONSTANTS = {
  pi: Math.PI,
  e: Math.E,
  c: 299792458,
  g: 9.80665,
  h: 6.62607015e-34,
  phi: 1.618033988749895,
  // As rhai-sci has it. CODATA gives 6.67430e-11.
  G: 6.6743015e-11,
  inf: Infinity,
  nan: NaN,
  eps: Number.EPSILON,
};

const DECLARATIONS = [
  ASSERTIONS,
  REDUCTIONS,
  SEQUENCES,
  SHAPES,
  CONSTRUCTORS,
  REARRANGING,
  ARITHMETIC,
  TRIGONOMETRY,
  LINEAR_ALGEBRA,
  CLEANING,
  STATISTICS,
  DISTRIBUTIONS,
  SPECIAL_FUNCTIONS,
  CURVES,
  SOLVERS,
  SIGNAL,
  RANDOM,
];

/** The functions and constants of rhai-sci, and the everyday part of SciPy. It does no I/O. */
export class SciPackage extends Package {
  override init(module: Module): void {
    for (const [name, value] of Object.entries(CONSTANTS)) module.setVar(name, float(value));
    for (const declaration of DECLARATIONS.flat()) declare(module, declaration);
  }
}

/** Runs a script on a new engine that has the science package, and gives its result. */
export function evaluate<T = unknown>(script: string): T {
  return new Engine().registerGlobalModule(new SciPackage().asSharedModule()).eval<T>(script);
}
