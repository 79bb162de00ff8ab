// Files to and from other machines. Each appears whole or not at all.
import { basename, posix } from "node:path";
import { shellQuote } from "@rhaikit/host";
import { destinationFor } from "../files/copy.ts";
import type { CommandSpec } from "../processes/spec.ts";
import type { RunScope } from "../run-scope.ts";
import type { SshMachine } from "./machine.ts";
import { remotePath } from "./remote-script.ts";

/** Runs one command for each machine, and throws if any fails. */
export type Runner = (specs: CommandSpec[]) => Promise<unknown>;

/** A file that is replaced keeps its mode and, where that is allowed, its owner. The two forms of stat are GNU's and BSD's. */
const RECEIVE = `
[ ! -d "$target" ] || target=$target/$name
[ ! -L "$target" ] || target=$(readlink -f "$target") || exit
if [ -e "$target" ]; then
  [ -f "$target" ] || { echo "$target is not a file" >&2; exit 1; }
  mode=$(stat -c %a "$target" 2>/dev/null || stat -f %Lp "$target") || exit
  owner=$(stat -c %u:%g "$target" 2>/dev/null || stat -f %u:%g "$target")
fi
mkdir -p "\${target%/*}/" && part=$(mktemp "\${target%/*}/.rhaikit-XXXXXX") || exit
trap 'rm -f "$part"' EXIT
trap 'exit 143' HUP TERM PIPE
cat > "$part" || exit
[ $(wc -c < "$part") = "$size" ] || { echo "only a part of the file arrived" >&2; exit 1; }
[ -z "$owner" ] || chown "$owner" "$part" 2>/dev/null
chmod "$mode" "$part" && mv -f "$part" "$target"`;

/** Tells a file from whatever a login script prints before it. */
const START_MARK = "rhaikit-file-follows";

const inSh = (script: string) => ["sh", "-c", script];

export async function upload(
  { host }: RunScope,
  machines: readonly SshMachine[],
  source: string,
  destination: string,
  run: Runner,
): Promise<void> {
  for (const machine of machines) machine.permit(host);
  const info = host.files.info(source);
  const name = basename(source);
  const target = remotePath(destination.endsWith("/") ? destination + name : destination);
  const isPretended = info === undefined && host.wouldExist(source);
  if (info?.kind !== "file" && !isPretended) {
    const cause = info === undefined ? "no such file" : "it is not a file; rsync sends folders";
    throw new Error(`cannot upload ${source}: ${cause}`);
  }
  const names = machines.map((machine) => machine.name).join(", ");
  if (host.skips(`upload ${source} to ${destination} on ${names}`) || info === undefined) return;

  // Windows has no modes, and calls every file writable by all.
  const mode = process.platform === "win32" ? "644" : (info.mode & 0o777).toString(8);
  const script = `target=${target} name=${shellQuote(name)} size=${info.size} mode=${mode} owner=${RECEIVE}`;
  const label = `upload ${source} to ${destination}`;
  await run(
    machines.map((machine) => ({
      stages: [{ source: inSh(script), machine }],
      fromFile: source,
      silent: true,
      label,
    })),
  );
}

/** `destinationOf` gives each machine's local path. */
export async function download(
  { host }: RunScope,
  machines: readonly SshMachine[],
  source: string,
  destinationOf: (machine: SshMachine) => string,
  run: Runner,
): Promise<void> {
  const path = remotePath(source);
  const specs = machines.map((machine) => {
    machine.permit(host);
    const toFile = destinationFor(host, posix.basename(source), destinationOf(machine));
    host.writable(toFile);
    return {
      stages: [{ source: inSh(`echo ${START_MARK}; exec cat ${path}`), machine }],
      toFile,
      startMark: START_MARK,
      silent: true,
      label: `download ${source}`,
    };
  });
  if (!host.dryRun) await run(specs);
  else
    for (const { stages, toFile } of specs)
      host.skips(`download ${source} from ${stages[0].machine.name} to ${toFile}`, { creates: toFile });
}
