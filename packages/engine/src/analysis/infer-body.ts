import { Kind, mustBe, type Type } from "../values/kind.ts";
import { kindOf } from "../values/value.ts";
import { spend, WORK_PER_NODE } from "../values/work.ts";
import { BoundsPass, type KnownBounds } from "./bounds.ts";
import type * as Tree from "./tree.ts";
import { operandsOf } from "./tree.ts";
import * as rules from "./typing-rules.ts";
import type { Unit } from "./unit.ts";

/** A body with the types that it has for one combination of parameter types. Its closures are part of it. */
export interface Instance {
  readonly id: number;
  readonly body: Tree.Body;
  readonly params: readonly Type[];
  /** Whether code outside the unit calls it. */
  readonly isEntry: boolean;
  /** Set for a method that only reads `this`, and is given the value itself in place of a `Receiver`. */
  readonly thisType: Type | undefined;
  result: Type;
  /** Set when inference has given up, or is off. */
  isVague: boolean;
  passes: number;
  readonly variables: Map<Tree.Variable, Type>;
  readonly types: Map<Tree.Expr | Tree.Step, Type>;
  readonly bounds: KnownBounds;
  /** What each call of a script's function reaches; for a method, one for each of its plan's scripts. */
  readonly targets: Map<Tree.ScriptCall | Tree.MethodStep, readonly Instance[]>;
  readonly callers: Set<Instance>;
}

export interface Instances {
  callee(body: Tree.Body, args: readonly Type[], caller: Instance, receiver?: Type): Instance;
}

export function variableType(instance: Instance, variable: Tree.Variable): Type {
  if (instance.isVague || variable.storage !== "local") return Kind.Any;
  return instance.variables.get(variable) ?? Kind.Never;
}

const KEYWORD_TYPES: Partial<Record<Tree.Keyword["name"], Type>> = {
  Fn: Kind.Pointer,
  curry: Kind.Pointer,
  is_def_fn: Kind.Bool,
  is_def_var: Kind.Bool,
  is_shared: Kind.Bool,
};

const MOST_PASSES_FOR_BOUNDS = 5;

/** One pass over an instance. */
export class InferencePass {
  /** Whether a type that the pass had already relied on has grown. */
  private hasChanged = false;
  private readonly read = new Set<Tree.Variable>();
  private readonly breaks = new Map<Tree.LoopLabel, Type>();
  private readonly bounds: BoundsPass;
  private thisType: Type = Kind.Any;
  private returns: Type = Kind.Never;

  constructor(
    private readonly unit: Unit,
    private readonly instance: Instance,
    private readonly instances: Instances,
  ) {
    const typeOf = (expr: Tree.Expr) => instance.types.get(expr) as Type;
    const onGrowth = (variable: Tree.Variable) => {
      this.hasChanged ||= this.read.has(variable) && mustBe(variableType(instance, variable), Kind.Int);
    };
    this.bounds = new BoundsPass(instance.bounds, typeOf, onGrowth, instance.passes > MOST_PASSES_FOR_BOUNDS);
  }

  /** Returns whether another pass is needed. */
  run(): boolean {
    const { instance } = this;
    if (instance.body.kind === "fragment")
      for (const [variable, { type = Kind.Any }] of this.unit.adopted ?? []) this.assign(variable, type);
    spend(instance.body.size * WORK_PER_NODE);
    const result = instance.result | this.bodyType(instance.body, instance.params);
    if (result !== instance.result && instance.callers.has(instance)) this.hasChanged = true;
    instance.result = result;
    return this.hasChanged;
  }

  private bodyType(body: Tree.Body, params: readonly Type[]): Type {
    const { returns, thisType } = this;
    this.thisType = (body.parent ? undefined : this.instance.thisType) ?? Kind.Any;
    this.returns = Kind.Never;
    for (const [index, param] of body.params.entries()) this.assign(param, params[index] ?? Kind.Any);
    const type = this.visit(body.root) | this.returns;
    this.returns = returns;
    this.thisType = thisType;
    return type;
  }

  /** For a value of which only the type is known. */
  private assign(variable: Tree.Variable, type: Type): void {
    this.addType(variable, type);
    this.bounds.forget(variable);
  }

