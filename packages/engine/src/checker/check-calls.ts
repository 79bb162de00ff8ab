/** Finds the calls, operators, properties and conditions that fail for every type that can reach them. */

import { headerOf } from "../analysis/program.ts";
import type * as Tree from "../analysis/tree.ts";
import { operandsOf } from "../analysis/tree.ts";
import { didYouMean } from "../diagnostics/near-names.ts";
import type { Span } from "../diagnostics/source.ts";
import type { FunctionHeader } from "../runtime/environment.ts";
import { overloadNotes, plural } from "../runtime/faults.ts";
import { GETTER, INDEX_GETTER, type Native, takes } from "../runtime/native.ts";
import type { Registry } from "../runtime/registry.ts";
import { RENAMED } from "../syntax/habits.ts";
import { isIdentifier } from "../syntax/vocabulary.ts";
import { Kind, mayBe, mustBe } from "../values/kind.ts";
import type { NameCheck, Report } from "./check-names.ts";
import type { CheckCode, Finding } from "./findings.ts";
import { ANY, fitting, type KnownType, mayFit, nameOfType, resultOf } from "./known-types.ts";
import type { Context } from "./reach.ts";
import type { Subject } from "./subject.ts";

interface Call {
  readonly name: string;
  readonly span: Span;
  /** A method's receiver comes first. */
  readonly args: readonly KnownType[];
  readonly isMethod?: boolean;
  readonly advice?: Tree.Advice;
}

interface Candidates {
  readonly natives: readonly Native[];
  readonly headers: readonly FunctionHeader[];
  /** The names that it could be a misspelling of. */
  readonly others: () => string[];
}

const ITERABLE = ~(
  Kind.Unit |
  Kind.Bool |
  Kind.Number |
  Kind.Char |
  Kind.Map |
  Kind.Pointer |
  Kind.Timestamp
);
const KEYWORD_METHODS = new Set(["call", "curry", "is_shared"]);

export class CallCheck {
  /** The types of the receiver and arguments of each call and property, by the offset of its name. */
  readonly argumentTypes = new Map<number, readonly KnownType[]>();
  readonly variableTypes = new Map<Tree.Variable, KnownType>();
  private readonly narrowed = new Map<Tree.Expr, KnownType>();
  private readonly registry: Registry;
  private context!: Context;
  /** Whether a map may get a function by a name that is written nowhere. */
  private hasComputedKeys = false;
  private hasHostMaps = false;

  constructor(
    private readonly subject: Subject,
    private readonly names: NameCheck,
    private readonly report: Report,
  ) {
    this.registry = subject.resolver.realm.registry;
  }

  check(expr: Tree.Expr, context: Context): void {
    this.context = context;
    switch (expr.kind) {
      case "nativeCall":
        this.narrowed.set(
          expr,
          this.call({
            name: expr.name,
            span: expr.span,
            advice: expr.advice,
            args: expr.args.map(this.typeOf),
          }),
        );
        break;
      case "siteCall":
        this.siteCall(expr);
        break;
      case "chain":
        this.chain(expr);
        break;
      case "assign":
        this.assignment(expr);
        break;
      case "define":
        if (!this.subject.resolver.assigned.has(expr.variable))
          this.variableTypes.set(expr.variable, this.typeOf(expr.value));
        break;
      case "if":
      case "loop":
        this.condition(expr.condition);
        break;
      case "logical":
        this.condition(expr.left);
        this.condition(expr.right);
        break;
      case "for":
        this.expect(expr.iterable, expr.span, ITERABLE, (type) => `\`for\` cannot loop over ${type}`);
        break;
    }
  }

  private readonly typeOf = (expr: Tree.Expr): KnownType => {
    const narrowed = expr.kind === "read" ? this.variableTypes.get(expr.variable) : this.narrowed.get(expr);
    return this.inferred(expr, narrowed);
  };

  private inferred(node: Tree.Expr | Tree.Step, narrowed: KnownType | undefined): KnownType {
    const type = this.context.instance.types.get(node) || Kind.Any;
    return type === Kind.Host ? { type, hostClass: narrowed?.hostClass } : { type };
  }

  private nameOf(type: KnownType): string {
    return nameOfType(type, this.registry);
  }

  private fault(code: CheckCode, span: Span, wording: Finding["wording"], isDoubtful = false): KnownType {
    const dependsOnType = code !== "unknown-function" && code !== "argument-count";
    this.report(
      { code, span, wording, isDoubtful: isDoubtful || (dependsOnType && this.context.isConditional) },
      this.context,
    );
    return ANY;
  }

