import type { Git } from "../process/git.ts";

/** A step whose arguments have been checked. A dry run goes no further than this. */
export interface Plan {
  /** Completes "would … in app". */
  summary: string;
  /** Tells whether anything changed. */
  perform(git: Git): Promise<boolean>;
}
