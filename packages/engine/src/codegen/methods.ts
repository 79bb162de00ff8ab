/**
 * Method calls. One that may change its receiver gets it in a `Receiver`, which says whether the value
 * may be changed in place. If the method replaces the value instead, it is stored back along its path.
 */

import type * as Tree from "../analysis/tree.ts";
import { type MethodPlan, planMethod } from "../analysis/typing-rules.ts";
import { MethodSite } from "../runtime/method-site.ts";
import { Kind, type Type } from "../values/kind.ts";
import { type Branch, fastBranches, type Operation, siteCall, writeBranches } from "./branches.ts";
import {
  boxedList,
  callPointer,
  currying,
  directCall,
  directPointerCall,
  mayRunScript,
  mayWait,
  qualifiedSite,
} from "./calls.ts";
import { directBranches, kindsTaken } from "./direct-natives.ts";
import type { Emitter } from "./emitter.ts";
import { allOf, likelyKinds, member, type Operand } from "./operand.ts";
import { keyList, pathSite } from "./paths.ts";
import { BORROWED, CONSTANT, OWNED, type Place } from "./places.ts";
import { checkWeight, weightOf } from "./weights.ts";

/** How a chain has got to a method's receiver. */
export interface Route {
  readonly place: Place;
  readonly steps: Tree.PathStep[];
  readonly keys: (Operand | undefined)[];
  /** The containers passed through. */
  readonly ancestors: Operand[];
}

class MethodCall {
  private readonly plan: MethodPlan;
  private readonly type: Type;
  private readonly maySuspend: boolean;
  private siteName: string | undefined = undefined;
  /** The kinds of receiver that the first branches take. */
  private taken: Type = Kind.Never;
  readonly result: string;

  constructor(
    private readonly emitter: Emitter,
    private readonly step: Tree.MethodStep,
    private readonly route: Route,
    private readonly receiver: Operand,
    private readonly args: readonly Operand[],
  ) {
    this.plan = planMethod(
      emitter.unit,
      step,
      receiver.type,
      args.map((arg) => arg.type),
    );
    this.type = emitter.typeOf(step);
    const { callees, mayBeMember } = this.plan;
    this.maySuspend =
      emitter.body.suspends && (mayBeMember || (callees !== undefined && mayWait(emitter, callees)));
    this.result = emitter.out.temporary();
  }

  private get site(): string {
    const { name, span, advice, modulePath } = this.step;
    const info = {
      name,
      span,
      advice,
      maySuspend: this.maySuspend,
      takesFailures: this.emitter.takesFailures,
    };
    if (modulePath?.length) this.siteName ??= qualifiedSite(this.emitter, info, modulePath);
    this.siteName ??= modulePath ? this.emitter.site(info) : this.emitter.site(info, MethodSite);
    return this.siteName;
  }

  write(): void {
    const { emitter, step } = this;
    if (step.scripts.length === 0) emitter.tick(step.span);
    if (step.name === "curry" && !step.modulePath) {
      emitter.out.line(`${this.result} = ${currying(emitter, this.site, this.receiver, this.args)};`);
    } else if (step.name === "call" && !step.modulePath) {
      this.writePointerCall();
    } else {
      this.writeNamedCall();
    }
  }

  private writePointerCall(): void {
    const { emitter, site, args, result, receiver } = this;
    const call = { site, self: "undefined", args };
    emitter.beforeCall();
    if (this.plan.receiverAfter === undefined) {
      callPointer(emitter, receiver, call, result);
      return;
    }
    const bind = (self: string) =>
      this.store(`${emitter.use("callAsMethod")}(${site}, d, ${self}, [${boxedList(emitter, args)}])`);
    const direct = receiver.type & Kind.Pointer ? [directPointerCall(emitter, receiver, call, result)] : [];
    writeBranches(emitter, [...direct, { test: undefined, write: () => this.writeChanging(bind) }]);
  }

