import { CommandResult, type Data, type Host, shellQuote } from "@rhaikit/host";
import type { CommandSource } from "../processes/shell.ts";
import type { CommandSpec, Machine } from "../processes/spec.ts";
import type { RunScope } from "../run-scope.ts";
import { connectionFor } from "./connection.ts";
import { readerOf, remoteScript, withLifeline } from "./remote-script.ts";

/** Whatever is left out comes from the user's configuration. Paths are absolute. */
export interface SshOptions {
  user?: string;
  port?: number;
  identity?: string;
  config?: string;
  /** Settings of ssh_config. */
  options?: ReadonlyMap<string, string>;
  connectTimeout: number;
}

const ADDRESS =
  /^(?:([^\s@-][^\s]*)@)?(?:\[([\da-f:.]+)\]|([\da-f]*:[\da-f]*:[\da-f:.]*)|(\w[\w.+-]*))(?::(\d+))?$/i;
const SSH_PORT = 22;
/** ssh keeps the first value that it is given for a setting, so these cannot be changed. */
const FIXED_SETTINGS = ["BatchMode=yes", "RemoteCommand=none"];
/** Without it, a host that vanishes is waited for without end. */
const DEFAULT_SETTINGS = ["ServerAliveInterval=15"];

interface KnownInput {
  bytes: number;
  pieces: Iterable<Data>;
}

/** The other side waits for just so many bytes, so a file must not change its size on the way. */
function* piecesOf(host: Host, path: string, size: number): Generator<Data> {
  let sent = 0;
  for (const chunk of host.files.readChunks(path)) {
    sent += chunk.length;
    if (sent > size) break;
    yield chunk;
  }
  if (sent !== size) throw new Error(`${path} changed while it was read`);
}

/** Undefined for a stream, whose length shows only at its end. */
function knownInput(host: Host, { input = "", fromFile }: CommandSpec): KnownInput | undefined {
  if (fromFile === undefined) return { bytes: Buffer.byteLength(input), pieces: [input] };
  const info = fromFile === "-" ? undefined : host.files.info(fromFile);
  // Files that the system makes up, as in /proc, claim to be empty.
  if (info?.kind !== "file" || info.size === 0) return undefined;
  return { bytes: info.size, pieces: piecesOf(host, fromFile, info.size) };
}

function* following(script: string, pieces: Iterable<Data>): Generator<Data> {
  yield script;
  yield* pieces;
}

/** A host that the system's OpenSSH client reaches. */
export class SshMachine implements Machine {
  readonly #hostname: string;
  readonly #port: number;
  readonly #connectTimeout: number;
  readonly #words: readonly string[];

  /** `name` is `host`, `user@host` or `user@host:port`. */
  constructor(
    readonly name: string,
    { options = new Map(), connectTimeout, ...given }: SshOptions,
  ) {
    const [, user = given.user, bracketed, bare, named, port = given.port] = ADDRESS.exec(name) ?? [];
    const hostname = bracketed ?? bare ?? named;
    if (hostname === undefined)
      throw new Error(`${JSON.stringify(name)} names no host; write host, user@host or user@host:port`);
    const flags = { "-l": user, "-p": port, "-i": given.identity, "-F": given.config };
    const settings = [
      ...FIXED_SETTINGS,
      ...[...options].map((setting) => setting.join("=")),
      ...DEFAULT_SETTINGS,
    ];
    this.#hostname = hostname;
    this.#port = Number(port ?? SSH_PORT);
    this.#connectTimeout = connectTimeout;
    this.#words = [
      ...Object.entries(flags).flatMap(([flag, value]) => (value === undefined ? [] : [flag, String(value)])),
      ...settings.flatMap((setting) => ["-o", setting]),
      "--",
      hostname,
    ];
  }

  permit({ processes, permissions }: Host): void {
    processes.permit("ssh");
    permissions.checkNet(this.#hostname, this.#port);
  }

  async connect(scope: RunScope, { timeout }: CommandSpec): Promise<CommandResult | undefined> {
    this.permit(scope.host);
    const limit = this.#connectTimeout || Number.POSITIVE_INFINITY;
    const isCommandsLimit = Boolean(timeout) && Number(timeout) <= limit;
    const failure = await connectionFor(scope, this.#words).open(isCommandsLimit ? Number(timeout) : limit);
    if (failure === undefined) return undefined;
    const result = new CommandResult({ ...failure, timedOut: failure.timedOut && isCommandsLimit });
    return Object.assign(result, { machine: this.name });
  }

  commandFor(
    scope: RunScope,
    sources: readonly CommandSource[],
    spec: CommandSpec,
    isFirst: boolean,
  ): ReturnType<Machine["commandFor"]> {
    this.permit(scope.host);
    const { flags } = connectionFor(scope, this.#words);
    const client = [
      "ssh",
      spec.interactive ? "-t" : "-T",
      "-o",
      "ControlMaster=no",
      ...flags,
      ...this.#words,
    ];
    const script = remoteScript(sources, spec);
    const input = isFirst && !spec.interactive ? knownInput(scope.host, spec) : undefined;
    if (input === undefined) return { command: [...client, `exec sh -c ${shellQuote(script)}`] };
    const guarded = withLifeline(script, input.bytes);
    return { command: [...client, readerOf(guarded)], input: { pieces: following(guarded, input.pieces) } };
  }
}
