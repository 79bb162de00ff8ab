import { listNames, Problem } from "./errors.ts";

export function hasWildcard(pattern: string): boolean {
  return /[*?]/.test(pattern);
}

/** Backs up only to the latest `*`, so no pattern takes longer than the two lengths multiplied. */
function matchesSegment(pattern: readonly string[], text: readonly string[]): boolean {
  let patternAt = 0;
  let textAt = 0;
  let retry: { patternAt: number; textAt: number } | undefined;
  while (textAt < text.length) {
    if (pattern[patternAt] === "*") {
      retry = { patternAt: ++patternAt, textAt };
    } else if (pattern[patternAt] === "?" || pattern[patternAt] === text[textAt]) {
      patternAt++;
      textAt++;
    } else if (retry) {
      patternAt = retry.patternAt;
      textAt = ++retry.textAt;
    } else {
      return false;
    }
  }
  return pattern.slice(patternAt).every((character) => character === "*");
}

/** The names whose last segments match those of `pattern`. */
export function matching(names: readonly string[], pattern: string): string[] {
  const wanted = pattern.split("/").map((segment) => [...segment]);
  return names.filter((name) => {
    const tail = name.split("/").slice(-wanted.length);
    return tail.length === wanted.length && wanted.every((part, at) => matchesSegment(part, [...tail[at]]));
  });
}

/** The one name that a pattern without wildcards means. */
export function exactlyOne(names: readonly string[], pattern: string): string {
  if (names.includes(pattern)) return pattern;
  const matches = matching(names, pattern);
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) {
    throw new Problem("ambiguous", `"${pattern}" could be ${listNames(matches)}`, {
      advice: `Give more of its path, or a wildcard for all of them.`,
    });
  }
  const similar = names.filter((name) => name.toLowerCase().includes(pattern.toLowerCase()));
  const candidates = similar.length > 0 ? similar : names;
  const advice = candidates.length > 0 ? `Candidates: ${listNames(candidates)}.` : "The tree has no repos.";
  throw new Problem("not_found", `no repo is named "${pattern}"`, { advice });
}
