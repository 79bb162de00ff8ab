// Git cannot move HEAD, the files and the submodules at one stroke. A note in the git folder says what a
// step set out to do, so that the next one can tidy up however this one ended.
import { join } from "node:path";
import type { Git } from "../process/git.ts";

const JOURNAL = "rhaikit-move.json";

/** The commits between which git rewrites the work tree. `from` is absent before the first commit. */
export interface Route {
  from: string | undefined;
  to: string;
}

export interface Journal {
  /** Present while files may be half written, with the file system's time when that began. */
  writing?: Route & { since?: number };
  /** The submodules that are to follow HEAD, and the commit that each was at. */
  submodules: [path: string, commit: string][];
}

const fileOf = (git: Git) => join(git.gitDir, JOURNAL);

export function readJournal(git: Git): Journal {
  const since = git.disk.files.info(fileOf(git))?.modified;
  if (since === undefined) return { submodules: [] };
  try {
    const { writing, submodules }: Journal = JSON.parse(git.readState(JOURNAL) ?? "");
    return { writing: writing && { ...writing, since }, submodules };
  } catch (error) {
    // A power cut can leave it empty.
    if (error instanceof SyntaxError) return { submodules: [] };
    throw error;
  }
}

export function writeJournal(git: Git, journal: Journal): void {
  if (journal.writing || journal.submodules.length > 0) {
    git.disk.files.write(fileOf(git), JSON.stringify(journal), { flush: false });
  } else if (git.hasState(JOURNAL)) {
    git.disk.tree.removeFile(fileOf(git));
  }
}
