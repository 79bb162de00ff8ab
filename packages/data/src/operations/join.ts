import { type OptionsOf, param } from "@rhaikit/engine";
import { counted, DataError, quoted } from "../core/errors.ts";
import { type Job, reserveTable } from "../core/job.ts";
import { texts } from "../core/kinds.ts";
import { commonType, hasValues, isNumberType, isTimeType } from "../table/column.ts";
import { concatColumns } from "../table/concat-columns.ts";
import { type NamedColumn, Table } from "../table/table.ts";
import { equalPairs, latestPairs, partnerTest } from "./pairing.ts";

export const JOIN_OPTIONS = {
  how: param.oneOf("inner", "left", "right", "outer", "semi", "anti", "asof"),
  right_on: texts,
  suffix: "string",
} as const;

type JoinOptions = OptionsOf<typeof JOIN_OPTIONS>;

/** Keys of unlike types would match nothing, and nothing would say so. */
function checkComparable([leftName, left]: NamedColumn, [rightName, right]: NamedColumn): void {
  if (left.type === "any" || right.type === "any" || commonType(left.type, right.type) !== "any") return;
  if (!hasValues(left) || !hasValues(right)) return;
  throw new DataError(
    `cannot join ${quoted(leftName)} (${left.type}) with ${quoted(rightName)} (${right.type}), ` +
      "as no keys would match; cast one of them, or read it with `types`",
  );
}

/** Text does not sort as dates do, nor do cells of mixed types have an order. */
function checkOrdered(...sides: NamedColumn[]): void {
  for (const [name, column] of sides) {
    if (isNumberType(column.type) || isTimeType(column.type) || !hasValues(column)) continue;
    throw new DataError(
      `the last key of an asof join must hold numbers or dates, but ${quoted(name)} is ${column.type}`,
    );
  }
}

export function join(
  left: Table,
  right: Table,
  on: readonly string[],
  options: JoinOptions,
  job: Job,
): Table {
  const { how, right_on: rightOn = on, suffix = "_right" } = options;
  if (on.length === 0) throw new DataError("a join needs at least one key column");
  if (rightOn.length !== on.length) {
    throw new DataError(
      `\`right_on\` has ${counted(rightOn.length, "column")} where \`on\` has ${on.length}`,
    );
  }
  const [leftKeys, rightKeys] = [left.pick(on), right.pick(rightOn)];
  for (const [at, name] of on.entries()) checkComparable([name, leftKeys[at]], [rightOn[at], rightKeys[at]]);
  const sides = [
    { keys: leftKeys, length: left.length },
    { keys: rightKeys, length: right.length },
  ] as const;
  job.tick(left.length + right.length);
  if (how === "semi" || how === "anti") {
    const hasPartner = partnerTest(...sides);
    return left.where((row) => hasPartner(row) === (how === "semi"));
  }
  const last = on.length - 1;
  if (how === "asof") checkOrdered([on[last], leftKeys[last]], [rightOn[last], rightKeys[last]]);
  // The last key of an asof join differs between the sides, so the right's stays if it has a name of its own.
  const merged = how === "asof" && rightOn[last] !== on[last] ? rightOn.slice(0, last) : rightOn;
  const added = right.entries().filter(([name]) => !merged.includes(name));
  const width = left.columns.length + added.length;
  const reserve = (rows: number) => {
    reserveTable(job, rows, width);
    job.tick(rows * width);
  };
  if (how === "asof") reserve(left.length);
  const keeps = { left: how === "left" || how === "outer", right: how === "right" || how === "outer" };
  const { leftRows, rightRows, extra } =
    how === "asof" ? latestPairs(...sides) : equalPairs(...sides, keeps, reserve);

  let joined = leftRows ? left.take(leftRows) : left;
  if (leftRows && extra.length > 0) {
    for (const [at, name] of on.entries()) {
      const own = leftKeys[at].take(leftRows.subarray(0, -extra.length));
      joined = joined.with(name, concatColumns([own, rightKeys[at].take(extra)]));
    }
  }
  const fromRight = added.map(([name, column]): NamedColumn => {
    const renamed = left.has(name) ? name + suffix : name;
    if (renamed !== name ? left.has(renamed) || right.has(renamed) : left.has(name)) {
      throw new DataError(
        `the join would have two columns named ${quoted(renamed)}; give another \`suffix\``,
      );
    }
    return [renamed, column];
  });
  return joined.beside(new Table(fromRight).take(rightRows));
}
