/** The resolved tree: every name is bound, and every construct is in the form that is compiled. */
import type { Span } from "../diagnostics/source.ts";
import type { Probe } from "../runtime/realm.ts";
import type * as Syntax from "../syntax/ast.ts";
import type { Value } from "../values/value.ts";

/** What the resolver can say about why a name will not be found. */
export type Advice = (() => string | undefined) | undefined;

export interface Variable {
  readonly id: number;
  readonly name: string;
  readonly span: Span;
  readonly owner: Body;
  /**
   * local: a JavaScript variable.
   * cell: defined in the host's scope, and kept there.
   * outer: looked for in the host's scope on entry.
   * named: looked up at each use, in a function that needs names at run time.
   */
  readonly storage: "local" | "cell" | "outer" | "named";
  readonly isConstant: boolean;
  /** A parameter or loop variable, whose value belongs to someone else until it is first written. */
  readonly isBorrowed: boolean;
  /** The variable that was defined before it, and is in scope wherever it is. */
  readonly previous: Variable | undefined;
  known: { readonly value: Value } | undefined;
  isCaptured: boolean;
  isWritten: boolean;
  /** If so, any call may change it. */
  isWrittenByClosure: boolean;
}

export interface LoopLabel {
  readonly id: number;
  readonly owner: Body;
}

/** The code of a script's top level, a function, a closure, an input of a custom syntax, or a hot piece of one. */
export interface Body {
  readonly kind: "script" | "function" | "closure" | "input" | "fragment";
  readonly name: string;
  readonly span: Span | undefined;
  readonly parent: Body | undefined;
  /** Whether it keeps its variables by name. A closure does if its function does. */
  readonly isDynamic: boolean;
  /** Whether it is given the host's or the caller's variables; `keep` leaves its own among them. */
  readonly scope: "none" | "borrow" | "keep";
  readonly params: Variable[];
  readonly outers: Variable[];
  /** For a closure, the uses of outside names that must be found when it is made. */
  readonly captures: (Read | Missing)[];
  root: Expr;

  /** One for each call. */
  readonly callees: Body[];
  /** The first method of each chain that starts at `this`. */
  readonly methodsOnThis: MethodStep[];
  writesThis: boolean;
  mentionsThis: boolean;
  hasClosures: boolean;
  /** The functions that it calls from inside a `try`. */
  readonly triedCallees: Body[];
  /** How many nodes it has, those of its closures apart. */
  size: number;
  hasLoop: boolean;
  callsPointers: boolean;
  /** Whether a statement may drop one of the host's objects. */
  dropsObjects: boolean;
  suspends: boolean;
}

interface At {
  readonly span: Span;
}

export interface Constant {
  readonly kind: "constant";
  readonly value: Value;
  /** Set if the script called it by a name, through which it cannot be changed. */
  readonly name?: string;
}

export interface Read extends At {
  readonly kind: "read";
  readonly variable: Variable;
  readonly advice: Advice;
}

/** A name that nothing was found for. It is an error if it is reached. */
export interface Missing extends At {
  readonly kind: "missing";
  readonly name: string;
  readonly advice: Advice;
}

export interface This extends At {
  readonly kind: "this";
}

export interface Qualified extends At {
  readonly kind: "qualified";
  readonly path: readonly string[];
  readonly name: string;
}

export interface Arguments {
  readonly args: readonly Expr[];
  /** A bare variable as first argument is read after the others. */
  readonly readsFirstLast: boolean;
}

/** A call or operator whose function is chosen by the types of its arguments. */
export interface NativeCall extends At, Arguments {
  readonly kind: "nativeCall";
  readonly name: string;
  readonly isOperator: boolean;
  readonly advice: Advice;
}

export interface ScriptCall extends At, Arguments {
  readonly kind: "scriptCall";
  readonly target: Body;
}

/** `a::f()`, and `f!()`. */
export interface SiteCall extends At, Arguments {
  readonly kind: "siteCall";
  readonly path: readonly string[];
  readonly name: string;
  readonly inCallerScope: boolean;
}

