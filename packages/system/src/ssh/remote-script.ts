// What the other machine's `sh` is given to run.
import { describeCommand, shellQuote, type Variables } from "@rhaikit/host";
import { type CommandSource, fitsInline, interpreterOf, scriptOf } from "../processes/shell.ts";

const BROKEN_PIPE = 141;

/** The same choice of shell, and the same flags, as for a local command. */
const SHELL_FUNCTION = `shell() {
  if command -v bash >/dev/null 2>&1; then bash --norc -e -o pipefail "$@"; else sh -e "$@"; fi
}`;

/** Takes a script, and the words of the program that is to read it from a file. */
const SAVED_FUNCTION = `saved() {
  file=$(mktemp) || exit
  trap 'rm -f "$file"' EXIT
  trap 'exit 143' TERM
  printf %s "$1" > "$file" || exit
  shift
  "$@" "$file"
}`;

/** A path as one word, in which a leading `~` is still the home folder. */
export function remotePath(path: string): string {
  if (path === "") throw new Error("the path is empty");
  const [, belowHome] = /^~(\/.*|)$/s.exec(path) ?? [];
  if (belowHome !== undefined) return `"$HOME"${belowHome && shellQuote(belowHome)}`;
  // So that neither a leading dash nor CDPATH can change its meaning.
  return shellQuote(path.startsWith("/") ? path : `./${path}`);
}

function stageOf(source: CommandSource): string {
  // `exec` finds a program, and never a word of the shell's own, such as its `echo`.
  if (typeof source !== "string") return `(exec ${describeCommand(source)})`;
  const script = scriptOf(source);
  if (fitsInline(script)) return `shell -c -- ${shellQuote(script)}`;
  return `(saved ${shellQuote(script)} ${describeCommand(interpreterOf(script) ?? ["shell"])})`;
}

/** Not every `sh` has `pipefail`, so each part reports its own failure on descriptor 4. */
function pipelineOf(sources: readonly CommandSource[]): string {
  if (sources.length === 1) return stageOf(sources[0]);
  const parts = sources.map((source, index) => {
    const excuse = index < sources.length - 1 ? `[ $code = ${BROKEN_PIPE} ] || ` : "";
    return `{ ${stageOf(source)} 4>&- 5>&- || { code=$?; ${excuse}echo $code >&4; }; }`;
  });
  return `{ codes=$({ ${parts.join(" | ")} >&5; } 4>&1); } 5>&1
last=\${codes##*[!0-9]}
exit \${last:-0}`;
}

function assignment(name: string, value: string | undefined): string {
  if (!/^[a-z_]\w*$/i.test(name))
    throw new Error(`${JSON.stringify(name)} cannot name a variable on another machine`);
  return value === undefined ? `unset ${name}` : `export ${name}=${shellQuote(value)}`;
}

export function remoteScript(
  sources: readonly CommandSource[],
  { cwd, env = {} }: { cwd?: string; env?: Variables },
): string {
  const lines = [
    SHELL_FUNCTION,
    SAVED_FUNCTION,
    ...(cwd === undefined ? [] : [`cd ${remotePath(cwd)} || exit`]),
    ...Object.entries(env).map(([name, value]) => assignment(name, value)),
    pipelineOf(sources),
  ];
  if (lines.some((line) => line.includes("\0"))) throw new Error("the command holds a NUL character");
  return lines.join("\n");
}

/**
 * Without a terminal, sshd leaves a command running when its client goes. So the client keeps stdin open
 * after the command's own `inputBytes`, and a watcher that sees it close first ends the whole session.
 */
export function withLifeline(script: string, inputBytes: number): string {
  // The braces make a script that arrives only in part a syntax error.
  return `{
exec 3<&0
{
  ${inputBytes > 0 ? `head -c ${inputBytes}` : ":"}
  { trap '' TERM; cat; kill -0 $$ && { kill -s TERM 0; sleep 1; kill -s KILL 0; }; } <&3 >/dev/null 2>&1 &
} | {
${script}
} 3<&-
exit
}`;
}

/** Reads a script from stdin, where no other user sees it, and leaves the rest of stdin unread. */
export function readerOf(script: string): string {
  const reading = `eval "$(dd bs=1 count=${Buffer.byteLength(script)} 2>/dev/null)"`;
  return `exec sh -c '${reading}; echo "the command did not arrive" >&2; exit 126'`;
}
