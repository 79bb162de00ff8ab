import type { Span } from "../diagnostics/source.ts";
import { GETTER, INDEX_GETTER, INDEX_SETTER, type Native, parameterAt, SETTER } from "../runtime/native.ts";
import type { Probe } from "../runtime/realm.ts";
import type * as Syntax from "../syntax/ast.ts";
import { isIdentifier, isReservedWord } from "../syntax/vocabulary.ts";
import { withoutGroups } from "../syntax/walk.ts";
import { Kind, mayBe } from "../values/kind.ts";
import { mayChangeReceiver } from "./callees.ts";
import { foldCall } from "./fold.ts";
import { resolveClosure } from "./resolve-control.ts";
import { noteWrite, pointerTo } from "./resolve-names.ts";
import type { Resolver } from "./resolver.ts";
import type {
  Advice,
  Arguments,
  Chain,
  Expr,
  Keyword,
  MethodStep,
  NativeCall,
  PathStep,
  Step,
} from "./tree.ts";

/** The numbers of arguments with which a name is a keyword. With others it is an unknown function. */
const KEYWORD_ARITIES: ReadonlyMap<string, readonly [least: number, most: number]> = new Map([
  ["Fn", [1, 1]],
  ["call", [1, Number.POSITIVE_INFINITY]],
  ["curry", [1, Number.POSITIVE_INFINITY]],
  ["eval", [1, 1]],
  ["is_def_fn", [2, 3]],
  ["is_def_var", [1, 1]],
  ["is_shared", [1, 1]],
]);
const NEED_NAMES = new Set(["eval", "is_def_var", "is_shared", "call!"]);

/** A call as written, or as `in` stands for. */
export type CallSyntax = Pick<Syntax.Call, "path" | "name" | "args" | "inCallerScope">;

/** Puts a stop for the debugger before an expression. */
export function probed(resolver: Resolver, probes: readonly [Probe, Span][], expr: Expr): Expr {
  if (!resolver.realm.hooks.debugger || probes.length === 0) return expr;
  const stops = probes.map(([probe, span]): Expr => ({ kind: "probe", probe, span }));
  return { kind: "block", statements: [...stops, expr] };
}

function isBareVariable(node: Syntax.Node | undefined): boolean {
  const inner = node && withoutGroups(node);
  return inner?.kind === "this" || (inner?.kind === "variable" && inner.path.length === 0);
}

function resolveArguments(resolver: Resolver, nodes: readonly Syntax.Node[]): Arguments {
  const readsFirstLast = nodes.length > 1 && isBareVariable(nodes[0]);
  const rest = nodes.slice(Number(readsFirstLast)).map((node) => resolver.expression(node));
  return { args: readsFirstLast ? [resolver.expression(nodes[0]), ...rest] : rest, readsFirstLast };
}

export function resolveOperator(
  resolver: Resolver,
  { text, span }: Syntax.Name,
  args: Expr[],
  node: Syntax.Node,
): Expr {
  // A custom operator may be one of the script's own functions.
  const definition = resolver.definition(text, args.length);
  if (definition) return scriptCall(resolver, definition, { args, readsFirstLast: false }, span);
  resolver.useNative(text, args.length);
  const call: NativeCall = {
    kind: "nativeCall",
    name: text,
    args,
    readsFirstLast: false,
    isOperator: true,
    span,
    advice: undefined,
  };
  return foldCall(resolver, call, node);
}

function scriptCall(
  resolver: Resolver,
  definition: Syntax.FunctionDefinition,
  args: Arguments,
  span: Span,
): Expr {
  const target = resolver.functionBody(definition);
  resolver.noteCall(target);
  return { kind: "scriptCall", target, ...args, span };
}

