/**
 * Goes through resolved code in the order in which it runs, and works out where a fault would end the run.
 * It would not in code that is never reached, that a `try` guards, or that only such code calls.
 */
import { constant, foldCall } from "../analysis/fold.ts";
import type { Instance } from "../analysis/infer-body.ts";
import { ScriptResolver } from "../analysis/resolve.ts";
import type * as Tree from "../analysis/tree.ts";
import { childrenOf, operandsOf, UNIT } from "../analysis/tree.ts";
import type { Span } from "../diagnostics/source.ts";
import { describeType } from "../runtime/type-names.ts";
import type { Node } from "../syntax/ast.ts";
import { Kind, mayBe } from "../values/kind.ts";
import { Range } from "../values/scalars.ts";
import type { Subject } from "./subject.ts";
import { type Owner, type Use, UseGraph } from "./use-graph.ts";

/** `Skipped` code is kept from running by a known value, and `Left` code by a jump. */
enum Flow {
  Live,
  Skipped,
  Left,
}

export interface Context {
  readonly expr: Tree.Expr;
  readonly instance: Instance;
  readonly owner: Owner;
  readonly isSheltered: boolean;
  /** Whether a condition may keep this code from running, perhaps by testing a value's type. */
  readonly isConditional: boolean;
}

const LONGEST_FOLDED_STRING = 1000;
/** Methods that pass a pointer on, and do not call it themselves. */
const KEEP_POINTERS = new Set(["call", "curry", "push", "insert", "set"]);

const SAFE_KINDS = new Set<Tree.Expr["kind"]>(["constant", "read", "define", "block", "array", "map"]);

export class Reach {
  /** Every expression, after those inside it. */
  readonly visited: Context[] = [];
  readonly unreachable: Span[] = [];
  readonly graph = new UseGraph();
  private readonly values = new Map<Tree.Expr | Tree.Variable, Tree.Constant>();
  private readonly breaks = new Map<Tree.LoopLabel, Flow>();
  private readonly callbacks = new Set<Tree.Expr>();
  private readonly folder: ScriptResolver;
  private instance!: Instance;
  private owner!: Owner;
  private flow = Flow.Live;
  private tries = 0;
  private conditions = 0;
  /** Counts the expressions so far that could fail. */
  private risks = 0;

  constructor(
    private readonly subject: Subject,
    fixed: ReadonlyMap<Tree.Variable, Tree.Constant> = new Map(),
  ) {
    for (const [param, known] of fixed) this.hold(param, known);
    const { program, realm } = subject.resolver;
    this.folder = new ScriptResolver({ ...program, level: "simple" }, realm, false, true);
    for (const instance of subject.instances) {
      this.instance = instance;
      this.owner = instance.body;
      this.flow = Flow.Live;
      this.visit(instance.body.root);
    }
  }

  private get isSheltered(): boolean {
    return this.flow !== Flow.Live || this.tries > 0;
  }

  private use(use: Use): void {
    if (!this.isSheltered) this.graph.add(this.owner, use);
  }

  private readonly visit = (expr: Tree.Expr): void => {
    const { instance, owner, isSheltered } = this;
    const isConditional = this.conditions > 0;
    this.enter(expr);
    const isSafe =
      SAFE_KINDS.has(expr.kind) ||
      this.values.has(expr) ||
      (expr.kind === "nativeCall" && expr.name === "print");
    if (!isSafe && this.flow === Flow.Live) this.risks++;
    if (expr.kind === "throw") this.risks++;
    this.visited.push({ expr, instance, owner, isSheltered, isConditional });
  };

  /** Visits code that may not run, and gives how it ends. `runs` is undefined if that depends on the run. */
  private branch(expr: Tree.Expr | undefined, runs: boolean | undefined): Flow {
    const before = this.flow;
    if (runs === false) this.flow = Math.max(before, Flow.Skipped);
    this.conditions += Number(runs === undefined);
    if (expr) this.visit(expr);
    this.conditions -= Number(runs === undefined);
    const after = this.flow;
    this.flow = before;
    return after;
  }

  private known(expr: Tree.Expr): Tree.Constant | undefined {
    if (expr.kind === "constant") return expr;
    return this.instance.types.get(expr) === Kind.Unit ? UNIT : this.values.get(expr);
  }

