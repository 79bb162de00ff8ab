/** Properties and indexes: reading one step, and the site that writes through several. */
import type * as Tree from "../analysis/tree.ts";
import type { Span } from "../diagnostics/source.ts";
import { type Accessor, IndexSite, PropertySite } from "../runtime/access.ts";
import { CompoundSite, PathSite } from "../runtime/assignment.ts";
import type { Environment } from "../runtime/environment.ts";
import { GETTER, INDEX_GETTER } from "../runtime/native.ts";
import { Kind, mayBe } from "../values/kind.ts";
import { INLINE_SLOTS } from "../values/map.ts";
import { type Branch, fastBranches, writeBranches } from "./branches.ts";
import { directBranches, kindsTaken } from "./direct-natives.ts";
import type { Emitter } from "./emitter.ts";
import { likelyKinds, member, type Operand } from "./operand.ts";

function accessorOf(
  environment: Environment,
  step: Tree.PathStep,
  maySuspend: boolean,
  slot?: number,
): Accessor {
  const { span } = step;
  if (step.kind === "index") return new IndexSite(environment, { name: "", span, maySuspend });
  return new PropertySite(environment, { name: step.name, span, maySuspend, slot });
}

export function accessorSite(emitter: Emitter, step: Tree.PathStep, maySuspend = false): string {
  const slot = expectedSlot(emitter, step);
  return emitter.output.constant((environment) => accessorOf(environment, step, maySuspend, slot), "s");
}

/** The slot in which the script's literals put a property, if they agree. */
export function expectedSlot(emitter: Emitter, step: Tree.PathStep): number | undefined {
  const slot = emitter.output.guesses.get(step)?.slot ?? -1;
  return slot < 0 ? undefined : slot;
}

export function slotCode(map: string, slot: number): string {
  return slot < INLINE_SLOTS ? `${map}.slot${slot}` : `${map}.rest[${slot - INLINE_SLOTS}]`;
}

/** Reads `target.name` or `target[key]`. The result is borrowed from the target. */
export function readStep(
  emitter: Emitter,
  step: Tree.PathStep,
  target: Operand,
  key: Operand | undefined,
): Operand {
  const type = emitter.typeOf(step);
  const result = emitter.out.temporary();
  const name = step.kind === "index" ? INDEX_GETTER : GETTER + step.name;
  const args = key ? [target, key] : [target];
  const maySuspend =
    emitter.body.suspends &&
    emitter.unit.realm.registry.overloads(name).some((native) => native.waits || native.callsBack);
  const site = accessorSite(emitter, step, maySuspend);
  const branches: Branch[] = fastBranches(emitter, {
    name,
    args,
    result,
    type,
    likely: emitter.guessOf(step),
  });
  if (step.kind === "property" && emitter.unit.optimizes && mayBe(likelyKinds(target), Kind.Map)) {
    const code = member(target.code);
    const slot = expectedSlot(emitter, step);
    const read = slot === undefined ? `${code}.at(${site}.slot)` : slotCode(code, slot);
    branches.push({
      test: `${code}?.shape === ${site}.shape`,
      write: () => emitter.out.line(`${result} = ${read};`),
    });
  }
  if (step.kind === "property" && likelyKinds(target) !== Kind.Any) {
    branches.push(
      ...directBranches(
        emitter,
        { name, args, result, type },
        { site: () => site, taken: kindsTaken(branches) | Kind.Map },
      ),
    );
  }
  const general = () => {
    const list = args.map((arg) => emitter.boxed(arg)).join(", ");
    emitter.storeOutcome(result, `${site}.get(d, ${list})`, { site, type, maySuspend });
  };
  writeBranches(emitter, [...branches, { test: undefined, write: general }]);
  return { code: result, type, isBorrowed: true, source: target.source, cell: target.cell };
}

export interface PathWrite {
  /** The root's name. */
  readonly name: string;
  readonly span: Span;
  readonly steps: readonly Tree.PathStep[];
  readonly action: { readonly operator: string } | "assign" | "write-back";
}

export function pathSite(emitter: Emitter, { name, span, steps, action }: PathWrite): string {
  return emitter.output.constant((environment) => {
    const path = steps.map((step) => ({
      accessor: accessorOf(environment, step, false),
      isOptional: step.isOptional,
    }));
    const performs =
      typeof action === "string" ? action : new CompoundSite(environment, { name: action.operator, span });
    return new PathSite(environment, { name, span }, path, performs);
  }, "s");
}

export function keyList(emitter: Emitter, keys: readonly (Operand | undefined)[]): string {
  return `[${keys.map((key) => (key ? emitter.boxed(key) : "undefined")).join(", ")}]`;
}
