/**
 * The package's own form of a value. Unlike a script's map it keeps keys in the order of the file,
 * and unlike plain JSON it keeps `1` apart from `1.0`: an INT is a bigint and a FLOAT is a number.
 */
export type Datum = undefined | boolean | bigint | number | string | Uint8Array | Opaque | Datum[] | Fields;

export type Fields = Map<string, Datum>;

/** A script's value that is not data, such as a function pointer. A table can carry it. */
export interface Opaque {
  readonly typeName: string;
  readonly value: unknown;
  /** If it is a DateTime, which is compared by its microseconds since 1970. */
  readonly moment?: { readonly time: number; readonly zone: string } | undefined;
  toText(): string;
  toJson(): string;
}

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

export const isSafe = (integer: bigint): boolean => integer <= MAX_SAFE && integer >= -MAX_SAFE;

export const fitsInt = (integer: bigint): boolean => BigInt.asIntN(64, integer) === integer;

export const isFields = (datum: Datum): datum is Fields => datum instanceof Map;

export const isMissing = (datum: Datum): boolean => datum === undefined || Number.isNaN(datum);

export function isNumeric(datum: Datum): datum is bigint | number {
  return typeof datum === "bigint" || typeof datum === "number";
}

export const isOpaque = (datum: Datum): datum is Opaque => typeof datum === "object" && "typeName" in datum;

export const timeOf = (datum: Datum): number | undefined =>
  isOpaque(datum) ? datum.moment?.time : undefined;

/** What a message calls the value's type. */
export function describeType(datum: Datum): string {
  if (datum === undefined) return "()";
  if (typeof datum === "boolean") return "a bool";
  if (typeof datum === "bigint") return "an integer";
  if (typeof datum === "number") return "a float";
  if (typeof datum === "string") return "a string";
  if (datum instanceof Uint8Array) return "a blob";
  if (Array.isArray(datum)) return "an array";
  return isFields(datum) ? "a map" : `a value of type ${datum.typeName}`;
}

/** The shortest text that reads back as the same FLOAT, with an exponent where Rhai writes one. */
export function floatText(value: number): string {
  if (Number.isNaN(value)) return "NaN";
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e16) return value.toExponential().replace("e+", "e");
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

export type Key = undefined | boolean | bigint | number | string;

/** Starts the key of anything that is not a scalar, and is doubled where a string starts with it. */
const COMPOUND = "\0";

/** A primitive that is the same for equal values, `1` and `1.0` among them. */
export function keyOf(datum: Datum): Key {
  if (typeof datum === "string") return datum.startsWith(COMPOUND) ? COMPOUND + datum : datum;
  if (typeof datum === "bigint") return BigInt(Number(datum)) === datum ? Number(datum) : datum;
  return typeof datum === "object" ? COMPOUND + signatureOf(datum) : datum;
}

function signatureOf(datum: Datum): string {
  if (typeof datum === "string") return JSON.stringify(datum);
  if (typeof datum === "bigint") return typeof keyOf(datum) === "bigint" ? `${datum}n` : `${Number(datum)}`;
  if (typeof datum !== "object") return String(datum);
  if (datum instanceof Uint8Array) return `blob(${datum.join()})`;
  if (Array.isArray(datum)) return `[${datum.map(signatureOf).join()}]`;
  if (!isFields(datum)) return `${datum.typeName}(${timeOf(datum) ?? JSON.stringify(datum.toText())})`;
  const members = [...datum].map(([key, value]) => `${JSON.stringify(key)}:${signatureOf(value)}`);
  return `{${members.sort().join()}}`;
}

export function areEqual(a: Datum, b: Datum): boolean {
  return keyOf(a) === keyOf(b) || (isMissing(a) && isMissing(b));
}

/** By code point, as scripts compare. JavaScript's `<` puts emoji before U+E000 to U+FFFF. */
export function compareText(a: string, b: string): number {
  const shorter = Math.min(a.length, b.length);
  for (let at = 0; at < shorter; at++) {
    if (a.charCodeAt(at) !== b.charCodeAt(at)) {
      return (a.codePointAt(at) as number) - (b.codePointAt(at) as number);
    }
  }
  return a.length - b.length;
}

function rankOf(datum: Datum): number {
  if (typeof datum === "boolean") return 0;
  if (isNumeric(datum)) return 1;
  if (typeof datum === "string") return 2;
  if (Array.isArray(datum)) return 3;
  return datum === undefined ? 5 : 4;
}

/** A total order: bools, numbers, strings, arrays item by item, anything else, missing. */
export function compare(a: Datum, b: Datum): number {
  if (typeof a === "string" && typeof b === "string") return compareText(a, b);
  if (isNumeric(a) && isNumeric(b)) return a < b ? -1 : Number(a > b);
  if (Array.isArray(a) && Array.isArray(b)) {
    for (let index = 0; index < a.length && index < b.length; index++) {
      const order = compare(a[index], b[index]);
      if (order !== 0) return order;
    }
    return a.length - b.length;
  }
  const [timeA, timeB] = [timeOf(a), timeOf(b)];
  if (timeA !== undefined && timeB !== undefined) return timeA - timeB;
  return rankOf(a) - rankOf(b) || compareText(signatureOf(a), signatureOf(b));
}
