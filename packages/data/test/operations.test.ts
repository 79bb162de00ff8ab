/** The columnar operations, against the plainest way to do each on an array of rows. */
import { expect } from "vitest";
import { property, type Random } from "./support/random.ts";

function rowsOf(random: Random, value: string) {
  const row = () => ({
    a: random.pick(["x", "y", "é", undefined]),
    b: random.pick([1, 2, 10, undefined]),
    [value]: random.pick([undefined, random.below(20) - 10, random.below(3)]),
  });
  return [row(), ...random.list(25, row)];
}

const sum = (cells: number[]) => cells.reduce((total, cell) => total + cell, 0);
const mean = (cells: number[]) => sum(cells) / cells.length;
const near = (value: number) => (Number.isFinite(value) ? expect.closeTo(value, 10) : undefined);

property("agg", 150, (random, space) => {
  const rows = rowsOf(random, "v");
  const groups = new Map<string, typeof rows>();
  for (const row of rows) groups.set(`${row.a} ${row.b}`, [...(groups.get(`${row.a} ${row.b}`) ?? []), row]);
  const expected = [...groups.values()].map((members) => {
    const cells = members.map(({ v }) => v).filter((v) => v !== undefined);
    const sorted = cells.toSorted((x, y) => x - y);
    const squares = sum(cells.map((cell) => (cell - mean(cells)) ** 2));
    return {
      a: members[0].a,
      b: members[0].b,
      v_count: cells.length,
      v_sum: sum(cells),
      v_mean: near(mean(cells)),
      v_median: near((sorted[(cells.length - 1) >> 1] + sorted[cells.length >> 1]) / 2),
      v_min: sorted[0],
      v_max: sorted.at(-1),
      v_std: cells.length > 1 ? near(Math.sqrt(squares / (cells.length - 1))) : undefined,
      v_first: cells[0],
      v_last: cells.at(-1),
      v_n_unique: new Set(cells).size,
    };
  });
  const hows = Object.keys(expected[0]).flatMap((name) => name.split("v_")[1] ?? []);
  expect(space.eval('table(rows).group_by(["a", "b"]).agg(#{v: hows}).rows()', { rows, hows })).toEqual(
    expected,
  );
});

property("sort_by", 150, (random, space) => {
  const rows = rowsOf(random, "v");
  const descending = [random.pick([true, false]), random.pick([true, false])];
  const order = (x, y, isDescending: boolean) => {
    if (x === y) return 0;
    if (x === undefined || y === undefined) return x === undefined ? 1 : -1;
    return x < y === isDescending ? 1 : -1;
  };
  const expected = rows.toSorted((x, y) => order(x.a, y.a, descending[0]) || order(x.b, y.b, descending[1]));
  const script = 'table(rows).sort_by(["a", "b"], #{descending: descending}).rows()';
  expect(space.eval(script, { rows, descending })).toEqual(expected);
});

property("join", 200, (random, space) => {
  const [left, right] = [rowsOf(random, "v"), rowsOf(random, "w")];
  const how = random.pick(["inner", "left", "right", "outer"]);
  const match = (x, y) => x.a !== undefined && x.b !== undefined && x.a === y.a && x.b === y.b;
  const paired = left.flatMap((row) => {
    const partners = right.filter((other) => match(row, other)).map((other) => ({ ...row, ...other }));
    return partners.length === 0 && (how === "left" || how === "outer") ? [row] : partners;
  });
  const lone = right.filter(
    (row) => (how === "right" || how === "outer") && !left.some((other) => match(row, other)),
  );
  const script = 'table(left).join(table(right), ["a", "b"], #{how: how}).rows()';
  expect(space.eval(script, { left, right, how })).toEqual([...paired, ...lone]);
});

property("pivot undoes unpivot", 50, (random, space) => {
  const rows = rowsOf(random, "v").map(({ b, v }, id) => ({ id, p: b, q: v }));
  expect(space.eval('table(rows).unpivot("id").pivot("id", "name", "value").rows()', { rows })).toEqual(rows);
});

property("steps on a large table, which put off copying its columns", 3, (random, space) => {
  const rows = Array.from({ length: 9000 }, (_, id) => ({
    id,
    k: random.below(12),
    s: `s${random.below(50)}`,
  }));
  const script = `let t = table(rows);
    let kept = t.filter(col("k") > 0);
    let joined = kept.sort_by("k").join(table(#{ k: [1, 2, 3, 4, 5, 6, 7, 8, 9, 99], v: [1, 2, 3, 4, 5, 6, 7, 8, 9, 0] }), "k", #{ how: "right" });
    [joined.tail(5000).rows(), joined.head(2).s, kept.id]`;
  const kept = rows.filter(({ k }) => k > 0);
  const matched = kept.filter(({ k }) => k < 10).toSorted((a, b) => a.k - b.k);
  const joined = [...matched.map((row) => ({ ...row, v: row.k })), { k: 99, v: 0 }];
  expect(space.eval(script, { rows })).toEqual([
    joined.slice(-5000),
    [matched[0].s, matched[1].s],
    kept.map(({ id }) => id),
  ]);
});
