/**
 * The types that literals and the declarations of functions give away. The checker's inference knows more,
 * but needs every package loaded, and is too slow for the start of a run.
 */
import type { Engine, FunctionInfo, Syntax } from "@rhaikit/engine";
import { isClass, mayTake } from "../catalog.ts";
import type { Binding, Invocation, Survey } from "../survey.ts";

/**
 * As `FunctionInfo` spells it; or a part of a table: `rows`, `row`, `column` or `cell`; or `texts`, an array of
 * strings; or `data`, anything from a document. Undefined for what cannot be traced, such as a parameter.
 */
export type Type = string | undefined;

const HELD_AS: Readonly<Record<string, string>> = {
  rows: "array",
  column: "array",
  texts: "array",
  row: "map",
};
const ITEM_TYPES: ReadonlyMap<Type, Type> = new Map([
  ["Table", "row"],
  ["Stream", "row"],
  ["rows", "row"],
  ["column", "cell"],
  ["texts", "string"],
  ["data", "data"],
  [undefined, undefined],
]);
const LITERAL_TYPES = { unit: "()", bool: "bool", int: "i64", float: "f64", char: "char", string: "string" };
const GIVE_TEXTS = new Set(["glob", "keys", "lines", "regex_split", "split", "split_rev"]);
/** How many variables a value is traced through. */
const LONGEST_TRACE = 50;

const itemOf = (container: Type): Type => (ITEM_TYPES.has(container) ? ITEM_TYPES.get(container) : "any");

export class DeclaredTypes {
  private readonly functions = new Map<string, readonly FunctionInfo[]>();
  private readonly ofBindings = new Map<Binding, Type>();
  private readonly ofChains = new Map<Syntax.Chain, Type[]>();
  private made: Set<string> | undefined = undefined;
  private depth = 0;

  constructor(
    private readonly engine: Engine,
    private readonly survey: Survey,
  ) {
    // A package's methods are there only once one of its functions has been named.
    for (const { name } of survey.invocations) engine.hasFunction(name.text);
  }

  /** The overloads of a name, or with `get$` or `set$` before it, of a property. */
  named(name: string): readonly FunctionInfo[] {
    const overloads = this.functions.get(name) ?? this.engine.functionsNamed(name);
    this.functions.set(name, overloads);
    return overloads;
  }

  /** Whether the script can get hold of an object of this class. */
  mayMeet(className: string): boolean {
    this.made ??= this.classesMade();
    return this.survey.hasForeignValues || this.made.has(className);
  }

  /** The engine's functions that a call may reach; none if it may reach another. */
  overloadsFor(invocation: Invocation): FunctionInfo[] {
    const { name, args, step } = invocation;
    if (this.survey.ownNames.has(name.text)) return [];
    const count = args.length + Number(step !== undefined);
    const first = this.receiverOf(invocation);
    const fitting = this.named(name.text).filter(
      ({ params, rest }) =>
        (rest ? count >= params.length : count === params.length) && this.fits(params[0]?.type, first),
    );
    const specific = fitting.filter(({ params }) => params[0]?.type === first);
    return specific.length > 0 ? specific : fitting;
  }

  /** The type of a method's receiver, or of a function's first argument. */
  receiverOf({ node, args, step }: Invocation): Type {
    if (node.kind === "chain") return this.before(node, step ?? 0);
    return args.length > 0 && args[0].kind !== "closure" ? this.of(args[0]) : undefined;
  }

  /** The type of a chain up to one of its steps. */
  before(chain: Syntax.Chain, step: number): Type {
    const types = this.ofChains.get(chain) ?? [this.of(chain.root)];
    this.ofChains.set(chain, types);
    while (types.length <= step) types.push(this.after(chain, types.length - 1));
    return types[step];
  }

