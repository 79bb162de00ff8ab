const FIRST_CAPACITY = 64;
const EMPTY = -1;

const float = new Float64Array(1);
const words = new Int32Array(float.buffer);

/** Whole numbers differ only in the high bits of a double, so those must reach the low bits of a slot. */
function hashOf(number: number): number {
  // Adding 0 makes -0 the same as 0.
  float[0] = number + 0;
  const mixed = Math.imul(words[0], 0x9e3779b1) ^ words[1];
  const spread = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
  const again = Math.imul(spread ^ (spread >>> 13), 0xc2b2ae35);
  return again ^ (again >>> 16);
}

/** A hash table from numbers, none NaN, to ids. Unlike a Map it boxes no key, and has no limit on size. */
export class NumberIds {
  #keys = new Float64Array(FIRST_CAPACITY);
  #ids = new Int32Array(FIRST_CAPACITY).fill(EMPTY);
  #size = 0;

  /** The id that the number has, which is `newId` if it had none. */
  claim(number: number, newId: number): number {
    const ids = this.#ids;
    const mask = ids.length - 1;
    let slot = hashOf(number) & mask;
    for (; ids[slot] !== EMPTY; slot = (slot + 1) & mask) {
      if (this.#keys[slot] === number) return ids[slot];
    }
    this.#keys[slot] = number;
    ids[slot] = newId;
    if (++this.#size * 3 > ids.length * 2) this.#grow();
    return newId;
  }

  #grow(): void {
    const [keys, ids] = [this.#keys, this.#ids];
    this.#keys = new Float64Array(keys.length * 2);
    this.#ids = new Int32Array(keys.length * 2).fill(EMPTY);
    this.#size = 0;
    for (let slot = 0; slot < ids.length; slot++) if (ids[slot] !== EMPTY) this.claim(keys[slot], ids[slot]);
  }
}
