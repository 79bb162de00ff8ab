/** Against Arrow's Rust implementation, which shares no code with ours. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import * as arrow from "apache-arrow";
import { expect, test } from "vitest";
import { property } from "./support/random.ts";
import { Workspace } from "./support/workspace.ts";

const rust = createRequire(import.meta.url)("parquet-wasm/node");

test("what we write opens in Arrow", () => {
  const space = new Workspace();
  space.eval(`write_parquet("t.parquet", table(["n", "x", "s", "ok", "day", "at", "m"], [
    [9007199254740993, 2.0, "é🦀", true, "2024-02-29", "2024-03-01T08:30:15.250Z", #{k: [1]}],
    [(), (), (), (), (), (), ()],
  ]))`);
  const table = arrow.tableFromIPC(rust.readParquet(readFileSync(space.path("t.parquet"))).intoIPCStream());
  expect(table.schema.fields.map(({ type }) => String(type))).toEqual([
    "Int64",
    "Float64",
    "Utf8",
    "Bool",
    "Date32<DAY>",
    "Timestamp<MICROSECOND, UTC>",
    "Struct<{k:List<Int64>}>",
  ]);
  expect(table.toArray().map((row) => row.toArray())).toEqual([
    [
      9007199254740993n,
      2,
      "é🦀",
      true,
      Date.parse("2024-02-29"),
      Date.parse("2024-03-01T08:30:15.250Z"),
      expect.anything(),
    ],
    Array(7).fill(null),
  ]);
  expect(Array.from(table.getChild("m")?.get(0).k)).toEqual([1n]);
});

test.each(["UNCOMPRESSED", "SNAPPY", "GZIP", "ZSTD", "BROTLI"])(
  "what Arrow writes with %s is read",
  (codec) => {
    const list = new arrow.List(new arrow.Field("item", new arrow.Int32(), true));
    const struct = new arrow.Struct([
      new arrow.Field("x", new arrow.Float64(), true),
      new arrow.Field("l", list, true),
    ]);
    const table = new arrow.Table({
      n: arrow.vectorFromArray([-(2n ** 63n), null, 3n], new arrow.Int64()),
      u: arrow.vectorFromArray([4_000_000_000, 0, null], new arrow.Uint32()),
      s: arrow.vectorFromArray(["007", "", null], new arrow.Utf8()),
      day: arrow.vectorFromArray([new Date("1969-12-31"), null, new Date("2024-02-29")], new arrow.DateDay()),
      at: arrow.vectorFromArray([1500, null, -1000], new arrow.TimestampMillisecond("UTC")),
      l: arrow.vectorFromArray([[1, null], [], null], list),
      m: arrow.vectorFromArray(
        [
          { x: 1, l: [2] },
          { x: null, l: [] },
          { x: 0.5, l: null },
        ],
        struct,
      ),
    });
    const settings = new rust.WriterPropertiesBuilder()
      .setCompression(rust.Compression[codec])
      .setMaxRowGroupSize(2);
    const bytes = rust.writeParquet(
      rust.Table.fromIPCStream(arrow.tableToIPC(table, "stream")),
      settings.build(),
    );
    const space = new Workspace().write("t.parquet", bytes);
    expect(space.eval('to_jsonl(read_parquet("t.parquet"))').split("\n")).toEqual([
      '{"n":-9223372036854775808,"u":4000000000,"s":"007","day":"1969-12-31","at":"1970-01-01T00:00:01.500Z","l":[1,null],"m":{"x":1.0,"l":[2]}}',
      '{"n":null,"u":0,"s":"","day":null,"at":null,"l":[],"m":{"x":null,"l":[]}}',
      '{"n":3,"u":null,"s":null,"day":"2024-02-29","at":"1969-12-31T23:59:59Z","l":null,"m":{"x":0.5,"l":null}}',
      "",
    ]);
    expect(space.grid('read_parquet("t.parquet", #{columns: ["s", "u"], limit: 1})')).toBe(
      '[["s","u"],["007",4000000000]]',
    );
  },
);

test("a table with no rows keeps its columns and their types", () => {
  const script =
    'write_parquet("t.parquet", table(#{a: [1], b: ["x"]}).head(0)); read_parquet("t.parquet").types';
  expect(new Workspace().eval(script)).toEqual({ a: "int", b: "string" });
});

property("nested cells come back as they were", 150, (random, space) => {
  const maybe = (make: () => unknown) => () => (random.below(4) === 0 ? undefined : make());
  const makerOf = (depth: number): (() => unknown) => {
    if (depth === 0)
      return maybe(random.pick([() => random.integer(), () => random.text(), () => random.value(2)]));
    const [first, second] = [makerOf(depth - 1), makerOf(random.below(depth))];
    return maybe(
      random.pick([
        () => random.list(3, first),
        () => random.map(first),
        () => ({ a: first(), b: second() }),
      ]),
    );
  };
  const make = makerOf(1 + random.below(3));
  const cells = [make(), make(), make(), make()];
  const script = 'write_parquet("t.parquet", table(#{c: cells})); read_parquet("t.parquet")["c"]';
  expect(space.debug(script, { cells })).toBe(space.debug("cells", { cells }));
});