  private expect(expr: Tree.Expr, span: Span, kinds: number, message: (type: string) => string): void {
    const known = this.typeOf(expr);
    if (!mayBe(known.type, kinds))
      this.fault("wrong-type", span, () => ({ message: message(this.nameOf(known)) }));
  }

  private condition(condition: Tree.Condition | undefined): void {
    if (condition)
      this.expect(
        condition.test,
        condition.span,
        Kind.Bool,
        (type) => `a condition must be bool, not ${type}`,
      );
  }

  private call(call: Call): KnownType {
    const { name, span, args } = call;
    const { resolver, surroundings } = this.subject;
    this.argumentTypes.set(span.start, args);
    if (surroundings.supplies(name)) return ANY;
    const natives = this.registry.overloads(name);
    const found = fitting(natives, args, this.registry);
    this.hasHostMaps ||= found.some(
      ({ isBuiltIn, returns }) => !isBuiltIn && mayBe(returns.type, Kind.Map | Kind.Array),
    );
    const mayBeMember = call.isMethod === true && mayBe(args[0].type, Kind.Map);
    if (found.length > 0) return mayBeMember ? ANY : resultOf(found);
    if (this.names.tested.has(name) || (mayBeMember && surroundings.keys.has(name))) return ANY;
    const others = () => [
      ...[...resolver.program.functions.values()].map((node) => node.name.text),
      ...this.registry.functionNames().filter(isIdentifier),
    ];
    const isDoubtful =
      surroundings.isOpen ||
      (mayBeMember && (surroundings.hasForeignMaps || this.hasComputedKeys)) ||
      // A map from the host may hold functions, but hardly by a name one letter away from another.
      (mayBeMember && this.hasHostMaps && (natives.length > 0 || !didYouMean(name, others())));
    return this.refuse(
      call,
      { natives, headers: resolver.definitionsNamed(name).map(headerOf), others },
      isDoubtful,
    );
  }

  private refuse(
    { name, span, args, isMethod, advice }: Call,
    candidates: Candidates,
    isDoubtful: boolean,
  ): KnownType {
    const { natives, headers, others } = candidates;
    const types = args.map((arg) => this.nameOf(arg));
    if (!/^[\w:]+$/.test(name)) {
      const wording = () => ({ message: `\`${name}\` does not apply to ${types.join(" and ")}` });
      return this.fault("argument-type", span, wording, isDoubtful);
    }
    let code: CheckCode = "argument-type";
    let message = `no function \`${name}\` takes (${types.join(", ")})`;
    if (natives.length + headers.length === 0) {
      code = "unknown-function";
      message = `there is no function \`${name}\``;
    } else if (!natives.some((native) => takes(native, args.length))) {
      code = "argument-count";
      const count = plural(args.length - Number(isMethod === true), "argument");
      message = `no ${isMethod ? "method" : "function"} \`${name}\` takes ${count}`;
    }
    const fitsFirst = ({ params }: Native) =>
      Number(args.length > 0 && params.length > 0 && mayFit(args[0], params[0], this.registry));
    const wording = () => ({
      message,
      hint:
        advice?.() ??
        (RENAMED.has(name) ? `in Rhai this is \`${RENAMED.get(name)}\`` : undefined) ??
        (code === "unknown-function" ? didYouMean(name.replace(/.*::/, ""), others()) : undefined),
      notes: overloadNotes(
        headers,
        natives.toSorted((a, b) => fitsFirst(b) - fitsFirst(a)),
        args.map(() => undefined),
        this.registry,
      ),
    });
    return this.fault(code, span, wording, isDoubtful);
  }

  private siteCall({ path, name, span, args }: Tree.SiteCall): void {
    const call = { name, span, args: args.map(this.typeOf) };
    if (path.length > 0) this.moduleCall(path, call);
    else if (!this.subject.resolver.definition(name, args.length)) this.call(call);
  }

