/** Puts a script through the engine's own resolver and inference, with nothing folded away or run. */
import { type Callees, CalleeTable } from "../analysis/callees.ts";
import { infer } from "../analysis/infer.ts";
import type { Instance } from "../analysis/infer-body.ts";
import type { Program } from "../analysis/program.ts";
import { ScriptResolver } from "../analysis/resolve.ts";
import { newBody } from "../analysis/resolver.ts";
import type { Assign, Body, Chain, Expr, Variable } from "../analysis/tree.ts";
import type { Unit } from "../analysis/unit.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Realm } from "../runtime/realm.ts";
import type { Node, Variable as VariableNode } from "../syntax/ast.ts";
import { Kind, type Type } from "../values/kind.ts";
import { type KnownType, typeFromName } from "./known-types.ts";
import type { Surroundings } from "./surroundings.ts";

/** Starts the name of a call that stands for a variable of the host, and gives its declared type. */
const HOST_VARIABLE = "variable$";
/** A node of which inference assumes nothing. */
const anyValue = (): Expr => ({ kind: "escaped" });

/** Keeps what the compiler has no use for: where things were written, and what was in scope there. */
export class RecordingResolver extends ScriptResolver {
  readonly nodes = new Map<Expr, Node>();
  /** The latest variable in scope at each use of a name, by its offset. */
  readonly scopes = new Map<number, Variable | undefined>();
  /** Variables that may be replaced as a whole. */
  readonly assigned = new Set<Variable>();
  /** The declared types of the host's variables, by the name of the call that stands for each. */
  readonly hostVariables = new Map<string, KnownType>();
  /** Where functions name a top-level variable, for a host that lets them. */
  readonly sharedUses = new Map<number, readonly [Variable, Span]>();
  private readonly shared = new Map<string, Variable>();

  constructor(
    program: Program,
    realm: Realm,
    private readonly surroundings: Surroundings,
  ) {
    super({ ...program, level: "none" }, realm, false, true);
    for (const { name, type } of surroundings.givens.host.variables ?? []) {
      const known = typeFromName(type, realm.registry);
      if (type !== "()" && !surroundings.reassigned.has(name))
        this.hostVariables.set(HOST_VARIABLE + name, known);
    }
  }

  /** Fills in the functions, which see the variables of `top` if the host lets them. */
  fillFunctionsAfter(top: Body): void {
    const { functionsSeeTopLevel } = this.surroundings.givens.host;
    const statements = functionsSeeTopLevel && top.root.kind === "block" ? top.root.statements : [];
    const definitions = statements.filter((statement) => statement.kind === "define");
    for (const { variable } of definitions) this.shared.set(variable.name, variable);
    this.fillFunctions();
    const named = new Set([...this.sharedUses.values()].map(([{ name }]) => name));
    for (const definition of definitions) {
      const { variable, value } = definition;
      if (variable.isConstant || !named.has(variable.name)) continue;
      // Any call may give it another value.
      variable.isWritten = true;
      this.assigned.add(variable);
      Object.assign(definition, { value: { kind: "block", statements: [value, anyValue()] } });
    }
  }

  override expression(node: Node): Expr {
    const expr = (node.kind === "variable" && this.fromOutside(node)) || super.expression(node);
    if ("root" in expr && expr.root.kind === "read" && this.mayReplaceRoot(expr))
      this.assigned.add(expr.root.variable);
    this.nodes.set(expr, node);
    return expr;
  }

  private mayReplaceRoot({ steps: [first] }: Chain | Assign): boolean {
    if (first?.kind !== "method") return first === undefined;
    const { supplies, givens } = this.surroundings;
    const { name, scripts } = first;
    return (
      scripts.length > 0 || name === "call" || name === "take" || supplies(name) || givens.functions.has(name)
    );
  }

  private fromOutside({ path, name: { text }, span }: VariableNode): Expr | undefined {
    this.scopes.set(span.start, this.latest);
    if (path.length > 0 || this.find(text)) return undefined;
    const shared = this.shared.get(text);
    if (shared) {
      this.sharedUses.set(span.start, [shared, span]);
      return anyValue();
    }
    const name = HOST_VARIABLE + text;
    if (this.hostVariables.has(name))
      return {
        kind: "nativeCall",
        name,
        args: [],
        readsFirstLast: false,
        isOperator: false,
        span,
        advice: undefined,
      };
    const { variables, functions } = this.surroundings.givens;
    return variables.has(text) || functions.has(text) ? anyValue() : undefined;
  }
}

/** A call that nothing takes gives no value and changes nothing, so that one fault hides no other. */
class StrictCallees extends CalleeTable {
  constructor(
    private readonly surroundings: Surroundings,
    private readonly hostVariables: ReadonlyMap<string, KnownType>,
  ) {
    super(surroundings.realm, false);
  }

  override of(name: string, types: readonly Type[]): Callees {
    const declared = this.hostVariables.get(name);
    if (declared) return { natives: [], isOpen: false, result: declared.type };
    const callees = super.of(name, types);
    const { isOpen, supplies, givens } = this.surroundings;
    if (supplies(name) || givens.functions.has(name) || (isOpen && callees.natives.length === 0)) {
      return { ...callees, isOpen: true, result: Kind.Any };
    }
    return callees.natives.length > 0 ? callees : { natives: [], isOpen: false, result: Kind.Never };
  }
}

export interface Subject {
  readonly resolver: RecordingResolver;
  readonly surroundings: Surroundings;
  /** The top level, then each function, with the types that hold whatever its arguments are. */
  readonly instances: readonly Instance[];
}

export function subjectOf(program: Program, surroundings: Surroundings): Subject {
  const { realm } = surroundings;
  const resolver = new RecordingResolver(program, realm, surroundings);
  const fields = { name: "", span: undefined, parent: undefined, isDynamic: false };
  const top = resolver.fill(newBody({ ...fields, kind: "script", scope: "none" }), [], program.statements);
  const functions: Body[] = [...program.functions.values()].map((node) => resolver.functionBody(node));
  resolver.fillFunctionsAfter(top);
  const unit = {
    realm,
    entries: [top, ...functions],
    callees: new StrictCallees(surroundings, resolver.hostVariables) as CalleeTable,
    optimizes: true,
    hasPointers: resolver.hasPointers || surroundings.hasForeignMaps,
  };
  // The rest of a unit concerns code generation alone.
  return { resolver, surroundings, instances: infer(unit as Partial<Unit> as Unit) };
}
