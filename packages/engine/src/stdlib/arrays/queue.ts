/**
 * V8 takes the first item off a short list in constant time, but moves all the others of a long one.
 * A long array that is used as a queue, from either end, therefore gets a view of its list that skips what
 * was taken and keeps apart what was put in front.
 */
import type { RhaiArray } from "../../values/array.ts";
import type { Value } from "../../values/value.ts";

const LONG_QUEUE = 8192;
/** Dropping a header or two does not make a queue. */
const SHIFTS_THAT_MAKE_A_QUEUE = 32;

const shiftsUntilQueue = new WeakMap<Value[], number>();
const queuesByView = new WeakMap<Value[], Queue>();

/** The view answers `length` and `push`. Any other use would be slow, so it puts the plain list back. */
class Queue {
  readonly view: Value[];
  #taken = 0;
  /** What goes before the list, last item first. */
  readonly #front: Value[] = [];

  constructor(
    private readonly owner: RhaiArray,
    private readonly list: Value[],
  ) {
    const push = list.push.bind(list);
    this.view = new Proxy(list, {
      get: (_, key) => {
        if (key === "length") return list.length - this.#taken + this.#front.length;
        return key === "push" ? push : Reflect.get(this.#giveUp(), key);
      },
      set: (_, key, value) => Reflect.set(this.#giveUp(), key, value),
    });
  }

  unshift(item: Value): void {
    this.#front.push(item);
  }

  shift(): Value {
    if (this.#front.length > 0) return this.#front.pop();
    const { list } = this;
    const item = list[this.#taken++];
    if (this.#taken * 2 > list.length) this.#restoreList();
    return item;
  }

  #restoreList(): void {
    if (this.#taken > 0) this.list.splice(0, this.#taken);
    if (this.#front.length > 0)
      for (const item of [...this.#front.splice(0).reverse(), ...this.list.splice(0)]) this.list.push(item);
    this.#taken = 0;
    queuesByView.delete(this.view);
    if (this.owner.items === this.view) this.owner.items = this.list;
  }

  /** Waits for many shifts before the next view, so that mixed use does not keep switching. */
  #giveUp(): Value[] {
    if (queuesByView.has(this.view)) {
      shiftsUntilQueue.set(this.list, LONG_QUEUE);
      this.#restoreList();
    }
    return this.list;
  }
}

/** Removes the first item of an array that is not packed, and gives it. */
export function shiftItem(array: RhaiArray): Value {
  const { items } = array;
  // A view is given up before it is half its first length.
  const queue = items.length >= LONG_QUEUE / 4 ? queuesByView.get(items) : undefined;
  if (queue) return queue.shift();
  const item = items.shift();
  if (items.length >= LONG_QUEUE) countShift(array);
  return item;
}

/** Puts an item before the first of an array that is not packed. */
export function unshiftItem(array: RhaiArray, item: Value): void {
  const { items } = array;
  const queue = items.length >= LONG_QUEUE / 4 ? queuesByView.get(items) : undefined;
  (queue ?? items).unshift(item);
  if (!queue && items.length >= LONG_QUEUE) countShift(array);
}

function countShift(array: RhaiArray): void {
  const left = shiftsUntilQueue.get(array.items) ?? SHIFTS_THAT_MAKE_A_QUEUE;
  if (left > 0) {
    shiftsUntilQueue.set(array.items, left - 1);
    return;
  }
  const queue = new Queue(array, array.items);
  queuesByView.set(queue.view, queue);
  array.items = queue.view;
}
