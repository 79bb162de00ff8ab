// A mirror to or from another machine is left to the rsync program, with the rules of the local one.
import { dirname, posix } from "node:path";
import type { MirrorOptions } from "../files/mirror.ts";
import { type RemotePlace, remotePlace } from "../files/remote-place.ts";
import { checkResult, resultOf } from "../processes/command.ts";
import type { RunScope } from "../run-scope.ts";

/** rsync's code for a transfer that left something out. */
const PARTIAL_TRANSFER = 23;

/** As in .gitignore, a pattern with a slash starts at the top. rsync would find it at any depth. */
function excludeFlag(pattern: string): string {
  if (/\{.*\}/.test(pattern))
    throw new Error(`the rsync program cannot exclude ${pattern}; list its alternatives one by one`);
  const trimmed = pattern.replace(/\/(\*\*)?$/, "");
  if (trimmed.startsWith("**/")) return `--filter=- ${trimmed.slice("**/".length)}`;
  return `--filter=- ${trimmed.includes("/") ? `/${trimmed.replace(/^\.?\//, "")}` : trimmed}`;
}

function flagsFor({ path }: RemotePlace, { exclude = [], delete: deletes = true }: MirrorOptions): string[] {
  // The rsync of macOS lacks this flag, so it is given only where the remote shell would change the path.
  const protection = /^[\w@%+=:,./-]*$/.test(path) ? [] : ["--protect-args"];
  const deletion = deletes ? ["--delete", "--filter=P .git"] : [];
  return [
    "--recursive",
    "--links",
    "--perms",
    "--times",
    ...protection,
    ...exclude.map(excludeFlag),
    ...deletion,
  ];
}

/** A path that rsync starts at the home folder anyway. */
const withoutHome = (place: RemotePlace): RemotePlace => ({
  ...place,
  path: place.path.replace(/^~(\/+|$)/, ""),
});

const asFolder = (path: string) => (/[/:]$/.test(path) ? path : `${path}/`);

async function transfer(scope: RunScope, flags: string[], from: string, to: string) {
  const spec = { stages: [{ source: ["rsync", ...flags, "--", from, to] }], silent: true };
  const result = await resultOf(scope, spec);
  return { result, check: () => checkResult(scope.host, spec, result) };
}

async function send(
  scope: RunScope,
  source: string,
  place: RemotePlace,
  options: MirrorOptions,
): Promise<void> {
  const { host } = scope;
  const target = place.start + place.path;
  const kind = host.files.info(source)?.kind;
  if (kind === undefined && !host.wouldExist(source))
    throw new Error(`cannot mirror ${source} to ${target}: no such file or folder`);
  const isTop = /^(\/|\.|\.\.(\/\.\.)*|~[^/]*)\/?$/.test(posix.normalize(place.path));
  if (isTop && kind !== "file" && options.delete !== false)
    throw new Error(`cannot mirror ${source} to ${target}: it is the root or a home folder`);
  const from = host.locate(source);
  (await transfer(scope, flagsFor(place, options), kind === "file" ? from : asFolder(from), target)).check();
}

async function receive(
  scope: RunScope,
  place: RemotePlace,
  destination: string,
  options: MirrorOptions,
): Promise<void> {
  const { host } = scope;
  const source = place.start + place.path;
  const target = host.writable(destination);
  if (options.delete !== false)
    host.tree.checkExpendable(host.locate(target), `mirror ${source} to ${destination}`);
  if (host.skips(`mirror ${source} to ${destination}`, { creates: target })) return;
  host.tree.makeFolder(dirname(target));
  const flags = flagsFor(place, options);
  const folder = await transfer(scope, flags, asFolder(source), target);
  // Only the other side knows whether the source is a file.
  const isFile = folder.result.code === PARTIAL_TRANSFER && /change_dir .*\(20\)/.test(folder.result.stderr);
  (isFile
    ? await transfer(scope, flags, source, destination.endsWith("/") ? asFolder(target) : target)
    : folder
  ).check();
}

/** The work of mirroring, if either end is on another machine. */
export function remoteMirror(
  scope: RunScope,
  source: string,
  destination: string,
  options: MirrorOptions,
): (() => Promise<void>) | undefined {
  const [from, to] = [remotePlace(source), remotePlace(destination)];
  // A source that is here can only have been meant as a local one.
  const origin = from && (from.isCertain || !scope.host.files.info(source)) ? from : undefined;
  const place = origin ?? to;
  if (place === undefined) return undefined;
  const action = `mirror ${source} to ${destination}`;
  if (origin && to) throw new Error(`cannot ${action}: one of them must be on this machine`);
  scope.host.permissions.checkNet(place.hostname, place.port);
  if (scope.host.processes.permit("rsync") === undefined)
    throw new Error(`cannot ${action}: another machine needs the rsync program, which is not on the PATH`);
  return () =>
    origin
      ? receive(scope, withoutHome(place), destination, options)
      : send(scope, source, withoutHome(place), options);
}
