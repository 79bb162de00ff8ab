/** Lloyd's method, from starts chosen by k-means++ (Arthur and Vassilvitskii, 2007). */

import { foresee, spend } from "../core/budget.ts";
import { refuse, requireCount } from "../core/error.ts";
import { countBelow, tabulate } from "../core/floats.ts";
import type { Matrix } from "../linear/matrix.ts";
import {
  buildMatrix,
  columnsOf,
  entryOf,
  fromRows,
  mapEntries,
  normalized,
  requireFactorable,
  rowOf,
  zeros,
} from "../linear/matrix.ts";
import type { Random } from "../random.ts";
import { cumsum } from "./cumulative.ts";
import { mean, sum } from "./moments.ts";
import { argmax, argmin, max } from "./order.ts";

export interface Clusters {
  /** The cluster of each row. They are numbered from 0, in the order of their first rows. */
  labels: Int32Array;
  centers: Matrix;
  /** The sum of the squared distances to the centers. */
  inertia: number;
  converged: boolean;
}

export interface ClusterOptions {
  /** The best of this many starts is kept. 10 by default. */
  replicates?: number;
  /** 300 by default. */
  maxIter?: number;
}

function squaredDistance(
  { data, columns }: Matrix,
  row: number,
  centers: Float64Array,
  center: number,
): number {
  let total = 0;
  for (let at = 0; at < columns; at++) {
    const gap = data[row * columns + at] - centers[center * columns + at];
    total += gap * gap;
  }
  return total;
}

/** Each next center is the best of a few rows, drawn by their squared distance from those so far. */
function firstCenters(x: Matrix, k: number, random: Random): Matrix {
  const nearestWith = (chosen: number, soFar?: Float64Array): Float64Array => {
    spend(x.data.length);
    return tabulate(x.rows, (row) =>
      Math.min(soFar?.[row] ?? Infinity, squaredDistance(x, row, x.data, chosen)),
    );
  };
  const rows = [random.below(x.rows)];
  let nearest = nearestWith(rows[0]);
  while (rows.length < k) {
    const totals = cumsum(nearest);
    const whole =
      totals[x.rows - 1] || refuse(`${k} clusters need as many different rows, not ${rows.length}`);
    const candidates = Array.from({ length: 2 + Math.floor(Math.log(k)) }, () =>
      countBelow(totals, (1 - random.uniform()) * whole),
    );
    const outcomes = candidates.map((candidate) => nearestWith(candidate, nearest));
    const best = argmin(outcomes.map(sum));
    rows.push(candidates[best]);
    nearest = outcomes[best];
  }
  return fromRows(rows.map((row) => rowOf(x, row)));
}

/** For each row: at most how far its own center is, and at least how far any other is (Hamerly, 2010). */
interface Assignment {
  readonly labels: Int32Array;
  readonly near: Float64Array;
  readonly far: Float64Array;
}

/** Gives each row to its nearest center, after those have moved by `shifts`. Counts the rows that change. */
function relabel(
  x: Matrix,
  centers: Matrix,
  shifts: Float64Array,
  { labels, near, far }: Assignment,
): number {
  const longest = max(shifts);
  let searched = 0;
  let changed = 0;
  for (let row = 0; row < x.rows; row++) {
    near[row] += shifts[labels[row]];
    far[row] -= longest;
    if (near[row] < far[row]) continue;
    let best = 0;
    let least = Infinity;
    let second = Infinity;
    for (let center = 0; center < centers.rows; center++) {
      const distance = squaredDistance(x, row, centers.data, center);
      if (distance < second) second = distance;
      if (distance >= least) continue;
      second = least;
      least = distance;
      best = center;
    }
    searched++;
    changed += Number(labels[row] !== best);
    labels[row] = best;
    near[row] = Math.sqrt(least);
    far[row] = Math.sqrt(second);
  }
  spend(x.data.length + searched * centers.data.length);
  return changed;
}

/** A cluster that has lost all its rows starts again at the row that is worst served. */
function meansOf(x: Matrix, k: number, labels: Int32Array, near: Float64Array): Matrix {
  const { columns, data } = x;
  const centers = zeros(k, columns);
  const totals = centers.data;
  const sizes = new Float64Array(k);
  for (let row = 0; row < x.rows; row++) {
    sizes[labels[row]]++;
    const start = labels[row] * columns;
    for (let at = 0; at < columns; at++) totals[start + at] += data[row * columns + at];
  }
  const distances = sizes.includes(0) ? near.slice() : near;
  for (const [center, size] of sizes.entries()) {
    if (size > 0) continue;
    const farthest = argmax(distances);
    rowOf(centers, center).set(rowOf(x, farthest));
    distances[farthest] = 0;
  }
  return mapEntries(centers, (total, at) => total / (sizes[Math.floor(at / columns)] || 1));
}

function settle(x: Matrix, start: Matrix, maxIter: number): Clusters {
  const labels = new Int32Array(x.rows);
  const assignment = { labels, near: new Float64Array(x.rows), far: new Float64Array(x.rows) };
  let centers = start;
  let converged = false;
  relabel(x, centers, new Float64Array(start.rows), assignment);
  for (let count = 0; count < maxIter && !converged; count++) {
    const before = centers;
    const next = meansOf(x, start.rows, labels, assignment.near);
    const shifts = tabulate(start.rows, (center) =>
      Math.sqrt(squaredDistance(before, center, next.data, center)),
    );
    centers = next;
    converged = relabel(x, centers, shifts, assignment) === 0;
  }
  const { data } = centers;
  const inertia = sum(tabulate(x.rows, (row) => squaredDistance(x, row, data, labels[row])));
  return { labels, centers, inertia, converged };
}

/** With one observation in each row of x. */
export function kmeans(
  x: Matrix,
  k: number,
  random: Random,
  { replicates = 10, maxIter = 300 }: ClusterOptions = {},
): Clusters {
  requireFactorable(x);
  requireCount(k, "k", 1);
  requireCount(replicates, "replicates", 1);
  requireCount(maxIter, "the iteration limit");
  if (k > x.rows) refuse(`${k} clusters need as many rows, not ${x.rows}`);
  foresee(replicates * k * x.data.length);
  // Centred and scaled, so that the sums keep their digits and the squares stay in range.
  const origin = columnsOf(x).map(mean);
  const { unit, scale } = normalized(mapEntries(x, (entry, at) => entry - origin[at % x.columns]));
  let best = settle(unit, firstCenters(unit, k, random), maxIter);
  for (let count = 1; count < replicates; count++) {
    const next = settle(unit, firstCenters(unit, k, random), maxIter);
    if (next.inertia < best.inertia) best = next;
  }
  const order = [...new Set(best.labels)];
  const renamed = new Map(order.map((label, position) => [label, position]));
  return {
    labels: best.labels.map((label) => renamed.get(label) as number),
    centers: buildMatrix(
      order.length,
      x.columns,
      (row, at) => entryOf(best.centers, order[row], at) * scale + origin[at],
    ),
    inertia: best.inertia * scale * scale,
    converged: best.converged,
  };
}
