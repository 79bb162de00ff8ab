/** By the name that `type_of` gives: how definition files spell it, Rust's ways included. */
const SPELLINGS: Readonly<Record<string, string>> = {
  i64: "int INT i8 i16 i32 i64 u8 u16 u32 u64 isize usize",
  f64: "float FLOAT f32 f64",
  bool: "bool",
  char: "char",
  string: "string String str ImmutableString",
  array: "array Array",
  blob: "blob Blob",
  map: "map Map",
  Fn: "Fn FnPtr",
  range: "range Range ExclusiveRange",
  "range=": "range= RangeInclusive InclusiveRange",
  timestamp: "timestamp Instant",
  number: "number",
  "()": "()",
  any: "? _ any Dynamic RhaiResult",
};

function singleType(text: string): string {
  const name = text.replace(/^&\s*(mut\s+)?/, "").replace(/^(\w+::)+/, "");
  const bare = /^Range(Inclusive)?</.test(name) ? name.slice(0, name.indexOf("<")) : name;
  const known = Object.keys(SPELLINGS).find((type) => SPELLINGS[type].split(" ").includes(bare));
  // Of a generic type such as `Option<T>`, nothing is assumed.
  return known ?? (/^\w+$/.test(bare) ? bare : "any");
}

/** A definition file's type, as `FunctionInfo` spells it. */
export function typeFrom(text: string): string {
  const types = text.split("|").map((part) => singleType(part.trim()));
  return types.includes("any") ? "any" : types.join(" | ");
}