  private remember(key: Tree.Expr | Tree.Variable, known: Tree.Expr | undefined): void {
    const isLong = (value: unknown) => ((value as string | undefined)?.length ?? 0) > LONGEST_FOLDED_STRING;
    if (known?.kind === "constant" && !isLong(known.value)) this.values.set(key, known);
  }

  private test({ test }: Tree.Condition): boolean | undefined {
    this.visit(test);
    const value = this.known(test)?.value;
    return typeof value === "boolean" ? value : undefined;
  }

  private enter(expr: Tree.Expr): unknown {
    switch (expr.kind) {
      case "block":
        return this.block(expr);
      case "if":
        return this.choice(expr);
      case "logical":
        return this.logical(expr);
      case "coalesce":
        return this.coalesce(expr);
      case "switch":
        return this.switchOn(expr);
      case "loop":
      case "for":
        return this.loop(expr);
      case "try":
        return this.attempt(expr);
      case "return":
      case "throw":
      case "escape":
      case "break":
      case "continue":
        return this.jump(expr);
      case "define":
        return this.define(expr);
      case "read":
        this.use({ used: expr.variable, isPointer: !this.callbacks.has(expr) });
        return this.remember(expr, this.values.get(expr.variable));
      case "chain":
      case "assign":
        return this.path(expr);
      case "closure":
        this.use({ used: expr.body, isPointer: !this.callbacks.has(expr) });
        return this.nested(expr.body, expr.body);
      case "custom":
        // Its handler decides whether the inputs run, so nothing is noted as using them.
        for (const input of expr.inputs) this.nested(input, input);
        return undefined;
      case "pointer":
        return this.pointAt(expr.name, !this.callbacks.has(expr));
      case "export":
        return this.visit(expr.target);
      default:
        return this.call(expr);
    }
  }

  private block({ statements }: Tree.Block): void {
    let isReported = this.flow === Flow.Left;
    for (const statement of statements) {
      const span = "span" in statement ? statement.span : undefined;
      const whole = this.subject.resolver.nodes.get(statement)?.span ?? span;
      if (this.flow === Flow.Left && !isReported && whole) {
        this.unreachable.push(whole);
        isReported = true;
      }
      this.visit(statement);
    }
  }

  private choice({ condition, consequent, alternative }: Tree.If): void {
    const known = this.test(condition);
    this.flow = Math.min(
      this.branch(consequent, known),
      this.branch(alternative, known === undefined ? known : !known),
    );
  }

  private coalesce({ left, right }: Tree.Coalesce): void {
    this.visit(left);
    this.branch(right, mayBe(this.instance.types.get(left) || Kind.Any, Kind.Unit) ? undefined : false);
  }

  private logical(expr: Tree.Logical): void {
    const decisive = expr.operator === "||";
    const left = this.test(expr.left);
    this.branch(expr.right.test, left === undefined ? left : left !== decisive);
    const right = this.known(expr.right.test);
    if (left === decisive || right?.value === decisive) this.remember(expr, constant(decisive));
    else if (left === !decisive) this.remember(expr, right);
  }

  private switchOn({ subject, arms }: Tree.Switch): void {
    this.visit(subject);
    const known = this.known(subject);
    const isKnown = known !== undefined && typeof known.value !== "object";
    let isSettled = false;
    let after = Flow.Left;
    for (const { patterns, guard, body } of arms) {
      const matches = patterns.length === 0 || (isKnown && patterns.includes(known.value));
      const isSkipped =
        isSettled || (isKnown && !matches && !patterns.some((value) => value instanceof Range));
      this.branch(guard?.test, isSkipped ? false : undefined);
      const allows = guard ? this.known(guard.test)?.value : true;
      after = Math.min(after, this.branch(body, isSkipped || allows === false ? false : undefined));
      isSettled ||= matches && allows === true;
    }
    this.flow = arms.at(-1)?.patterns.length === 0 ? after : Math.min(after, this.flow);
  }

  private loop(expr: Tree.Loop | Tree.For): void {
    if (expr.kind === "for") {
      const { iterable } = expr;
      this.visit(iterable);
      const range = this.known(iterable)?.value;
      const isEmptyRange =
        range instanceof Range && (range.inclusive ? range.start > range.end : range.start >= range.end);
      this.branch(expr.body, !isEmptyRange && (iterable.kind !== "array" || iterable.items.length > 0));
    } else if (expr.condition && expr.form === "while") {
      this.branch(expr.body, this.test(expr.condition) !== false);
    } else {
      this.branch(expr.body, true);
      if (expr.condition) this.visit(expr.condition.test);
      else this.flow = this.breaks.get(expr.label) ?? Flow.Left;
    }
  }

