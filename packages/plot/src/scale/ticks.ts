import { displayText } from "../text/display.ts";
import type { Axis, Scale } from "./axis.ts";
import { logTickSets, numberTickSets } from "./number-ticks.ts";
import { stepSize } from "./steps.ts";
import { timeTickSets } from "./time-ticks.ts";

export interface Tick {
  readonly value: number;
  readonly label: string;
  /** The year or the day of a time, where it changes. */
  readonly context?: string;
}

export interface TickRoom {
  readonly scale: Scale;
  /** The distance between ticks that looks best. */
  readonly spacing: number;
  /** How much of the axis a tick's label needs, with the gap to its neighbours. */
  readonly sizeOf: (tick: Tick) => number;
}

function tickSets(axis: Axis, most: number, grain: number): Tick[][] {
  if (axis.kind === "time") return timeTickSets(axis, most, grain);
  return axis.isLog ? logTickSets(axis, most, grain) : numberTickSets(axis, most, grain);
}

function areApart(ticks: readonly Tick[], { scale, sizeOf }: TickRoom): boolean {
  return ticks.slice(1).every((tick, index) => {
    const before = ticks[index];
    return Math.abs(scale(tick.value) - scale(before.value)) >= (sizeOf(tick) + sizeOf(before)) / 2;
  });
}

/** Whether ticks are a whole number of bins or bars apart. */
function followsSlots([first, second]: readonly Tick[], { slot, kind }: Axis): boolean {
  if (slot === undefined || kind !== "number" || !second) return true;
  const slots = (second.value - first.value) / slot;
  return Math.abs(slots - Math.round(slots)) < 1e-6;
}

/** Round numbers or times whose labels do not touch, about as far apart as is wanted. */
export function chooseTicks(axis: Axis, room: TickRoom): Tick[] {
  const wanted = Math.max(Math.abs(room.scale(axis.high) - room.scale(axis.low)) / room.spacing, 3);
  const setsAt = (grain: number): Tick[][] =>
    tickSets(axis, wanted * 4, grain).filter((set) => set.length > 0);
  let sets = setsAt(axis.grain);
  // A lone bar has a lone tick, but any other axis needs two to show its scale.
  const isEnough = sets.some((set) => set.length >= (axis.slot === undefined ? 2 : 1));
  if (!isEnough) sets = setsAt(0);
  const distance = (set: Tick[]): number =>
    Math.abs(Math.log(set.length / wanted)) +
    Math.max(3 - set.length, 0) +
    (followsSlots(set, axis) ? 0 : 0.7);
  const [best] = sets.filter((set) => areApart(set, room)).sort((a, b) => distance(a) - distance(b));
  if (best && best.length > 1) return best;
  const ends = sets.map((set) => (set.length > 1 ? [set[0], set[set.length - 1]] : []));
  return (
    ends.findLast((set) => set.length > 0 && areApart(set, room)) ?? best ?? sets.at(-1)?.slice(0, 1) ?? []
  );
}

/** The last two minor ticks of a decade are a twentieth of it apart. */
const LEAST_MINOR_GAP = 1.5;

/** On a log axis: each multiple of a power of ten, or where those would run together, the powers alone. */
export function minorTicks({ isLog, low, high }: Axis, scale: Scale): number[] {
  if (!isLog) return [];
  const [first, last] = [Math.log10(low), Math.log10(high)];
  const decade = Math.abs(scale(high) - scale(low)) / (last - first);
  if (decade < 2 * LEAST_MINOR_GAP) return [];
  const digits = decade * Math.log10(10 / 9) >= LEAST_MINOR_GAP ? [1, 2, 3, 4, 5, 6, 7, 8, 9] : [1];
  const values: number[] = [];
  for (let power = Math.floor(first); power <= last; power++)
    values.push(...digits.map((digit) => stepSize({ digit, power })));
  return values.filter((value) => value >= low && value <= high);
}

export function categoryTicks({ labels }: Axis, stride: number): Tick[] {
  const ticks: Tick[] = [];
  for (let value = 0; value < labels.length; value += stride)
    ticks.push({ value, label: displayText(labels[value]) });
  return ticks;
}

/** For an axis whose labels have only one line. */
export const fullLabel = ({ label, context }: Tick): string => {
  if (context === undefined) return label;
  return label.includes(":") ? `${context} ${label}` : `${label} ${context}`;
};
