import { type GitErrorKind, noting, Problem } from "../errors.ts";
import type { Git } from "../process/git.ts";
import { type Route, readJournal, writeJournal } from "./journal.ts";
import { describeRemains, putBack, type Remains } from "./put-back.ts";
import { bringAlong, submodulesThatFollow } from "./submodules.ts";

export interface Move {
  /** Absent for a step that has its own way back. */
  route?: Route;
  /** Every file with edits, if the step knows them. */
  edited?: readonly string[];
}

/** With any other kind, git has refused before it wrote anything. */
const MAY_STOP_HALFWAY: readonly GitErrorKind[] = ["failed", "timeout", "locked"];

/** Runs `work`, which moves HEAD. Submodules follow, and if it stops halfway its files are put back. */
export async function movingHead<T>(git: Git, { route, edited }: Move, work: () => Promise<T>): Promise<T> {
  const submodules = await submodulesThatFollow(git);
  await git.waitForIndex();
  writeJournal(git, { writing: route, submodules });
  let result: T;
  try {
    result = await work();
  } catch (error) {
    throw error instanceof Problem ? await afterFailure(git, error, edited) : error;
  }
  writeJournal(git, { submodules });
  await catchUpSubmodules(git);
  return result;
}

async function afterFailure(git: Git, problem: Problem, edited: Move["edited"]): Promise<Problem> {
  if (!MAY_STOP_HALFWAY.includes(problem.kind)) {
    writeJournal(git, { submodules: readJournal(git).submodules });
    return problem;
  }
  try {
    return problem.withNote(describeRemains(await closeWriting(git, edited)));
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return problem.withNote(`The files could not be put back: ${error.message}. The next step tries again.`);
  }
}

async function closeWriting(git: Git, edited?: Move["edited"]): Promise<Remains> {
  const { writing, submodules } = readJournal(git);
  const remains = writing ? await putBack(git, writing, edited) : { restored: [], unknown: [] };
  writeJournal(git, { submodules });
  return remains;
}

/** Puts back what a step of an earlier run left half written, before anything takes it for an edit. */
export async function tidyInterruptedMove(git: Git): Promise<void> {
  if (readJournal(git).writing === undefined) return;
  // Another run may still be at it, and then holds the lock.
  await git.waitForIndex();
  const remains = describeRemains(await closeWriting(git));
  if (remains !== "") git.warn(`an earlier step was interrupted. ${remains}`);
}

/** Brings along the submodules that this or an earlier step left behind, and tells whether there were any. */
export async function catchUpSubmodules(git: Git): Promise<boolean> {
  const { submodules } = readJournal(git);
  if (submodules.length === 0) return false;
  const note = () => "HEAD has moved, but its submodules have not. The next pull() brings them along.";
  const moved = await noting(note, () => bringAlong(git, submodules));
  writeJournal(git, { submodules: [] });
  return moved;
}
