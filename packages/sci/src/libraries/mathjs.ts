// `#mathjs` for bundlers, which keep only these parts of mathjs, but would keep all of it behind a `require`.
// Node gets mathjs-node.ts.
import {
  createUnitDependencies,
  create as createWith,
  expmDependencies,
  type MathJsInstance,
  matrixDependencies,
  unitDependencies,
} from "mathjs";

export function create(): Pick<MathJsInstance, "unit" | "createUnit" | "expm" | "matrix"> {
  return createWith({ createUnitDependencies, expmDependencies, matrixDependencies, unitDependencies });
}