  private writeNamedCall(): void {
    const { emitter, plan, step, receiver } = this;
    const { callees, scripts, mayBeMember, changes } = plan;
    // Done before the fast paths, whose tests must see the marks.
    if (callees?.natives.some((native) => native.mutates)) emitter.beforeWrite(this.route.place.value.source);

    const branches: Branch[] = [];
    if (scripts.length === 0 && !step.modulePath?.length) {
      const isWritable = allOf([
        this.access === OWNED ? undefined : `(${this.access}) === ${OWNED}`,
        `!${member(receiver.code)}.shared`,
      ]);
      const growing = [...this.route.ancestors, receiver];
      const excluded = mayBeMember ? Kind.Map : 0;
      branches.push(...fastBranches(emitter, { ...this.operation, isWritable, excluded, growing }));
      branches.push(
        ...directBranches(emitter, this.operation, {
          site: () => this.site,
          taken: kindsTaken(branches) | excluded,
        }),
      );
      this.taken = kindsTaken(branches);
    }
    if (!changes) {
      const test = mayBeMember ? `${this.site}.pointerIn(${receiver.code}) === undefined` : undefined;
      branches.push({ test, write: () => this.writeReadingCall() });
    }
    branches.push({
      test: undefined,
      write: () => this.writeChanging((self) => this.writeDispatch(self, changes)),
    });
    writeBranches(emitter, branches);
  }

  private get operation(): Operation {
    return {
      name: this.step.name,
      args: [this.receiver, ...this.args],
      result: this.result,
      type: this.type,
    };
  }

  /** Calls a native, now that no map's function or script's method has taken the call. */
  private writeNativeCall(general: () => string, self?: string): void {
    const { emitter, step, taken } = this;
    const isPlain = this.plan.scripts.length === 0 && !step.modulePath?.length;
    const direct = isPlain
      ? directBranches(emitter, this.operation, { site: () => this.site, taken, self })
      : [];
    const write = () => {
      this.shieldFromCallbacks();
      this.store(general());
    };
    writeBranches(emitter, [...direct, { test: undefined, write }]);
  }

  private writeReadingCall(): void {
    const { emitter } = this;
    if (this.plan.scripts.length > 0) emitter.beforeCall();
    const native = () =>
      this.writeNativeCall(() => siteCall(emitter, this.site, [this.receiver, ...this.args]));
    writeBranches(emitter, [...this.scriptBranches("undefined"), { test: undefined, write: native }]);
  }

  /** `self` is the `Receiver`, for those of the script's methods that take one. */
  private scriptBranches(self: string): Branch[] {
    const { emitter, plan, args, result, type, receiver } = this;
    return (emitter.instance.targets.get(this.step) ?? []).map((target, index) => {
      const { thisType } = plan.scripts[index];
      const typeName = () => `${emitter.use("typeName")}(${emitter.boxed(receiver)})`;
      const call = {
        site: this.site,
        self: target.thisType ? emitter.codeAs(receiver, target.thisType) : self,
        args,
      };
      return {
        test: thisType === undefined ? undefined : `${typeName()} === ${emitter.output.literal(thisType)}`,
        write: () => directCall(emitter, target, call, result, type),
      };
    });
  }

  /** A native walks its receiver while it calls back, so a closure must not change that in place. */
  private shieldFromCallbacks(): void {
    const { emitter, plan, receiver } = this;
    if (!plan.callees || !mayRunScript(plan.callees)) return;
    emitter.beforeCall();
    if (!plan.callees.natives.some((native) => native.callsBack)) return;
    const mayBeCapturedThis = receiver.isBorrowed && emitter.unit.hasWritingClosures;
    if (receiver.cell) emitter.mark(receiver, `${receiver.cell}.isCaptured`);
    else if (typeof receiver.source === "object" ? receiver.source.isWrittenByClosure : mayBeCapturedThis)
      emitter.mark(receiver);
  }

  /** Tries a map's own function, then the script's methods, then the natives. */
  private writeDispatch(self: string, mayBeOther: boolean): void {
    const { emitter, plan, site, args, result } = this;
    const { out } = emitter;
    const call = { site, self, args };
    const branches: Branch[] = [];
    if (plan.mayBeMember || plan.scripts.length > 0) emitter.beforeCall();
    if (plan.mayBeMember) {
      // The kind is tested here, where V8 sees the few that reach this one call.
      const found = `${member(this.receiver.code)}?.kind & ${Kind.Map | Kind.Tagged} ? ${site}.pointerIn(${self}.value) : undefined`;
      const pointer = { code: out.hold(found), type: Kind.Pointer };
      const test = mayBeOther ? `${pointer.code} !== undefined` : undefined;
      branches.push({ test, write: () => callPointer(emitter, pointer, call, result) });
    }
    branches.push(...this.scriptBranches(self));
    const native = () =>
      this.writeNativeCall(() => `${site}.callOn(d, ${self}, [${boxedList(emitter, args)}])`, self);
    writeBranches(emitter, [...branches, { test: undefined, write: native }]);
  }

