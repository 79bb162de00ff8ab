/** A unit is what is compiled in one go: some entry points, and every function that they reach. */

import type { Realm } from "../runtime/realm.ts";
import type { RunMode } from "../runtime/run-limits.ts";
import type { FunctionDefinition, Node } from "../syntax/ast.ts";
import { withoutGroups } from "../syntax/walk.ts";
import type { Type } from "../values/kind.ts";
import type { Value } from "../values/value.ts";
import { CalleeTable } from "./callees.ts";
import { constantValue, literalValue } from "./fold.ts";
import { leadingImports, type Program } from "./program.ts";
import { markWritersOfThis } from "./receivers.ts";
import { ScriptResolver } from "./resolve.ts";
import { newBody } from "./resolver.ts";
import type { Body, Variable } from "./tree.ts";
import { markSuspending } from "./waiting.ts";

export type Entry =
  | {
      readonly kind: "script";
      readonly statements: readonly Node[];
      readonly hasScope: boolean;
      /** False for an `eval` inside a block or function. */
      readonly isTopLevel: boolean;
      readonly dropsResult: boolean;
    }
  /** Every function, for pointers, importers and the host to call. */
  | { readonly kind: "library" }
  /** One function that sees its caller's variables. */
  | { readonly kind: "scoped"; readonly definition: FunctionDefinition; readonly keepsVariables: boolean };

export interface Unit {
  readonly realm: Realm;
  readonly entries: readonly Body[];
  /** Every body that has been resolved, closures included. */
  readonly bodies: readonly Body[];
  readonly callees: CalleeTable;
  /** Whether to infer types and take fast paths. */
  readonly optimizes: boolean;
  /** If not, no map can hold a method. */
  readonly hasPointers: boolean;
  /** If not, nothing that a function calls can change the variable that it has as `this`. */
  readonly hasWritingClosures: boolean;
  readonly mode: RunMode;
  readonly watchesDiscards: boolean;
  readonly dropsResult: boolean;
  /** For a fragment: the variables that the interpreter lends it, with their values at the time. */
  readonly adopted?: ReadonlyMap<Variable, Adopted>;
}

export interface Adopted {
  /** What every run of this code will find in it. Absent if it stays in its cell, for closures to share. */
  readonly type: Type | undefined;
  readonly sample: Value;
}

/** The literal constants at the very top of a script are there before any function can ask for them. */
function findGlobalConstants(resolver: ScriptResolver): void {
  const { statements, features } = resolver.program;
  const mayHideGlobal = statements.some((node) => node.kind === "import" && node.alias?.text === "global");
  if (!resolver.optimizes || !features.hasPaths || features.hasEval || mayHideGlobal) return;
  const counts = new Map<string, number>();
  for (const node of statements) {
    if (node.kind === "let" && node.isConstant)
      counts.set(node.name.text, (counts.get(node.name.text) ?? 0) + 1);
  }
  for (const node of statements) {
    if (node.kind === "import") continue;
    const value = node.kind === "let" && node.value ? withoutGroups(node.value) : undefined;
    if (node.kind !== "let" || value?.kind !== "literal") return;
    if (node.isConstant && counts.get(node.name.text) === 1)
      resolver.globalConstants.set(node.name.text, literalValue(value));
  }
}

function resolveEntries(resolver: ScriptResolver, entry: Entry): Body[] {
  if (entry.kind === "script") {
    const body = newBody({ kind: "script", name: "", scope: entry.hasScope ? "keep" : "none" });
    return [resolver.fill(body, [], entry.statements)];
  }
  if (entry.kind === "scoped") {
    const { name, params, body: block, span } = entry.definition;
    const scope = entry.keepsVariables ? "keep" : "borrow";
    const body = newBody({ kind: "function", name: name.text, span, scope });
    resolver.pointedAt.add(body);
    return [resolver.fill(body, params, block.statements)];
  }
  const bodies = [...resolver.program.functions.values()].map((definition) =>
    resolver.functionBody(definition),
  );
  for (const body of bodies) resolver.pointedAt.add(body);
  return bodies;
}

export function analyze(program: Program, realm: Realm, entry: Entry, mode: RunMode): Unit {
  const { features } = program;
  const { registry, hooks } = realm;
  const importsLate = features.imports > leadingImports(program);
  const seesUnknownCode = importsLate || features.hasEval;
  const resolver = new ScriptResolver(
    program,
    realm,
    seesUnknownCode,
    entry.kind !== "script" || entry.isTopLevel,
  );
  resolver.hasSizeLimits = mode.hasSizeLimits;
  findGlobalConstants(resolver);
  const { version } = registry;
  const entries = resolveEntries(resolver, entry);
  resolver.fillFunctions();
  // What was resolved before a module was loaded did not see its functions.
  if (registry.version !== version) return analyze(program, realm, entry, mode);

  const hasScope = entry.kind === "scoped" || (entry.kind === "script" && entry.hasScope);
  const meetsForeignCode =
    hasScope || entry.kind === "library" || features.imports > 0 || registry.hasScripts;
  const watchesDiscards =
    (seesUnknownCode && registry.hasUnloaded) || registry.types().some(([, type]) => type.onDiscard);
  const meetsUnknownCode = importsLate || ((hasScope || features.hasEval) && realm.canWait);
  const { isInterruptible } = mode;
  markSuspending(resolver, { meetsForeignCode, meetsUnknownCode, isInterruptible, watchesDiscards });

  const hasHooks = Boolean(hooks.missingFunction || hooks.missingProperty || hooks.invalidIndex);
  const hasPointers = resolver.hasPointers || meetsForeignCode || hasHooks;
  markWritersOfThis(resolver.bodies, realm, hasPointers);
  return {
    realm,
    entries,
    bodies: resolver.bodies,
    callees: CalleeTable.of(realm, seesUnknownCode ? realm.resolver !== undefined : realm.hasImportedNatives),
    optimizes: resolver.optimizes,
    hasPointers,
    hasWritingClosures: resolver.hasWritingClosures || meetsForeignCode || features.hasEval,
    mode,
    watchesDiscards,
    dropsResult: entry.kind === "script" && entry.dropsResult,
  };
}

/** The top-level definitions whose values are known once constants have been folded. */
export function literalVariables(
  program: Program,
  realm: Realm,
): { name: string; isConstant: boolean; value: Value }[] {
  const entry: Entry = {
    kind: "script",
    statements: program.statements,
    hasScope: false,
    isTopLevel: true,
    dropsResult: false,
  };
  const [{ root }] = resolveEntries(new ScriptResolver(program, realm, false, true), entry);
  return (root.kind === "block" ? root.statements : []).flatMap((statement) => {
    const known = statement.kind === "define" && constantValue(statement.value);
    return known
      ? [{ name: statement.variable.name, isConstant: statement.variable.isConstant, value: known.value }]
      : [];
  });
}