function resolveKeyword(resolver: Resolver, { name, args, inCallerScope }: CallSyntax): Expr {
  const keyword = (inCallerScope && name.text === "call" ? "call!" : name.text) as Keyword["name"];
  const [first] = args;
  if (NEED_NAMES.has(keyword)) resolver.requireNames();
  if (keyword === "Fn" && first.kind === "literal" && first.type === "string") {
    if (isIdentifier(first.value) && !isReservedWord(first.value)) return pointerTo(resolver, first.value);
  }
  resolver.hasPointers = true;
  resolver.hasComputedPointers ||= keyword === "Fn";
  resolver.body.callsPointers ||= keyword === "call" || keyword === "call!";
  resolver.body.suspends ||= keyword === "eval";
  const resolved = args.map((node) => resolver.expression(node));
  return {
    kind: "keyword",
    name: keyword,
    args: resolved,
    readsFirstLast: false,
    isTopLevel: resolver.atTopLevel,
    span: name.span,
  };
}

/** A function-style call that may change its first argument is compiled as a method call on it. */
function callOnVariable(
  resolver: Resolver,
  { path, name }: CallSyntax,
  [root, ...args]: readonly Expr[],
  advice: Advice,
): Chain {
  noteWrite(resolver, root, true);
  const modulePath = path.map((part) => part.text);
  const step: MethodStep = {
    kind: "method",
    name: name.text,
    args,
    scripts: [],
    modulePath,
    advice,
    isOptional: false,
    span: name.span,
  };
  if (root.kind === "this") resolver.body.methodsOnThis.push(step);
  return { kind: "chain", root, steps: [step] };
}

function resolveSiteCall(resolver: Resolver, call: CallSyntax): Expr {
  const { path, name, inCallerScope } = call;
  const { registry } = resolver.realm;
  if (inCallerScope) {
    resolver.requireNames();
    resolver.pointAt(name.text);
    resolver.useNative(name.text, call.args.length);
  } else {
    resolver.body.suspends ||= registry.mention(path[0].text).module(path[0].text)?.hasWaiting() === true;
  }
  resolver.hasPointers = resolver.body.callsPointers = true;
  const args = resolveArguments(resolver, call.args);
  const mayMutate =
    resolver.realm.hasImportedNatives ||
    resolver.seesUnknownCode ||
    registry.module(path[0]?.text) !== undefined;
  if (!inCallerScope && mayMutate && isBareVariable(call.args[0]))
    return callOnVariable(resolver, call, args.args, undefined);
  return {
    kind: "siteCall",
    path: path.map((part) => part.text),
    name: name.text,
    inCallerScope,
    ...args,
    span: name.span,
  };
}

/** Notes a call that a script function of a global module may take. */
function useGlobalScript(resolver: Resolver, name: string, arity: number): void {
  if (resolver.realm.registry.scriptWith({ name, arity }))
    resolver.hasPointers = resolver.body.callsPointers = true;
}

function resolvePlainCall(resolver: Resolver, call: CallSyntax, node: Syntax.Node): Expr {
  const { text: name, span } = call.name;
  const arity = call.args.length;
  const keywordArities = KEYWORD_ARITIES.get(name);
  if (call.path.length === 0 && keywordArities && arity >= keywordArities[0] && arity <= keywordArities[1]) {
    return resolveKeyword(resolver, call);
  }
  if (call.path.length > 0 || call.inCallerScope) return resolveSiteCall(resolver, call);
  const args = resolveArguments(resolver, call.args);
  const definition = resolver.definition(name, arity);
  if (definition) return scriptCall(resolver, definition, args, span);

  useGlobalScript(resolver, name, arity);
  const overloads = resolver.useNative(name, arity);
  const advice =
    resolver.find(name) &&
    (() =>
      `\`${name}\` is a variable; call a closure with \`${name}.call(…)\`, and index an array with \`${name}[…]\``);
  if (isBareVariable(call.args[0]) && mayChangeReceiver(resolver.realm, overloads, args.args[1])) {
    return callOnVariable(resolver, call, args.args, advice);
  }
  return foldCall(resolver, { kind: "nativeCall", name, ...args, isOperator: false, span, advice }, node);
}

export function resolveCall(resolver: Resolver, call: CallSyntax, node: Syntax.Node): Expr {
  const probe: Probe = { kind: "call", name: call.name.text, arity: call.args.length };
  return probed(resolver, [[probe, call.name.span]], resolvePlainCall(resolver, call, node));
}

