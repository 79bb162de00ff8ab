import { type Module, Package } from "@rhaikit/engine";
import { registerCommandResult, registerPathBuf } from "@rhaikit/host";
import { declareCreation } from "./bindings/create.ts";
import { declareOutcomes } from "./bindings/outcomes.ts";
import { declareQueries } from "./bindings/queries.ts";
import { declareSteps } from "./bindings/steps.ts";
import { declareTree } from "./bindings/tree.ts";

/** Git for scripts: trees of repos, chained steps and queries. Whatever runs git needs an async run. */
export class GitPackage extends Package {
  init(module: Module): void {
    registerCommandResult(module);
    registerPathBuf(module);
    declareTree(module);
    declareCreation(module);
    declareOutcomes(module);
    declareSteps(module);
    declareQueries(module);
  }
}
