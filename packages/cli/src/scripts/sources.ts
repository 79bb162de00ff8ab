// What a script will call must sometimes be known before it runs, and its modules are found only as it runs.
import type { Session } from "../session/session.ts";
import { readScript, type ScriptFile } from "./files.ts";

const LINE_COMMENT = /^[ \t]*\/\/.*/gm;
const IMPORT = /(?:^|[;{}])\s*import\b\s*(?:"([^"\\]*)"\s*(?=as\b|[;}]|$))?/gm;

export interface Sources {
  /** Of the script and of all that it imports, without lines of comment. */
  readonly texts: readonly string[];
  /** False if some import's path is computed, or names a file that is not there yet. */
  readonly isComplete: boolean;
}

export function sourcesOf(
  { engine, resolver }: Session,
  script: Pick<ScriptFile, "text" | "source">,
): Sources {
  const scripts = new Map([[script.source, script.text.replace(LINE_COMMENT, "")]]);
  let isComplete = true;
  for (const [source, text] of scripts) {
    for (const [, path] of text.includes("import") ? text.matchAll(IMPORT) : []) {
      try {
        const file = path === undefined ? undefined : resolver.locate(engine, path, source);
        if (file === undefined) isComplete = false;
        else if (!scripts.has(file)) scripts.set(file, readScript(file).text.replace(LINE_COMMENT, ""));
      } catch {
        // The import itself reports this, if the script gets that far.
      }
    }
  }
  return { texts: [...scripts.values()], isComplete };
}
