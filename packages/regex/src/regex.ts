import { checkBudget } from "@rhaikit/engine";
import type { Matcher, RE2JS } from "re2js";
import { re2 } from "./libraries.ts";
import { toRe2Syntax } from "./regex-syntax.ts";

/** Compiling time grows with a pattern, and so does matching time for each character of the text. */
const MAX_PATTERN_LENGTH = 20_000;
/** For one character and one instruction, when no shortcut applies. */
const SECONDS_PER_STEP = 1e-8;
const SHORT_TEXT = 256;
const CACHE_SIZE = 100;
const REFERENCE = /\$(\$|\{[^}$]*\}|\w+)/;

/** The limits of the running script. Each method throws when one is passed. */
interface Meter {
  tick(count: number): void;
  reserve(size: { array?: number; string?: number }): void;
}

const UNMETERED: Meter = { tick() {}, reserve() {} };

const cache = new Map<string, Regex>();

/** A regular expression in Rust's syntax. Matching takes time linear in the text. */
export class Regex {
  readonly #program: RE2JS;

  private constructor(source: string) {
    this.#program = re2().RE2JS.compile(source);
  }

  static compile(pattern: string, { ignoreCase = false, literal = false } = {}): Regex {
    if (pattern.length > MAX_PATTERN_LENGTH) {
      throw new Error(`the pattern is longer than the limit of ${MAX_PATTERN_LENGTH} characters`);
    }
    const flags = ignoreCase ? "(?i)" : "";
    const source = flags + (literal ? re2().RE2JS.quote(pattern) : pattern);
    try {
      const regex = cache.get(source) ?? new Regex(toRe2Syntax(source));
      if (cache.size >= CACHE_SIZE) cache.clear();
      cache.set(source, regex);
      return regex;
    } catch (error) {
      // The library quotes the rewritten pattern, which the user never wrote.
      const cause = (error as Error).message.replace(/^error parsing regexp: |: `[^`]{12,}`$/g, "");
      throw new Error(`invalid regex \`${pattern}\`: ${cause}`);
    }
  }

  test(text: string): boolean {
    return this.#programFor(text).test(text);
  }

  find(text: string): string | undefined {
    const match = this.#programFor(text).matcher(text);
    return match.find() ? text.slice(match.start(), match.end()) : undefined;
  }

  findAll(text: string, meter = UNMETERED): string[] {
    return Array.from(this.#matches(text, meter), (match, index) => {
      meter.reserve({ array: index + 1 });
      return text.slice(match.start(), match.end());
    });
  }

  /** The first match's groups, by number and by name. One that took no part is undefined. */
  captures(text: string): Map<string, string | undefined> | undefined {
    const match = this.#programFor(text).matcher(text);
    if (!match.find()) return undefined;
    const numbers = Array.from({ length: this.#program.groupCount() + 1 }, (_, index) => String(index));
    const keys = [...numbers, ...Object.keys(this.#program.namedGroups())];
    return new Map(keys.map((key) => [key, this.#group(match, key)]));
  }

  /** `key` is its number or its name. */
  hasGroup(key: string): boolean {
    return this.#indexOf(key) !== undefined;
  }

  /** One group of the first match. */
  captured(text: string, key: string): string | undefined {
    const match = this.#programFor(text).matcher(text);
    return match.find() ? this.#group(match, key) : undefined;
  }

  /** Replaces every match. `$1`, `$name` and `${name}` stand for groups, and `$$` for a dollar sign. */
  replace(text: string, replacement: string, meter = UNMETERED): string {
    // Plain text at even indexes, references at odd ones.
    const parts = replacement.split(REFERENCE);
    let result = "";
    const add = (piece: string) => {
      meter.reserve({ string: result.length + piece.length });
      result += piece;
    };
    let done = 0;
    for (const match of this.#matches(text, meter)) {
      add(text.slice(done, match.start()));
      for (const [index, part] of parts.entries()) {
        const isText = index % 2 === 0 || part === "$";
        add(isText ? part : (this.#group(match, part.replace(/^\{|\}$/g, "")) ?? ""));
      }
      done = match.end();
    }
    add(text.slice(done));
    return result;
  }

  split(text: string, meter = UNMETERED): string[] {
    const pieces: string[] = [];
    let done = 0;
    for (const match of this.#matches(text, meter)) {
      meter.reserve({ array: pieces.length + 2 });
      pieces.push(text.slice(done, match.start()));
      done = match.end();
    }
    pieces.push(text.slice(done));
    return pieces;
  }

  /** A search cannot be interrupted, so a run's budget must allow for its worst case. */
  #programFor(text: string): RE2JS {
    if (text.length > SHORT_TEXT) checkBudget(text.length * this.#program.programSize() * SECONDS_PER_STEP);
    return this.#program;
  }

  #indexOf(key: string): number | undefined {
    const index: number | undefined = /^\d+$/.test(key) ? Number(key) : this.#program.namedGroups()[key];
    return index !== undefined && index <= this.#program.groupCount() ? index : undefined;
  }

  #group(match: Matcher, key: string): string | undefined {
    const index = this.#indexOf(key);
    return index === undefined ? undefined : (match.group(index) ?? undefined);
  }

  *#matches(text: string, meter: Meter): Generator<Matcher> {
    const match = this.#programFor(text).matcher(text);
    let previousEnd = -1;
    while (match.find()) {
      meter.tick(1);
      if (text.length > SHORT_TEXT) checkBudget();
      // As in Rust, an empty match does not count directly after another match.
      if (match.end() > previousEnd) yield match;
      previousEnd = match.end();
    }
  }
}
