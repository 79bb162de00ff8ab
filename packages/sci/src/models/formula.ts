/** Model formulas in Wilkinson's notation, such as `y ~ a + b * c`. */
import { spend } from "../core/budget.ts";
import { refuse } from "../core/error.ts";

/** A column, as it is or transformed. */
export interface Variable {
  readonly label: string;
  readonly column: string;
  readonly transform?: (value: number) => number;
  /** Set if numbers are to be taken as categories. */
  readonly isCategory?: boolean;
}

/** The product of its variables. With none, it is the intercept. */
export type Term = readonly Variable[];

export interface Formula {
  readonly response: Variable;
  /** Those with fewer variables come first. */
  readonly terms: readonly Term[];
}

const TRANSFORMS = new Map([
  ["ln", Math.log],
  ["log10", Math.log10],
  ["log2", Math.log2],
  ["sqrt", Math.sqrt],
  ["exp", Math.exp],
]);

const LONGEST_FORMULA = 10_000;
const MOST_TERMS = 1000;
const DEEPEST_NESTING = 32;

export const keyOf = (term: Term): string => JSON.stringify(term.map(({ label }) => label).sort());

function distinct(terms: readonly Term[]): Term[] {
  spend(64 * terms.length);
  const firsts = new Map<string, Term>();
  for (const term of terms) firsts.set(keyOf(term), firsts.get(keyOf(term)) ?? term);
  if (firsts.size > MOST_TERMS) refuse(`a formula can have at most ${MOST_TERMS} terms`);
  return [...firsts.values()];
}

function interactions(left: readonly Term[], right: readonly Term[]): Term[] {
  if (left.length * right.length > MOST_TERMS) refuse(`a formula can have at most ${MOST_TERMS} terms`);
  const product = (a: Term, b: Term): Term => [
    ...a,
    ...b.filter((next) => a.every(({ label }) => label !== next.label)),
  ];
  return distinct(left.flatMap((a) => right.map((b) => product(a, b))));
}

class Parser {
  readonly #tokens: RegExpExecArray[];
  #next = 0;
  #depth = 0;

  constructor(private readonly text: string) {
    this.#tokens = [...text.matchAll(/`[^`]+`|[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.]*|\S/gu)];
  }

  formula(): Formula {
    const response = this.#variable();
    this.#expect("~");
    const terms = this.#sum([[]]);
    if (this.#peek() !== undefined) this.#fail("`+`, `-`, `*` or `:`");
    return { response, terms: terms.sort((a, b) => a.length - b.length) };
  }

  #sum(start: Term[]): Term[] {
    let terms = start;
    for (let sign = this.#takeAny("-") ?? "+"; sign; sign = this.#takeAny("+", "-") ?? "") {
      // `+ 0` takes the intercept out, as `- 1` does.
      const isZero = this.#takeAny("0") !== undefined;
      const operand = isZero || this.#takeAny("1") ? [[]] : this.#crossing();
      const keys = new Set(operand.map(keyOf));
      const isRemoval = isZero !== (sign === "-");
      terms = isRemoval ? terms.filter((term) => !keys.has(keyOf(term))) : distinct([...terms, ...operand]);
    }
    return terms;
  }

  #crossing(): Term[] {
    let terms = this.#interaction();
    while (this.#takeAny("*")) {
      const right = this.#interaction();
      terms = distinct([...terms, ...right, ...interactions(terms, right)]);
    }
    return terms;
  }

  #interaction(): Term[] {
    let terms = this.#operand();
    while (this.#takeAny(":")) terms = interactions(terms, this.#operand());
    return terms;
  }

  #operand(): Term[] {
    if (!this.#takeAny("(")) return [[this.#variable()]];
    if (++this.#depth > DEEPEST_NESTING) refuse(`a formula can nest at most ${DEEPEST_NESTING} deep`);
    const terms = this.#sum([]);
    this.#expect(")");
    this.#depth--;
    return terms;
  }

  #variable(): Variable {
    const name = this.#name();
    if (this.#takeAny("^")) {
      const exponent = Number(this.#peek());
      if (!Number.isFinite(exponent)) this.#fail("a power");
      this.#next++;
      return { label: `${name}^${exponent}`, column: name, transform: (value) => value ** exponent };
    }
    if (!this.#takeAny("(")) return { label: name, column: name };
    const transform = TRANSFORMS.get(name);
    if (!transform && name !== "C") {
      refuse(`a formula has no function \`${name}\`; it has ${[...TRANSFORMS.keys()].join(", ")}, C and x^2`);
    }
    const column = this.#name();
    this.#expect(")");
    return transform
      ? { label: `${name}(${column})`, column, transform }
      : { label: column, column, isCategory: true };
  }

  #name(): string {
    const token = this.#peek() ?? "";
    if (!/^(`.|[\p{L}_])/su.test(token)) this.#fail("a column's name");
    this.#next++;
    return token.replaceAll("`", "");
  }

  #peek(): string | undefined {
    return this.#tokens[this.#next]?.[0];
  }

  #takeAny(...symbols: string[]): string | undefined {
    const symbol = symbols.find((candidate) => candidate === this.#peek());
    if (symbol) this.#next++;
    return symbol;
  }

  #expect(symbol: string): void {
    if (!this.#takeAny(symbol)) this.#fail(`\`${symbol}\``);
  }

  #fail(wanted: string): never {
    const token = this.#tokens[this.#next];
    const place = token ? `at "${this.text.slice(token.index, token.index + 20)}"` : "at its end";
    return refuse(`the formula needs ${wanted} ${place}; a name with spaces or signs goes in backticks`);
  }
}

export function parseFormula(text: string): Formula {
  if (text.length > LONGEST_FORMULA) refuse(`a formula can have at most ${LONGEST_FORMULA} characters`);
  return new Parser(text).formula();
}