export interface Keyword extends At, Arguments {
  readonly kind: "keyword";
  readonly name: "Fn" | "call" | "call!" | "curry" | "eval" | "is_def_fn" | "is_def_var" | "is_shared";
  readonly isTopLevel: boolean;
}

interface StepBase extends At {
  readonly isOptional: boolean;
}

export interface PropertyStep extends StepBase {
  readonly kind: "property";
  readonly name: string;
}

export interface IndexStep extends StepBase {
  readonly kind: "index";
  readonly key: Expr;
}

export interface MethodStep extends StepBase {
  readonly kind: "method";
  readonly name: string;
  readonly args: readonly Expr[];
  /** The script's own methods of this name, typed ones first. */
  readonly scripts: readonly { readonly thisType: string | undefined; readonly body: Body }[];
  /** Set for `f(x)` and `a::f(x)` with a variable that `f` may change; only natives are considered. */
  readonly modulePath: readonly string[] | undefined;
  readonly advice: Advice;
}

export type PathStep = PropertyStep | IndexStep;
export type Step = PathStep | MethodStep;

export interface Chain {
  readonly kind: "chain";
  readonly root: Expr;
  readonly steps: readonly Step[];
}

export interface Assign extends At {
  readonly kind: "assign";
  readonly root: Expr;
  readonly steps: readonly PathStep[];
  /** Without its `=`. */
  readonly operator: string | undefined;
  readonly value: Expr;
}

export interface Define extends At {
  readonly kind: "define";
  readonly variable: Variable;
  readonly value: Expr;
  readonly nestingLevel: number;
  /** A top-level constant, which functions reach as `global::NAME`. */
  readonly isGlobal: boolean;
}

export interface Unwinding {
  readonly variables: boolean;
  readonly imports: boolean;
}

export interface Block {
  readonly kind: "block";
  readonly statements: readonly Expr[];
  /** What it may define at run time, and must drop at its end. */
  readonly unwinds?: Unwinding | undefined;
}

export interface Condition extends At {
  readonly test: Expr;
}

export interface If {
  readonly kind: "if";
  readonly condition: Condition;
  readonly consequent: Expr;
  readonly alternative: Expr;
}

export interface Logical {
  readonly kind: "logical";
  readonly operator: "&&" | "||";
  readonly left: Condition;
  readonly right: Condition;
}

export interface Coalesce {
  readonly kind: "coalesce";
  readonly left: Expr;
  readonly right: Expr;
}

export interface SwitchArm {
  /** None for `_`. */
  readonly patterns: readonly Value[];
  readonly guard: Condition | undefined;
  readonly body: Expr;
}

export interface Switch {
  readonly kind: "switch";
  readonly subject: Expr;
  readonly arms: readonly SwitchArm[];
}

export interface Loop extends At {
  readonly kind: "loop";
  readonly label: LoopLabel;
  readonly form: Syntax.Loop["form"];
  readonly condition: Condition | undefined;
  readonly body: Expr;
}

export interface For extends At {
  readonly kind: "for";
  readonly label: LoopLabel;
  readonly variable: Variable;
  readonly counter: Variable | undefined;
  readonly iterable: Expr;
  readonly body: Expr;
}

export interface Try {
  readonly kind: "try";
  readonly id: number;
  readonly body: Expr;
  readonly variable: Variable | undefined;
  readonly handler: Expr;
}

export type Jump =
  | { readonly kind: "return"; readonly value: Expr }
  | { readonly kind: "break"; readonly label: LoopLabel; readonly value: Expr }
  | { readonly kind: "continue"; readonly label: LoopLabel }
  /** `handling` is the `try` in whose `catch` block it stands. */
  | (At & { readonly kind: "throw"; readonly value: Expr; readonly handling: number | undefined })
  /** One of the first three, when its target lies outside the custom syntax that it is in. */
  | { readonly kind: "escape"; readonly keyword: string; readonly value: Expr };

