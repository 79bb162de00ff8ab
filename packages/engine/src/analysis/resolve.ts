import type * as Syntax from "../syntax/ast.ts";
import { MAX_INT } from "../values/scalars.ts";
import { makeText, wellFormed } from "../values/string.ts";
import { spend, WORK_PER_NODE } from "../values/work.ts";
import { constant, constantValue, literalValue } from "./fold.ts";
import { resolveCall, resolveChain, resolveOperator } from "./resolve-calls.ts";
import * as control from "./resolve-control.ts";
import { resolveVariable } from "./resolve-names.ts";
import {
  resolveAssignment,
  resolveBlock,
  resolveExport,
  resolveImport,
  resolveStatements,
} from "./resolve-statements.ts";
import { NeedsNames, newBody, Resolver } from "./resolver.ts";
import { type Body, type Expr, UNIT } from "./tree.ts";

/** A longer array of constants is built once and shared. A shorter one is cheaper to build than to copy. */
const LONGEST_BUILT_LITERAL = 16;

export class ScriptResolver extends Resolver {
  expression(node: Syntax.Node): Expr {
    this.body.size++;
    spend(WORK_PER_NODE);
    switch (node.kind) {
      case "literal":
        // A string may be the name of a callback.
        if (node.type === "string") this.pointAt(node.value);
        return constant(literalValue(node));
      case "interpolation":
        return this.interpolation(node);
      case "array":
        return this.array(node);
      case "map":
        return this.map(node);
      case "variable":
        return resolveVariable(this, node);
      case "this":
        this.body.mentionsThis = true;
        return node;
      case "group":
        return this.expression(node.inner);
      case "unary":
        return resolveOperator(this, node.operator, [this.expression(node.operand)], node);
      case "binary":
        return this.binary(node);
      case "range":
        return this.range(node);
      case "call":
        return resolveCall(this, node, node);
      case "chain":
        return resolveChain(this, node);
      case "closure":
        this.hasPointers = true;
        return control.resolveClosure(this, node);
      case "block":
        return resolveBlock(this, node);
      case "if":
        return control.resolveIf(this, node);
      case "switch":
        return control.resolveSwitch(this, node);
      case "loop":
        return control.resolveLoop(this, node);
      case "for":
        return control.resolveFor(this, node);
      case "jump":
        return control.resolveJump(this, node);
      case "try":
        return control.resolveTry(this, node);
      case "custom":
        return control.resolveCustom(this, node);
      case "let":
        return resolveBlock(this, control.asBlock(node));
      case "assignment":
        return resolveAssignment(this, node);
      case "import":
        return resolveImport(this, node);
      case "export":
        return resolveExport(this, node.name, node.alias);
      case "function":
        return UNIT;
    }
  }

  /** Fills in a script's or function's body: with locals if it can, and with names if it must. */
  fill(body: Body, params: readonly Syntax.Name[], statements: readonly Syntax.Node[]): Body {
    const { hooks } = this.realm;
    const bodyCount = this.bodies.length;
    const attempt = (isDynamic: boolean) => {
      if (isDynamic) Object.assign(body, newBody({ ...body, isDynamic }));
      this.begin(body);
      body.params.push(...params.map((param) => this.declare(param, "borrowed")));
      body.root = resolveStatements(this, statements);
    };
    try {
      attempt(Boolean(hooks.variable || hooks.defineVariable || hooks.debugger));
    } catch (error) {
      if (!(error instanceof NeedsNames)) throw error;
      for (const abandoned of this.bodies.splice(bodyCount)) this.pointedAt.delete(abandoned);
      attempt(true);
    }
    this.bodies.push(body);
    return body;
  }

  /** Fills in every function that has been named so far, and those that they name. */
  fillFunctions(): void {
    for (const [{ params, body: block }, body] of this.functions) this.fill(body, params, block.statements);
  }

  private interpolation({ parts, span }: Syntax.Interpolation): Expr {
    const resolved = parts.map((part) => {
      if (typeof part === "string") return constant(makeText(part));
      // A lone expression defines nothing, and needs no block around it.
      const [only] = part.statements;
      const isLone = part.statements.length === 1 && only.kind !== "import" && !this.body.isDynamic;
      return this.expression(isLone ? only : part);
    });
    return { kind: "interpolation", parts: resolved, span };
  }

  private array({ items, span }: Syntax.ArrayLiteral): Expr {
    const array: Expr = { kind: "array", items: items.map((item) => this.expression(item)), span };
    const mayShare = items.length > LONGEST_BUILT_LITERAL && !this.hasSizeLimits;
    const known = mayShare ? constantValue(array) : undefined;
    return known ? constant(known.value) : array;
  }

  private map({ entries, span }: Syntax.MapLiteral): Expr {
    const keys = entries.map(({ key }) => wellFormed(key.text));
    return { kind: "map", keys, values: entries.map(({ value }) => this.expression(value)), span };
  }

  private range(node: Syntax.RangeLiteral): Expr {
    const start = node.start ? this.expression(node.start) : constant(0);
    return resolveOperator(
      this,
      node.operator,
      [start, node.end ? this.expression(node.end) : constant(MAX_INT)],
      node,
    );
  }

  private binary(node: Syntax.Binary): Expr {
    const { operator, left, right } = node;
    const text = this.realm.dialect.operators.has(operator.text) ? undefined : operator.text;
    if (text === "&&" || text === "||") {
      const first = control.resolveCondition(this, left);
      return { kind: "logical", operator: text, left: first, right: control.resolveCondition(this, right) };
    }
    if (text === "??")
      return { kind: "coalesce", left: this.expression(left), right: this.expression(right) };
    if (text === "in" || text === "!in") {
      const name = { text: "contains", span: operator.span };
      const test = resolveCall(this, { path: [], name, args: [right, left], inCallerScope: false }, node);
      return text === "in"
        ? test
        : resolveOperator(this, { text: "!", span: operator.span }, [test], { ...node });
    }
    return resolveOperator(this, operator, [this.expression(left), this.expression(right)], node);
  }
}
