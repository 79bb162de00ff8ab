import { RUN_FLAGS } from "../session/flags.ts";
import type { Session } from "../session/session.ts";
import type { ScriptFile } from "./files.ts";
import { sourcesOf } from "./sources.ts";

const READS_ARGUMENTS = /\b(args|parse_args)\s*\(/;

/** `rhaikit deploy.rhai --dry-run` hands the flag to the script, which may never look at it. */
export function warnOfMisplacedFlags(session: Session, script: ScriptFile): void {
  const { host } = session;
  const flags = host.args.filter(
    (word) => word.startsWith("--") && Object.hasOwn(RUN_FLAGS, word.slice(2).split("=")[0]),
  );
  const ignored = flags.filter((flag) => flag !== "--dry-run" || !host.dryRun);
  if (ignored.length === 0 || sourcesOf(session, script).texts.some((text) => READS_ARGUMENTS.test(text)))
    return;
  const words = ignored.join(" ");
  const effect = ignored.includes("--dry-run") ? "this is no dry run" : "it has no effect";
  host.warn(
    `${words} after the script's name goes to the script, which reads no arguments, so ${effect}; write \`rhaikit ${words} ${script.source}\``,
  );
}
