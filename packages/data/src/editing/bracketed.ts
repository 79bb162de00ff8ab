/** Adds and removes members between brackets, where commas divide them: JSON, and inline YAML and TOML. */
import type { Plan } from "./align.ts";
import type { Splices } from "./splices.ts";

export interface Extent {
  readonly start: number;
  readonly end: number;
}

export interface Bracketed<Added> {
  /** The offset of the opening bracket. */
  readonly open: number;
  readonly members: readonly Extent[];
  /** `margin` is given if the member gets a line of its own. */
  spell(added: Added, margin?: string): string;
}

const GAP = /(?:\s|(?:#|\/\/)[^\n]*|\/\*[\s\S]*?\*\/)*/y;
const REST_OF_LINE = /[ \t]*,?[ \t]*(?:\/\*(?:(?!\*\/)[^\n])*\*\/[ \t]*)?(?:(?:#|\/\/)[^\n]*)?\r?\n/y;
const SPACES = /[ \t]*/y;

function commaAfter(splices: Splices, { end }: Extent): number | undefined {
  const next = splices.skip(GAP, end);
  return splices.text[next] === "," ? next : undefined;
}

/** The member's margin, if it shares its lines with no other and with no bracket. */
function ownMargin(splices: Splices, { start, end }: Extent): string | undefined {
  return splices.skip(REST_OF_LINE, end) > end ? splices.marginBefore(start) : undefined;
}

function remove(splices: Splices, member: Extent, previous: Extent | undefined, isTrailing: boolean): void {
  const comma = commaAfter(splices, member);
  if (ownMargin(splices, member) !== undefined) splices.removeLines(member.start, member.end);
  else splices.replace(member.start, member.end, "");
  if (comma !== undefined)
    splices.replace(comma, isTrailing ? comma + 1 : splices.skip(SPACES, comma + 1), "");
  const gap = isTrailing && previous ? commaAfter(splices, previous) : undefined;
  if (gap !== undefined && splices.skip(SPACES, gap + 1) === member.start)
    splices.replace(gap + 1, member.start, "");
}

function addFirst<Added>(
  splices: Splices,
  list: Bracketed<Added>,
  added: readonly Added[],
  hasComma: boolean,
): void {
  const [first] = list.members;
  const margin = first && ownMargin(splices, first);
  const spelled = added.map((each) => list.spell(each, margin));
  const comma = hasComma ? "," : "";
  if (margin === undefined)
    splices.insert(first?.start ?? list.open + 1, spelled.join(", ") + (comma && ", "));
  else splices.insert(first.start - margin.length, `${margin}${spelled.join(`,\n${margin}`)}${comma}\n`);
}

export function patchBracketed<Added>(
  splices: Splices,
  list: Bracketed<Added>,
  { kept, added }: Plan<Added>,
): void {
  const { members } = list;
  if (kept.size === members.length && added.size === 0) return;
  const lastKept = [...kept.keys()].at(-1) ?? -1;
  const endsInComma = members.length > 0 && commaAfter(splices, members[members.length - 1]) !== undefined;
  const first = added.get(-1);
  if (first) addFirst(splices, list, first, lastKept >= 0 || endsInComma);

  for (const [index, member] of members.entries()) {
    if (!kept.has(index)) {
      remove(splices, member, members[index - 1], index > lastKept);
      continue;
    }
    const following = added.get(index) ?? [];
    const margin = following.length > 0 ? ownMargin(splices, member) : undefined;
    const comma = commaAfter(splices, member);
    const isOnLines = margin !== undefined && (comma === undefined || comma < splices.nextLine(member.end));
    const isFollowed = index < lastKept || endsInComma;
    if (isOnLines) {
      const lines = following.map((each) => margin + list.spell(each, margin)).join(",\n");
      splices.insert(splices.nextLine(member.end), `${lines}${isFollowed ? "," : ""}\n`);
    } else {
      for (const each of following) splices.insert(member.end, `, ${list.spell(each)}`);
    }
    if (comma === undefined && (isOnLines || isFollowed)) splices.insert(member.end, ",");
    if (comma !== undefined && !(isOnLines || isFollowed)) splices.replace(comma, comma + 1, "");
  }
}
