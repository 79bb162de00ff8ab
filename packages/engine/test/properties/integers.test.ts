import { expect } from "vitest";
import { Scope } from "../../src/index.ts";
import { property, type Random } from "./fuzzing.ts";
import { LEVELS, outcome } from "./outcome.ts";

const MIN = -(2n ** 63n);
const MAX = 2n ** 63n - 1n;

class ArithmeticFault extends Error {}

function refuse(): never {
  throw new ArithmeticFault();
}

const checked = (n: bigint) => (n < MIN || n > MAX ? refuse() : n);

function shiftLeft(n: bigint, count: bigint): bigint {
  if (count < -64n) return n >> 64n;
  return count > 64n ? 0n : BigInt.asIntN(64, n << count);
}

function power(base: bigint, exponent: bigint): bigint {
  if (exponent < 0n || exponent >= 2n ** 32n) refuse();
  if (exponent <= 64n) return checked(base ** exponent);
  return base * base <= 1n ? base ** (2n + (exponent % 2n)) : refuse();
}

const MODEL: Record<string, (a: bigint, b: bigint) => bigint> = {
  "+": (a, b) => checked(a + b),
  "-": (a, b) => checked(a - b),
  "*": (a, b) => checked(a * b),
  "/": (a, b) => (b === 0n ? refuse() : checked(a / b)),
  "%": (a, b) => (b === 0n ? refuse() : a - checked(a / b) * b),
  "**": power,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": shiftLeft,
  ">>": (a, b) => shiftLeft(a, -b),
  min: (a, b) => (a - b < 0n ? a : b),
  max: (a, b) => (a - b > 0n ? a : b),
};
const INFIX = Object.keys(MODEL).filter((name) => !/\w/.test(name));
const NAMES = ["a", "b", "c", "d"];
const EDGES = [0, 1, 6, 8, 16, 26, 27, 30, 31, 32, 33, 48, 50, 52, 53, 54, 62, 63];

function anyInteger(random: Random): bigint {
  const bits = (BigInt(random.uint32()) << 32n) | BigInt(random.uint32());
  const size = random.pick([
    BigInt(random.below(70)),
    2n ** BigInt(random.pick(EDGES)) + BigInt(random.below(5) - 2),
    bits >> BigInt(random.below(64)),
    bits >> BigInt(64 - random.pick(EDGES)),
  ]);
  return BigInt.asIntN(64, random.chance(0.25) ? -size : size);
}

interface Term {
  readonly text: string;
  readonly value: (variables: readonly bigint[]) => bigint;
}

function literal(n: bigint): Term {
  return { text: n < 0n ? `(${n})` : `${n}`, value: () => n };
}

function leaf(random: Random): Term {
  if (random.chance(0.35)) return literal(anyInteger(random));
  const index = random.below(NAMES.length);
  return { text: NAMES[index], value: (variables) => variables[index] };
}

function binary(left: Term, name: string, right: Term): Term {
  return {
    text: INFIX.includes(name)
      ? `(${left.text} ${name} ${right.text})`
      : `${name}(${left.text}, ${right.text})`,
    value: (variables) => MODEL[name](left.value(variables), right.value(variables)),
  };
}

function unary(name: string, operand: Term): Term {
  return {
    text: `${name}(${operand.text})`,
    value(variables) {
      const n = operand.value(variables);
      return name === "abs" && n >= 0n ? n : checked(-n);
    },
  };
}

function tree(random: Random, depth: number): Term {
  if (depth === 0) return leaf(random);
  if (random.chance(0.1)) return unary(random.pick(["-", "abs"]), tree(random, depth - 1));
  return binary(tree(random, depth - 1), random.pick(Object.keys(MODEL)), tree(random, random.below(depth)));
}

/** The shapes of hashes and random number generators, for which the compiler has forms of its own. */
function fused(random: Random): Term {
  const mask = literal(2n ** BigInt(random.pick(EDGES)) - 1n);
  const product = binary(leaf(random), random.pick(["*", "*", "*", "<<"]), leaf(random));
  const mixed = random.chance(0.8)
    ? binary(product, random.pick(["+", "+", "-", "^", "|"]), leaf(random))
    : product;
  return random.pick([
    binary(mixed, "%", leaf(random)),
    binary(mixed, "%", literal(random.pick([65537n, 1000000007n, 2147483647n, 2n ** 31n, 2n ** 32n]))),
    binary(mixed, "&", mask),
    binary(mask, "&", mixed),
  ]);
}

/** Runs a body with its variables in the places about which the compiler knows more, or less. */
function expectEverywhere(random: Random, body: string, model: (variables: bigint[]) => unknown): void {
  const variables = NAMES.map(() => anyInteger(random));
  let expected = "Arithmetic";
  try {
    expected = String(model(variables));
  } catch (error) {
    if (!(error instanceof ArithmeticFault)) throw error;
  }
  const declared = (wrap: (n: bigint) => string) =>
    `${NAMES.map((name, index) => `let ${name} = ${wrap(variables[index])};`).join(" ")} ${body}`;
  const scripts = [
    declared(String),
    declared((n) => `[${n}, ()][0]`),
    declared((n) => `parse_int("${n}")`),
    `fn f(${NAMES}) { ${body} } f(${variables})`,
    body,
  ];
  for (const script of scripts) {
    const level = random.pick(LEVELS);
    const given = Object.fromEntries(NAMES.map((name, index) => [name, variables[index]]));
    const scope = script === body ? new Scope(given) : undefined;
    expect(outcome(script, level, scope), `${script} with ${variables} at level ${level}`).toBe(expected);
  }
}

property("integer expressions agree with a bigint model", 300, (random) => {
  const term = tree(random, 1 + random.below(3));
  expectEverywhere(random, term.text, term.value);
});

property("products under a modulus or a mask agree with a bigint model", 300, (random) => {
  const term = fused(random);
  expectEverywhere(random, term.text, term.value);
});

property("compound assignment in a loop agrees with a bigint model", 150, (random) => {
  const operator = random.pick(INFIX);
  const term = random.chance(0.5) ? leaf(random) : fused(random);
  const body = `for pass in 0..3 { a ${operator}= ${term.text}; } a`;
  expectEverywhere(random, body, ([first, ...rest]) => {
    let a = first;
    for (let pass = 0; pass < 3; pass++) a = MODEL[operator](a, term.value([a, ...rest]));
    return a;
  });
});

property("an integer has one form however it was computed, and zero has no sign", 150, (random) => {
  const term = tree(random, 1);
  const body = `let n = ${term.text}; [n == parse_int("" + n), n < b, n >= b, 1.0 / n < -2.0]`;
  expectEverywhere(random, body, (variables) => {
    const n = term.value(variables);
    return `[true, ${n < variables[1]}, ${n >= variables[1]}, false]`;
  });
});
