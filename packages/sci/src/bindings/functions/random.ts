/** Random numbers. Each engine has one generator, which starts unpredictably. */
import { type CallContext, Range, type Value, values } from "@rhaikit/engine";
import { reserve, spend } from "../../core/budget.ts";
import { refuse } from "../../core/error.ts";
import { tabulate } from "../../core/floats.ts";
import { add, type Int, subtract } from "../../core/integers.ts";
import { Random } from "../../random.ts";
import type { Argument, Declaration } from "../declare.ts";
import { packedFloats, reserveShape } from "../nesting.ts";
import { int, intList } from "../numbers.ts";
import { floatGrid, itemGrid, MISSING } from "../results.ts";
import { countOf, intOf, isArray, mismatch, numberOf } from "../scalars.ts";
import { shapeFrom } from "../sizes.ts";

const LETTERS_AND_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

const generators = new WeakMap<object, Random>();

function generatorOf({ engine }: CallContext): Random {
  const random = generators.get(engine) ?? new Random();
  generators.set(engine, random);
  return random;
}

type Draw = (args: readonly Argument[], random: Random, ctx: CallContext) => Value;

const drawing = (signature: string, doc: string, example: string, draw: Draw): Declaration => ({
  signature,
  doc,
  example,
  effect: "volatile",
  run: (args, ctx) => draw(args, generatorOf(ctx), ctx),
});

function floatsOfSize(sizes: readonly Argument[], next: () => number): Value {
  if (sizes.length === 0) return values.float(next());
  const shape = shapeFrom(sizes);
  return floatGrid(shape, tabulate(reserveShape(shape), next));
}

/** Draws from low to high, both included. */
function intDrawer(random: Random, low: Int, high: Int): () => Value {
  const count = add(subtract(high, low), 1);
  if (count <= 0) refuse(`there is no INT from ${low} to ${high}`);
  if (count <= Number.MAX_SAFE_INTEGER) return () => int(add(low, random.below(Number(count))));
  return () => int(add(low, random.wideBelow(BigInt(count))));
}

const rand: Draw = (args, random) => {
  const range =
    args.length === 1 && values.kindOf(args[0].value) === "range" ? values.toJs(args[0].value) : undefined;
  if (!(range instanceof Range)) return floatsOfSize(args, () => random.uniform());
  return intDrawer(random, range.start, range.inclusive ? range.end : subtract(range.end, 1))();
};

const randn: Draw = (sizes, random) => floatsOfSize(sizes, () => random.normal());

function limitsOf(limits: Argument): [Int, Int] {
  if (!isArray(limits.value)) return [1, intOf(limits)];
  if (values.lengthOf(limits.value) !== 2) refuse("limits must be an INT or a list [low, high]");
  const limit = (at: number): Int => intOf({ name: `limits[${at}]`, value: values.itemAt(limits.value, at) });
  return [limit(0), limit(1)];
}

const randi: Draw = ([limits, ...sizes], random) =>
  itemGrid(shapeFrom(sizes), intDrawer(random, ...limitsOf(limits)));

const randFloat: Draw = (args, random) => {
  const [a, b] = args.map(numberOf);
  if (!(a <= b && Number.isFinite(a) && Number.isFinite(b)))
    refuse(`a and b must be finite and ascending, not ${a} and ${b}`);
  const u = random.uniform();
  return values.float(Number.isFinite(b - a) ? a + u * (b - a) : a * (1 - u) + b * u);
};

const randBool: Draw = ([p], random) => {
  const chance = p ? numberOf(p) : 0.5;
  if (!(chance >= 0 && chance <= 1)) mismatch(p, "between 0 and 1");
  return values.from(random.uniform() < chance);
};

const randText: Draw = ([n], random, ctx) => {
  const length = countOf(n);
  ctx.reserve({ string: length });
  spend(length);
  const codes = new Uint8Array(length).map(() =>
    LETTERS_AND_DIGITS.charCodeAt(random.below(LETTERS_AND_DIGITS.length)),
  );
  return values.string(new TextDecoder().decode(codes));
};

