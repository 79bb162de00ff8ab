/**
 * Guesses what inference cannot prove: the kinds of what is in containers, and of closures' arguments.
 *
 * A guess only chooses which fast paths are written, and each of those tests its operands, so a wrong one
 * costs time and nothing else. Leaving the others out keeps functions small, which V8 optimizes sooner.
 * Values are followed through the whole unit, with no regard to order or to who called.
 */

import { GETTER, INDEX_GETTER } from "../runtime/native.ts";
import { Kind, mayBe, type Type } from "../values/kind.ts";
import { spend, WORK_PER_NODE } from "../values/work.ts";
import { Guess, GuessGraph, HOLDERS } from "./guess-graph.ts";
import { NATIVE_RULES } from "./guess-natives.ts";
import type * as Tree from "./tree.ts";
import { childrenOf, operandsOf } from "./tree.ts";
import { itemType } from "./typing-rules.ts";
import type { Unit } from "./unit.ts";

const MOST_PASSES = 16;

const OWN_KINDS: Partial<Record<Tree.Expr["kind"], Type>> = {
  interpolation: Kind.String,
  logical: Kind.Bool,
  array: Kind.Array,
  map: Kind.Map,
  closure: Kind.Pointer,
  pointer: Kind.Pointer,
};

/** The kinds that each node is likely to have. It has no entry, or none at all, where nothing is known. */
export type Guesses = ReadonlyMap<object, Readonly<Pick<Guess, "kinds" | "slot">>>;

class Guesser {
  /** By expression, step, variable, loop label, or body (for its result). */
  readonly guesses = new Map<object, Guess>();
  private readonly selves = new Map<Tree.Body, Guess>();
  private readonly graph = new GuessGraph();
  private readonly called = new Set<Tree.Body>();
  private body = undefined as unknown as Tree.Body;

  constructor(private readonly unit: Unit) {}

  run(): void {
    const { bodies, entries } = this.unit;
    for (const body of entries) this.callFromOutside(body);
    for (const [variable, { type, sample }] of this.unit.adopted ?? []) {
      this.graph.addValue(this.of(variable), sample);
      if (type === undefined && variable.isWritten) this.graph.flow(this.graph.unknown, this.of(variable));
    }
    this.settle();
    for (const body of bodies.filter((other) => !this.called.has(other))) this.callFromOutside(body);
    if (this.graph.hasChanged) this.settle();
  }

  private settle(): void {
    const bodies = [...this.unit.bodies];
    let passes = 0;
    do {
      this.graph.hasChanged = false;
      for (const body of bodies) {
        this.body = body;
        spend(body.size * WORK_PER_NODE);
        this.graph.flow(this.visit(body.root), this.of(body));
      }
      // Arguments flow down the call graph and results flow up, so each order gets its turn.
      bodies.reverse();
    } while (this.graph.hasChanged && ++passes < MOST_PASSES);
  }

  private of<Key extends object>(key: Key, table = this.guesses as Map<Key, Guess>): Guess {
    let guess = table.get(key);
    if (!guess) {
      guess = new Guess();
      table.set(key, guess);
    }
    return guess;
  }

  private callFromOutside(body: Tree.Body): void {
    const { unknown } = this.graph;
    this.enter(
      body,
      unknown,
      body.params.map(() => unknown),
      this.graph.nowhere,
    );
  }

  private enter(body: Tree.Body, self: Guess | undefined, args: readonly Guess[], result: Guess): void {
    const { graph } = this;
    this.called.add(body);
    if (self) graph.flow(self, this.of(body, this.selves));
    for (const [index, param] of body.params.entries())
      graph.flow(args[index] ?? graph.unknown, this.of(param));
    graph.flow(this.of(body), result);
  }

  private readonly call = (
    pointer: Guess,
    self: Guess | undefined,
    args: readonly Guess[],
    result: Guess,
  ): void => {
    const { graph } = this;
    for (const body of graph.closures(pointer)) this.enter(body, self, args, result);
    graph.flow(mayBe(pointer.kinds, Kind.String) ? graph.unknown : graph.items(pointer), result);
  };

