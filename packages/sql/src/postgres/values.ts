/** Values travel as text both ways, since `pg`'s own conversions round integers and move dates into the local zone. */
import type { ColumnType, Datum } from "@rhaikit/data";
import {
  decimalAsFloat,
  floatText,
  integerOrDigits,
  parseJson,
  type Report,
  shapeOf,
} from "@rhaikit/data/internal";
import { epochNanoseconds, isoFromNanoseconds } from "@rhaikit/dates";
import { instantIn, instantText, jsonText, type StoredType } from "../core/cells.ts";

export interface Reader {
  readonly type: ColumnType;
  read(text: string, report: Report): Datum;
}

const NOWHERE = () => "";

/** One with no fraction is an integer, as a count or a sum of integers is. */
function numeric(text: string, report: Report): Datum {
  const [whole, fraction] = text.split(".");
  if (!/\d/.test(text)) return Number(text);
  if (fraction === undefined) return integerOrDigits(whole, report, NOWHERE);
  return decimalAsFloat(BigInt(whole + fraction), fraction.length, report, NOWHERE);
}

const TIME = /^(\d{4}-\d\d-\d\d) ([\d:.]+)(?:([-+])([\d:]+))?$/;

/** An old date's offset may have seconds. What is no time of ours, such as `infinity`, stays text. */
function time(text: string): string {
  const [, date, clock, sign, offset = "0"] = TIME.exec(text) ?? [];
  if (!date) return text;
  const [hours, minutes = 0, seconds = 0] = offset.split(":").map(Number);
  const shift = BigInt(((hours * 60 + minutes) * 60 + seconds) * (sign === "-" ? -1 : 1)) * 1_000_000_000n;
  return isoFromNanoseconds(epochNanoseconds(`${date}T${clock}`) - shift) + (sign ? "Z" : "");
}

const TEXT: Reader = { type: "string", read: (text) => text };

/** Each with the numbers that the server has for such types, and for their arrays. */
const SCALARS: readonly (readonly [ids: number[], arrayIds: number[], Reader])[] = [
  [[16], [1000], { type: "bool", read: (text) => text === "t" }],
  [[20, 21, 23, 26], [1016, 1005, 1007, 1028], { type: "int", read: (text) => BigInt(text) }],
  [[700, 701], [1021, 1022], { type: "float", read: (text) => Number(text) }],
  [[1700], [1231], { type: "any", read: numeric }],
  [[1082], [1182], { type: "date", read: (text) => text }],
  [[1114, 1184], [1115, 1185], { type: "datetime", read: time }],
  [[114, 3802], [199, 3807], { type: "any", read: parseJson }],
  [[17], [1001], { type: "any", read: (text) => new Uint8Array(Buffer.from(text.slice(2), "hex")) }],
  [[25], [1003, 1009, 1014, 1015, 1041, 1183, 1187, 2951], TEXT],
];

const ARRAY_PIECE = /[{}]|"((?:[^"\\]|\\.)*)"|[^{},"]+/gs;

function arrayOf(item: Reader): Reader {
  return {
    type: "any",
    read(text, report) {
      const open: Datum[][] = [[]];
      for (const [piece, inQuotes] of text.slice(text.indexOf("{")).matchAll(ARRAY_PIECE)) {
        const current = open[open.length - 1];
        if (piece === "{") current.push(open[open.push([]) - 1]);
        else if (piece === "}") open.pop();
        else
          current.push(
            piece === "NULL" ? undefined : item.read(inQuotes?.replace(/\\(.)/gs, "$1") ?? piece, report),
          );
      }
      return open[0][0];
    },
  };
}

export function readerOf(typeId: number): Reader {
  for (const [ids, arrayIds, reader] of SCALARS) {
    if (ids.includes(typeId)) return reader;
    if (arrayIds.includes(typeId)) return arrayOf(reader);
  }
  return TEXT;
}

const TYPE_NAMES: Readonly<Record<string, string | undefined>> = {
  int: "bigint",
  float: "double precision",
  bool: "boolean",
  string: "text",
  blob: "bytea",
  date: "date",
  local: "timestamp",
  instant: "timestamptz",
};

/** An array of arrays would have to be a rectangle, so only a list of scalars is an array. */
export function typeNameOf(type: StoredType): string {
  const item = type.kind === "list" ? TYPE_NAMES[type.item.kind] : undefined;
  return item ? `${item}[]` : (TYPE_NAMES[type.kind] ?? "jsonb");
}

const JSON_EXPONENT = /"(?:[^"\\]|\\.)*"|-?([\d.]+)e\d+/g;

export function textOf(value: Datum, isJson: boolean, report: Report): string | null {
  if (value === undefined) return null;
  // The server would write a large float as digits alone, which read back as an integer.
  if (isJson)
    return jsonText(value, report).replace(JSON_EXPONENT, (text, digits) =>
      digits ? `${BigInt(Number(text))}.0` : text,
    );
  if (typeof value === "number") return floatText(value).replace("inf", "Infinity");
  if (value instanceof Uint8Array) return `\\x${Buffer.from(value).toString("hex")}`;
  if (!Array.isArray(value)) return String(value);
  const items = value.map((item) => textOf(item, false, report)?.replace(/["\\]/g, "\\$&"));
  return `{${items.map((item) => (item === undefined ? "NULL" : `"${item}"`)).join()}}`;
}

/** A string has no cast, so that it may be a date or a UUID where one is wanted, as a literal may. */
export function parameterOf(value: Datum, report: Report): { text: string | null; cast: string } {
  const instant = instantIn(value);
  if (instant !== undefined) return { text: instantText(instant), cast: "::timestamptz" };
  const isSmall = typeof value === "bigint" && BigInt.asIntN(32, value) === value;
  const type = isSmall ? "integer" : typeNameOf(shapeOf([value]));
  return { text: textOf(value, type === "jsonb", report), cast: type.startsWith("text") ? "" : `::${type}` };
}