  private store(call: string): void {
    this.emitter.storeOutcome(this.result, call, {
      site: this.site,
      type: this.type,
      maySuspend: this.maySuspend,
    });
  }

  /** Code for the receiver's `Access`. What lies inside a shared container is borrowed. */
  private get access(): string {
    const { place, ancestors } = this.route;
    // In function style a constant is simply copied.
    const root = this.step.modulePath ? `Math.min(${place.access}, ${BORROWED})` : place.access;
    if (ancestors.length === 0) return place.access === OWNED ? OWNED : root;
    const inside = `(${ancestors.map(({ code }) => `${member(code)}.shared === false`).join(" && ")} ? ${OWNED} : ${BORROWED})`;
    return root === OWNED ? inside : `${root} || ${inside}`;
  }

  /** Whether anyone could see the receiver's variable after the method has thrown. */
  private get mayOutliveError(): boolean {
    const { source } = this.route.place.value;
    return (
      source === "this" ||
      source?.storage !== "local" ||
      source.isCaptured ||
      this.emitter.openTries.length > 0 ||
      this.emitter.body.kind === "fragment"
    );
  }

  private writeChanging(writeCall: (self: string) => void): void {
    const { emitter, route, receiver } = this;
    const { out } = emitter;
    const { place, steps } = route;
    emitter.beforeWrite(place.value.source);
    if (place.name === "this" && steps.length === 0 && !this.step.modulePath) {
      writeCall("self");
    } else {
      const before = out.hold(emitter.boxed(receiver));
      const self = out.hold(`new ${emitter.use("Receiver")}(${before}, ${this.access})`);
      const isWeighed = emitter.isLimited && steps.length > 0;
      const weight = isWeighed
        ? out.hold(weightOf(emitter, { ...receiver, code: before }) ?? "0")
        : undefined;
      const finish = () => {
        if (weight) this.passWeightUp(self, weight);
        this.writeBack(self, before);
      };
      if (place.store && this.mayOutliveError) {
        out.block("try", () => writeCall(self));
        out.block("finally", finish);
      } else {
        writeCall(self);
        if (place.store) finish();
      }
    }
    if (!emitter.isLimited || !place.store) return;
    const root = { code: place.current, type: place.type, likely: likelyKinds(place.value) };
    const weight = weightOf(emitter, root);
    if (weight) checkWeight(emitter, weight, this.step.span, place.current);
  }

  private passWeightUp(self: string, before: string): void {
    const { emitter, receiver, route } = this;
    const after = weightOf(emitter, { code: `${self}.value`, type: Kind.Any, likely: likelyKinds(receiver) });
    emitter.out.block(`if ((${before} = ${after} - ${before}) > 0)`, () => {
      for (const ancestor of route.ancestors)
        emitter.out.line(`${emitter.use("addWeight")}(${emitter.boxed(ancestor)}, ${before});`);
    });
  }

  private writeBack(self: string, before: string): void {
    const { emitter, step } = this;
    const { place, steps, keys } = this.route;
    const isVariable =
      step.modulePath && place.access !== OWNED ? `${place.access} !== ${CONSTANT}` : undefined;
    emitter.out.block(`if (${allOf([`${self}.value !== ${before}`, isVariable])})`, () => {
      let value = `${self}.value`;
      if (steps.length > 0) {
        const site = pathSite(emitter, { name: place.name, span: step.span, steps, action: "write-back" });
        value = `${site}.assign(d, ${place.current}, ${place.access}, ${keyList(emitter, keys)}, ${value})`;
      }
      place.store?.(value);
    });
  }
}

export function emitMethod(
  emitter: Emitter,
  step: Tree.MethodStep,
  route: Route,
  receiver: Operand,
  args: readonly Operand[],
): Operand {
  const call = new MethodCall(emitter, step, route, receiver, args);
  call.write();
  return { code: call.result, type: emitter.typeOf(step) };
}
