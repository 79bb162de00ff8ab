// For bundlers, which keep only these parts of mathjs. Node loads its single-file build, in a quarter of
// the time that this import would take. package.json chooses.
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
