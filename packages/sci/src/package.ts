import { Engine, float, type Module, Package } from "@rhaikit/engine";
import { DEFAULTS } from "./bindings/call.ts";
import { defineArithmetic } from "./bindings/functions/arithmetic.ts";
import { defineAssertions } from "./bindings/functions/assertions.ts";
import { defineCleaning } from "./bindings/functions/cleaning.ts";
import { defineComplex, registerComplex } from "./bindings/functions/complex.ts";
import { defineConstructors } from "./bindings/functions/constructors.ts";
import { defineCurves } from "./bindings/functions/curves.ts";
import { defineDistributions } from "./bindings/functions/distributions.ts";
import { defineFilters } from "./bindings/functions/filters.ts";
import { defineHypotheses } from "./bindings/functions/hypotheses.ts";
import { defineLinearAlgebra } from "./bindings/functions/linear.ts";
import { defineModels } from "./bindings/functions/models.ts";
import { defineRandom } from "./bindings/functions/random.ts";
import { defineRearranging } from "./bindings/functions/rearranging.ts";
import { defineReductions } from "./bindings/functions/reductions.ts";
import { defineSequences } from "./bindings/functions/sequences.ts";
import { defineShapes } from "./bindings/functions/shapes.ts";
import { defineSignal } from "./bindings/functions/signal.ts";
import { defineSolvers } from "./bindings/functions/solvers.ts";
import { defineSpecialFunctions } from "./bindings/functions/special.ts";
import { defineStatistics } from "./bindings/functions/statistics.ts";
import { defineTensorOperators } from "./bindings/functions/tensor-operators.ts";
import { defineTensors, registerTensor } from "./bindings/functions/tensors.ts";
import { defineTrigonometry } from "./bindings/functions/trigonometry.ts";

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

const SUBJECTS = [
  defineReductions,
  defineSequences,
  defineShapes,
  defineConstructors,
  defineRearranging,
  defineArithmetic,
  defineTrigonometry,
  defineLinearAlgebra,
  defineCleaning,
  defineStatistics,
  defineHypotheses,
  defineModels,
  defineDistributions,
  defineSpecialFunctions,
  defineCurves,
  defineSignal,
  defineFilters,
  defineTensors,
  defineTensorOperators,
  defineComplex,
];

/** The functions and constants of rhai-sci, and the everyday part of SciPy. It does no I/O. */
export class SciPackage extends Package {
  override init(module: Module): void {
    for (const [name, value] of Object.entries(CONSTANTS)) module.setVar(name, float(value));
    registerTensor(module);
    registerComplex(module);
    const define = module.definer(DEFAULTS);
    for (const defineSubject of SUBJECTS) defineSubject(define);
    defineSolvers(module.definer({ ...DEFAULTS, volatile: true, borrows: false }));
    for (const defineSubject of [defineAssertions, defineRandom])
      defineSubject(module.definer({ ...DEFAULTS, volatile: true }));
  }
}

/** Runs a script on a new engine that has the science package, and gives its result. */
export function evaluate<T = unknown>(script: string): T {
  return new Engine().registerGlobalModule(new SciPackage().asSharedModule()).eval<T>(script);
}
