const setOf = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

export const KEYWORDS = setOf(`
  true false let const if else switch do while until loop for in continue break return throw try catch
  import export as private fn this _
`);

/** Called like functions, but not names that a script may define. */
export const FUNCTION_KEYWORDS = setOf(
  "Fn call curry eval type_of print debug is_def_fn is_def_var is_shared",
);
export const METHOD_KEYWORDS = setOf("call curry type_of is_shared");

export const RESERVED_WORDS = setOf(`
  var static shared goto match case public protected new use with is module package super thread spawn go
  await async sync yield default void null nil
`);

export const ASSIGNMENTS = setOf("= += -= *= /= %= **= <<= >>= &= |= ^=");

/** How tightly each infix operator binds, on Rhai's scale. Only `**` groups to the right. */
export const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  Object.entries({
    30: "|| | ^",
    60: "&& &",
    90: "== !=",
    110: "in !in",
    130: "< <= > >=",
    135: "??",
    140: ".. ..=",
    150: "+ -",
    180: "* / %",
    190: "**",
    210: "<< >>",
  }).flatMap(([level, operators]) =>
    operators.split(" ").map((operator) => [operator, Number(level)] as const),
  ),
);

export const ACTIVE_SYMBOLS: ReadonlySet<string> = new Set([
  ...[...PRECEDENCE.keys()].filter((operator) => operator !== "in"),
  ...ASSIGNMENTS,
  ...setOf("( ) [ ] { } #{ ; , : :: . ?. ?[ ! => `"),
]);

/** Free for a host's custom operators and syntax. */
export const RESERVED_SYMBOLS = setOf("++ -- ... ~ # #! @ $ ? -> <- === !== := ::< :; (* *) <| |> !.");

const NO_NAMES: ReadonlySet<string> = new Set([...KEYWORDS, ...FUNCTION_KEYWORDS, ...RESERVED_WORDS]);

export function isReservedWord(text: string): boolean {
  return NO_NAMES.has(text);
}

/** Letters, digits and underscores, with a letter before any digit. */
export function isIdentifier(text: string): boolean {
  return /^_*[A-Za-z]\w*$/.test(text);
}
