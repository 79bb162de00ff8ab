/** How the standard functions move values into and out of containers, as far as guessing needs to know. */
import { Kind, mayBe, type Type } from "../values/kind.ts";
import { Guess, type GuessGraph } from "./guess-graph.ts";

export interface NativeUse {
  readonly graph: GuessGraph;
  readonly args: readonly Guess[];
  /** Already has the kinds that the function declares, unless it may return anything. */
  readonly result: Guess;
  /** Calls the functions behind a pointer, and sends what they return to `into`. */
  call(pointer: Guess, self: Guess, args: readonly Guess[], into: Guess): void;
}

type Rule = (use: NativeUse) => void;

function ofKinds(kinds: Type): Guess {
  const guess = new Guess();
  guess.kinds = kinds;
  return guess;
}

const last = (args: readonly Guess[]) => args[args.length - 1];

const givesItem: Rule = ({ graph, args, result }) => {
  for (const member of graph.members(args[0])) graph.flow(member, result);
};

const givesSame: Rule = ({ graph, args, result }) => graph.shareInside(args[0], result);
const storesLast: Rule = ({ graph, args }) => graph.flow(last(args), graph.items(args[0]));

const takesItemsOfLast: Rule = ({ graph, args }) => {
  if (mayBe(last(args).kinds, Kind.Array | Kind.Map)) graph.shareInside(last(args), args[0]);
};

const appendsOrPushes: Rule = (use) => {
  if (mayBe(use.args[1].kinds, Kind.Array)) takesItemsOfLast(use);
  else storesLast(use);
};

function givesItemsOf(kinds: Type): Rule {
  return ({ graph, result }) => graph.add(graph.items(result), kinds);
}

/** The callback gets the item as `this`, and these arguments. */
function callsBack(
  argumentsFor: (item: Guess, use: NativeUse) => Guess[],
  into?: (use: NativeUse) => Guess,
): Rule {
  return (use) => {
    const [container, callback] = use.args;
    if (!callback || !mayBe(callback.kinds, Kind.Pointer | Kind.String)) return;
    const item = mayBe(container.kinds, Kind.Map) ? use.graph.unknown : use.graph.items(container);
    use.call(callback, item, argumentsFor(item, use), into?.(use) ?? use.graph.nowhere);
  };
}

const itemAndIndex = (item: Guess) => [item, ofKinds(Kind.SmallInt)];
const tests = callsBack(itemAndIndex);
const compares = callsBack((item) => [item, item]);
const transforms = callsBack(itemAndIndex, ({ graph, result }) => graph.items(result));
const startsTotal: Rule = ({ graph, args, result }) => graph.flow(args[2] ?? ofKinds(Kind.Unit), result);
const reduces = callsBack(
  (item, { result }) => [result, ...itemAndIndex(item)],
  ({ result }) => result,
);

const splits: Rule = (use) =>
  (mayBe(use.args[0].kinds, Kind.Array) ? givesSame : givesItemsOf(Kind.String))(use);
const counts: Rule = (use) => givesItemsOf(mayBe(use.args[0].kinds, Kind.Float) ? Kind.Float : Kind.Int)(use);

const givesValues: Rule = ({ graph, args, result }) => {
  for (const member of graph.members(args[0])) graph.flow(member, graph.items(result));
};

const RULES: readonly [names: string, ...rules: Rule[]][] = [
  ["get pop shift remove", givesItem],
  ["extract order_desc", givesSame],
  ["push insert pad set", storesLast],
  ["append splice mixin fill_with", takesItemsOfLast],
  ["+", takesItemsOfLast, givesSame],
  ["+=", appendsOrPushes],
  ["split split_rev", splits],
  ["keys", givesItemsOf(Kind.String)],
  ["values", givesValues],
  ["chars to_chars", givesItemsOf(Kind.Char)],
  ["range", counts],
  ["map", transforms],
  ["filter drain retain", tests, givesSame],
  ["find", tests, givesItem],
  ["some all index_of", tests],
  ["for_each", callsBack(() => [ofKinds(Kind.SmallInt)])],
  ["sort sort_by dedup", compares],
  ["order order_by", compares, givesSame],
  ["reduce reduce_rev", startsTotal, reduces],
];

export const NATIVE_RULES: ReadonlyMap<string, readonly Rule[]> = new Map(
  RULES.flatMap(([names, ...rules]) => names.split(" ").map((name) => [name, rules] as const)),
);
