import type { Callees } from "../analysis/callees.ts";
import type { Instance } from "../analysis/infer-body.ts";
import type * as Tree from "../analysis/tree.ts";
import { isGenerator } from "../analysis/waiting.ts";
import { NamingSite } from "../runtime/keywords.ts";
import { QualifiedSite } from "../runtime/modules.ts";
import type { SiteInfo } from "../runtime/site.ts";
import { Site } from "../runtime/site.ts";
import { Kind, mayBe, type Type } from "../values/kind.ts";
import { type Branch, fastBranches, siteCall, writeBranches } from "./branches.ts";
import { directBranches, kindsTaken } from "./direct-natives.ts";
import type { Emitter } from "./emitter.ts";
import { allOf, isNever, kindTest, likelyKinds, member, NEVER, type Operand } from "./operand.ts";
import { cellOf } from "./places.ts";

export function emitArguments(emitter: Emitter, { args, readsFirstLast }: Tree.Arguments): Operand[] {
  if (!readsFirstLast) return emitter.operands(args);
  const rest = emitter.operands(args.slice(1));
  return [...emitter.operands(args.slice(0, 1)), ...rest];
}

export function boxedList(emitter: Emitter, args: readonly Operand[]): string {
  return args.map((arg) => emitter.boxed(arg)).join(", ");
}

export function mayRunScript({ natives, isOpen }: Callees): boolean {
  return isOpen || natives.some((native) => native.callsBack || !native.isBuiltIn);
}

export function mayWait(emitter: Emitter, { natives, isOpen }: Callees): boolean {
  return emitter.body.suspends && (isOpen || natives.some((native) => native.callsBack || native.waits));
}

/** Calls whichever native takes these operands. */
export function applyNative(
  emitter: Emitter,
  call: Tree.NativeCall,
  args: readonly Operand[],
  result: string,
): Operand {
  const { name, span, advice } = call;
  const type = emitter.typeOf(call);
  const callees = emitter.unit.callees.of(
    name,
    args.map((arg) => arg.type),
  );
  const maySuspend = mayWait(emitter, callees);
  const { takesFailures } = emitter;
  let siteName: string | undefined;
  const site = () => {
    siteName ??= emitter.site({ name, span, advice, maySuspend, takesFailures });
    return siteName;
  };
  const fallback = () => {
    if (!call.isOperator && mayRunScript(callees)) emitter.beforeCall();
    emitter.storeOutcome(result, siteCall(emitter, site(), args), { site: site(), type, maySuspend });
  };
  // `a = a + b` can add to `a` where it is.
  const mayConsume =
    name === "+" && args[0].movesIf && mayBe(likelyKinds(args[0]), Kind.Array) && !emitter.isLimited;
  const isWritable = mayConsume
    ? allOf([emitter.take(args[0]), `!${member(args[0].code)}.shared`])
    : undefined;
  const operation = { name, args, result, type, isWritable };
  const fast = fastBranches(emitter, operation);
  const isCovered = call.isOperator && fast.length > 0;
  const direct = isCovered ? [] : directBranches(emitter, operation, { site, taken: kindsTaken(fast) });
  writeBranches(emitter, [...fast, ...direct, { test: undefined, write: fallback }]);
  return { code: result, type };
}

export function emitNativeCall(emitter: Emitter, call: Tree.NativeCall): Operand {
  const args = emitArguments(emitter, call);
  if (args.some(isNever)) return NEVER;
  if (!call.isOperator && call !== emitter.uncountedCall) emitter.tick(call.span);
  return applyNative(emitter, call, args, emitter.out.temporary());
}

export interface DirectCall {
  readonly site: string;
  readonly self: string;
  readonly args: readonly Operand[];
}

/** Code for the bits of the arguments that a call gives away, among those that are `wanted`. */
function handedOver(emitter: Emitter, args: readonly Operand[], wanted: number): string | undefined {
  const bits = args.flatMap((arg, index) => {
    const isWanted = wanted & (1 << index) && mayBe(likelyKinds(arg), Kind.Array | Kind.Map | Kind.Blob);
    const test = isWanted && !arg.constant ? emitter.take(arg) : "false";
    if (test === "false") return [];
    return [test ? `(${test} ? ${1 << index} : 0)` : String(1 << index)];
  });
  return bits.join(" | ") || undefined;
}

/** Calls an instance, and leaves its result, in the form of `type`, in `result`. */
export function directCall(
  emitter: Emitter,
  target: Instance,
  call: DirectCall,
  result: string,
  type: Type,
): void {
  const { out, output } = emitter;
  const { site, self, args } = call;
  const handed = handedOver(emitter, args, output.takenOver(target.body, target.params));
  const list = args.map((arg, index) => emitter.codeAs(arg, target.params[index]));
  const code = `${output.functionName(target)}(${["d + 1", site, self, ...list].join(", ")})`;
  const delegates = isGenerator(target.body) && isGenerator(emitter.body);
  if (handed) out.line(`${emitter.use("active")}.handed = ${handed};`);
  if (delegates) out.line(`${result} = yield* ${code};`);
  else out.line(`${result} = ${isGenerator(target.body) ? `${emitter.use("started")}(${code})` : code};`);
  emitter.settle(result, target.body.suspends && !delegates, output.returnsFailures(target));
  const converted = emitter.codeAs({ code: result, type: target.result }, type);
  if (converted !== result) out.line(`${result} = ${converted};`);
}

