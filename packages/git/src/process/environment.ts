import { dirname } from "node:path";

/** Set when a script runs inside a git hook or alias. They would aim every command at that one repo. */
const REPOSITORY_VARIABLES = new Set([
  "GIT_ALTERNATE_OBJECT_DIRECTORIES",
  "GIT_COMMON_DIR",
  "GIT_CONFIG",
  "GIT_DIR",
  "GIT_GRAFT_FILE",
  "GIT_IMPLICIT_WORK_TREE",
  "GIT_INDEX_FILE",
  "GIT_NAMESPACE",
  "GIT_OBJECT_DIRECTORY",
  "GIT_PREFIX",
  "GIT_QUARANTINE_PATH",
  "GIT_SHALLOW_FILE",
  "GIT_WORK_TREE",
]);

/** These change what a path means, or where output goes. */
const DISTORTING_VARIABLES = /^GIT_(\w+_PATHSPECS|REDIRECT_STD\w+)$/;

/** The user's environment, changed only so that git asks nothing, speaks English and stays in `folder`. */
export function environmentForGit(inherited: Record<string, string>, folder: string): Record<string, string> {
  const kept = Object.entries(inherited).filter(
    ([name]) => !REPOSITORY_VARIABLES.has(name) && !DISTORTING_VARIABLES.test(name),
  );
  return {
    // Without a terminal, ssh and the credential manager would open a window and wait.
    SSH_ASKPASS_REQUIRE: "never",
    GCM_INTERACTIVE: "never",
    ...Object.fromEntries(kept),
    GIT_TERMINAL_PROMPT: "0",
    GIT_EDITOR: ":",
    GIT_SEQUENCE_EDITOR: ":",
    // Queries must neither write the index nor wait for it.
    GIT_OPTIONAL_LOCKS: "0",
    // From a damaged repo, git would go on up and silently act on one that encloses it.
    GIT_CEILING_DIRECTORIES: dirname(folder),
    // Not LC_ALL, which would also take UTF-8 away from hooks.
    LANGUAGE: "en",
    LC_MESSAGES: "C",
    PWD: folder,
  };
}
