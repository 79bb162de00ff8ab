/**
 * The common cases of operators and standard functions, as JavaScript. Each gives the same result as
 * the declared function that it stands in for, which takes every case that is not here.
 *
 * In the templates, `$0`, `$1` are the arguments, a float being a bare number; `$r` is scratch space;
 * and `@name` is a support function.
 */

import type { Bounds } from "../analysis/bounds.ts";
import { LONG_TEXT, TAIL } from "../runtime/long-text.ts";
import { GETTER, INDEX_GETTER } from "../runtime/native.ts";
import type { Settings } from "../runtime/settings.ts";
import { Kind, type Type } from "../values/kind.ts";
import { allOf, OURS, PRIMITIVE } from "./operand.ts";

export interface FastPath {
  readonly on: readonly Type[];
  readonly when?: string;
  readonly gives: string;
  /** `Float` means that `gives` is a bare number. */
  readonly type: Type;
  /** Too rare to be worth its size unless inference suggests it. */
  readonly needsHint?: boolean;
  /** Used only if the second argument is expected to be of its kind and no other. */
  readonly onlyIfExpected?: boolean;
  /** It changes its first argument in place. */
  readonly mutates?: boolean;
  /** It adds its second argument to the first. */
  readonly stores?: boolean;
  /** Arrays and maps are indexed by the engine itself, with no function that a host could replace. */
  readonly isIntrinsic?: boolean;
  /** Gives a shorter form where the compiler knows more. */
  readonly refine?: (facts: Facts) => Pick<Partial<FastPath>, "when" | "gives">;
}

export interface Facts {
  /** For each argument. */
  readonly bounds: readonly Bounds[];
  /** The second argument, if it is a constant integer. */
  readonly right: number | undefined;
  /** Whether the result is known to need no bigint. */
  readonly isSmall: boolean;
}

const {
  SmallInt: SMALL,
  Int: INT,
  Float: FLOAT,
  Bool: BOOL,
  Char: CHAR,
  String: STRING,
  Array: ARRAY,
  Map: MAP,
} = Kind;
const { Blob: BLOB, Unit: UNIT, Any: ANY } = Kind;
const MAX = Number.MAX_SAFE_INTEGER;
const INT_32 = "($0 | 0) === $0 && ($1 | 0) === $1";

function onFloats(gives: string, type: Type): FastPath[] {
  return [
    { on: [FLOAT, FLOAT], gives, type },
    { on: [FLOAT, SMALL], gives, type, needsHint: true },
    { on: [SMALL, FLOAT], gives, type, needsHint: true },
  ];
}

/** `direction` is 1 if a positive right side moves the result up, -1 if down, and 0 if either. */
function checked(operation: string, direction: number): FastPath {
  const refine = ({ right = 0, isSmall }: Facts) => {
    if (isSmall) return { when: undefined, gives: operation };
    if (right * direction === 0) return {};
    return { when: `($r = ${operation}) ${right * direction > 0 ? `<= ${MAX}` : `>= -${MAX}`}` };
  };
  return {
    on: [SMALL, SMALL],
    when: `($r = ${operation}) <= ${MAX} && $r >= -${MAX}`,
    gives: "$r",
    type: SMALL,
    refine,
  };
}

const DIVISION: FastPath = {
  on: [SMALL, SMALL],
  when: "$1 !== 0",
  gives: "Math.trunc($0 / $1) + 0",
  type: SMALL,
  // V8 turns a 32-bit division by a constant into a multiplication.
  refine: ({ right = 0 }) =>
    right > 0 ? { when: undefined, gives: "($0 | 0) === $0 ? ($0 / $1) | 0 : Math.trunc($0 / $1) + 0" } : {},
};

/** `%` on doubles is a slow library call, and on a negative number it can give -0. */
export function naturalRemainder(a: string, b: string): string {
  return `${a} <= 2147483647 ? ${a} % ${b} : ${a} - Math.floor(${a} / ${b}) * ${b}`;
}

const REMAINDER: FastPath = {
  on: [SMALL, SMALL],
  gives: naturalRemainder("$0", "$1"),
  type: SMALL,
  refine: ({ bounds: [left, right] }) => ({
    when: allOf([left.low >= 0 ? undefined : "$0 >= 0", right.low > 0 ? undefined : "$1 > 0"]),
    ...(left.high < 2 ** 31 && { gives: "$0 % $1" }),
  }),
};

/** A longer string is left to the function, which holds it to the limits and may be following it. */
function joining(on: Type[], text: string, when?: string): FastPath {
  return {
    on,
    when: allOf([when, `($r = ${text}).length < @active.longestJoin`]),
    gives: "$r",
    type: STRING,
  };
}

function bitwise(operator: string, helper: string): FastPath[] {
  return [
    { on: [SMALL, SMALL], when: INT_32, gives: `$0 ${operator} $1`, type: SMALL },
    {
      on: [SMALL, SMALL],
      when: "$0 >>> 0 === $0 && $1 >>> 0 === $1",
      gives: `($0 ${operator} $1) >>> 0`,
      type: SMALL,
    },
    { on: [INT, INT], gives: `@${helper}($0, $1)`, type: INT },
  ];
}

