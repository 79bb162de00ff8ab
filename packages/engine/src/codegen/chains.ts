import type * as Tree from "../analysis/tree.ts";
import { operandsOf } from "../analysis/tree.ts";
import { Kind, mayBe } from "../values/kind.ts";
import { isShared } from "./calls.ts";
import type { Emitter } from "./emitter.ts";
import { emitMethod, type Route } from "./methods.ts";
import { isNever, member, NEVER, type Operand } from "./operand.ts";
import { readStep } from "./paths.ts";
import { isLastUse, ownershipTests, type Place, placeOf, temporaryPlace } from "./places.ts";

const routeFrom = (place: Place): Route => ({ place, steps: [], keys: [], ancestors: [] });

/** Takes the steps in turn. `skip` is called before each optional one. */
function walk(
  emitter: Emitter,
  chain: Tree.Chain,
  place: Place,
  operands: readonly Operand[][],
  skip: (target: Operand) => void,
): Operand {
  let route = routeFrom(place);
  let current = place.value;
  for (const [index, step] of chain.steps.entries()) {
    if (isNever(current)) return NEVER;
    if (step.isOptional && mayBe(current.type, Kind.Unit)) skip(current);
    if (step.kind !== "method") {
      const [key] = operands[index];
      route.steps.push(step);
      route.keys.push(key);
      route.ancestors.push(current);
      current = emitter.guessed(readStep(emitter, step, current, key), step);
      continue;
    }
    if (step.name === "is_shared" && step.args.length === 0) {
      current = emitter.widen(isShared(emitter, index === 0 ? chain.root : chain), emitter.typeOf(step));
    } else {
      current = emitter.guessed(emitMethod(emitter, step, route, current, operands[index]), step);
    }
    route = routeFrom(temporaryPlace(current));
  }
  const root = chain.root.kind === "read" ? chain.root.variable : undefined;
  const tests =
    root &&
    mayBe(current.type, Kind.Mutable) &&
    isLastUse(emitter, root, chain) &&
    ownershipTests(place, root);
  if (!tests || chain.steps.some((step) => step.isOptional)) return current;
  return {
    ...current,
    movesIf: [...tests, ...route.ancestors.map(({ code }) => `${member(code)}.shared === false`)],
  };
}

export function emitChain(emitter: Emitter, chain: Tree.Chain): Operand {
  const { out } = emitter;
  // As in Rhai, every index and argument is evaluated before the root.
  const operands = chain.steps.map((step) => emitter.operands(operandsOf(step)));
  if (operands.some((list) => list.some(isNever))) return NEVER;
  const place = placeOf(emitter, chain.root);
  if (!chain.steps.some((step) => step.isOptional)) return walk(emitter, chain, place, operands, () => {});

  const type = emitter.typeOf(chain);
  const result = out.hold("undefined");
  let last = NEVER;
  out.block("chain:", () => {
    last = walk(emitter, chain, place, operands, ({ code }) =>
      out.line(`if (${code} === undefined) break chain;`),
    );
    out.line(`${result} = ${emitter.codeAs(last, type)};`);
  });
  return { code: result, type, isBorrowed: last.isBorrowed ?? false, source: last.source, cell: last.cell };
}
