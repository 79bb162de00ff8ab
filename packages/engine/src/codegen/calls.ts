import type { Callees } from "../analysis/callees.ts";
import type { Instance } from "../analysis/infer-body.ts";
import type * as Tree from "../analysis/tree.ts";
import { QualifiedSite } from "../runtime/modules.ts";
import type { SiteInfo } from "../runtime/site.ts";
import { Kind, type Type } from "../values/kind.ts";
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
  let siteName: string | undefined;
  const site = () => {
    siteName ??= emitter.site({ name, span, advice, maySuspend });
    return siteName;
  };
  const fallback = () => {
    if (!call.isOperator && mayRunScript(callees)) emitter.beforeCall();
    emitter.storeOutcome(result, siteCall(emitter, site(), args), { site: site(), type, maySuspend });
  };
  const operation = { name, args, result, type };
  const fast = [...limitedConcatenation(emitter, call, args, result), ...fastBranches(emitter, operation)];
  const isCovered = call.isOperator && fast.length > 0;
  const direct = isCovered ? [] : directBranches(emitter, operation, { site, taken: kindsTaken(fast) });
  writeBranches(emitter, [...fast, ...direct, { test: undefined, write: fallback }]);
  return { code: result, type };
}

/** Under a limit on strings, joins two without measuring the result from its start. */
export function limitedConcatenation(
  emitter: Emitter,
  { name, span }: Pick<SiteInfo, "name" | "span">,
  args: readonly Operand[],
  result: string,
): Branch[] {
  const { unit } = emitter;
  const isWanted = name === "+" && unit.realm.settings.maxStringSize > 0 && args.length === 2;
  if (
    !isWanted ||
    !args.every((arg) => arg.type & Kind.String) ||
    !unit.callees.isBuiltIn("+", [Kind.String, Kind.String])
  )
    return [];
  const write = () =>
    emitter.out.line(
      `${result} = ${emitter.use("concatWithinLimit")}(${emitter.place(span)}, ${boxedList(emitter, args)});`,
    );
  return [{ test: allOf(args.map((arg) => kindTest(arg, Kind.String))), write }];
}

export function emitNativeCall(emitter: Emitter, call: Tree.NativeCall): Operand {
  const args = emitArguments(emitter, call);
  if (args.some(isNever)) return NEVER;
  if (!call.isOperator) emitter.tick(call.span);
  return applyNative(emitter, call, args, emitter.out.temporary());
}

export interface DirectCall {
  readonly site: string;
  readonly self: string;
  readonly args: readonly Operand[];
}

/** Code that calls an instance, and gives its result in the form of `type`. */
export function directCall(
  emitter: Emitter,
  target: Instance,
  { site, self, args }: DirectCall,
  type: Type,
): string {
  const list = args.map((arg, index) => emitter.codeAs(arg, target.params[index]));
  const call = `${emitter.output.functionName(target)}(${["d + 1", site, self, ...list].join(", ")})`;
  return emitter.codeAs({ code: target.body.suspends ? `yield* ${call}` : call, type: target.result }, type);
}

export function emitScriptCall(emitter: Emitter, call: Tree.ScriptCall): Operand {
  const args = emitArguments(emitter, call);
  const [target] = emitter.instance.targets.get(call) ?? [];
  if (!target) return NEVER;
  const type = emitter.typeOf(call);
  emitter.beforeCall();
  const site = emitter.place(call.span, call.target.name);
  return {
    code: emitter.out.hold(directCall(emitter, target, { site, self: "undefined", args }, type)),
    type,
  };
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
    `${member(pointer.code)}.directArity === ${args.length}`,
  ]);
  const list = ["d + 1", site, self, ...args.map((arg) => emitter.boxed(arg))];
  return {
    test,
    write: () => emitter.out.line(`${result} = ${member(pointer.code)}.direct(${list.join(", ")});`),
  };
}

export function callPointer(emitter: Emitter, pointer: Operand, call: DirectCall, result: string): void {
  const { site, self, args } = call;
  const general = () =>
    emitter.out.line(
      `${result} = ${site}.callPointer(d, ${emitter.boxed(pointer)}, ${self}, [${boxedList(emitter, args)}]);`,
    );
  const direct =
    likelyKinds(pointer) & Kind.Pointer ? [directPointerCall(emitter, pointer, call, result)] : [];
  writeBranches(emitter, [...direct, { test: undefined, write: general }]);
  emitter.settle(result);
}

export function isShared(emitter: Emitter, operand: Tree.Expr): Operand {
  if (operand.kind !== "read") return { code: "false", type: Kind.Bool };
  return { code: emitter.out.hold(`${cellOf(emitter, operand)}.isCaptured`), type: Kind.Bool };
}

export function emitKeyword(emitter: Emitter, call: Tree.Keyword): Operand {
  const args = emitArguments(emitter, call);
  if (args.some(isNever)) return NEVER;
  const site = emitter.site({ name: call.name, span: call.span, maySuspend: emitter.body.suspends });
  const list = () => boxedList(emitter, args);
  const plain = (code: string): Operand => ({ code: emitter.out.hold(code), type: emitter.typeOf(call) });
  switch (call.name) {
    case "Fn":
      return plain(`${emitter.use("makePointer")}(${site}, ${list()})`);
    case "curry":
      return plain(`${emitter.use("curry")}(${site}, ${list()})`);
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
