// The one place that calls simple-git. Each option here disarms a default that loses something.
import type { Readable } from "node:stream";
import { CommandResult } from "@rhaikit/host";
import type { SimpleGitOptions } from "simple-git";
import type { Context } from "../context.ts";
import { Problem } from "../errors.ts";
import { simpleGitLibrary } from "../libraries.ts";

export interface Invocation {
  folder: string;
  args: readonly string[];
  env: Record<string, string>;
  input?: string;
}

/** How long to go on reading once git has ended, when a process that it left behind holds its output open. */
const LINGER_MS = 200;

/** Scripts choose their own arguments and configuration; values are checked in validate.ts. */
const TRUST_THE_CALLER: SimpleGitOptions["unsafe"] = {
  // Otherwise it sets a variable that breaks every hook which abbreviates an option.
  allowAbbreviatedOptions: true,
  allowUnsafeConfigEnvCount: true,
  allowUnsafeConfigPaths: true,
  allowUnsafeConfigRename: true,
  allowUnsafeCustomBinary: true,
  allowUnsafeExec: true,
  allowUnsafePack: true,
  allowUnsafePager: true,
  allowUnsafeTemplateDir: true,
};

/** Collects one of git's output streams. */
class Capture {
  readonly #chunks: Buffer[] = [];
  #stream: Readable | undefined;

  listenTo(stream: Readable): void {
    this.#stream = stream.on("data", (chunk: Buffer) => this.#chunks.push(chunk));
    // simple-git waits 50 ms after a command that printed nothing. An empty chunk spares that.
    queueMicrotask(() => stream.emit("data", Buffer.alloc(0)));
  }

  async bytes(): Promise<Buffer> {
    if (this.#stream?.readableEnded === false) {
      // In a busy process the linger timer can fire before the pipe was read. Two turns enclose a read.
      await new Promise(setImmediate);
      await new Promise(setImmediate);
      this.#stream.destroy();
    }
    return Buffer.concat(this.#chunks);
  }
}

/** Keeps the bytes too, for a file that git shows. */
class GitResult extends CommandResult {
  readonly #bytes: Buffer;

  constructor(bytes: Buffer, ending: Partial<CommandResult>) {
    super({ ...ending, stdout: bytes.toString() });
    this.#bytes = bytes;
  }

  override get blob(): Uint8Array {
    return this.#bytes;
  }
}

/** Runs git once. However git ends, that is a result; only a git that cannot start is a problem. */
export async function invoke(
  context: Context,
  { folder, args, env, input }: Invocation,
): Promise<CommandResult> {
  const program = context.permit();
  if (program === undefined) {
    throw new Problem("git_missing", "git is not on the PATH", { advice: "Install git, or add it to PATH." });
  }

  const stdout = new Capture();
  const stderr = new Capture();
  const start = () =>
    simpleGitLibrary()
      .simpleGit({
        baseDir: folder,
        binary: program,
        allowEnvironment: Object.keys(env),
        allowConfig: ["*"],
        unsafe: TRUST_THE_CALLER,
        completion: { onClose: true, onExit: LINGER_MS },
        // Given no input or an empty string, it leaves stdin open; an empty buffer closes it.
        input: () => Buffer.from(input ?? ""),
        // It takes a silent failure for a success, so the exit code alone decides.
        errors: () => undefined,
      })
      .env(env)
      .outputHandler((_program, out, err) => {
        stdout.listenTo(out as Readable);
        stderr.listenTo(err as Readable);
      })
      .raw([...args]);

  const outcome = await context.host.processes.supervise(context, start);
  // Only the message is kept: the error itself holds the command line, passwords included.
  if ("error" in outcome) throw cannotStart(outcome.error instanceof Error ? outcome.error.message : "");
  const { code, timedOut } = outcome;
  // A negative code is the system's reason for not starting it.
  if (code === undefined || code < 0) throw cannotStart(`${program} cannot be run in ${folder}`);
  return new GitResult(await stdout.bytes(), { stderr: String(await stderr.bytes()), code, timedOut });
}

function cannotStart(reason: string): Problem {
  return new Problem("failed", `git could not be started: ${reason}`);
}
