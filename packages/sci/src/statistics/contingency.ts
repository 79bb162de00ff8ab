/** Fisher's exact test of a 2×2 table. */

import { spend } from "../core/budget.ts";
import { refuse, requireCount } from "../core/error.ts";
import type { Matrix } from "../linear/matrix.ts";
import { sizeText } from "../linear/matrix.ts";
import type { TailOption } from "./testing.ts";
import { requireCounts } from "./testing.ts";

/** Tables whose chances differ by less than this share count as equally likely. */
const SAME_CHANCE = 1e-10;

/** The work grows with the root of the total. */
const LARGEST_TOTAL = 1e12;

export function fishertest(
  table: Matrix,
  { tail = "both" }: TailOption = {},
): { oddsRatio: number; p: number } {
  if (table.rows !== 2 || table.columns !== 2) {
    refuse(`the table must be 2×2, not ${sizeText(table)}; chi2test takes larger ones`);
  }
  requireCounts(table.data, "the counts");
  for (const count of table.data) requireCount(count, "a count");
  const [a, b, c, d] = table.data;
  const total = a + b + c + d;
  if (total > LARGEST_TOTAL) refuse(`the counts can add up to at most ${LARGEST_TOTAL}, not ${total}`);

  // With the margins fixed, a table is known by how far its first count is moved. Each is weighed against the
  // likeliest, outward from there until the weights vanish.
  const ratioToNext = (move: number): number => ((b - move) * (c - move)) / ((a + move + 1) * (d + move + 1));
  const likeliest = Math.floor(((a + b + 1) * (a + c + 1)) / (total + 2)) - a;
  const forEachTable = (visit: (move: number, weight: number) => void): void => {
    spend(400 * Math.sqrt(total));
    for (let move = likeliest, weight = 1; weight > 1e-305; weight *= ratioToNext(move++))
      visit(move, weight);
    for (let move = likeliest - 1, weight = 1; move >= -Math.min(a, d) && weight > 1e-305; move--) {
      weight /= ratioToNext(move);
      visit(move, weight);
    }
  };
  let [seen, all, extreme] = [0, 0, 0];
  forEachTable((move, weight) => {
    if (move === 0) seen = weight;
  });
  forEachTable((move, weight) => {
    const side = tail === "left" ? move <= 0 : move >= 0;
    all += weight;
    if (tail === "both" ? weight <= seen * (1 + SAME_CHANCE) : side) extreme += weight;
  });
  return { oddsRatio: (a * d) / (b * c), p: Math.min(1, extreme / all) };
}