export interface Import extends At {
  readonly kind: "import";
  readonly path: Expr;
  readonly alias: string | undefined;
  readonly isTopLevel: boolean;
}

export interface Custom extends At {
  readonly kind: "custom";
  readonly syntax: Syntax.Custom;
  readonly inputs: readonly Body[];
  /** How each escape from the inputs goes on. Its value is an `escaped` node. */
  readonly landings: ReadonlyMap<string, Expr>;
}

export interface Interpolation extends At {
  readonly kind: "interpolation";
  readonly parts: readonly Expr[];
}

export interface ArrayLiteral extends At {
  readonly kind: "array";
  readonly items: readonly Expr[];
}

export interface MapLiteral extends At {
  readonly kind: "map";
  readonly keys: readonly string[];
  readonly values: readonly Expr[];
}

export type Expr =
  | Constant
  | Read
  | Missing
  | This
  | Qualified
  | Interpolation
  | ArrayLiteral
  | MapLiteral
  | NativeCall
  | ScriptCall
  | SiteCall
  | Keyword
  | Chain
  | Assign
  | Define
  | Block
  | If
  | Logical
  | Coalesce
  | Switch
  | Loop
  | For
  | Try
  | Jump
  | Import
  | Custom
  | { readonly kind: "pointer"; readonly name: string }
  | { readonly kind: "closure"; readonly body: Body }
  | { readonly kind: "export"; readonly target: Expr; readonly alias: string }
  | { readonly kind: "escaped" }
  | (At & { readonly kind: "tooManyVariables" })
  | (At & { readonly kind: "probe"; readonly probe: Probe });

export const UNIT: Constant = { kind: "constant", value: undefined };

/** The expressions among a step's own parts, which are evaluated before the chain's root. */
export function operandsOf(step: Step): readonly Expr[] {
  if (step.kind === "property") return [];
  return step.kind === "index" ? [step.key] : step.args;
}

/** The expressions directly inside one, apart from those of closures, chains and assignments. */
export function childrenOf(expr: Expr): readonly Expr[] {
  switch (expr.kind) {
    case "interpolation":
      return expr.parts;
    case "array":
      return expr.items;
    case "map":
      return expr.values;
    case "block":
      return expr.statements;
    case "if":
      return [expr.condition.test, expr.consequent, expr.alternative];
    case "logical":
      return [expr.left.test, expr.right.test];
    case "coalesce":
      return [expr.left, expr.right];
    case "switch":
      return [expr.subject, ...expr.arms.flatMap(({ guard, body }) => (guard ? [guard.test, body] : [body]))];
    case "loop":
      return expr.condition ? [expr.condition.test, expr.body] : [expr.body];
    case "for":
      return [expr.iterable, expr.body];
    case "try":
      return [expr.body, expr.handler];
    case "import":
      return [expr.path];
    case "constant":
    case "assign":
      return [];
    default:
      return "args" in expr ? expr.args : "value" in expr ? [expr.value] : [];
  }
}

/** Every expression directly inside one, in the order of evaluation. Those of a closure are not inside. */
export function partsOf(expr: Expr): readonly Expr[] {
  if (expr.kind === "chain") return [...expr.steps.flatMap(operandsOf), expr.root];
  if (expr.kind === "assign") return [expr.value, ...expr.steps.flatMap(operandsOf), expr.root];
  if (expr.kind === "export") return [expr.target];
  if ("readsFirstLast" in expr && expr.readsFirstLast) return [...expr.args.slice(1), expr.args[0]];
  return childrenOf(expr);
}

/** Whether an expression, or any inside it, passes a test. */
export function hasPart(expr: Expr, test: (part: Expr) => boolean): boolean {
  return test(expr) || partsOf(expr).some((part) => hasPart(part, test));
}

/** Where to report something about an expression's value. */
export function spanOf(expr: Expr): Span | undefined {
  if (expr.kind === "chain") return expr.steps[expr.steps.length - 1].span;
  return "span" in expr ? expr.span : undefined;
}
