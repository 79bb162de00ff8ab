/** What each of Parquet's leaf types becomes. hyparquet's own forms round times and decimals. */

import { isoFromNanoseconds, isoSeconds, MS_PER_DAY } from "@rhaikit/dates";
import type { SchemaElement } from "hyparquet";
import type { Datum } from "../../core/datum.ts";
import { quoted } from "../../core/errors.ts";
import { decimalAsFloat, isoDuration } from "../../core/foreign.ts";
import type { Report } from "../../core/job.ts";
import { buffers } from "../../core/libraries.ts";
import { asBuffer } from "../../io/encodings.ts";
import type { ColumnType } from "../../table/column.ts";
import { integerOrDigits, parseJson } from "../json/parse.ts";

export interface Leaf {
  /** The element as hyparquet is to see it: bare, where the conversion is ours. */
  readonly element: SchemaElement;
  readonly type: ColumnType;
  convert(stored: unknown): Datum;
}

const NANOS_PER = { MILLIS: 1_000_000n, MICROS: 1000n, NANOS: 1n } as const;
/** The reach of a `Date`, on either side of 1970. */
const MOST_DAYS = 100_000_000;
const MOST_INT = 2n ** 63n - 1n;
const TIME_OF_DAY = "1970-01-01T".length;

function signedInteger(stored: unknown): bigint {
  if (!(stored instanceof Uint8Array)) return BigInt(stored as number | bigint);
  return BigInt.asIntN(stored.length * 8, BigInt(`0x0${asBuffer(stored).toString("hex")}`));
}

function unitOf({ logical_type: logical, converted_type: converted }: SchemaElement): bigint {
  if (logical && "unit" in logical) return NANOS_PER[logical.unit];
  return converted === undefined
    ? NANOS_PER.NANOS
    : NANOS_PER[converted.endsWith("MILLIS") ? "MILLIS" : "MICROS"];
}

/** Databases store an endless date as the largest number that fits. */
const infinity = (count: number | bigint): string => (count < 0 ? "-infinity" : "infinity");

function timeOf(stored: unknown, element: SchemaElement, zone = ""): string {
  const count = signedInteger(stored);
  const nanoseconds = count * unitOf(element);
  const isEndless =
    count === MOST_INT || count === -MOST_INT || Math.abs(Number(nanoseconds) / 1e6) > MOST_DAYS * MS_PER_DAY;
  return isEndless ? infinity(count) : isoFromNanoseconds(nanoseconds) + zone;
}

function intervalOf(stored: unknown): string {
  const bytes = asBuffer(stored as Uint8Array);
  return isoDuration(bytes.readInt32LE(0), bytes.readInt32LE(4), BigInt(bytes.readUInt32LE(8)) * 1000n);
}

/** A column has far fewer days than rows, so each is spelled once. */
function dateReader(): Leaf["convert"] {
  const dates = new Map<unknown, string>();
  return (days) => {
    if (Math.abs(Number(days)) > MOST_DAYS) return infinity(Number(days));
    const date = dates.get(days) ?? isoSeconds(Number(days) * MS_PER_DAY).split("T")[0];
    dates.set(days, date);
    return date;
  };
}

export function leafOf(element: SchemaElement, report: Report): Leaf {
  const { logical_type: logical, converted_type: converted } = element;
  const bare = { ...element, logical_type: undefined, converted_type: undefined };
  const place = () => `column ${quoted(element.name)}`;
  const integer = (value: bigint) => integerOrDigits(String(value), report, place);
  const own = (type: ColumnType, convert: Leaf["convert"]): Leaf => ({ element: bare, type, convert });
  const time = (stored: unknown) => timeOf(stored, element);

  switch (logical?.type ?? converted?.replace(/_M[A-Z]+$/, "") ?? element.type) {
    case "DATE":
      return own("date", dateReader());
    case "TIME":
      return own("string", (stored) => time(stored).slice(TIME_OF_DAY));
    case "INT96":
      return own("datetime", time);
    case "TIMESTAMP": {
      const isUtc = logical?.type === "TIMESTAMP" ? logical.isAdjustedToUTC : true;
      return own("datetime", (stored) => timeOf(stored, element, isUtc ? "Z" : ""));
    }
    case "DECIMAL": {
      const scale = logical?.type === "DECIMAL" ? logical.scale : (element.scale ?? 0);
      if (scale === 0) return own("int", (stored) => integer(signedInteger(stored)));
      return own("float", (stored) => decimalAsFloat(signedInteger(stored), scale, report, place));
    }
    case "INTERVAL":
      return own("string", intervalOf);
    case "BSON":
      return own("any", (bytes) => new Uint8Array(bytes as Uint8Array));
    case "JSON":
      return own("any", (bytes) => parseJson(asBuffer(bytes as Uint8Array).toString(), report));
    case "STRING":
    case "UTF8":
    case "ENUM":
      return {
        element: { ...bare, converted_type: "UTF8" },
        type: "string",
        convert: (text) => text as string,
      };
    case "BYTE_ARRAY":
      return own("any", (bytes) => new Uint8Array(bytes as Uint8Array));
  }
  if (element.type === "INT32" || element.type === "INT64") {
    const mayOverflow = converted === "UINT_64" || (logical?.type === "INTEGER" && !logical.isSigned);
    return {
      element,
      type: "int",
      convert: (stored) => (mayOverflow ? integer(signedInteger(stored)) : signedInteger(stored)),
    };
  }
  const type =
    element.type === "BOOLEAN"
      ? "bool"
      : element.type === "DOUBLE" || element.type === "FLOAT"
        ? "float"
        : "any";
  return { element, type, convert: fromPlain };
}

/** A value that hyparquet has put together, whose leaves may already be ours. */
export function fromPlain(value: unknown): Datum {
  if (value instanceof Held) return value.datum;
  if (value === null || typeof value !== "object") return (value ?? undefined) as Datum;
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (value instanceof Date) return value.toISOString();
  if (Array.isArray(value)) return value.map(fromPlain);
  return new Map(Object.entries(value).map(([key, member]) => [key, fromPlain(member)]));
}

/** Hides an array or a map in a leaf from hyparquet, which would take it for a level of the schema. */
export class Held {
  constructor(readonly datum: Datum) {}
}

/** Older programs write text as bytes, and do not say that it is text. */
export function asTextIfAllAre(cells: Datum[]): Datum[] {
  const isText = (cell: Datum) =>
    cell === undefined || (cell instanceof Uint8Array && buffers().isUtf8(cell));
  return cells.every(isText) ? cells.map((cell) => cell && asBuffer(cell as Uint8Array).toString()) : cells;
}