// Floats that differ by more than this cannot be within Rhai's tolerance, which saves working it out.
const margin = (x: string) => `1e-15 * (Math.abs(${x}) + 1)`;
const less = (x: string, y: string) =>
  `${x} < ${y} && (${y} - ${x} > ${margin(x)} || @clearlyGreater(${y}, ${x}))`;
const atMost = (x: string, y: string) =>
  `${x} <= ${y} || (${x} - ${y} <= ${margin(y)} && @nearlyAtLeast(${y}, ${x}))`;
const EQUAL = `$0 === $1 || (Math.abs($0 - $1) <= ${margin("$0")} && @nearlyEqual($0, $1))`;

function ordering(operator: string, onTolerantFloats: string, exactFloats: boolean): FastPath[] {
  const plain = `$0 ${operator} $1`;
  return [
    { on: [SMALL, SMALL], gives: plain, type: BOOL },
    ...onFloats(exactFloats ? plain : onTolerantFloats, BOOL),
    { on: [CHAR, CHAR], gives: `$0.code ${operator} $1.code`, type: BOOL, needsHint: true },
    { on: [STRING, STRING], gives: plain, type: BOOL, needsHint: true },
  ];
}

type Comparing = Pick<Settings, "exactFloats" | "strictComparisons">;

function equality(isEqual: boolean, { exactFloats, strictComparisons }: Comparing): FastPath[] {
  const same = isEqual ? "$0 === $1" : "$0 !== $1";
  const tolerant = isEqual ? EQUAL : `!(${EQUAL})`;
  return [
    { on: [OURS, UNIT], gives: same, type: BOOL, onlyIfExpected: true },
    { on: [SMALL, SMALL], gives: same, type: BOOL, needsHint: true },
    ...(strictComparisons ? [SMALL, STRING, BOOL] : [PRIMITIVE]).map((kinds) => ({
      on: [kinds, kinds],
      gives: same,
      type: BOOL,
    })),
    { on: [CHAR, CHAR], gives: same, type: BOOL },
    ...onFloats(exactFloats ? same : tolerant, BOOL),
  ];
}

const ofFloat = (gives: string): FastPath[] => [{ on: [FLOAT], gives, type: FLOAT }];

function extreme(operator: string): FastPath[] {
  const gives = `$0 ${operator} $1 ? $0 : $1`;
  return [
    { on: [SMALL, SMALL], gives, type: SMALL },
    { on: [FLOAT, FLOAT], when: "($0 < $1 || $0 > $1)", gives, type: FLOAT },
  ];
}

const LENGTH: FastPath[] = [
  { on: [ARRAY], gives: "$0.items.length + $0.floats.length", type: SMALL },
  { on: [STRING], gives: "$0.length", type: SMALL },
  { on: [BLOB], gives: "$0.length", type: SMALL, needsHint: true },
];
const IS_EMPTY: FastPath[] = [{ on: [ARRAY], gives: "$0.items.length + $0.floats.length === 0", type: BOOL }];

function arrayItem(list: "items" | "floats", type: Type): FastPath {
  const refine = ({ right, bounds }: Facts) => {
    if (right === undefined && bounds[1].low < 0) return {};
    const length = `$0.${list}.length`;
    return right === undefined || right >= 0
      ? { when: `$1 < ${length}` }
      : { when: `${length} >= ${-right}`, gives: `$0.${list}[${length} + $1]` };
  };
  return {
    on: [ARRAY, SMALL],
    when: `$1 >= 0 && $1 < $0.${list}.length`,
    gives: `$0.${list}[$1]`,
    type,
    isIntrinsic: true,
    refine,
  };
}

const INDEXING: FastPath[] = [
  arrayItem("items", ANY & ~FLOAT),
  arrayItem("floats", FLOAT),
  {
    on: [MAP, STRING],
    when: "($r = $0.shape.slots.get($1)) !== undefined",
    gives: "$0.at($r)",
    type: ANY,
    isIntrinsic: true,
  },
  {
    on: [STRING, SMALL],
    when: `$1 >= 0 && ($1 < $0.length - ${TAIL} || ($1 < $0.length && $0.length < ${LONG_TEXT}))`,
    gives: "($r = $0.charCodeAt($1)) < 256 ? @LATIN_1[$r] : @Char.of($r)",
    type: CHAR,
  },
  {
    on: [BLOB, SMALL],
    when: "$1 >= 0 && $1 < $0.length",
    gives: "$0.buffer[$1]",
    type: SMALL,
    needsHint: true,
  },
];

