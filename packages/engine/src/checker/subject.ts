/** Puts a script through the engine's own resolver and inference, with nothing folded away or run. */
import { type Callees, CalleeTable } from "../analysis/callees.ts";
import { infer } from "../analysis/infer.ts";
import type { Instance } from "../analysis/infer-body.ts";
import type { Program } from "../analysis/program.ts";
import { ScriptResolver } from "../analysis/resolve.ts";
import { newBody } from "../analysis/resolver.ts";
import type { Body, Expr, Variable } from "../analysis/tree.ts";
import type { Unit } from "../analysis/unit.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Realm } from "../runtime/realm.ts";
import type { Node } from "../syntax/ast.ts";
import { Kind, type Type } from "../values/kind.ts";
import type { Surroundings } from "./surroundings.ts";

/** Keeps what the compiler has no use for: where things were written, and what was in scope there. */
export class RecordingResolver extends ScriptResolver {
  readonly spans = new Map<Expr, Span>();
  /** The latest variable in scope at each use of a name, by its offset. */
  readonly scopes = new Map<number, Variable | undefined>();
  /** Variables that are replaced as a whole. */
  readonly assigned = new Set<Variable>();

  constructor(
    program: Program,
    realm: Realm,
    private readonly surroundings: Surroundings,
  ) {
    super({ ...program, level: "none" }, realm, false, true);
  }

  override expression(node: Node): Expr {
    if (node.kind === "variable") {
      const { path, name, span } = node;
      this.scopes.set(span.start, this.latest);
      // The host may give its variable a value of any type, which is all that this kind of node says.
      if (path.length === 0 && !this.find(name.text) && this.surroundings.scope.has(name.text)) {
        return { kind: "escaped" };
      }
    }
    const expr = super.expression(node);
    if (expr.kind === "assign" && expr.steps.length === 0 && expr.root.kind === "read") {
      this.assigned.add(expr.root.variable);
    }
    this.spans.set(expr, node.span);
    return expr;
  }
}

/** A call that nothing takes gives no value and changes nothing, so that one fault hides no other. */
class StrictCallees extends CalleeTable {
  constructor(private readonly surroundings: Surroundings) {
    super(surroundings.realm, false);
  }

  override of(name: string, types: readonly Type[]): Callees {
    const callees = super.of(name, types);
    const { isOpen, supplies } = this.surroundings;
    if (supplies(name) || (isOpen && callees.natives.length === 0)) {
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
  resolver.fillFunctions();
  const unit = {
    realm,
    entries: [top, ...functions],
    callees: new StrictCallees(surroundings) as CalleeTable,
    optimizes: true,
    hasPointers: resolver.hasPointers || surroundings.hasForeignMaps,
  };
  // The rest of a unit concerns code generation alone.
  return { resolver, surroundings, instances: infer(unit as Partial<Unit> as Unit) };
}
