import { Regex } from "@rhaikit/regex";
import { type Meter, UNMETERED } from "../meter.ts";

export interface Rule {
  pattern?: string;
  replacement?: string;
  isRegex?: boolean;
  ignoreCase?: boolean;
}

type Replace = (text: string, meter: Meter) => string;

export function replaceLiterally(text: string, pattern: string, replacement: string, meter: Meter): string {
  const pieces = text.split(pattern);
  meter.reserve({ string: text.length + (pieces.length - 1) * (replacement.length - pattern.length) });
  return pieces.join(replacement);
}

function compile({ pattern, replacement = "", isRegex, ignoreCase }: Rule, index: number): Replace {
  if (!pattern) throw new Error(`rule ${index + 1} of the replacer has no pattern`);
  if (!isRegex && !ignoreCase) return (text, meter) => replaceLiterally(text, pattern, replacement, meter);
  const regex = Regex.compile(pattern, { ignoreCase, literal: !isRegex });
  const template = isRegex ? replacement : replacement.replaceAll("$", () => "$$");
  return (text, meter) => regex.replace(text, template, meter);
}

/** Applies rules in order, each to every match. */
export class TextReplacer {
  readonly #steps: Replace[];
  /** A rule that speaks of carriage returns must get to see them. */
  readonly #mentionsCr: boolean;

  constructor(rules: readonly Rule[]) {
    if (rules.length === 0) throw new Error("the replacer has no rule");
    this.#steps = rules.map(compile);
    this.#mentionsCr = rules.some(({ pattern, replacement }) => /\r|\\r/.test(`${pattern} ${replacement}`));
  }

  replace(text: string, meter = UNMETERED): string {
    return this.#steps.reduce((current, step) => step(current, meter), text);
  }

  /**
   * As `replace`, for a file's text. If all its lines end in CRLF, the rules see LF, so that `$`
   * and `.*` work as elsewhere, and every line of the result ends in CRLF again. A byte order mark
   * is likewise kept from the rules, where it would defeat `^`, and put back.
   */
  replaceInFileText(text: string, meter = UNMETERED): string {
    const mark = text.startsWith("\uFEFF") ? "\uFEFF" : "";
    return mark + this.#replaceKeepingLineEnds(text.slice(mark.length), meter);
  }

  #replaceKeepingLineEnds(text: string, meter: Meter): string {
    if (this.#mentionsCr || !text.includes("\r\n") || /(?<!\r)\n/.test(text))
      return this.replace(text, meter);
    return this.replace(text.replaceAll("\r\n", "\n"), meter).replaceAll("\n", "\r\n");
  }
}

/** Collects rules. Each step gives a new builder. */
export class TextReplacerBuilder {
  constructor(
    readonly finished: readonly Rule[] = [],
    readonly current: Rule = {},
  ) {}

  with(change: Rule): TextReplacerBuilder {
    return new TextReplacerBuilder(this.finished, { ...this.current, ...change });
  }

  and(): TextReplacerBuilder {
    return Object.keys(this.current).length === 0
      ? this
      : new TextReplacerBuilder([...this.finished, this.current]);
  }

  build(): TextReplacer {
    return new TextReplacer(this.and().finished);
  }
}
