import { spend } from "../core/budget.ts";
import { refuse, requireCount } from "../core/error.ts";
import { countBelow, type Floats } from "../core/floats.ts";
import { linspace } from "../core/spacing.ts";
import { max, min } from "./order.ts";

function equalEdges(x: Floats, bins: number): Float64Array {
  requireCount(bins, "the number of bins", 1);
  const finite = x.filter(Number.isFinite);
  if (finite.length === 0) return linspace(0, 1, bins + 1);
  const low = min(finite);
  const high = max(finite);
  const margin = low === high ? 0.5 : 0;
  return linspace(low - margin, high + margin, bins + 1);
}

function checkedEdges(edges: Floats): Float64Array {
  if (edges.length < 2) refuse(`there must be at least 2 edges, not ${edges.length}`);
  for (let index = 1; index < edges.length; index++) {
    if (!(edges[index] >= edges[index - 1]))
      refuse(`the edges must ascend, but edge ${index} is ${edges[index]}`);
  }
  return new Float64Array(edges);
}

/** Each bin holds its lower edge, and the last its upper edge too. NaN and values outside are left out. */
export function histcounts(x: Floats, bins: number | Floats): { counts: Float64Array; edges: Float64Array } {
  const edges = typeof bins === "number" ? equalEdges(x, bins) : checkedEdges(bins);
  const last = edges.length - 1;
  const counts = new Float64Array(last);
  const negated = edges.map((edge) => -edge).reverse();
  spend(x.length * Math.log2(edges.length));
  for (let index = 0; index < x.length; index++) {
    const value = x[index];
    if (!(value >= edges[0] && value <= edges[last])) continue;
    const edgesAbove = countBelow(negated, -value);
    counts[last - Math.max(1, edgesAbove)]++;
  }
  return { counts, edges };
}