/** `count` of an array's items, in random order. */
function drawItems(array: Value, count: number, random: Random): Value {
  spend(count);
  const indices = random.indices(values.lengthOf(array), count);
  const floats = packedFloats(array);
  if (floats) return values.floatArray(indices.map((index) => floats[index]));
  return values.array(indices.map((index) => values.itemAt(array, index)));
}

const sample: Draw = ([a, k], random) => {
  const length = values.lengthOf(a.value);
  if (k) return drawItems(a.value, Math.min(Math.max(Number(intOf(k)), 0), length), random);
  return length === 0 ? MISSING : values.itemAt(a.value, random.below(length));
};

const UNIFORM = "Draws uniformly from [0, 1)";
const NORMAL = "Draws from the standard normal distribution";
const WHOLE = "Draws INT values from 1 to a limit, or between the limits [low, high], both included";
const BY_SIZE = ": one number, an n×n matrix, or an array with the lengths in a list.";
const BY_ROWS = ", as a matrix.";

export const RANDOM: Declaration[] = [
  {
    signature: "rng(seed) -> unit",
    doc: "Restarts the engine's generator, which then gives the same numbers as NumPy's RandomState(seed).",
    example: "rng(42); rand() // => 0.3745401188473625",
    effect: "volatile",
    run([seed], { engine }) {
      generators.set(engine, new Random(Number(intOf(seed))));
      return MISSING;
    },
  },
  drawing(
    "rand(size?)",
    `${UNIFORM}${BY_SIZE} Given a range, draws an INT from it.`,
    "rand(1..=6) in 1..=6 // => true",
    rand,
  ),
  drawing(
    "rand(rows: int, columns: int) -> array",
    UNIFORM + BY_ROWS,
    "rand(2, 3).size() // => [2, 3]",
    rand,
  ),
  drawing("randn(size?)", NORMAL + BY_SIZE, "randn([5]).len() // => 5", randn),
  drawing(
    "randn(rows: int, columns: int) -> array",
    NORMAL + BY_ROWS,
    "randn(2, 3).size() // => [2, 3]",
    randn,
  ),
  drawing("randi(limits, size?)", WHOLE + BY_SIZE, "rng(42); randi(6, [3]) // => [3, 6, 5]", randi),
  drawing(
    "randi(limits, rows: int, columns: int) -> array",
    WHOLE + BY_ROWS,
    "randi([7, 7], 1, 2) // => [[7, 7]]",
    randi,
  ),
  drawing("rand_float() -> float", `${UNIFORM}.`, "rand_float() < 1.0 // => true", rand),
  drawing(
    "rand_float(a, b) -> float",
    "Draws uniformly from a to b.",
    "rand_float(5, 6) >= 5.0 // => true",
    randFloat,
  ),
  drawing(
    "rand_bool(p?) -> bool",
    "Gives true with probability p (0.5).",
    "rand_bool(1.0) // => true",
    randBool,
  ),
  drawing(
    "rand_alpha_numeric(n) -> string",
    "Draws a string of n ASCII letters and digits.",
    "rand_alpha_numeric(8).len() // => 8",
    randText,
  ),
  drawing(
    "sample(a: array, k?: int)",
    "Draws one item, or () if there is none. With k, draws up to that many without replacement.",
    'sample(["a", "b", "c"], 2).len() // => 2',
    sample,
  ),
  drawing(
    "randperm(n) -> array",
    "Gives the INT values 0 to n - 1 in random order.",
    "randperm(3).unique() // => [0, 1, 2]",
    ([n], random) => {
      const count = countOf(n);
      reserve(count);
      spend(count);
      const order = random.indices(count, count);
      return intList(count, (index) => order[index]);
    },
  ),
  {
    signature: "shuffle(a: array) -> unit",
    doc: "Puts the items of an array in random order, in place.",
    example: "let deck = [1, 2, 3]; deck.shuffle(); deck.sum() // => 6",
    effect: "mutates",
    run([{ value }], ctx) {
      ctx.setReceiver(drawItems(value, values.lengthOf(value), generatorOf(ctx)));
      return MISSING;
    },
  },
];
