// Reads a template into its text and its fields.
import { RhaiError } from "@rhaikit/engine";

/** An argument's position, or a key of the map that is the last argument. */
export type Source = number | string;

/** A width or a precision: written out, or taken from an argument. */
export type Count = number | { readonly source: Source };

export interface Spec<C = number> {
  readonly fill: string;
  readonly align: string | undefined;
  /** What stands before a number that is not negative. */
  readonly plus: string;
  readonly showsRadix: boolean;
  readonly padsWithZeros: boolean;
  readonly width: C | undefined;
  readonly groupsThousands: boolean;
  readonly precision: C | undefined;
  readonly style: string;
}

export interface Field {
  /** As the template has it, for errors. */
  readonly text: string;
  readonly source: Source;
  readonly spec: Spec<Count>;
}

export interface Template {
  readonly parts: readonly (string | Field)[];
  /** How many arguments it takes in turn, or undefined if it also picks some by position or name. */
  readonly arity: number | undefined;
}

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*`;
const COUNT = String.raw`\d+\$?|${NAME}\$`;
const SPEC = new RegExp(
  String.raw`^(?:(?<fill>.)?(?<align>[<^>]))?(?<sign>[-+ ])?(?<radix>#)?(?<zeros>0(?!\$))?` +
    String.raw`(?<width>${COUNT})?(?<comma>,)?(?:\.(?<precision>${COUNT}|\*))?(?<style>[?%eEfdsxXob])?$`,
  "su",
);
const PIECES = /\{\{|\}\}|\{([^{}:]*)(?::([^{}]*))?\}|[{}]|[^{}]+/g;

export function formatError(message: string, hint?: string): RhaiError {
  return new RhaiError("Runtime", `format: ${message}`, { hint });
}

class Reader {
  #next = 0;
  #picksArguments = false;

  read(template: string): Template {
    const parts = Array.from(template.matchAll(PIECES), ({ 0: text, 1: source, 2: spec = "", index }) => {
      if (source !== undefined) return this.#field(text, source.trim(), spec);
      if (text === "{{" || text === "}}") return text[0];
      if (text !== "{" && text !== "}") return text;
      const position = Array.from(template.slice(0, index)).length;
      throw formatError(
        `the \`${text}\` at index ${position} of the template has no partner`,
        `write \`${text}${text}\` for the brace itself, and \`{:1$}\` for a width from an argument`,
      );
    });
    return { parts, arity: this.#picksArguments ? undefined : this.#next };
  }

  #field(text: string, source: string, specText: string): Field {
    const found = SPEC.exec(specText)?.groups;
    if (!found) {
      throw formatError(
        `cannot read \`${text}\``,
        "after the colon come fill and alignment, sign, width, comma, precision and style, as in `{:*>+10,.2e}`",
      );
    }
    // `.*` takes its argument before the value does.
    const spec: Spec<Count> = {
      fill: found.fill ?? " ",
      align: found.align,
      plus: found.sign === "-" ? "" : (found.sign ?? ""),
      showsRadix: found.radix !== undefined,
      padsWithZeros: found.zeros !== undefined,
      width: this.#count(found.width),
      groupsThousands: found.comma !== undefined,
      precision: this.#count(found.precision),
      style: found.style ?? "",
    };
    return { text, source: this.#source(source), spec };
  }

  #count(text: string | undefined): Count | undefined {
    if (text === undefined) return undefined;
    if (text === "*") return { source: this.#source("") };
    return text.endsWith("$") ? { source: this.#source(text.slice(0, -1)) } : Number(text);
  }

  #source(text: string): Source {
    if (text === "") return this.#next++;
    this.#picksArguments = true;
    return /^\d+$/.test(text) ? Number(text) : text;
  }
}

const MOST_KEPT = 200;
const LONGEST_KEPT = 1000;
const kept = new Map<string, Template>();

/** Short templates are remembered, since most are used in a loop. */
export function templateOf(text: string): Template {
  const known = kept.get(text);
  if (known) return known;
  const template = new Reader().read(text);
  if (kept.size >= MOST_KEPT) kept.clear();
  if (text.length <= LONGEST_KEPT) kept.set(text, template);
  return template;
}