  of(node: Syntax.Node): Type {
    switch (node.kind) {
      case "literal":
        return LITERAL_TYPES[node.type];
      case "interpolation":
        return "string";
      case "array":
      case "map":
        return node.kind;
      case "group":
        return this.of(node.inner);
      case "variable":
        return this.ofBinding(this.survey.bindingOf(node));
      case "call":
        return node.path.length > 0 ? undefined : this.resultOf({ name: node.name, args: node.args, node });
      case "chain":
        return this.before(node, node.steps.length);
      case "this":
        return undefined;
      default:
        return "any";
    }
  }

  private fits(param: string | undefined, given: Type): boolean {
    if (param === undefined) return true;
    const isPlain = given === "cell" || given === "data";
    if (given !== undefined && given !== "any" && !isPlain) return mayTake(param, HELD_AS[given] ?? given);
    return param.split(" | ").some((type) => !isClass(type) || (!isPlain && this.mayMeet(type)));
  }

  private classesMade(): Set<string> {
    const names = new Set(this.survey.invocations.map(({ name }) => name.text));
    const overloads = [...names].flatMap((name) => this.named(name));
    const made = new Set<string>();
    const isCallable = ({ params }: FunctionInfo) =>
      params[0]?.type.split(" | ").some((type) => !isClass(type) || made.has(type)) ?? true;
    for (let known = -1; known < made.size; ) {
      known = made.size;
      for (const { returns = "any" } of overloads.filter(isCallable))
        for (const type of returns.split(" | ").filter(isClass)) made.add(type);
    }
    return made;
  }

  private resultOf(invocation: Invocation): Type {
    const receiver = this.receiverOf(invocation);
    const name = invocation.name.text;
    if (receiver === "Table" && name === "rows") return "rows";
    if (receiver && HELD_AS[receiver] === "array" && name === "filter") return receiver;
    const results = new Set(this.overloadsFor(invocation).map(({ returns }) => returns ?? "any"));
    const [result] = results;
    if (results.size === 1 && result === "array" && GIVE_TEXTS.has(name)) return "texts";
    if (results.size === 1 && /^(any|array|map)$/.test(result) && /^(read|parse)_/.test(name)) return "data";
    if (results.size === 1) return result;
    return results.size === 0 || receiver === undefined ? undefined : "any";
  }

  private after(chain: Syntax.Chain, index: number): Type {
    const step = chain.steps[index];
    if (step.kind === "method")
      return this.resultOf({ name: step.name, args: step.args, node: chain, step: index });
    const receiver = this.before(chain, index);
    if (receiver === "row") return "cell";
    if (step.kind === "property") return this.ofProperty(receiver, step.name.text);
    if (receiver !== "Table") return itemOf(receiver);
    const key = this.of(step.index);
    if (key === "string") return "column";
    return key === "i64" ? "row" : "any";
  }

  private ofProperty(receiver: Type, name: string): Type {
    if (receiver === undefined || receiver === "data") return receiver;
    const getters = isClass(receiver) ? this.named(`get$${name}`) : [];
    return getters.find(({ params }) => params[0].type === receiver)?.returns ?? "any";
  }

  private ofBinding(binding: Binding | undefined): Type {
    if (!binding || this.depth > LONGEST_TRACE) return undefined;
    if (this.ofBindings.has(binding)) return this.ofBindings.get(binding);
    this.depth++;
    const first = this.initial(binding);
    // Noted at once, so that `t = t.head(3)` finds it.
    this.ofBindings.set(binding, first);
    if (binding.assigned.some((value) => this.of(value) !== first)) this.ofBindings.set(binding, "any");
    this.depth--;
    return this.ofBindings.get(binding);
  }

  private initial({ name, definer }: Binding): Type {
    if (definer.kind === "let") return definer.value ? this.of(definer.value) : "()";
    if (definer.kind === "for") {
      const { iterable, counter } = definer;
      return name === counter || iterable.kind === "range" ? "i64" : itemOf(this.of(iterable));
    }
    const taker = this.survey.takerOf(definer);
    if (!taker || definer.kind !== "closure") return undefined;
    return definer.params.length === 1 ? itemOf(this.receiverOf(taker)) : "any";
  }
}
