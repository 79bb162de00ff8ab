import { basename, dirname, join, resolve } from "node:path";
import type { CommandResult, Host } from "@rhaikit/host";
import type { Context } from "../context.ts";
import { Problem } from "../errors.ts";
import { diagnose, excerptOf, INDEX_IS_LOCKED, LOCK_ADVICE } from "./diagnose.ts";
import { environmentForGit } from "./environment.ts";
import { invoke } from "./invoke.ts";

/** A git command without the word `git`. Anything but a string is left out, to allow `force && "--force"`. */
export type Args = readonly (string | false | undefined)[];

export interface Extras {
  input?: string;
  env?: Record<string, string>;
  /** Settings as `name=value`. */
  config?: readonly string[];
}

/** A dry run takes steps only in its own clones, and there starts neither hooks nor a signing program. */
const WITHOUT_SIDE_EFFECTS = [
  "core.hooksPath=/dev/null",
  "commit.gpgSign=false",
  "tag.gpgSign=false",
  "tag.forceSignAnnotated=false",
];
const LOCK_PATIENCE_MS = 2000;
const LOCK_POLL_MS = 50;

/** Runs git in one folder, for the length of one step or query. */
export class Git {
  readonly context: Context;
  /** With every link followed. */
  readonly folder: string;
  /** How messages name the repo. */
  readonly name: string;
  readonly #env: Record<string, string>;
  #gitDir: string | undefined;

  constructor(context: Context, folder: string, name = basename(folder)) {
    this.context = context;
    this.name = name;
    this.folder = context.disk.files.realPath(folder);
    this.#env = environmentForGit(context.host.env.forChild(), this.folder);
  }

  get disk(): Host {
    return this.context.disk;
  }

  warn(message: string): void {
    this.context.host.warn(`${this.name}: ${message}`);
  }

  async confirmRepo(): Promise<void> {
    await this.run(["rev-parse", "--git-dir"]);
  }

  /** Where this work tree's HEAD and index are. Reading it from the disk saves a process in every step. */
  get gitDir(): string {
    this.#gitDir ??= this.#findGitDir();
    return this.#gitDir;
  }

  /** Where the objects and branches are, which linked worktrees share. */
  get commonDir(): string {
    return resolve(this.gitDir, this.readState("commondir") ?? ".");
  }

  #findGitDir(): string {
    const entry = join(this.folder, ".git");
    const kind = this.disk.files.info(entry)?.kind;
    if (kind !== "file") return kind === undefined ? this.folder : entry;
    const target = /^gitdir: (.*)/.exec(Buffer.from(this.disk.files.read(entry)).toString());
    return resolve(dirname(entry), target?.[1] ?? entry);
  }

  hasState(name: string): boolean {
    return this.disk.files.info(join(this.gitDir, name)) !== undefined;
  }

  /** The text of a file in the git folder. Never for a ref, which need not be stored as one. */
  readState(name: string): string | undefined {
    if (!this.hasState(name)) return undefined;
    return Buffer.from(this.disk.files.read(join(this.gitDir, name)))
      .toString()
      .trimEnd();
  }

  /** Runs exactly `args`, whatever comes of it. */
  raw(args: readonly string[], { input, env }: Extras = {}): Promise<CommandResult> {
    return invoke(this.context, { folder: this.folder, args, input, env: { ...this.#env, ...env } });
  }

  /** For a command whose failure the caller looks into. A timeout still throws. */
  async attempt(args: Args, extras: Extras = {}): Promise<CommandResult> {
    const settings = [...this.#settings(), ...(extras.config ?? [])].flatMap((setting) => ["-c", setting]);
    const result = await this.raw([...settings, ...args.filter((arg) => typeof arg === "string")], extras);
    if (result.timedOut) throw timedOut(this.context, String(args[0]), result);
    return result;
  }

  #settings(): string[] {
    return [
      "core.quotePath=false",
      "i18n.commitEncoding=UTF-8",
      ...(this.context.host.dryRun ? WITHOUT_SIDE_EFFECTS : []),
      // Otherwise git may sign commits with an address made up from the machine's name.
      ...(this.#env.EMAIL ? [] : ["user.useConfigOnly=true"]),
    ];
  }

  /** Gives what the command printed, and throws unless it succeeded. */
  async run(args: Args, extras?: Extras): Promise<string> {
    return outputOf(args, await this.attempt(args, extras));
  }

  /** For a command that answers "no" or "none" with exit code 1. Gives its answer without the line end. */
  async ask(args: Args): Promise<string | undefined> {
    const result = await this.attempt(args);
    return result.code === 1 ? undefined : outputOf(args, result).replace(/\n$/, "");
  }

  /** For a command that ends each record with NUL. */
  async records(args: Args, extras?: Extras): Promise<string[]> {
    return (await this.run(args, extras)).split("\0").slice(0, -1);
  }

  /** For a command whose records cannot hold a line end. */
  async lines(args: Args, extras?: Extras): Promise<string[]> {
    return (await this.run(args, extras)).split("\n").filter((line) => line !== "");
  }

  /** As `run`, for a command that writes the index. It outwaits an editor that briefly holds the lock. */
  async change(args: Args, extras?: Extras): Promise<string> {
    const deadline = Date.now() + LOCK_PATIENCE_MS;
    for (;;) {
      await this.waitForIndex(deadline);
      const result = await this.attempt(args, extras);
      const lostTheRace = !result.success && INDEX_IS_LOCKED.test(result.stderr);
      if (!lostTheRace || Date.now() >= deadline) return outputOf(args, result);
    }
  }

  /** Looks for the lock itself, because some commands fail on it without a word, or only halfway. */
  async waitForIndex(deadline = Date.now() + LOCK_PATIENCE_MS): Promise<void> {
    while (this.hasState("index.lock")) {
      if (Date.now() >= deadline) {
        throw new Problem("locked", `${join(this.gitDir, "index.lock")} exists`, { advice: LOCK_ADVICE });
      }
      await this.context.pause(LOCK_POLL_MS);
    }
  }
}

export function timedOut({ timeout }: Context, command: string, result: CommandResult): Problem {
  return new Problem("timeout", `git ${command} did not finish in ${timeout} s`, {
    gitSaid: excerptOf(result),
    advice: "If it needs longer, raise `timeout`.",
  });
}

function outputOf(args: Args, result: CommandResult): string {
  if (!result.success) throw diagnose(String(args[0]), result);
  return result.stdout;
}

/** A path that git takes as it is, not as a glob. `--literal-pathspecs` would leak into hooks. */
export function literal(path: string): string {
  return `:(literal)${path}`;
}

export function nulTerminated(records: readonly string[]): string {
  return records.map((record) => `${record}\0`).join("");
}
