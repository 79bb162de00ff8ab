/** What each of DuckDB's types becomes, one value at a time. */
import type * as Duck from "@duckdb/node-api";
import type { ColumnType, Datum } from "@rhaikit/data";
import {
  cellText,
  decimalAsFloat,
  fitsInt,
  integerOrDigits,
  isoDuration,
  parseJson,
  type Report,
} from "@rhaikit/data/internal";
import { isoFromNanoseconds } from "@rhaikit/dates";
import { duckdb } from "../core/libraries.ts";

export interface Reader {
  readonly type: ColumnType;
  read(value: Duck.DuckDBValue): Datum;
}

/** The years 1 to 9999. */
const NANOSECONDS = { least: -62_135_596_800n * 10n ** 9n, end: 253_402_300_800n * 10n ** 9n };
const NOWHERE = () => "";

function reader<Value>(type: ColumnType, read: (value: Value) => Datum): Reader {
  return { type, read: (value) => (value === null ? undefined : read(value as Value)) };
}

function timeReader<Value extends { isFinite: boolean }>(
  nanosecondsOf: (value: Value) => bigint,
  zone = "",
): Reader {
  return reader<Value>("datetime", (value) => {
    const time = nanosecondsOf(value);
    const isUsual = value.isFinite && time >= NANOSECONDS.least && time < NANOSECONDS.end;
    return isUsual ? isoFromNanoseconds(time) + zone : String(value);
  });
}

function nestedReader(type: Duck.DuckDBType, report: Report): Reader | undefined {
  const Id = duckdb().DuckDBTypeId;
  switch (type.typeId) {
    case Id.LIST:
    case Id.ARRAY: {
      const item = readerOf(type.valueType, report);
      return reader<Duck.DuckDBListValue>("any", ({ items }) => items.map(item.read));
    }
    case Id.STRUCT: {
      const members = type.entryNames.map(
        (name, at) => [name, readerOf(type.entryTypes[at], report)] as const,
      );
      return reader<Duck.DuckDBStructValue>(
        "any",
        ({ entries }) => new Map(members.map(([name, member]) => [name, member.read(entries[name])])),
      );
    }
    case Id.MAP: {
      const [keys, items] = [readerOf(type.keyType, report), readerOf(type.valueType, report)];
      return reader<Duck.DuckDBMapValue>(
        "any",
        ({ entries }) =>
          new Map(entries.map(({ key, value }) => [cellText(keys.read(key)), items.read(value)])),
      );
    }
    case Id.UNION: {
      const members = new Map(
        type.memberTags.map((tag, at) => [tag, readerOf(type.memberTypes[at], report)]),
      );
      return reader<Duck.DuckDBUnionValue>("any", ({ tag, value }) => members.get(tag)?.read(value));
    }
    default:
      return undefined;
  }
}

export function readerOf(type: Duck.DuckDBType, report: Report): Reader {
  const Id = duckdb().DuckDBTypeId;
  const integer = (value: bigint) =>
    fitsInt(value) ? value : integerOrDigits(String(value), report, NOWHERE);
  switch (type.typeId) {
    case Id.BOOLEAN:
      return reader<boolean>("bool", (value) => value);
    case Id.FLOAT:
    case Id.DOUBLE:
      return reader<number>("float", (value) => value);
    case Id.DECIMAL:
      return type.scale === 0
        ? reader<Duck.DuckDBDecimalValue>("int", ({ value }) => integer(value))
        : reader<Duck.DuckDBDecimalValue>("float", ({ value, scale }) =>
            decimalAsFloat(value, scale, report, NOWHERE),
          );
    case Id.BLOB:
      return reader<Duck.DuckDBBlobValue>("any", ({ bytes }) => new Uint8Array(bytes));
    case Id.DATE:
      return reader<Duck.DuckDBDateValue>("date", (value) =>
        value.isFinite ? String(value) : value.days < 0 ? "-infinity" : "infinity",
      );
    case Id.TIMESTAMP:
    case Id.TIMESTAMP_TZ:
      return timeReader<Duck.DuckDBTimestampValue>(
        ({ micros }) => micros * 1000n,
        type.typeId === Id.TIMESTAMP ? "" : "Z",
      );
    case Id.TIMESTAMP_S:
      return timeReader<Duck.DuckDBTimestampSecondsValue>(({ seconds }) => seconds * 10n ** 9n);
    case Id.TIMESTAMP_MS:
      return timeReader<Duck.DuckDBTimestampMillisecondsValue>(({ millis }) => millis * 10n ** 6n);
    case Id.TIMESTAMP_NS:
      return timeReader<Duck.DuckDBTimestampNanosecondsValue>(({ nanos }) => nanos);
    case Id.INTERVAL:
      return reader<Duck.DuckDBIntervalValue>("string", ({ months, days, micros }) =>
        isoDuration(months, days, micros),
      );
  }
  if (type.alias === "JSON") return reader<string>("any", (text) => parseJson(text, report));
  if (/INT(?:EGER)?$|^BIGNUM$/.test(Id[type.typeId]))
    return reader<number | bigint>("int", (value) => integer(BigInt(value)));
  return nestedReader(type, report) ?? reader("string", String);
}