  private addType(variable: Tree.Variable, type: Type): void {
    const before = variableType(this.instance, variable);
    if ((before | type) === before) return;
    this.instance.variables.set(variable, before | type);
    if (this.read.has(variable)) this.hasChanged = true;
  }

  private record(node: Tree.Expr | Tree.Step, type: Type): Type {
    const recorded = this.instance.isVague ? Kind.Any : type;
    this.instance.types.set(node, recorded);
    return recorded;
  }

  private readonly visit = (expr: Tree.Expr): Type => this.record(expr, this.typeOf(expr));

  /** Visits the parts of something whose own type does not depend on theirs. */
  private after(parts: readonly (Tree.Expr | undefined)[], type: Type): Type {
    for (const part of parts) {
      if (part) this.visit(part);
    }
    return type;
  }

  private typeOf(expr: Tree.Expr): Type {
    switch (expr.kind) {
      case "constant":
        return kindOf(expr.value) === Kind.Tagged ? Kind.Any : kindOf(expr.value);
      case "read":
        this.read.add(expr.variable);
        return variableType(this.instance, expr.variable);
      case "missing":
      case "qualified":
      case "escaped":
        return Kind.Any;
      case "this":
        return this.thisType;
      case "pointer":
        return Kind.Pointer;
      case "closure":
        this.bodyType(expr.body, []);
        return Kind.Pointer;
      case "interpolation":
        return this.after(expr.parts, Kind.String);
      case "array":
        return this.after(expr.items, Kind.Array);
      case "map":
        return this.after(expr.values, Kind.Map);
      case "nativeCall":
        return this.nativeCall(expr);
      case "scriptCall":
        return this.scriptCall(expr, [expr.target], expr.args.map(this.visit));
      case "siteCall":
        return this.after(expr.args, Kind.Any);
      case "keyword":
        return this.after(expr.args, KEYWORD_TYPES[expr.name] ?? Kind.Any);
      case "chain":
        return this.chain(expr);
      case "assign":
        return this.assignment(expr);
      case "define":
        this.addType(expr.variable, this.visit(expr.value));
        this.bounds.define(expr.variable, expr.value);
        return Kind.Unit;
      case "block":
        return expr.statements.reduce((_: Type, statement) => this.visit(statement), Kind.Unit);
      case "if":
        this.visit(expr.condition.test);
        return this.visit(expr.consequent) | this.visit(expr.alternative);
      case "logical":
        return this.after([expr.left.test, expr.right.test], Kind.Bool);
      case "coalesce":
        return this.coalesce(expr);
      case "switch":
        return this.switchType(expr);
      case "loop":
        this.after([expr.condition?.test, expr.body], Kind.Never);
        return (this.breaks.get(expr.label) ?? Kind.Never) | (expr.condition ? Kind.Unit : Kind.Never);
      case "for":
        return this.forType(expr);
      case "try":
        if (expr.variable) this.assign(expr.variable, Kind.Any);
        return this.visit(expr.body) | this.after([expr.handler], Kind.Unit);
      case "return":
        this.returns = this.visit(expr.value) | this.returns;
        return Kind.Never;
      case "break":
        this.breaks.set(expr.label, this.visit(expr.value) | (this.breaks.get(expr.label) ?? Kind.Never));
        return Kind.Never;
      case "throw":
      case "escape":
        return this.after([expr.value], Kind.Never);
      case "continue":
      case "tooManyVariables":
        return Kind.Never;
      case "import":
        return this.after([expr.path], Kind.Unit);
      case "export":
        return this.after([expr.target], Kind.Unit);
      case "custom":
        for (const input of expr.inputs) this.bodyType(input, []);
        return this.after([...expr.landings.values()], Kind.Any);
      case "probe":
        return Kind.Unit;
    }
  }

  private nativeCall(call: Tree.NativeCall): Type {
    const types = call.args.map(this.visit);
    const type = rules.callType(this.unit, call.name, types, call.args[1]);
    return this.bounds.isSmall(call, this.isOnIntegers(call.name, types)) ? Kind.SmallInt : type;
  }

