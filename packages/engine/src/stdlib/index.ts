import { ARRAY_EDITING, ARRAY_OPERATORS } from "./arrays/editing.ts";
import { ARRAY_SEARCHING } from "./arrays/searching.ts";
import { ARRAY_SORTING } from "./arrays/sorting.ts";
import { ARRAY_TRANSFORMING } from "./arrays/transforming.ts";
import { BIT_FIELDS } from "./bits.ts";
import { BINARY } from "./blobs/binary.ts";
import { BLOB_EDITING, BLOB_OPERATORS } from "./blobs/editing.ts";
import type { BuiltIn } from "./built-in.ts";
import { CONVERSIONS } from "./conversions.ts";
import { CORE, TYPE_OF } from "./core.ts";
import { MAPS } from "./maps.ts";
import { MATH } from "./math.ts";
import { EXTREMES, SIGNS } from "./numbers.ts";
import { ARITHMETIC_OPERATORS } from "./operators/arithmetic.ts";
import { COMPARISON_OPERATORS } from "./operators/comparison.ts";
import { INDEXERS } from "./operators/indexers.ts";
import { PRINTING } from "./printing.ts";
import { ITERATORS, RANGE_OPERATORS } from "./ranges.ts";
import { FUNCTION_LISTS, POINTERS } from "./reflection.ts";
import { REMOVAL, STRING_EDITING } from "./strings/editing.ts";
import { CONCATENATION, JOINING } from "./strings/joining.ts";
import { LETTER_CASE } from "./strings/letter-case.ts";
import { SEARCHING, STRING_CONTAINS } from "./strings/searching.ts";
import { SPLITTING } from "./strings/splitting.ts";
import { SLEEP, TIME } from "./time.ts";

/** What even a raw engine has. */
export const OPERATORS: BuiltIn[] = [
  ...ARITHMETIC_OPERATORS,
  ...COMPARISON_OPERATORS,
  ...RANGE_OPERATORS,
  ...ARRAY_OPERATORS,
  ...BLOB_OPERATORS,
  ...INDEXERS,
  CONCATENATION,
  REMOVAL,
  STRING_CONTAINS,
  TYPE_OF,
];

/** The standard library, under the names of Rhai's packages. */
export const PARTS: Record<string, BuiltIn[]> = {
  LanguageCore: [...CORE, ...FUNCTION_LISTS, SLEEP],
  Arithmetic: SIGNS,
  BasicString: PRINTING,
  BasicIterator: ITERATORS,
  BasicFn: POINTERS,
  BitField: BIT_FIELDS,
  Logic: EXTREMES,
  BasicMath: [...MATH, ...CONVERSIONS],
  BasicArray: [...ARRAY_EDITING, ...ARRAY_SEARCHING, ...ARRAY_TRANSFORMING, ...ARRAY_SORTING],
  BasicBlob: [...BLOB_EDITING, ...BINARY],
  BasicMap: MAPS,
  BasicTime: TIME,
  MoreString: [...JOINING, ...SEARCHING, ...SPLITTING, ...LETTER_CASE, ...STRING_EDITING],
};

export const CORE_PARTS: readonly string[] = [
  "LanguageCore",
  "Arithmetic",
  "BasicString",
  "BasicIterator",
  "BasicFn",
];
