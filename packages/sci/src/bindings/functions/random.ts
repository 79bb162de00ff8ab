/** Random numbers. Each engine has one generator, which starts unpredictably, and so has each isolated run. */

import type { Define } from "@rhaikit/engine";
import { type CallContext, param, Range, type Value, values } from "@rhaikit/engine";
import { spend } from "../../core/budget.ts";
import { refuse } from "../../core/error.ts";
import { clamp, tabulate } from "../../core/floats.ts";
import { add, type Int, subtract } from "../../core/integers.ts";
import { Random } from "../../random.ts";
import { cutting, picking } from "../../tensor/indexing.ts";
import type { Shape } from "../../tensor/layout.ts";
import { Tensor } from "../../tensor/tensor.ts";
import { valueOfTensor } from "../conversion.ts";
import { asGiven, gives, lengthsOf, loose, takes } from "../kinds.ts";
import { packedFloats, reserveShape } from "../nesting.ts";
import { int } from "../numbers.ts";
import { floatGrid, itemGrid, MISSING } from "../results.ts";
import type { Argument } from "../scalars.ts";
import { intOf, isArray, tensorIn } from "../scalars.ts";

const LETTERS_AND_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

const generators = new WeakMap<object, Random>();

export function generatorOf({ stateOwner, runOptions }: CallContext): Random {
  const random = generators.get(stateOwner) ?? new Random(runOptions?.seed);
  generators.set(stateOwner, random);
  return random;
}

type Law = "uniform" | "normal";

const drawFloats = (shape: Shape, random: Random, law: Law): Value =>
  floatGrid(shape, tabulate(reserveShape(shape), random[law].bind(random)));

/** Draws from low to high, both included. */
function intDrawer(random: Random, low: Int, high: Int): () => Value {
  const count = add(subtract(high, low), 1);
  if (count <= 0) refuse(`there is no INT from ${low} to ${high}`);
  if (count <= Number.MAX_SAFE_INTEGER) return () => int(add(low, random.below(Number(count))));
  return () => int(add(low, random.wideBelow(BigInt(count))));
}

function rand(size: Argument | undefined, random: Random): Value {
  const range = size && values.kindOf(size.value) === "range" ? values.toJs(size.value) : undefined;
  if (!(range instanceof Range)) return drawFloats(size ? lengthsOf(size) : [], random, "uniform");
  return intDrawer(random, range.start, range.inclusive ? range.end : subtract(range.end, 1))();
}

function limitsOf(limits: Argument): [Int, Int] {
  if (!isArray(limits.value)) return [1, intOf(limits)];
  if (values.lengthOf(limits.value) !== 2) refuse("limits must be an INT or a list [low, high]");
  const limit = (at: number): Int => intOf({ name: `limits[${at}]`, value: values.itemAt(limits.value, at) });
  return [limit(0), limit(1)];
}

function randFloat(a: number, b: number, random: Random): number {
  if (!(a <= b && Number.isFinite(a) && Number.isFinite(b)))
    refuse(`a and b must be finite and ascending, not ${a} and ${b}`);
  const u = random.uniform();
  return Number.isFinite(b - a) ? a + u * (b - a) : a * (1 - u) + b * u;
}

function randText(length: number, random: Random, ctx: CallContext): string {
  ctx.reserve({ string: length });
  spend(length);
  const codes = new Uint8Array(length).map(() =>
    LETTERS_AND_DIGITS.charCodeAt(random.below(LETTERS_AND_DIGITS.length)),
  );
  return new TextDecoder().decode(codes);
}

export const lengthOf = (array: Value): number => tensorIn(array)?.shape[0] ?? values.lengthOf(array);

export function itemsAt(array: Value, indices: number[]): Value {
  spend(indices.length);
  const tensor = tensorIn(array);
  if (tensor)
    return values.from(
      tensor.select(picking(tensor.shape, Tensor.of([indices.length], Float64Array.from(indices)))),
    );
  const floats = packedFloats(array);
  if (floats) return values.floatArray(indices.map((index) => floats[index]));
  return values.array(indices.map((index) => values.itemAt(array, index)));
}

function sample(array: Value, k: bigint | undefined, replace: boolean, random: Random): Value {
  const length = lengthOf(array);
  if (k === undefined) {
    if (length === 0) return MISSING;
    const index = random.below(length);
    const tensor = tensorIn(array);
    return tensor
      ? valueOfTensor(tensor.select(cutting(tensor.shape, [index])))
      : values.itemAt(array, index);
  }
  if (!replace) return itemsAt(array, random.indices(length, clamp(Number(k), 0, length)));
  const count = reserveShape([Math.max(Number(k), 0)]);
  if (length === 0 && count > 0) refuse("there is nothing to draw from");
  return itemsAt(
    array,
    Array.from({ length: count }, () => random.below(length)),
  );
}

const UNIFORM = "Draws uniformly from [0, 1)";
const NORMAL = "Draws from the standard normal distribution";
const WHOLE = "Draws INT values from 1 to a limit, or between the limits [low, high], both included";
const BY_SIZE = ": one number, an n×n matrix, or an array with the lengths in a list.";
const BY_ROWS = ", as a matrix.";

