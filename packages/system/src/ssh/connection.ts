import { join } from "node:path";
import { type BackgroundProcess, CommandResult, type Host } from "@rhaikit/host";
import { pause } from "../pause.ts";
import type { RunScope } from "../run-scope.ts";

/** What ssh exits with when the failure is its own. */
const SSH_FAILED = 255;
const POLL_SECONDS = 0.005;
/** A socket's path may have 103 bytes on macOS, and ssh adds 17 while it makes one. */
const MAX_SOCKET_BYTES = 86;

/** One run's connection to one host, which all its commands share. It is made again if it is lost. */
export class Connection {
  /** Make a client use the connection. */
  readonly flags: readonly string[];
  readonly #scope: RunScope;
  readonly #words: readonly string[];
  /** For our own folder, which needs no permission of the script's. */
  readonly #store: Host;
  readonly #socket: string | undefined;
  #master: BackgroundProcess | undefined;

  /** `words` are the client's flags and then the host. */
  constructor(scope: RunScope, words: readonly string[]) {
    this.#scope = scope;
    this.#words = words;
    this.#store = scope.host.unrestricted();
    // The client for Windows cannot share a connection.
    this.#socket = process.platform === "win32" ? undefined : socketPath(scope, this.#store);
    this.flags = this.#socket === undefined ? [] : ["-S", this.#socket.replaceAll("%", "%%")];
  }

  /** Gives a result if the host cannot be reached in `seconds`. */
  async open(seconds: number): Promise<CommandResult | undefined> {
    const socket = this.#socket;
    if (socket === undefined) return undefined;
    const master = this.#master ?? this.#startMaster(socket);
    const end = performance.now() + seconds * 1000;
    // The socket appears once the login has succeeded.
    while (this.#store.files.info(socket) === undefined) {
      if (!(await master.isRunning())) {
        const { code, stderr } = await master.result;
        return new CommandResult({ code: code || SSH_FAILED, stderr: stderr.replaceAll("\r", "") });
      }
      if (performance.now() >= end) {
        await master.stop();
        return new CommandResult({
          code: SSH_FAILED,
          stderr: `ssh: no connection within ${seconds} s\n`,
          timedOut: true,
        });
      }
      await pause(POLL_SECONDS, this.#scope.signal);
    }
    return undefined;
  }

  #startMaster(socket: string): BackgroundProcess {
    const settings = ["ControlMaster=yes", "ControlPersist=no"].flatMap((setting) => ["-o", setting]);
    const command = ["ssh", "-N", ...settings, ...this.flags, ...this.#words];
    const master = this.#scope.host.processes.start([command], { isReadOnly: true, outlivesLimit: true });
    const forget = () => {
      this.#master = undefined;
      // One that was killed leaves its socket behind.
      this.#store.tree.remove(socket);
    };
    this.#master = master;
    master.result.then(forget, forget).catch(() => {});
    this.#scope.atEnd(() => master.stop());
    return master;
  }
}

/** For each run, its folder of sockets and how many are in it. */
const folders = new WeakMap<object, { path: string; count: number }>();

/** Undefined if the temporary folder lies too deep for one. */
function socketPath(scope: RunScope, store: Host): string | undefined {
  let folder = folders.get(scope.id);
  if (folder === undefined) {
    const temporary = store.tree.makeTemporaryFolder();
    scope.atEnd(() => temporary.remove());
    folder = { path: temporary.path, count: 0 };
    folders.set(scope.id, folder);
  }
  const path = join(folder.path, String(folder.count++));
  return Buffer.byteLength(path) <= MAX_SOCKET_BYTES ? path : undefined;
}

const connections = new WeakMap<object, Map<string, Connection>>();

export function connectionFor(scope: RunScope, words: readonly string[]): Connection {
  const ofRun = connections.get(scope.id) ?? new Map<string, Connection>();
  const key = words.join("\0");
  const connection = ofRun.get(key) ?? new Connection(scope, words);
  connections.set(scope.id, ofRun.set(key, connection));
  return connection;
}
