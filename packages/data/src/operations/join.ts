import { type OptionsOf, param } from "@rhaikit/engine";
import { counted, DataError, quoted } from "../core/errors.ts";
import { type Job, reserveTable } from "../core/job.ts";
import { texts } from "../core/kinds.ts";
import { type Column, commonType, concatColumns, countPresent, NO_ROW } from "../table/column.ts";
import { type NamedColumn, Table } from "../table/table.ts";
import { KeyIndex, rowsById } from "./keys.ts";

export const JOIN_OPTIONS = {
  how: param.oneOf("inner", "left", "right", "outer"),
  right_on: texts,
  suffix: "string",
} as const;

type JoinOptions = OptionsOf<typeof JOIN_OPTIONS>;

/** Keys of unlike types would match nothing, and nothing would say so. */
function checkComparable([leftName, left]: NamedColumn, [rightName, right]: NamedColumn): void {
  if (left.type === "any" || right.type === "any" || commonType(left.type, right.type) !== "any") return;
  if (countPresent(left) === 0 || countPresent(right) === 0) return;
  throw new DataError(
    `cannot join ${quoted(leftName)} (${left.type}) with ${quoted(rightName)} (${right.type}), ` +
      "as no keys would match; cast one of them, or read it with `types`",
  );
}

interface Side {
  readonly keys: readonly Column[];
  readonly length: number;
}

/** The rows of each side that make up the result: the left's in order, then the right's that are left over. */
function pairRows(left: Side, right: Side, how: JoinOptions["how"], reserve: (rows: number) => void) {
  const index = new KeyIndex(left.keys);
  const rightIds = index.idsOf(right.keys, right.length);
  const leftIds = index.idsOf(left.keys, left.length);
  const rowsOf = rowsById(rightIds, index.size);
  const lone = how === "left" || how === "outer" ? [NO_ROW] : [];
  const isMatched = new Uint8Array(index.size);
  const partnersOf = (row: number): ArrayLike<number> => {
    const partners = rowsOf(leftIds[row]);
    if (partners.length === 0 || left.keys.some((key) => key.isMissing(row))) return lone;
    isMatched[leftIds[row]] = 1;
    return partners;
  };

  let count = 0;
  for (let row = 0; row < left.length; row++) count += partnersOf(row).length;
  const keepsRight = how === "right" || how === "outer";
  const extra = keepsRight ? [...rightIds.keys()].filter((row) => !isMatched[rightIds[row]]) : [];
  reserve(count + extra.length);

  const leftRows = new Int32Array(count + extra.length).fill(NO_ROW);
  const rightRows = new Int32Array(count + extra.length);
  for (let row = 0, at = 0; row < left.length; row++) {
    const partners = partnersOf(row);
    leftRows.fill(row, at, at + partners.length);
    rightRows.set(partners, at);
    at += partners.length;
  }
  rightRows.set(extra, count);
  return { leftRows, rightRows, extra };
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
  const added = right.entries().filter(([name]) => !rightOn.includes(name));
  const width = left.columns.length + added.length;

  const { leftRows, rightRows, extra } = pairRows(
    { keys: leftKeys, length: left.length },
    { keys: rightKeys, length: right.length },
    how,
    (rows) => {
      reserveTable(job, rows, width);
      job.tick(rows * width);
    },
  );

  const fromLeft = left.entries().map(([name, column]): NamedColumn => {
    if (extra.length === 0 || !on.includes(name)) return [name, column.take(leftRows)];
    const own = column.take(leftRows.subarray(0, leftRows.length - extra.length));
    return [name, concatColumns([own, rightKeys[on.indexOf(name)].take(extra)])];
  });
  const fromRight = added.map(([name, column]): NamedColumn => {
    const renamed = left.has(name) ? name + suffix : name;
    if (renamed !== name ? left.has(renamed) || right.has(renamed) : left.has(name)) {
      throw new DataError(
        `the join would have two columns named ${quoted(renamed)}; give another \`suffix\``,
      );
    }
    return [renamed, column.take(rightRows)];
  });
  return new Table([...fromLeft, ...fromRight]);
}
