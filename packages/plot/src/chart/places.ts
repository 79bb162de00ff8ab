// Where the guides and notes that a script has placed stand on the axes.
import { parseTime } from "../data/dates.ts";
import { PlotError, quoted } from "../errors.ts";
import type { Axis } from "../scale/axis.ts";
import type { Figure, Place, Side } from "./figure.ts";

export function placesOn(side: Side, { guides = [], notes = [] }: Figure): Place[] {
  return [
    ...guides.filter((guide) => guide.side === side).map(({ at }) => at),
    ...notes.map((note) => note[side]),
  ];
}

export function kindWithoutData(side: Side, figure: Figure): Axis["kind"] {
  return figure[side].range?.kind ?? (typeof placesOn(side, figure)[0] === "string" ? "time" : "number");
}

/** Among categories, a number that names none is a position: 0.5 is between the first two. */
export function placeOn(side: Side, { kind, labels }: Pick<Axis, "kind" | "labels">, place: Place): number {
  const named = kind === "category" ? labels.indexOf(String(place)) : -1;
  if (named >= 0) return named;
  const value = typeof place === "number" ? place : parseTime(place);
  const isAmongCategories = typeof place === "number" && place >= -0.5 && place <= labels.length - 0.5;
  const fits = kind === "category" ? isAmongCategories : (kind === "time") === (typeof place === "string");
  if (fits && Number.isFinite(value)) return value;
  const wanted = { number: "a finite number", time: "an ISO date", category: "one of its categories" }[kind];
  throw new PlotError(
    `a place on the ${side} axis must be ${wanted}, not ${typeof place === "string" ? quoted(place) : place}`,
  );
}
