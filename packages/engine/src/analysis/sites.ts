/** The sites for paths, which both tiers use. */

import type { Span } from "../diagnostics/source.ts";
import type { Accessor } from "../runtime/access.ts";
import { IndexSite, PropertySite } from "../runtime/access.ts";
import { CompoundSite, PathSite } from "../runtime/assignment.ts";
import type { Environment } from "../runtime/environment.ts";
import type { SiteInfo } from "../runtime/site.ts";
import type { PathStep } from "./tree.ts";

export function accessorOf(
  environment: Environment,
  step: PathStep,
  around: Partial<SiteInfo> = {},
): Accessor {
  const { span } = step;
  if (step.kind === "index") return new IndexSite(environment, { ...around, name: "", span });
  return new PropertySite(environment, { ...around, name: step.name, span });
}

export interface PathWrite {
  /** The root's name. */
  readonly name: string;
  readonly span: Span;
  readonly steps: readonly PathStep[];
  readonly action: { readonly operator: string } | "assign" | "write-back";
}

export function pathSiteOf(environment: Environment, { name, span, steps, action }: PathWrite): PathSite {
  const path = steps.map((step) => ({
    accessor: accessorOf(environment, step),
    isOptional: step.isOptional,
  }));
  const performs =
    typeof action === "string" ? action : new CompoundSite(environment, { name: action.operator, span });
  return new PathSite(environment, { name, span }, path, performs);
}