function buildTable(comparing: Comparing): ReadonlyMap<string, readonly FastPath[]> {
  const { exactFloats } = comparing;
  const table: Record<string, FastPath[]> = {
    "+": [
      checked("$0 + $1", 1),
      ...onFloats("$0 + $1", FLOAT),
      joining([STRING, STRING], "$0 + $1"),
      { ...joining([STRING, SMALL], "$0 + $1"), needsHint: true },
      { ...joining([STRING, CHAR], "$0 + $1.text", "$1.code <= 0xffff"), needsHint: true },
      {
        on: [ARRAY, ARRAY],
        when: "$0.length + $1.length < 1e8",
        gives: "@appended($0, $1)",
        type: ARRAY,
        mutates: true,
      },
    ],
    "-": [
      checked("$0 - $1", -1),
      ...onFloats("$0 - $1", FLOAT),
      { on: [SMALL], gives: "0 - $0", type: SMALL },
      ...ofFloat("-$0"),
    ],
    // Adding zero turns -0 into 0.
    "*": [checked("$0 * $1 + 0", 0), ...onFloats("$0 * $1", FLOAT)],
    "/": [DIVISION, ...onFloats("$0 / $1", FLOAT)],
    "%": [REMAINDER, { on: [FLOAT, FLOAT], gives: "$0 % $1", type: FLOAT, needsHint: true }],
    "**": [
      { on: [SMALL, SMALL], when: `$1 === 2 && ($r = $0 * $0) <= ${MAX}`, gives: "$r", type: SMALL },
      { on: [FLOAT, SMALL], when: "$1 === 2", gives: "$0 * $0", type: FLOAT },
    ],
    "&": [
      { on: [SMALL, SMALL], when: "$1 >= 0 && $1 <= 0xffffffff", gives: "($0 & $1) >>> 0", type: SMALL },
      { on: [INT, INT], gives: "@bitAnd($0, $1)", type: INT },
    ],
    "|": bitwise("|", "bitOr"),
    "^": bitwise("^", "bitXor"),
    "<<": [
      {
        on: [SMALL, SMALL],
        when: `$1 >= 0 && $1 < 31 && ($r = $0 * (1 << $1)) <= ${MAX} && $r >= -${MAX}`,
        gives: "$r",
        type: SMALL,
      },
      { on: [INT, INT], gives: "@shiftLeft($0, $1)", type: INT },
    ],
    ">>": [
      { on: [SMALL, SMALL], when: "($0 | 0) === $0 && $1 >= 0 && $1 < 32", gives: "$0 >> $1", type: SMALL },
      { on: [SMALL, SMALL], when: "$0 >>> 0 === $0 && $1 >= 0 && $1 < 32", gives: "$0 >>> $1", type: SMALL },
      { on: [INT, INT], gives: "@shiftRight($0, $1)", type: INT },
    ],
    "!": [{ on: [BOOL], gives: "!$0", type: BOOL }],
    "<": ordering("<", less("$0", "$1"), exactFloats),
    ">": ordering(">", less("$1", "$0"), exactFloats),
    "<=": ordering("<=", atMost("$0", "$1"), exactFloats),
    ">=": ordering(">=", atMost("$1", "$0"), exactFloats),
    "==": equality(true, comparing),
    "!=": equality(false, comparing),
    abs: [{ on: [SMALL], gives: "Math.abs($0)", type: SMALL }, ...ofFloat("Math.abs($0)")],
    min: extreme("<"),
    max: extreme(">"),
    sqrt: ofFloat("Math.sqrt($0)"),
    exp: ofFloat("Math.exp($0)"),
    ln: ofFloat("Math.log($0)"),
    sin: ofFloat("Math.sin($0)"),
    cos: ofFloat("Math.cos($0)"),
    floor: ofFloat("Math.floor($0)"),
    ceiling: ofFloat("Math.ceil($0)"),
    to_float: [{ on: [SMALL], gives: "$0", type: FLOAT }],
    to_int: [
      { on: [FLOAT], when: `Math.abs($0) <= ${MAX}`, gives: "Math.trunc($0) + 0", type: SMALL },
      { on: [CHAR], gives: "$0.code", type: SMALL },
      { on: [SMALL], gives: "$0", type: SMALL, needsHint: true },
    ],
    to_string: [joining([SMALL], '"" + $0'), { on: [STRING], gives: "$0", type: STRING, needsHint: true }],
    len: LENGTH,
    [`${GETTER}len`]: LENGTH,
    is_empty: IS_EMPTY,
    [`${GETTER}is_empty`]: IS_EMPTY,
    contains: [{ on: [MAP, STRING], gives: "$0.shape.slots.has($1)", type: BOOL }],
    push: [
      {
        on: [ARRAY, FLOAT],
        gives: "void $0.pushFloat($1)",
        type: UNIT,
        mutates: true,
        stores: true,
        needsHint: true,
      },
      {
        on: [ARRAY, ANY],
        gives: "void ($0.items.length > 0 ? $0.items.push($1) : $0.push($1))",
        type: UNIT,
        mutates: true,
        stores: true,
      },
    ],
    pop: [{ on: [ARRAY], when: "$0.items.length > 0", gives: "$0.items.pop()", type: ANY, mutates: true }],
    [INDEX_GETTER]: INDEXING,
  };
  return new Map(Object.entries(table));
}

const tables: ReadonlyMap<string, readonly FastPath[]>[] = [];

export function fastPathsOf(name: string, comparing: Comparing): readonly FastPath[] {
  const index = Number(comparing.exactFloats) + 2 * Number(comparing.strictComparisons);
  tables[index] ??= buildTable(comparing);
  return tables[index].get(name) ?? [];
}
