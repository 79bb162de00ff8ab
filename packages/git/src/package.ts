import { type Module, Package } from "@rhaikit/engine";
import { registerCommandResult, registerPathBuf } from "@rhaikit/host";
import { defineCampaign } from "./bindings/campaign.ts";
import { defineCreation } from "./bindings/create.ts";
import { defineOutcomes, registerRepoType } from "./bindings/outcomes.ts";
import { asGitError } from "./bindings/params.ts";
import { defineQueries } from "./bindings/queries.ts";
import { defineRawGit } from "./bindings/raw-git.ts";
import { defineSteps } from "./bindings/steps.ts";
import { defineTree, registerTreeType } from "./bindings/tree.ts";

/** Git for scripts: trees of repos, chained steps and queries. Whatever runs git needs an async run. */
export class GitPackage extends Package {
  init(module: Module): void {
    registerCommandResult(module);
    registerPathBuf(module);
    registerTreeType(module);
    registerRepoType(module);
    const define = module.definer({ onError: asGitError });
    defineTree(define);
    defineCreation(define);
    defineOutcomes(define);
    defineSteps(define);
    defineQueries(define);
    defineCampaign(define);
    defineRawGit(define);
  }
}
