/** Properties and indexes: reading one step, and the site that writes through several. */
import type { PathWrite } from "../analysis/sites.ts";
import { accessorOf, pathSiteOf } from "../analysis/sites.ts";
import type * as Tree from "../analysis/tree.ts";
import { GETTER, INDEX_GETTER } from "../runtime/native.ts";
import type { SiteInfo } from "../runtime/site.ts";
import { Kind, mayBe } from "../values/kind.ts";
import { INLINE_SLOTS } from "../values/map.ts";
import { type Branch, fastBranches, writeBranches } from "./branches.ts";
import { directBranches, kindsTaken } from "./direct-natives.ts";
import type { Emitter } from "./emitter.ts";
import { likelyKinds, member, type Operand } from "./operand.ts";

export function accessorSite(emitter: Emitter, step: Tree.PathStep, around: Partial<SiteInfo> = {}): string {
  const info = { ...around, slot: expectedSlot(emitter, step) };
  return emitter.output.constant((environment) => accessorOf(environment, step, info), "s");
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
  const site = accessorSite(emitter, step, { maySuspend, takesFailures: emitter.takesFailures });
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

export function pathSite(emitter: Emitter, write: PathWrite): string {
  return emitter.output.constant((environment) => pathSiteOf(environment, write), "s");
}

export function keyList(emitter: Emitter, keys: readonly (Operand | undefined)[]): string {
  return `[${keys.map((key) => (key ? emitter.boxed(key) : "undefined")).join(", ")}]`;
}
