/** Columns whose cells are copied only when one is read. Most steps of a job read few of the columns. */
import { type Column, NO_ROW, type Rows } from "./column.ts";

/** Copying fewer rows than this is cheaper than keeping track of them. */
const FEWEST_DEFERRED = 4096;

interface Selection {
  readonly source: Column;
  readonly rows: Int32Array;
}

export class DeferredColumn {
  #state: Column | Selection | (() => Column);

  constructor(
    readonly length: number,
    state: Selection | (() => Column),
  ) {
    this.#state = state;
  }

  /** Present while it is only some rows of another column. */
  get selection(): Selection | undefined {
    return "source" in this.#state ? this.#state : undefined;
  }

  get(): Column {
    if (typeof this.#state === "function") this.#state = this.#state();
    else if ("source" in this.#state) this.#state = this.#state.source.take(this.#state.rows);
    return this.#state;
  }
}

export type HeldColumn = Column | DeferredColumn;

export const resolved = (held: HeldColumn): Column => (held instanceof DeferredColumn ? held.get() : held);

/** As another table may hold it: one that waits for other work could form a chain of any length. */
export const shareable = (held: HeldColumn): HeldColumn =>
  held instanceof DeferredColumn && held.selection ? held : resolved(held);

function composed(earlier: Int32Array, rows: Rows): Int32Array {
  const both = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) both[at] = rows[at] === NO_ROW ? NO_ROW : earlier[rows[at]];
  return both;
}

/** Takes the same rows, which must not change afterwards, from any number of columns. */
export function rowTaker(given: Rows): (held: HeldColumn) => HeldColumn {
  const rows = given instanceof Int32Array ? given : Int32Array.from(given);
  const compositions = new Map<Int32Array, Int32Array>();
  const after = (earlier: Int32Array) => {
    if (!compositions.has(earlier)) compositions.set(earlier, composed(earlier, rows));
    return compositions.get(earlier) as Int32Array;
  };
  return (held) => {
    const earlier = held instanceof DeferredColumn ? held.selection : undefined;
    const selection = earlier
      ? { source: earlier.source, rows: after(earlier.rows) }
      : { source: resolved(held), rows };
    // A small part must not keep a large whole in memory.
    const isDeferred = rows.length >= Math.max(FEWEST_DEFERRED, selection.source.length / 2);
    return isDeferred ? new DeferredColumn(rows.length, selection) : selection.source.take(selection.rows);
  };
}