  private isOnIntegers(operator: string, types: readonly Type[]): boolean {
    const areIntegers =
      types.length === 2 && types.every((kinds) => kinds !== Kind.Never && mustBe(kinds, Kind.Int));
    return areIntegers && this.unit.callees.isBuiltIn(operator, types);
  }

  private scriptCall(
    call: Tree.ScriptCall | Tree.MethodStep,
    bodies: readonly Tree.Body[],
    args: readonly Type[],
    receiver?: Type,
  ): Type {
    const targets = args.includes(Kind.Never)
      ? []
      : bodies.map((body) => this.instances.callee(body, args, this.instance, receiver));
    this.instance.targets.set(call, targets);
    return targets.reduce((union, target) => union | target.result, Kind.Never);
  }

  private coalesce({ left, right }: Tree.Coalesce): Type {
    const first = this.visit(left);
    return (first === Kind.Any ? first : first & ~Kind.Unit) | this.visit(right);
  }

  private switchType({ subject, arms }: Tree.Switch): Type {
    this.visit(subject);
    const otherwise = arms.at(-1)?.patterns.length === 0 ? Kind.Never : Kind.Unit;
    return arms.reduce(
      (union: Type, arm) => this.after([arm.guard?.test], union) | this.visit(arm.body),
      otherwise,
    );
  }

  private forType({ iterable, variable, counter, body, label }: Tree.For): Type {
    const typeOf = (expr: Tree.Expr) => this.instance.types.get(expr) as Type;
    const item = rules.itemType(this.visit(iterable));
    const bounds = rules.rangeBounds(this.unit, iterable, typeOf);
    this.addType(variable, bounds ? rules.counterType(bounds, typeOf) : item);
    if (bounds) this.bounds.count(variable, bounds);
    else this.bounds.forget(variable);
    if (counter) this.assign(counter, Kind.SmallInt);
    this.visit(body);
    return (this.breaks.get(label) ?? Kind.Never) | Kind.Unit;
  }

  private chain({ root, steps }: Tree.Chain): Type {
    const operands = steps.map((step) => operandsOf(step).map(this.visit));
    const rootType = this.visit(root);
    let variable = root.kind === "read" ? root.variable : undefined;
    let type = rootType;
    let skipped: Type = Kind.Never;
    for (const [index, step] of steps.entries()) {
      if (step.isOptional) skipped = Kind.Unit;
      if (step.kind !== "method") {
        type = this.record(step, rules.stepType(this.unit, step, type, operands[index][0]));
      } else if (type === Kind.Never || operands[index].includes(Kind.Never)) {
        type = this.record(step, Kind.Never);
      } else {
        const plan = rules.planMethod(this.unit, step, type, operands[index]);
        if (variable && plan.receiverAfter !== undefined) {
          this.assign(
            variable,
            steps[0].kind === "method" ? plan.receiverAfter : rules.typeAfterPathWrite(rootType, steps[0]),
          );
        }
        variable = undefined;
        type = this.record(step, this.methodType(step, plan, [type, ...operands[index]]));
      }
    }
    return type | skipped;
  }

  private methodType(
    step: Tree.MethodStep,
    { scripts, callees, mayBeMember }: rules.MethodPlan,
    types: readonly Type[],
  ): Type {
    const scripted = this.scriptCall(
      step,
      scripts.map(({ body }) => body),
      types.slice(1),
      types[0],
    );
    if (mayBeMember || callees?.isOpen) return Kind.Any;
    return scripted | (callees ? rules.callType(this.unit, step.name, types, step.args[0]) : Kind.Never);
  }

  private assignment({ root, steps, operator, value }: Tree.Assign): Type {
    const given = this.visit(value);
    this.after(steps.flatMap(operandsOf), Kind.Never);
    const before = this.visit(root);
    if (root.kind !== "read") return Kind.Unit;
    if (steps.length > 0) {
      this.assign(root.variable, rules.typeAfterPathWrite(before, steps[0]));
    } else if (operator) {
      this.addType(root.variable, rules.compoundType(this.unit, operator, before, given, value));
      if (this.isOnIntegers(operator, [before, given])) this.bounds.update(root, operator, value);
      else this.bounds.forget(root.variable);
    } else {
      this.addType(root.variable, given);
      this.bounds.assign(root.variable, value);
    }
    return Kind.Unit;
  }
}
