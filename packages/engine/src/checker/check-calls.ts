/** Finds the calls, operators and conditions that fail for every type that can reach them. */

import { headerOf } from "../analysis/program.ts";
import type * as Tree from "../analysis/tree.ts";
import { operandsOf } from "../analysis/tree.ts";
import { didYouMean } from "../diagnostics/near-names.ts";
import type { Span } from "../diagnostics/source.ts";
import type { FunctionHeader } from "../runtime/environment.ts";
import { overloadNotes, plural } from "../runtime/faults.ts";
import { type Native, takes } from "../runtime/native.ts";
import type { Registry } from "../runtime/registry.ts";
import type { Node } from "../syntax/ast.ts";
import { RENAMED } from "../syntax/habits.ts";
import { isIdentifier } from "../syntax/vocabulary.ts";
import { Kind, mayBe, mustBe } from "../values/kind.ts";
import { refusedLiterals } from "./check-literals.ts";
import { MemberCheck } from "./check-members.ts";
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
  /** The same, as expressions, where there are any. */
  readonly exprs?: readonly (Tree.Expr | undefined)[];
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
  private readonly firstValues = new Map<Tree.Variable, Tree.Expr>();
  private readonly narrowed = new Map<Tree.Expr, KnownType>();
  private readonly registry: Registry;
  private readonly members: MemberCheck;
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
    this.members = new MemberCheck(subject.surroundings, (...fault) => this.fault(...fault));
  }

  check(expr: Tree.Expr, context: Context): void {
    this.context = context;
    switch (expr.kind) {
      case "nativeCall":
        this.narrowed.set(expr, this.nativeCall(expr));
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
        this.firstValues.set(expr.variable, expr.value);
        if (expr.variable.storage === "local" && !this.subject.resolver.assigned.has(expr.variable))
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
    // Inference gives up on an object once a property of it is written, which cannot change its class.
    if (type === Kind.Any && narrowed?.hostClass) return narrowed;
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

  private nativeCall({ name, span, advice, args }: Tree.NativeCall): KnownType {
    const declared = this.subject.resolver.hostVariables.get(name);
    return declared ?? this.call({ name, span, advice, args: args.map(this.typeOf), exprs: args });
  }

  private call(call: Call): KnownType {
    const { name, span, args } = call;
    const { resolver, surroundings } = this.subject;
    this.argumentTypes.set(span.start, args);
    const ofPrelude = surroundings.givens.functions.get(name) ?? [];
    const count = args.length - Number(call.isMethod === true);
    if (surroundings.supplies(name) || ofPrelude.some(({ params }) => params.length === count)) return ANY;
    const natives = this.registry.overloads(name);
    const found = fitting(natives, args, this.registry);
    this.hasHostMaps ||= found.some(
      ({ isBuiltIn, returns }) => !isBuiltIn && mayBe(returns.type, Kind.Map | Kind.Array),
    );
    const mayBeMember = call.isMethod === true && mayBe(args[0].type, Kind.Map);
    if (!(mayBeMember && surroundings.keys.has(name))) this.literals(found, call);
    if (found.length > 0) return mayBeMember ? ANY : resultOf(found);
    if (this.names.tested.has(name) || (mayBeMember && surroundings.keys.has(name))) return ANY;
    const others = () => [
      ...[...resolver.program.functions.values()].map((node) => node.name.text),
      ...surroundings.givens.functions.keys(),
      ...this.registry.functionNames().filter(isIdentifier),
    ];
    const isDoubtful =
      surroundings.isOpen ||
      (mayBeMember && (surroundings.hasForeignMaps || this.hasComputedKeys)) ||
      // A map from the host may hold functions, but hardly by a name one letter away from another.
      (mayBeMember && this.hasHostMaps && (natives.length > 0 || !didYouMean(name, others())));
    return this.refuse(
      call,
      { natives, headers: [...resolver.definitionsNamed(name).map(headerOf), ...ofPrelude], others },
      isDoubtful,
    );
  }

  private literals(natives: readonly Native[], { exprs = [] }: Call): void {
    const nodes = exprs.map((expr) => this.writtenFor(expr));
    for (const finding of refusedLiterals(natives, nodes, this.registry)) this.report(finding, this.context);
  }

  /** An argument as it is written, or the first value of a variable that nothing changes. */
  private writtenFor(expr: Tree.Expr | undefined): Node | undefined {
    const value =
      expr?.kind === "read" && !expr.variable.isWritten ? this.firstValues.get(expr.variable) : expr;
    return value && this.subject.resolver.nodes.get(value);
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
    const call = { name, span, args: args.map(this.typeOf), exprs: args };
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
    if (modules.length === 0 || same.some(({ access }) => access === "public")) return ANY;
    const found = fitting(natives, args, this.registry);
    this.literals(found, call);
    if (found.length > 0) return resultOf(found);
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
      if (step.kind === "property") this.argumentTypes.set(step.span.start, args);
      const result = step.kind === "method" ? this.method(step, args) : this.members.read(step, args);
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
      exprs: [undefined, ...step.args],
      isMethod: step.modulePath === undefined,
    };
    if (step.modulePath?.length) return this.moduleCall(step.modulePath, call);
    if (step.scripts.length === 0 && !(call.isMethod && KEYWORD_METHODS.has(step.name)))
      return this.call(call);
    this.argumentTypes.set(step.span.start, args);
    return ANY;
  }

  /** Follows a path as far as it goes through the host's types, whose properties are all declared. */
  private write(root: KnownType, steps: readonly Tree.PathStep[], value: KnownType): void {
    let receiver = root;
    for (const step of steps) {
      if (step.kind === "property") this.argumentTypes.set(step.span.start, [receiver]);
      if (!receiver.hostClass) return;
      if (step.kind === "property" && step === steps.at(-1)) this.members.write(step, receiver, value);
      else if (step !== steps.at(-1))
        receiver = this.members.read(step, [receiver, ...operandsOf(step).map(this.typeOf)]);
    }
  }

  private assignment({ root, steps, operator, value, span }: Tree.Assign): void {
    const args = [this.typeOf(root), this.typeOf(value)];
    const [first] = steps;
    if (first) this.write(args[0], steps, operator ? ANY : args[1]);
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
