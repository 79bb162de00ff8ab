import { Problem } from "../errors.ts";

/** A value in a forge's JSON. To read what is not there is an error, never an empty result. */
export class Answer {
  readonly #value: unknown;
  /** Names the request. */
  readonly #origin: string;

  constructor(value: unknown, origin: string) {
    this.#value = value;
    this.#origin = origin;
  }

  /** `path` is keys joined by dots, or empty for the value itself. Null counts as absent. */
  at(path: string): unknown {
    const step = (value: unknown, key: string) =>
      (value as Record<string, unknown> | undefined)?.[key] ?? undefined;
    return path.split(".").filter(Boolean).reduce(step, this.#value);
  }

  text(path: string, fallback?: string): string {
    const value = this.at(path) ?? fallback;
    if (typeof value !== "string") throw this.#lacks(`\`${path}\``);
    return value;
  }

  number(path: string): number {
    const value = this.at(path);
    if (typeof value !== "number") throw this.#lacks(`\`${path}\``);
    return value;
  }

  /** Its own items, or those of a member. Gitea writes an empty list as null. */
  items(path?: string): Answer[] {
    const value = path === undefined ? this.#value : (this.at(path) ?? null);
    if (value === null) return [];
    if (!Array.isArray(value)) throw this.#lacks("a list");
    return value.map((item) => new Answer(item, this.#origin));
  }

  #lacks(what: string): Problem {
    return new Problem("failed", `the answer to ${this.#origin} lacks ${what}`);
  }
}
