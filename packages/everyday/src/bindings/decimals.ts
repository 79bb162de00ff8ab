import { type Define, type Module, param, RhaiError } from "@rhaikit/engine";
import {
  add,
  compare,
  Decimal,
  divide,
  multiply,
  negate,
  remainder,
  roundDecimal,
  subtract,
} from "../decimal/decimal.ts";
import { applyTo, DECIMAL_FUNCTIONS, power } from "../decimal/functions.ts";
import { checkedInt } from "../numbers/rounding.ts";
import { nearestFloat } from "../numbers/scaled.ts";
import { COMPARISONS } from "./comparisons.ts";
import { count } from "./parameters.ts";

const PRICE = 'parse_decimal("2.50")';

/** An integer counts as a decimal. A float is taken only to be refused: otherwise `<` would just be false. */
const plainNumber = [
  param.kind("bigint", { read: (integer) => Decimal.from(integer) }),
  param.kind("float", {
    shownAs: "int",
    read(float, _, ctx): Decimal {
      throw new RhaiError(
        "MismatchDataType",
        `\`${ctx.fnName}\` cannot mix a decimal and the float ${float}`,
        {
          hint: `write \`to_decimal(${float})\`, or turn the decimal into a float with \`to_float()\``,
        },
      );
    },
  }),
] as const;

const OPERANDS = [
  { a: Decimal, b: [Decimal, ...plainNumber] },
  { a: plainNumber, b: Decimal },
] as const;

const ARITHMETIC = [
  ["+", add, "Adds exactly.", "4.50"],
  ["-", subtract, "Subtracts exactly.", "0.50"],
  ["*", multiply, "Multiplies, with the places of both sides.", "5.00"],
  ["/", divide, "Divides, to at most 28 places.", "1.25"],
  ["%", remainder, "Gives the remainder, with the sign of the left side.", "0.50"],
  ["**", power, "Raises to a power.", "6.2500"],
  ["min", (a: Decimal, b: Decimal) => (compare(b, a) < 0 ? b : a), "Gives the lesser.", "2"],
  ["max", (a: Decimal, b: Decimal) => (compare(b, a) > 0 ? b : a), "Gives the greater.", "2.50"],
] as const;

const ROUNDINGS = [
  ["round", "half_even", "halves to the even digit", "2.34"],
  ["round_half_up", "half_up", "halves away from zero", "2.35"],
  ["round_half_down", "half_down", "halves towards zero", "2.34"],
  ["round_up", "up", "away from zero", "2.35"],
  ["round_down", "down", "towards zero", "2.34"],
] as const;

const wholePart = (x: Decimal): Decimal => roundDecimal(x, 0, "down");

const PARTS: readonly (readonly [
  name: string,
  code: (x: Decimal) => Decimal,
  doc: string,
  result: string,
])[] = [
  ["round", (x) => roundDecimal(x, 0, "half_even"), "Rounds to a whole number, halves to the even one.", "2"],
  ["floor", (x) => roundDecimal(x, 0, "floor"), "Rounds down to a whole number.", "2"],
  ["ceiling", (x) => roundDecimal(x, 0, "ceiling"), "Rounds up to a whole number.", "3"],
  ["int", wholePart, "Drops the fraction.", "2"],
  ["fraction", (x) => subtract(x, wholePart(x)), "Drops the whole part.", "0.50"],
  ["abs", (x) => (x.digits < 0n ? negate(x) : x), "Drops the sign.", "2.50"],
];

