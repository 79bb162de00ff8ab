const MOST_SUGGESTIONS = 3;
const LONGEST_NAME = 64;

/** Edit distance, with a swap of neighbours counted as one edit. */
function distance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replaced = previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(replaced, previous[j] + 1, row[j - 1] + 1);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (isSwap) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    older = previous;
    previous = row;
  }
  return previous[b.length];
}

/** Case and underscores are ignored, so that `toUpper` finds `to_upper`. */
function folded(name: string): string {
  return name.toLowerCase().replaceAll("_", "");
}

/** The candidates that `name` is most likely a misspelling of. */
export function nearNames(name: string, candidates: Iterable<string>): string[] {
  if (name.length > LONGEST_NAME) return [];
  const wanted = folded(name);
  let best = Math.floor(wanted.length / 3);
  let found: string[] = [];
  for (const candidate of new Set(candidates)) {
    const other = folded(candidate);
    if (candidate === name || Math.abs(other.length - wanted.length) > best) continue;
    const edits = distance(wanted, other);
    if (edits < best) found = [];
    if (edits <= best) found.push(candidate);
    best = Math.min(best, edits);
  }
  return found.sort().slice(0, MOST_SUGGESTIONS);
}

export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const near = nearNames(name, candidates).map((candidate) => `\`${candidate}\``);
  return near.length > 0 ? `did you mean ${near.join(" or ")}?` : undefined;
}
