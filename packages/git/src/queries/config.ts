import { listNames, Problem } from "../errors.ts";
import type { Git } from "../process/git.ts";

/** A repo's configuration at one moment, with everything that it includes or inherits. */
export class Config {
  readonly #entries: [key: string, value: string][];

  private constructor(records: readonly string[]) {
    this.#entries = records.map((record) => {
      const [key, ...lines] = record.split("\n");
      return [key, lines.join("\n")];
    });
  }

  static async of(git: Git): Promise<Config> {
    return new Config(await git.records(["config", "--list", "-z"]));
  }

  /** The key's first and last parts are in lower case. */
  get(key: string): string | undefined {
    return this.#entries.findLast(([name]) => name === key)?.[1];
  }

  getAll(key: string): string[] {
    return this.#entries.filter(([name]) => name === key).map(([, value]) => value);
  }

  /** Adds a value to the repo's own configuration. */
  async add(git: Git, key: string, value: string): Promise<void> {
    await git.run(["config", "--local", "--add", key, value]);
    this.#entries.push([key, value]);
  }

  /** Each remote's URL as it was given, before any `insteadOf`. Of several, git fetches from the first. */
  get remotes(): Map<string, string> {
    const remotes = new Map<string, string>();
    for (const [key, url] of this.#entries) {
      const name = /^remote\.(.+)\.url$/.exec(key)?.[1];
      if (name !== undefined && !remotes.has(name)) remotes.set(name, url);
    }
    return remotes;
  }

  /** `wanted` if the script named one; else the first that is configured, `origin`, or the only one. */
  chooseRemote(wanted: string | undefined, keys: readonly string[]): string {
    // A remote of "." is a local branch that this one follows.
    const configured = keys.map((key) => this.get(key)).find((remote) => remote && remote !== ".");
    if (wanted === undefined && configured !== undefined) return configured;

    const names = [...this.remotes.keys()];
    if (names.includes(wanted ?? "origin")) return wanted ?? "origin";
    if (names.length === 0) throw noRemote();
    if (wanted !== undefined) {
      throw new Problem("no_remote", `there is no remote ${wanted}, only ${listNames(names)}`);
    }
    if (names.length === 1) return names[0];
    throw new Problem("ambiguous", `the remote could be ${listNames(names)}`, {
      advice: "Name one with the option `remote`.",
    });
  }
}

export function noRemote(): Problem {
  return new Problem("no_remote", "it has no remote", { advice: 'Add one with set_remote("origin", url).' });
}