  private moduleCall(path: readonly string[], call: Call): KnownType {
    const { name, args, span } = call;
    const modules = this.names.modulesAt(path, span, this.context);
    const natives = modules.flatMap((module) => module.overloads(name));
    const all = modules.flatMap((module) => module.scripts.flatMap((script) => script.headers));
    const headers = all.filter((header) => header.name === name);
    const same = headers.filter(
      ({ params, thisType }) => params.length === args.length && thisType === undefined,
    );
    const isFound =
      same.some(({ access }) => access === "public") || fitting(natives, args, this.registry).length > 0;
    if (modules.length === 0 || isFound) return ANY;
    const fullName = [...path, name].join("::");
    if (same.length > 0)
      return this.fault("unknown-function", span, () => ({ message: `\`${fullName}\` is private` }));
    const others = () => [
      ...all.map((header) => header.name),
      ...modules.flatMap((module) => module.names()),
    ];
    return this.refuse({ ...call, name: fullName }, { natives, headers, others }, false);
  }

  private chain(expr: Tree.Chain): void {
    let receiver = this.typeOf(expr.root);
    for (const step of expr.steps) {
      if (step.isOptional && mustBe(receiver.type, Kind.Unit)) return;
      if (step.isOptional) receiver = { ...receiver, type: receiver.type & ~Kind.Unit };
      const args = [receiver, ...operandsOf(step).map(this.typeOf)];
      const result = step.kind === "method" ? this.method(step, args) : this.member(step, args);
      // Inference knows nothing of the properties of the host's types.
      receiver = step.kind === "property" && result !== ANY ? result : this.inferred(step, result);
    }
    this.narrowed.set(expr, receiver);
  }

  private method(step: Tree.MethodStep, args: readonly KnownType[]): KnownType {
    const call = {
      name: step.name,
      span: step.span,
      advice: step.advice,
      args,
      isMethod: step.modulePath === undefined,
    };
    if (step.modulePath?.length) return this.moduleCall(step.modulePath, call);
    if (step.scripts.length === 0 && !(call.isMethod && KEYWORD_METHODS.has(step.name)))
      return this.call(call);
    this.argumentTypes.set(step.span.start, args);
    return ANY;
  }

  private member(step: Tree.PathStep, args: readonly KnownType[]): KnownType {
    const [receiver, key] = args;
    const { supplies, isOpen } = this.subject.surroundings;
    const name = step.kind === "index" ? INDEX_GETTER : GETTER + step.name;
    if (step.kind === "property") this.argumentTypes.set(step.span.start, args);
    const found = fitting(this.registry.overloads(name), args, this.registry);
    const isKeyed = (container: Kind, kind: Kind) =>
      mayBe(receiver.type, container) && (!key || mayBe(key.type, kind));
    if (supplies(name) || isKeyed(Kind.Map, Kind.String) || (key && isKeyed(Kind.Array, Kind.Int)))
      return ANY;
    if (found.length > 0) return resultOf(found);
    const type = this.nameOf(receiver);
    if (step.kind === "index") {
      return this.fault(
        "wrong-type",
        step.span,
        () => ({ message: `${type} cannot be indexed by ${this.nameOf(key)}` }),
        isOpen,
      );
    }
    const fits = (other: string, given: readonly KnownType[]) =>
      fitting(this.registry.overloads(other), given, this.registry).length > 0;
    if (mayBe(receiver.type, Kind.Host) && fits(INDEX_GETTER, [receiver, { type: Kind.String }])) return ANY;
    const wording = () => {
      const getters = this.registry
        .functionNames()
        .filter((other) => other.startsWith(GETTER) && fits(other, args));
      const near = RENAMED.get(step.name) ?? step.name;
      const hint = fits(step.name, args)
        ? `it is a method: \`.${step.name}()\``
        : near === step.name
          ? didYouMean(
              step.name,
              getters.map((getter) => getter.slice(GETTER.length)),
            )
          : `in Rhai this is \`${near}\``;
      return { message: `${type} has no property \`${step.name}\``, hint };
    };
    return this.fault("unknown-property", step.span, wording, isOpen);
  }

  private assignment({ root, steps, operator, value, span }: Tree.Assign): void {
    const args = [this.typeOf(root), this.typeOf(value)];
    const [first] = steps;
    if (first?.kind === "property") this.argumentTypes.set(first.span.start, args.slice(0, 1));
    const last = steps.at(-1);
    this.hasComputedKeys ||=
      last?.kind === "index" &&
      last.key.kind !== "constant" &&
      mayBe(args[1].type, Kind.Pointer) &&
      this.subject.resolver.pointedAt.size > 0;
    if (!operator || first) return;
    const inPlace = `${operator}=`;
    if (
      this.subject.surroundings.supplies(inPlace) ||
      fitting(this.registry.overloads(inPlace), args, this.registry).length > 0
    )
      return;
    this.call({ name: operator, span, args });
  }
}
