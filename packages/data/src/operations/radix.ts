/** Sorts rows by the bits of their numbers, least significant first: stable, and linear in time. */

const DIGIT_BITS = 11;
const DIGIT_MASK = 2 ** DIGIT_BITS - 1;
const WORD_BITS = 32;

const float = new Float64Array([-0]);
const halves = new Int32Array(float.buffer);
/** Which half has the sign depends on the machine's byte order. */
const HIGH = halves[0] === 0 ? 1 : 0;

/** Rows, and beside each the word that it is being sorted by. */
interface Pairs {
  readonly rows: Int32Array;
  readonly words: Int32Array;
}

/** One half of each row's number, changed so that unsigned words have the order of the numbers. */
function fillWords({ rows, words }: Pairs, numbers: Float64Array, sign: number, half: number): void {
  for (let at = 0; at < rows.length; at++) {
    // Adding 0 makes -0 the same as 0.
    float[0] = sign * numbers[rows[at]] + 0;
    if (Number.isNaN(float[0])) words[at] = -1;
    else if (halves[HIGH] < 0) words[at] = ~halves[half];
    else words[at] = half === HIGH ? halves[half] ^ (1 << 31) : halves[half];
  }
}

/** Moves the pairs into `to` in the order of one digit. False, with nothing moved, if all have the same. */
function distribute({ rows, words }: Pairs, to: Pairs, shift: number): boolean {
  const starts = new Int32Array(DIGIT_MASK + 2);
  for (let at = 0; at < words.length; at++) starts[((words[at] >>> shift) & DIGIT_MASK) + 1]++;
  if (starts.includes(words.length)) return false;
  for (let digit = 0; digit < DIGIT_MASK; digit++) starts[digit + 1] += starts[digit];
  const { rows: toRows, words: toWords } = to;
  for (let at = 0; at < words.length; at++) {
    const place = starts[(words[at] >>> shift) & DIGIT_MASK]++;
    toRows[place] = rows[at];
    toWords[place] = words[at];
  }
  return true;
}

/** NaN comes last in either direction. Takes over the memory of `rows`. */
export function sortedByNumbers(rows: Int32Array, numbers: Float64Array, isDescending = false): Int32Array {
  let current: Pairs = { rows, words: new Int32Array(rows.length) };
  let spare: Pairs = { rows: new Int32Array(rows.length), words: new Int32Array(rows.length) };
  for (const half of [1 - HIGH, HIGH]) {
    fillWords(current, numbers, isDescending ? -1 : 1, half);
    for (let shift = 0; shift < WORD_BITS; shift += DIGIT_BITS) {
      if (distribute(current, spare, shift)) [current, spare] = [spare, current];
    }
  }
  return current.rows;
}
