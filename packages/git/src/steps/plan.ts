import type { Git } from "../process/git.ts";

export interface Outcome {
  changed: boolean;
  /** The address of the pull request that the step opened or found. */
  pullRequest?: string;
}

/** A step whose arguments have been checked. A dry run goes further only in a clone of its own. */
export interface Plan {
  /** Completes "would … in app". */
  summary: string;
  /** It may change something outside the repo, so a dry run never takes it. */
  publishes?: boolean;
  /** Most steps tell only whether anything changed. */
  perform(git: Git): Promise<boolean | Outcome>;
}