  private readonly visit = (expr: Tree.Expr): Guess => {
    const { graph } = this;
    if (expr.kind === "read")
      return this.alias(expr, expr.variable.storage === "local" ? this.of(expr.variable) : graph.unknown);
    if (expr.kind === "this") return this.alias(expr, this.of(this.body, this.selves));
    if (expr.kind === "chain") return this.alias(expr, this.walk(expr.root, expr.steps));
    const guess = this.of(expr);
    if (expr.kind !== "constant") this.fill(expr, guess);
    else if (guess.kinds === Kind.Never) graph.addValue(guess, expr.value);
    return guess;
  };

  private alias(expr: Tree.Expr, guess: Guess): Guess {
    this.guesses.set(expr, guess);
    return guess;
  }

  private fill(expr: Tree.Expr, guess: Guess): void {
    const { graph } = this;
    const parts = childrenOf(expr).map(this.visit);
    graph.add(guess, OWN_KINDS[expr.kind] ?? Kind.Never);
    this.connect(expr, parts, guess);
    for (const source of this.sourcesOf(expr, parts)) graph.flow(source, guess);
  }

  /** Follows the values that an expression stores or passes on. */
  private connect(expr: Tree.Expr, parts: readonly Guess[], guess: Guess): void {
    const { graph } = this;
    if (expr.kind === "array") for (const item of parts) graph.flow(item, graph.items(guess));
    else if (expr.kind === "map") this.fillMap(expr, parts, guess);
    else if (expr.kind === "closure") graph.addClosure(guess, expr.body);
    else if (expr.kind === "pointer") graph.flow(graph.unknown, graph.items(guess));
    else if (expr.kind === "nativeCall") this.native(expr.name, parts, guess);
    else if (expr.kind === "scriptCall") this.enter(expr.target, undefined, parts, guess);
    else if (expr.kind === "keyword" && expr.name === "call")
      this.call(parts[0], undefined, parts.slice(1), guess);
    else if (expr.kind === "assign") this.assign(expr);
    else if (expr.kind === "define") graph.flow(parts[0], this.of(expr.variable));
    else if (expr.kind === "return") graph.flow(parts[0], this.of(this.body));
    else if (expr.kind === "break") graph.flow(parts[0], this.of(expr.label));
    else if (expr.kind === "for") this.loopOver(expr, parts[0]);
    else if (expr.kind === "try" && expr.variable) graph.flow(graph.unknown, this.of(expr.variable));
  }

  /** The guesses that an expression takes as its own value. */
  private sourcesOf(expr: Tree.Expr, parts: readonly Guess[]): readonly Guess[] {
    switch (expr.kind) {
      case "block":
        return parts.slice(-1);
      case "if":
        return parts.slice(1);
      case "try":
        return parts.slice(0, 1);
      case "coalesce":
        return parts;
      case "switch":
        return expr.arms.map((arm) => this.of(arm.body));
      case "loop":
      case "for":
        return [this.of(expr.label)];
      case "keyword":
        return expr.name === "call" ? [] : [this.graph.unknown];
      case "siteCall":
      case "qualified":
      case "missing":
      case "custom":
        return [this.graph.unknown];
      default:
        return [];
    }
  }

  private fillMap({ keys }: Tree.MapLiteral, values: readonly Guess[], map: Guess): void {
    const { graph } = this;
    for (const [slot, key] of keys.entries()) {
      graph.flow(values[slot], graph.field(map, key));
      graph.addSlot(graph.field(map, key), slot);
      // A map that comes from outside may well be one of this unit's own.
      graph.addSlot(graph.field(graph.unknown, key), slot);
    }
  }

  private loopOver({ variable, counter }: Tree.For, iterable: Guess): void {
    const { graph } = this;
    graph.add(this.of(variable), itemType(iterable.kinds & ~(HOLDERS | Kind.Host | Kind.Tagged)));
    graph.flow(mayBe(iterable.kinds, Kind.Host) ? graph.unknown : graph.items(iterable), this.of(variable));
    if (counter) graph.add(this.of(counter), Kind.SmallInt);
  }