  private attempt({ body, handler }: Tree.Try): void {
    const { risks } = this;
    this.tries++;
    const finished = this.branch(body, true);
    this.tries--;
    this.flow = Math.min(finished, this.branch(handler, this.risks > risks ? undefined : false));
  }

  private jump(expr: Tree.Jump): void {
    if ("value" in expr) this.visit(expr.value);
    if (expr.kind === "break")
      this.breaks.set(expr.label, Math.min(this.flow, this.breaks.get(expr.label) ?? Flow.Left));
    this.flow = Flow.Left;
  }

  private define({ variable, value }: Tree.Define): void {
    if (value.kind === "closure") this.nested(value.body, variable);
    else this.visit(value);
    this.hold(variable, this.known(value));
  }

  private hold(variable: Tree.Variable, known: Tree.Constant | undefined): void {
    if (!variable.isWritten && variable.storage === "local") this.remember(variable, known);
  }

  private typeTest(expr: Tree.Expr, tested: Tree.Expr): void {
    const type = this.instance.types.get(tested) || Kind.Any;
    const name = describeType(type);
    if (!mayBe(type, Kind.Host | Kind.Sequence) && /^\S+$/.test(name) && name !== "number")
      this.remember(expr, constant(name));
  }

  private nested(body: Tree.Body, owner: Owner): void {
    const { owner: outer, flow, tries } = this;
    this.owner = owner;
    this.flow = Flow.Live;
    this.tries = 0;
    this.visit(body.root);
    this.owner = outer;
    this.flow = flow;
    this.tries = tries;
  }

  private pointAt(name: string, isPointer: boolean): void {
    const { resolver } = this.subject;
    for (const node of resolver.definitionsNamed(name))
      this.use({ used: resolver.functionBody(node), isPointer });
  }

  private path(expr: Tree.Chain | Tree.Assign): void {
    if (expr.kind === "assign") this.visit(expr.value);
    const [first] = expr.steps;
    if (first?.kind === "method") this.callbacks.add(expr.root);
    for (const step of expr.steps) {
      if (step.kind === "method") {
        this.noteCall(step.name, step.scripts.length === 0 && !KEEP_POINTERS.has(step.name) ? step.args : []);
      }
      const hasNoItems = step === first && expr.root.kind === "array" && expr.root.items.length === 0;
      for (const operand of operandsOf(step)) {
        if (hasNoItems && operand.kind === "closure") this.branch(operand, false);
        else this.visit(operand);
      }
      for (const { body } of step.kind === "method" ? step.scripts : []) this.called(body, operandsOf(step));
    }
    this.visit(expr.root);
    if (expr.steps.length === 1 && first.kind === "method" && first.name === "type_of")
      this.typeTest(expr, expr.root);
  }

  private called(body: Tree.Body, args: readonly Tree.Expr[]): void {
    this.use({ used: body, args: args.map((arg) => this.known(arg)) });
  }

  private noteCall(name: string, callbacks: readonly Tree.Expr[]): void {
    for (const callback of callbacks) this.callbacks.add(callback);
    this.graph.catchesPointers ||= this.tries > 0 && name !== "print";
  }

  private call(expr: Tree.Expr): void {
    if (expr.kind === "siteCall" && expr.inCallerScope) this.pointAt(expr.name, false);
    if ("args" in expr && !(expr.kind === "nativeCall" && expr.isOperator)) {
      this.noteCall("name" in expr ? expr.name : "", expr.kind === "nativeCall" ? expr.args : []);
    }
    childrenOf(expr).forEach(this.visit);
    if (expr.kind === "scriptCall") this.called(expr.target, expr.args);
    if (expr.kind !== "nativeCall") return;
    if (expr.name === "type_of" && expr.args.length === 1) this.typeTest(expr, expr.args[0]);
    if (expr.name === "exit" && expr.args.length <= 1) this.flow = Flow.Left;
    if (!expr.isOperator) return;
    const args = expr.args.flatMap((arg) => this.known(arg) ?? []);
    if (args.length === expr.args.length)
      this.remember(expr, foldCall(this.folder, { ...expr, args }, {} as Node));
  }
}
