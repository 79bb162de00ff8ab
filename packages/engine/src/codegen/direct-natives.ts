/**
 * Calls the standard function that an operation is likely to reach, with no lookup. Each such call has a
 * place of its own in the code, where V8 sees one target and can inline it.
 */

import { alwaysTakes } from "../analysis/callees.ts";
import type { Native } from "../runtime/native.ts";
import { weighing } from "../runtime/weight.ts";
import { Kind, mayBe, type Type } from "../values/kind.ts";
import { Access } from "../values/value.ts";
import type { Branch, Operation } from "./branches.ts";
import type { Emitter } from "./emitter.ts";
import { allOf, kindTest, likelyKinds } from "./operand.ts";

/** If more overloads than this are likely, the call site's own cache serves as well. */
const MOST_DIRECT_CALLS = 3;

const SIZED = Kind.String | Kind.Array | Kind.Map | Kind.Blob;

export interface DirectOptions {
  /** Gives the call's site. */
  readonly site: () => string;
  /** Kinds of first argument that other branches take. */
  readonly taken: Type;
  /** The `Receiver` for the functions that change their first argument. Without it they are left out. */
  readonly self?: string;
}

/** The kinds to test each argument for, so that no overload but this one can be meant. */
function guardsFor(emitter: Emitter, native: Native, { name, args }: Operation): Type[] | undefined {
  const declared = args.map((arg, index) => arg.type & native.params[index].type);
  const likely = args.map((arg, index) => likelyKinds(arg) & native.params[index].type);
  const loosest = declared.map((kinds, index) =>
    native.params[index].type === Kind.Any ? kinds : likely[index],
  );
  return [loosest, likely].find((types) => {
    const { natives, isOpen } = emitter.unit.callees.of(name, types);
    return !isOpen && natives[0] === native && alwaysTakes(native, types) && !types.includes(Kind.Never);
  });
}

export function directBranches(
  emitter: Emitter,
  operation: Operation,
  { site, taken, self }: DirectOptions,
): Branch[] {
  if (!emitter.isHot || operation.args.length === 0) return [];
  const { name, args, result, type } = operation;
  const [first, ...rest] = args.map(likelyKinds);
  const isDirect = ({ isBuiltIn, callsBack, waits, mutates, params }: Native) =>
    isBuiltIn &&
    !callsBack &&
    !waits &&
    (self !== undefined || !mutates) &&
    !mayBe(params[0].type, taken & first);
  const natives = emitter.unit.callees.of(name, [first, ...rest]).natives.filter(isDirect);
  if (natives.length > MOST_DIRECT_CALLS) return [];
  return natives.flatMap((native) => {
    const guards = guardsFor(emitter, native, operation);
    if (!guards) return [];
    const tests = guards.map((kinds, index) => kindTest(args[index], kinds));
    const write = () => {
      const { out, output } = emitter;
      const list = args.map((arg, index) => (index === 0 && native.mutates ? self : emitter.boxed(arg)));
      const code = emitter.isLimited && native.mutates ? weighing(native) : native.code;
      const { type: returned } = native.returns;
      out.line(`${emitter.use("enter")}(${site()}, d);`);
      out.block("try", () => {
        out.line(`${result} = ${output.constant(() => code)}(${list.join(", ")});`);
        if (emitter.isLimited && returned !== Kind.Any && mayBe(returned, SIZED))
          out.line(`${emitter.use("checkSize")}(${result});`);
      });
      out.block("catch (thrown)", () => out.line(`throw ${emitter.use("located")}(thrown, ${site()});`));
      if (native.mayFail)
        out.block(`if (${result} instanceof ${emitter.use("Failure")})`, () =>
          emitter.fail(`${result}.at(${site()})`),
        );
      if (type === Kind.Float) out.line(`${result} = ${result}.value;`);
    };
    const isVariable = native.mutates ? `${self}.access !== ${Access.Constant}` : undefined;
    return [{ test: allOf([...tests, isVariable]), write, takes: guards[0] }];
  });
}

export function kindsTaken(branches: readonly Branch[]): Type {
  return branches.reduce((kinds, { takes = Kind.Never }) => kinds | takes, Kind.Never);
}