  private native(name: string, args: readonly Guess[], result: Guess, registeredName = name): void {
    const { graph } = this;
    const kinds = args.map((arg) => arg.kinds);
    if (kinds.includes(Kind.Never)) return;
    const { natives } = this.unit.callees.of(registeredName, kinds);
    const rules = natives.every((native) => native.isBuiltIn) ? NATIVE_RULES.get(name) : undefined;
    for (const { returns } of natives) {
      if (returns.type !== Kind.Any) graph.add(result, returns.type);
      if (rules || !mayBe(returns.type, HOLDERS)) continue;
      if (returns.type === Kind.Any) graph.flow(graph.unknown, result);
      else graph.shareInside(graph.unknown, result);
    }
    const isForeign =
      this.unit.realm.registry.overloads(registeredName).length === 0 && name === registeredName;
    if (isForeign) graph.flow(graph.unknown, result);
    if (natives.length === 0 || !(mayBe(kinds[0], HOLDERS) || mayBe(result.kinds, HOLDERS))) return;
    for (const rule of rules ?? []) rule({ graph, args, result, call: this.call });
  }

  private walk(root: Tree.Expr, steps: readonly Tree.Step[]): Guess {
    let target = this.visit(root);
    for (const step of steps) {
      const args = operandsOf(step).map(this.visit);
      if (step.kind === "method") this.method(step, target, args);
      else this.read(step, target, args);
      target = this.of(step);
    }
    return target;
  }

  private read(step: Tree.PathStep, target: Guess, args: readonly Guess[]): void {
    const { graph } = this;
    const result = this.of(step);
    const containers = step.kind === "index" ? Kind.Array | Kind.Map : Kind.Map;
    if (mayBe(target.kinds, containers)) {
      const slots =
        step.kind === "index" ? graph.members(target) : [graph.items(target), graph.field(target, step.name)];
      for (const slot of slots) graph.flow(slot, result);
      if (step.kind === "property") graph.addSlot(result, graph.field(target, step.name).slot);
    }
    if (!mayBe(target.kinds, ~containers)) return;
    if (step.kind === "index") this.native("", [target, ...args], result, INDEX_GETTER);
    else this.native(step.name, [target], result, GETTER + step.name);
  }

  private method(step: Tree.MethodStep, target: Guess, args: readonly Guess[]): void {
    const { graph } = this;
    const result = this.of(step);
    if (step.name === "call" && !step.modulePath) {
      this.call(target, undefined, args, result);
      if (mayBe(target.kinds, ~Kind.Pointer) && args.length > 0)
        this.call(args[0], target, args.slice(1), result);
      return;
    }
    const member =
      mayBe(target.kinds, Kind.Map) && !step.modulePath ? graph.field(target, step.name) : undefined;
    const isMember = member !== undefined && mayBe(member.kinds, Kind.Pointer);
    if (isMember) this.call(member, target, args, result);
    for (const { body } of step.scripts) this.enter(body, target, args, result);
    const isKnownElsewhere = isMember || step.scripts.length > 0 || (member && target.kinds !== Kind.Any);
    const hasNatives = this.unit.realm.registry.overloads(step.name).length > 0;
    if (step.modulePath?.length) graph.flow(graph.unknown, result);
    else if (hasNatives ? step.scripts.every(({ thisType }) => thisType) : !isKnownElsewhere)
      this.native(step.name, [target, ...args], result);
  }

  private assign(assign: Tree.Assign): void {
    const { graph } = this;
    const { root, steps, operator } = assign;
    const value = this.visit(assign.value);
    const old = this.walk(root, steps);
    const step = steps.at(-1);
    const container = steps.length > 1 ? this.of(steps[steps.length - 2]) : this.of(root);
    const slot = !step
      ? old
      : step.kind === "index"
        ? graph.items(container)
        : graph.field(container, step.name);
    if (!operator) {
      graph.flow(value, slot);
      return;
    }
    this.native(operator, [old, value], slot);
    if (operator === "+") this.native("+=", [old, value], graph.nowhere);
  }
}

export function guess(unit: Unit): Guesses {
  const guesser = new Guesser(unit);
  const hasHotCode = unit.bodies.some((body) => body.hasLoop || body.kind !== "script");
  if (unit.optimizes && hasHotCode) guesser.run();
  return guesser.guesses;
}
