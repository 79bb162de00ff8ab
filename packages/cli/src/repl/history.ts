import { homedir } from "node:os";
import { fs, path } from "../builtins.ts";
import { HISTORY_SIZE } from "../terminal/line-reader.ts";

/** Empty if no history is to be kept. */
function historyFile(): string {
  return process.env.RHAIKIT_HISTORY ?? path.join(homedir(), ".rhaikit_history");
}

/** Only its owner may read it, since a line may hold a password. */
const PRIVATE = { mode: 0o600 };

/** The lines of earlier sessions, latest first. */
export function loadHistory(): string[] {
  try {
    const all = fs.readFileSync(historyFile(), "utf8").split("\n").filter(Boolean);
    const kept = all.slice(-HISTORY_SIZE);
    if (all.length > 2 * HISTORY_SIZE) fs.writeFileSync(historyFile(), `${kept.join("\n")}\n`, PRIVATE);
    return kept.reverse();
  } catch {
    return [];
  }
}

/** Appends, so that sessions side by side lose none of each other's lines. */
export function remember(line: string): void {
  try {
    if (line.trim() !== "") fs.appendFileSync(historyFile(), `${line}\n`, PRIVATE);
  } catch {
    // The REPL works as well with a home folder that cannot be written to.
  }
}