export function defineRandom(define: Define): void {
  const sizes = { rows: takes.size, columns: takes.size };
  const limits = loose(["int", param.listOf("int")], limitsOf);

  define("rng", {
    params: { seed: takes.int },
    returns: "unit",
    doc: "Restarts the engine's generator, which then gives the same numbers as NumPy's RandomState(seed).",
    example: "rng(42); rand() // => 0.3745401188473625",
    run: ({ seed }, { stateOwner }) => generators.set(stateOwner, new Random(Number(seed))),
  });
  define("rand", {
    params: { size: param.optional(loose([takes.shape, "range"], asGiven)) },
    returns: gives.numeric,
    doc: `${UNIFORM}${BY_SIZE} Given a range, draws an INT from it.`,
    example: "rand(1..=6) in 1..=6 // => true",
    run: ({ size }, ctx) => rand(size, generatorOf(ctx)),
  });
  define("randn", {
    params: { size: param.optional(takes.shape, []) },
    returns: gives.numeric,
    doc: NORMAL + BY_SIZE,
    example: "randn([5]).len() // => 5",
    run: ({ size }, ctx) => drawFloats(size, generatorOf(ctx), "normal"),
  });
  const byRows = (name: string, doc: string, law: Law): void =>
    define(name, {
      params: sizes,
      returns: gives.array,
      doc: doc + BY_ROWS,
      example: `${name}(2, 3).size() // => [2, 3]`,
      run: ({ rows, columns }, ctx) => drawFloats([rows, columns], generatorOf(ctx), law),
    });
  byRows("rand", UNIFORM, "uniform");
  byRows("randn", NORMAL, "normal");
  define("randi", {
    params: { limits, size: param.optional(takes.shape, []) },
    returns: gives.numeric,
    doc: WHOLE + BY_SIZE,
    example: "rng(42); randi(6, [3]) // => [3, 6, 5]",
    run: ({ limits, size }, ctx) => itemGrid(size, intDrawer(generatorOf(ctx), ...limits)),
  });
  define("randi", {
    params: { limits, ...sizes },
    returns: gives.array,
    doc: WHOLE + BY_ROWS,
    example: "randi([7, 7], 1, 2) // => [[7, 7]]",
    run: ({ limits, rows, columns }, ctx) =>
      itemGrid([rows, columns], intDrawer(generatorOf(ctx), ...limits)),
  });
  define("rand_float", {
    returns: "float",
    doc: `${UNIFORM}.`,
    example: "rand_float() < 1.0 // => true",
    run: (_, ctx) => generatorOf(ctx).uniform(),
  });
  define("rand_float", {
    params: { a: takes.number, b: takes.number },
    returns: "float",
    doc: "Draws uniformly from a to b.",
    example: "rand_float(5, 6) >= 5.0 // => true",
    run: ({ a, b }, ctx) => randFloat(a, b, generatorOf(ctx)),
  });
  define("rand_bool", {
    params: { p: param.optional(takes.number, 0.5) },
    returns: "bool",
    doc: "Gives true with probability p (0.5).",
    example: "rand_bool(1.0) // => true",
    run: ({ p }, ctx) =>
      p >= 0 && p <= 1 ? generatorOf(ctx).uniform() < p : refuse(`p must be between 0 and 1, not ${p}`),
  });
  define("rand_alpha_numeric", {
    params: { n: takes.count },
    returns: "string",
    doc: "Draws a string of n ASCII letters and digits.",
    example: "rand_alpha_numeric(8).len() // => 8",
    run: ({ n }, ctx) => randText(n, generatorOf(ctx), ctx),
  });
  define("sample", {
    params: {
      a: takes.array,
      k: param.optional("bigint"),
      options: param.options({ replace: param.optional("bool", false) }),
    },
    returns: "value",
    borrows: false,
    doc: "Draws one item, or () if there is none. With k, draws up to that many different ones, or just that many with the option replace.",
    example: 'sample(["a", "b", "c"], 2).len() // => 2',
    run: ({ a, k, options }, ctx) => sample(a.value, k, options.replace, generatorOf(ctx)),
  });
  define("randperm", {
    params: { n: takes.count },
    returns: gives.array,
    doc: "Gives the INT values 0 to n - 1 in random order.",
    example: "randperm(3).unique() // => [0, 1, 2]",
    run: ({ n }, ctx) => values.intArray(generatorOf(ctx).indices(reserveShape([n]), n)),
  });
  define("shuffle", {
    params: { a: takes.array },
    returns: "unit",
    mutates: true,
    doc: "Puts the items of an array in random order, in place.",
    example: "let deck = [1, 2, 3]; deck.shuffle(); deck.sum() // => 6",
    run: ({ a }, ctx) => ctx.setReceiver(sample(a.value, BigInt(lengthOf(a.value)), false, generatorOf(ctx))),
  });
}
