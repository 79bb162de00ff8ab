/** A moment is one value in a table, however it is spelled. */
import { createEngine } from "rhaikit";
import { expect, test } from "vitest";
import { property } from "./support/random.ts";

const SETUP = String.raw`
  let days = parse_csv("d,a\n2020-01-01,1\n2020-01-03,2\n,3");
  let times = parse_csv("d,b\n2020-01-01 00:00,4\n2020-01-02 09:00:00.5,5\n2020-01-03T01:00:00+01:00,6");
  let moments = table(#{ d: [parse_date("2020-01-03T05:00:00+05:00"), parse_date("2020-01-03T01:00:00Z")], c: [7, 8] });`;

test.each([
  ['days.join(times, "d").b', "[4, 6]"],
  ['times.join(days, "d").a', "[1, 2]"],
  ['[days.join(moments, "d").c, moments.join(times, "d").b]', "[[7], [6]]"],
  [
    'days.join(parse_csv("d,e\\n2020-01-01 00:00,x\\nsoon,y\\n1.1.2020,z", #{ types: "string" }), "d").e',
    '["x", "z"]',
  ],
  ['days.concat(times).group_by("d").count().count', "[2, 2, 1, 1]"],
  [
    "let both = days.concat(times); [both.types.d, both.d[0], both.d[3]]",
    '["datetime", "2020-01-01", "2020-01-01T00:00:00"]',
  ],
  ['parse_csv("d\\n2020-01-01 10:00:00.50\\n2020-01-01 10:00:00.5Z").unique().len', "1"],
  [
    'parse_csv("d\\n2020-01-01\\n2020-01-01 00:00", #{ types: "string", header: true }).unique().d',
    '["2020-01-01", "2020-01-01 00:00"]',
  ],
  ['moments.sort_by("d").c', "[7, 8]"],
  ['days.filter(|r| r.d > parse_date("2020-01-02")).a', "[2]"],
  ['times.filter(|r| parse_date("2020-01-02") <= r.d).b', "[5, 6]"],
  ['times.filter(|r| r.d == parse_date("2020-01-03")).b', "[6]"],
  ['["soon" == now(), now() != "soon"]', "[false, true]"],
  [
    'parse_csv("d,n\\n2020-01-01 10:00:00.123456789,1\\n2020-01-01 10:00:00.123456788,2\\n2020-01-01,3").sort_by("d").d',
    '["2020-01-01T00:00:00", "2020-01-01T10:00:00.123456788", "2020-01-01T10:00:00.123456789"]',
  ],
])("%s", async (script, expected) => {
  const engine = await createEngine();
  expect(engine.toDebug(engine.evalValue(SETUP + script))).toBe(expected);
});

test("text that is no date has no order against one", async () => {
  const engine = await createEngine();
  expect(() => engine.eval('"soon" < now()')).toThrow('cannot parse "soon" as a date');
});

property("a column that turns out to be text keeps its times as they were written", 50, (random, space) => {
  const clock = () => random.pick(["", " 07:05", "T07:05:09", " 23:59:59.50Z", "T00:00:00.000000000"]);
  const cells = [...random.list(8, () => `${1000 + random.below(9000)}-02-28${clock()}`), "later"];
  const text = `when,n\n${cells.map((cell) => `${cell},1`).join("\n")}`;
  expect(space.eval('parse_csv(text, #{ header: true })["when"]', { text })).toEqual(cells);
});

property("a stream groups a date as one key, in batches of dates and of text", 1, (_, space) => {
  const rows = Array.from({ length: 30_000 }, (_, row) => `${row},2020-01-01`);
  space.write("days.csv", `n,d\n${rows.join("\n")}`);
  const script = `scan_csv("days.csv").with_column("k", |r| if r.n % 20000 == 5 { "none" } else { r.d }).group_by("k").count().count`;
  expect(space.eval(script)).toEqual([29_998, 2]);
});