function defineOperators(define: Define): void {
  for (const params of OPERANDS) {
    for (const [name, code, doc, result] of ARITHMETIC) {
      const call = /^\w/.test(name) ? `${name}(${PRICE}, 2)` : `${PRICE} ${name} 2`;
      define(name, {
        params,
        returns: Decimal,
        doc,
        example: `${call} // => ${result}`,
        run: ({ a, b }) => code(a, b),
      });
    }
    for (const [symbol, holds] of COMPARISONS) {
      define(symbol, {
        params,
        returns: "bool",
        doc: "Compares exactly, by value: 2.50 equals 2.5.",
        example: `${PRICE} ${symbol} 2 // => ${holds(1)}`,
        run: ({ a, b }) => holds(compare(a, b)),
      });
    }
  }
  const unary = { params: { x: Decimal }, returns: Decimal } as const;
  define("-", {
    ...unary,
    doc: "Changes the sign.",
    example: `-${PRICE} // => -2.50`,
    run: ({ x }) => negate(x),
  });
  define("+", { ...unary, doc: "Changes nothing.", example: `+${PRICE} // => 2.50`, run: ({ x }) => x });
}

function defineFunctions(define: Define): void {
  const unary = { params: { x: Decimal }, returns: Decimal } as const;
  for (const [name, rounding, how, result] of ROUNDINGS) {
    define(name, {
      params: { x: Decimal, places: count },
      returns: Decimal,
      doc: `Rounds a decimal to at most \`places\`, ${how}.`,
      example: `parse_decimal("2.345").${name}(2) // => ${result}`,
      run: ({ x, places }) => roundDecimal(x, places, rounding),
    });
  }
  for (const [name, code, doc, result] of PARTS) {
    define(name, {
      ...unary,
      property: "also",
      doc,
      example: `${PRICE}.${name}() // => ${result}`,
      run: ({ x }) => code(x),
    });
  }
  for (const name of DECIMAL_FUNCTIONS) {
    define(name, {
      ...unary,
      doc: "The same for a decimal, to all the digits that one holds.",
      example: `abs(${name}(${PRICE}).to_float() - ${name}(2.5)) < 1e-12 // => true`,
      run: ({ x }) => applyTo(name, x),
    });
  }
  define("sign", {
    params: { x: Decimal },
    returns: "int",
    doc: "Gives -1, 0 or 1.",
    example: `sign(${PRICE}) // => 1`,
    run: ({ x }) => Math.sign(Number(x.digits)),
  });
  define("is_zero", {
    params: { x: Decimal },
    returns: "bool",
    property: "also",
    doc: "Tells whether a decimal is zero.",
    example: 'parse_decimal("0.00").is_zero // => true',
    run: ({ x }) => x.digits === 0n,
  });
}

function defineConversions(define: Define): void {
  define("parse_decimal", {
    params: { text: "string" },
    returns: Decimal,
    doc: "Reads a number that is exact in base ten, and keeps its places.",
    example: 'parse_decimal("0.10") + parse_decimal("0.20") // => 0.30',
    run: ({ text }) => Decimal.parse(text),
  });
  define("to_decimal", {
    params: { x: ["bigint", "float", Decimal] },
    returns: Decimal,
    doc: "Makes a decimal of an integer, or of the digits that a float prints with.",
    example: "to_decimal(0.1) * 3 // => 0.3",
    run: ({ x }) => (x instanceof Decimal ? x : Decimal.from(x)),
  });
  define("to_float", {
    params: { x: Decimal },
    returns: "float",
    doc: "Gives the nearest float.",
    example: `${PRICE}.to_float() // => 2.5`,
    run: ({ x }) => nearestFloat(x),
  });
  define("to_int", {
    params: { x: Decimal },
    returns: "int",
    doc: "Drops the fraction.",
    example: `${PRICE}.to_int() // => 2`,
    run: ({ x }) => checkedInt(wholePart(x).digits, String(x)) as number | bigint,
  });
}

export function defineDecimals(module: Module, define: Define): void {
  module.registerType(Decimal, {
    name: "decimal",
    doc: "A number that is exact in base ten, with 28 digits or so, for money.",
    toString: String,
    toDebug: String,
    toJson: String,
  });
  defineConversions(define);
  defineOperators(define);
  defineFunctions(define);
}