/** Whether a closure at this position can only be called by a standard function, and never stored. */
function isOnlyCalled(resolver: Resolver, name: string, position: number): boolean {
  const { registry } = resolver.realm;
  const takers = registry
    .overloads(name)
    .filter((native) => mayBe(parameterAt(native, position)?.type ?? 0, Kind.Pointer));
  const callsIt = (native: Native) =>
    native.isBuiltIn && native.callsBack && native.params[position].type !== Kind.Any;
  const isElsewhere = resolver.definitionsNamed(name).length > 0 || registry.hasFallback(name);
  return takers.length > 0 && takers.every(callsIt) && !isElsewhere;
}

function resolveMethod(resolver: Resolver, step: Syntax.Step & { kind: "method" }): MethodStep {
  const { text: name, span } = step.name;
  const args = step.args.map((node, index) =>
    node.kind === "closure" && isOnlyCalled(resolver, name, index + 1)
      ? resolveClosure(resolver, node)
      : resolver.expression(node),
  );
  const scripts = resolver
    .definitionsNamed(name)
    .filter(({ params }) => params.length === args.length)
    .sort((a, b) => Number(a.thisType === undefined) - Number(b.thisType === undefined))
    .map((definition) => ({ thisType: definition.thisType, body: resolver.functionBody(definition) }));
  for (const { body } of scripts) resolver.noteCall(body);
  if (name === "is_shared") resolver.requireNames();
  useGlobalScript(resolver, name, args.length);
  if (scripts.every(({ thisType }) => thisType !== undefined)) resolver.useNative(name, args.length + 1);
  resolver.body.callsPointers = true;
  const advice =
    resolver.definition(name, args.length + 1) &&
    (() =>
      `a script's method gets its receiver as \`this\`, not as a parameter; write \`${name}(x${args.length > 0 ? ", …" : ""})\``);
  return {
    kind: "method",
    name,
    args,
    scripts,
    modulePath: undefined,
    advice,
    isOptional: step.isOptional,
    span,
  };
}

export function resolvePathStep(
  resolver: Resolver,
  step: Syntax.Step & { kind: "index" | "property" },
  isWrite: boolean,
): PathStep {
  const { isOptional } = step;
  if (step.kind === "index") {
    resolver.useNative(INDEX_GETTER, 2);
    if (isWrite) resolver.useNative(INDEX_SETTER, 3);
    return { kind: "index", key: resolver.expression(step.index), isOptional, span: step.index.span };
  }
  resolver.useNative(GETTER + step.name.text, 1);
  if (isWrite) resolver.useNative(SETTER + step.name.text, 2);
  return { kind: "property", name: step.name.text, isOptional, span: step.name.span };
}

export function probesOf(steps: readonly Step[]): [Probe, Span][] {
  return steps.flatMap((step): [Probe, Span][] => {
    if (step.kind === "index") return [];
    const { name, span } = step;
    return [
      [
        step.kind === "property"
          ? { kind: "property", name }
          : { kind: "call", name, arity: step.args.length },
        span,
      ],
    ];
  });
}

export function resolveChain(resolver: Resolver, node: Syntax.Chain): Expr {
  // Parentheses do not end a path: `(a.b).push(1)` changes `a`.
  const inner = withoutGroups(node.root);
  if (inner.kind === "chain" && inner.steps.every((step) => step.kind !== "method" && !step.isOptional)) {
    return resolveChain(resolver, { ...node, root: inner.root, steps: [...inner.steps, ...node.steps] });
  }
  const steps = node.steps.map((step) =>
    step.kind === "method" ? resolveMethod(resolver, step) : resolvePathStep(resolver, step, false),
  );
  const root = resolver.expression(node.root);
  const method = steps.find((step) => step.kind === "method");
  if (method) {
    if (root.kind === "this") resolver.body.methodsOnThis.push(method);
    const overloads = resolver.realm.registry.overloads(method.name);
    const callback = method.args[0]?.kind === "closure" ? method.args[0] : undefined;
    const mayChange = mayChangeReceiver(resolver.realm, overloads, callback);
    noteWrite(resolver, root, method.scripts.length > 0 || mayChange);
  }
  return probed(resolver, probesOf(steps), { kind: "chain", root, steps });
}