export function emitScriptCall(emitter: Emitter, call: Tree.ScriptCall): Operand {
  const args = emitArguments(emitter, call);
  const [target] = emitter.instance.targets.get(call) ?? [];
  if (!target) return NEVER;
  const type = emitter.typeOf(call);
  emitter.beforeCall();
  const site = emitter.place(call.span, call.target.name);
  const result = emitter.out.temporary();
  directCall(emitter, target, { site, self: "undefined", args }, result, type);
  return { code: result, type };
}

export function qualifiedSite(emitter: Emitter, info: SiteInfo, path: readonly string[]): string {
  return emitter.output.constant((environment) => new QualifiedSite(environment, info, path), "s");
}

function outcome(emitter: Emitter, code: string): Operand {
  const result = emitter.out.hold(code);
  emitter.settle(result);
  return { code: result, type: Kind.Any };
}

export function emitSiteCall(emitter: Emitter, call: Tree.SiteCall): Operand {
  const args = emitArguments(emitter, call);
  const info = { name: call.name, span: call.span, maySuspend: emitter.body.suspends };
  emitter.tick(call.span);
  if (call.inCallerScope) {
    emitter.beforeAnyWrite();
    return outcome(emitter, `${emitter.site(info)}.call(d, [${boxedList(emitter, args)}], scope)`);
  }
  emitter.beforeCall();
  return outcome(
    emitter,
    `${qualifiedSite(emitter, info, call.path)}.call(d, [${boxedList(emitter, args)}])`,
  );
}

/** A branch that calls a closure with no lookup, if it takes exactly these arguments. */
export function directPointerCall(
  emitter: Emitter,
  pointer: Operand,
  { site, self, args }: DirectCall,
  result: string,
): Branch {
  const test = allOf([
    kindTest(pointer, Kind.Pointer),
    `${member(pointer.code)}.${emitter.body.suspends ? "waitingArity" : "directArity"} === ${args.length}`,
  ]);
  const write = () => {
    const { out } = emitter;
    const handed = handedOver(
      emitter,
      args.map((arg) => (arg.movesIf ? arg : { ...arg, isBorrowed: true })),
      -1,
    );
    const list = ["d + 1", site, self, ...args.map((arg) => emitter.boxed(arg))];
    if (handed)
      out.line(`${emitter.use("active")}.handed = ${member(pointer.code)}.takesOver & (${handed});`);
    out.line(`${result} = ${member(pointer.code)}.direct(${list.join(", ")});`);
    emitter.settle(result);
  };
  return { test, write };
}

export function callPointer(emitter: Emitter, pointer: Operand, call: DirectCall, result: string): void {
  const { site, self, args } = call;
  const general = () => {
    const list = `d, ${emitter.boxed(pointer)}, ${self}, [${boxedList(emitter, args)}]`;
    emitter.storeOutcome(result, `${site}.callPointer(${list})`, {
      site,
      type: Kind.Any,
      maySuspend: emitter.body.suspends,
    });
  };
  const direct =
    likelyKinds(pointer) & Kind.Pointer ? [directPointerCall(emitter, pointer, call, result)] : [];
  writeBranches(emitter, [...direct, { test: undefined, write: general }]);
}

export function currying(emitter: Emitter, site: string, pointer: Operand, args: readonly Operand[]): string {
  return `${emitter.use("curry")}(${site}, ${emitter.boxed(pointer)}, [${boxedList(emitter, args)}])`;
}

export function isShared(emitter: Emitter, operand: Tree.Expr): Operand {
  if (operand.kind !== "read") return { code: "false", type: Kind.Bool };
  return { code: emitter.out.hold(`${cellOf(emitter, operand)}.isCaptured`), type: Kind.Bool };
}

export function emitKeyword(emitter: Emitter, call: Tree.Keyword): Operand {
  const args = emitArguments(emitter, call);
  if (args.some(isNever)) return NEVER;
  const info = { name: call.name, span: call.span, maySuspend: emitter.body.suspends };
  const site = emitter.site(info, call.name === "Fn" ? NamingSite : Site);
  const list = () => boxedList(emitter, args);
  const plain = (code: string): Operand => ({ code: emitter.out.hold(code), type: emitter.typeOf(call) });
  switch (call.name) {
    case "Fn":
      return plain(`${site}.pointerTo(${list()})`);
    case "curry":
      return plain(currying(emitter, site, args[0], args.slice(1)));
    case "is_def_fn":
      return plain(`${emitter.use("isFunctionDefined")}(${site}, ${list()})`);
    case "is_def_var":
      return plain(`${emitter.use("isVariableDefined")}(${site}, scope, ${list()})`);
    case "is_shared":
      return isShared(emitter, call.args[0]);
    case "eval":
      emitter.beforeAnyWrite();
      return outcome(emitter, `${emitter.use("evaluate")}(${site}, d, scope, ${list()}, ${call.isTopLevel})`);
    case "call!":
      emitter.beforeAnyWrite();
      return outcome(
        emitter,
        `${site}.callPointer(d, ${emitter.boxed(args[0])}, undefined, [${boxedList(emitter, args.slice(1))}], scope)`,
      );
    case "call": {
      const result = emitter.out.temporary();
      emitter.beforeCall();
      callPointer(emitter, args[0], { site, self: "undefined", args: args.slice(1) }, result);
      return { code: result, type: Kind.Any };
    }
  }
}
