import { didYouMean } from "../diagnostics/near-names.ts";
import type * as Syntax from "../syntax/ast.ts";
import { VARIABLE_HABITS } from "../syntax/habits.ts";
import { share } from "../values/value.ts";
import type { Resolver } from "./resolver.ts";
import type { Advice, Body, Expr, Missing, Read, Variable } from "./tree.ts";

function outermost(body: Body): Body {
  return body.parent ? outermost(body.parent) : body;
}

function missingVariableAdvice(resolver: Resolver, name: string): Advice {
  const { latest, program } = resolver;
  const isInFunction = outermost(resolver.body).kind === "function";
  return () => {
    const outside = program.statements.findLast((node) => node.kind === "let" && node.name.text === name);
    if (outside?.kind === "let" && isInFunction) {
      const way = outside.isConstant
        ? `write \`global::${name}\``
        : "pass it as an argument, or use a closure";
      return `a function cannot see variables outside it; ${way}`;
    }
    const names: string[] = [];
    for (let variable = latest; variable; variable = variable.previous) names.push(variable.name);
    if (outside) return "it is not defined until its `let` has run";
    return (
      didYouMean(name, names) ??
      VARIABLE_HABITS.get(name) ??
      `a variable is first defined with \`let ${name} = …\``
    );
  };
}

/** Tells each closure between here and `owner` of a name that it takes from outside. */
function capture(resolver: Resolver, use: Read | Missing, owner: Body | undefined): void {
  for (let body: Body | undefined = resolver.body; body && body !== owner; body = body.parent) {
    if (body.kind !== "closure") continue;
    if (use.kind === "read") use.variable.isCaptured = true;
    const isKnown =
      use.kind === "read" &&
      body.captures.some((other) => other.kind === "read" && other.variable === use.variable);
    if (!isKnown) body.captures.push(use);
  }
}

function read(resolver: Resolver, variable: Variable, { span }: Syntax.Name, advice: Advice): Read {
  const use: Read = { kind: "read", variable, span, advice };
  capture(resolver, use, variable.owner);
  return use;
}

/** A name that the text does not define, in a body that looks for such names at run time. */
function outerVariable(resolver: Resolver, owner: Body, { text, span }: Syntax.Name): Variable {
  let variable = owner.outers.find((outer) => outer.name === text);
  if (!variable) {
    variable = resolver.newVariable(text, span, { owner, storage: owner.isDynamic ? "named" : "outer" });
    owner.outers.push(variable);
  }
  return variable;
}

export function pointerTo(resolver: Resolver, name: string): Expr {
  resolver.hasPointers = true;
  resolver.hasWaitingPointers ||= resolver.realm.registry
    .mention(name)
    .overloads(name)
    .some((native) => native.waits);
  resolver.pointAt(name);
  return { kind: "pointer", name };
}

function freeName(resolver: Resolver, name: Syntax.Name): Expr {
  const { text, span } = name;
  const { program, realm } = resolver;
  const owner = outermost(resolver.body);
  const advice = missingVariableAdvice(resolver, text);
  resolver.hasPointers = true;
  resolver.pointAt(text);
  if (owner.isDynamic || owner.scope !== "none" || program.context)
    return read(resolver, outerVariable(resolver, owner, name), name, advice);
  if (program.constants.has(text))
    return { kind: "constant", value: program.constants.get(text), name: text };
  if (resolver.definitionsNamed(text).length > 0) return pointerTo(resolver, text);
  const global = realm.registry.mention(text).variable(text);
  if (global) return { kind: "constant", value: share(global.value), name: text };
  const missing: Missing = { kind: "missing", name: text, span, advice };
  capture(resolver, missing, undefined);
  return missing;
}

export function resolveVariable(resolver: Resolver, { path, name, span }: Syntax.Variable): Expr {
  if (path.length > 0) {
    const modules = path.map((part) => part.text);
    if (modules.join() === "global" && resolver.globalConstants.has(name.text)) {
      return { kind: "constant", value: resolver.globalConstants.get(name.text), name: name.text };
    }
    resolver.realm.registry.mention(modules[0]);
    resolver.hasPointers = true;
    return { kind: "qualified", path: modules, name: name.text, span };
  }
  const variable = resolver.find(name.text);
  if (!variable) return freeName(resolver, name);
  if (variable.known) return { kind: "constant", value: variable.known.value, name: name.text };
  return read(resolver, variable, name, undefined);
}

/** Notes that the root of a path will be changed; or only might be, by a function that a map holds. */
export function noteWrite(resolver: Resolver, root: Expr, isLikely: boolean): void {
  if (root.kind !== "read") return;
  root.variable.isWritten = true;
  if (isLikely && root.variable.owner !== resolver.body)
    resolver.hasWritingClosures = root.variable.isWrittenByClosure = true;
}
