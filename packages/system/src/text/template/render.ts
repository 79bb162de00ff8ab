import { type Meter, MeteredText, UNMETERED } from "../../meter.ts";
import { FILTERS, type Filter, FUNCTIONS, TESTS } from "./builtins.ts";
import {
  type Call,
  type Loop,
  type Name,
  type Node,
  type Operator,
  parseTemplate,
  TemplateError,
} from "./syntax.ts";
import {
  areEqual,
  asArray,
  asMap,
  asNumber,
  compare,
  contains,
  type Item,
  isTruthy,
  type Members,
  Mistake,
  memberOf,
  sortedEntries,
  toText,
  weightOf,
} from "./values.ts";

type Jump = "Break" | "Continue" | undefined;

const ARITHMETIC: Readonly<Record<Operator, (a: number, b: number) => number>> = {
  Add: (a, b) => a + b,
  Sub: (a, b) => a - b,
  Mul: (a, b) => a * b,
  Div: (a, b) => a / b,
  FloorDiv: (a, b) => Math.floor(a / b),
  Mod: (a, b) => a % b,
  Pow: (a, b) => a ** b,
};

const COMPARISONS: Readonly<Record<string, (a: Item, b: Item) => boolean>> = {
  "==": areEqual,
  "!=": (a, b) => !areEqual(a, b),
  "<": (a, b) => compare(a, b) < 0,
  "<=": (a, b) => compare(a, b) <= 0,
  ">": (a, b) => compare(a, b) > 0,
  ">=": (a, b) => compare(a, b) >= 0,
};

const DEFAULT: Filter = { parameters: { value: undefined }, apply: (input, { value }) => input ?? value };

function lookUp<T>(table: Readonly<Record<string, T>>, name: string, kind: string): T {
  if (!Object.hasOwn(table, name)) throw new Mistake(`there is no ${kind} \`${name}\``);
  return table[name];
}

/** How the template wrote a variable or a member. */
function spelling(node: Node): string {
  if (node.typename === "LookupVal") return `${spelling(node.target)}.${spelling(node.val)}`;
  return node.typename === "Symbol" || node.typename === "Literal" ? String(node.value) : "…";
}

/** Walks a parsed template, by Tera's rules. */
class Renderer {
  line = 1;
  #output: MeteredText;
  /** Innermost last. Each turn of a loop has its own. */
  readonly #scopes: Map<string, Item>[];
  readonly #weights = new WeakMap<object, number>();

  constructor(
    variables: Members,
    readonly meter: Meter,
  ) {
    this.#output = new MeteredText(meter);
    this.#scopes = [new Map(Object.entries(variables))];
  }

  capture(node: Node): string {
    const outer = this.#output;
    this.#output = new MeteredText(this.meter);
    if (this.#execute(node)) throw new Mistake("break and continue belong inside a loop");
    const { text } = this.#output;
    this.#output = outer;
    return text;
  }

  #execute(node: Node): Jump {
    this.meter.tick();
    switch (node.typename) {
      case "Root":
      case "NodeList":
        for (const child of node.children) {
          const jump = this.#execute(child);
          if (jump) return jump;
        }
        return undefined;
      case "Output":
        for (const child of node.children) this.#output.add(toText(this.#value(child)));
        return undefined;
      case "If": {
        const branch = this.#holds(node.cond) ? node.body : node.else_;
        return branch ? this.#execute(branch) : undefined;
      }
      case "For":
        return this.#loop(node);
      case "Set":
      case "SetGlobal": {
        const value = this.#value(node.value ?? (node.body as Node));
        // A loop can double a value at each turn.
        this.meter.reserve({ string: weightOf(value, this.#weights) });
        const scope = this.#scopes[node.typename === "Set" ? this.#scopes.length - 1 : 0];
        for (const target of node.targets) scope.set(target.value, value);
        return undefined;
      }
      case "Block":
        return this.#execute(node.body);
      case "Break":
      case "Continue":
        return node.typename;
      default:
        this.line = node.lineno + 1;
        throw new Mistake(`the ${node.typename.toLowerCase()} tag is not supported`);
    }
  }

  #loop({ name, arr, body, else_ }: Loop): Jump {
    const names = (name.typename === "Symbol" ? [name] : (name.children as Name[])).map(({ value }) => value);
    const source = this.#value(arr);
    const items = typeof source === "string" ? [...source] : source;
    const turns: Item[][] =
      names.length > 1 ? sortedEntries(asMap(items)) : asArray(items).map((item) => [item]);
    for (const [index, turn] of turns.entries()) {
      const loop = { index: index + 1, index0: index, first: index === 0, last: index === turns.length - 1 };
      this.#scopes.push(
        new Map<string, Item>([["loop", loop], ...names.map((key, at) => [key, turn[at] ?? null] as const)]),
      );
      const jump = this.#execute(body);
      this.#scopes.pop();
      if (jump === "Break") break;
    }
    return turns.length === 0 && else_ ? this.#execute(else_) : undefined;
  }

  /** In a condition, an undefined variable is false. */
  #holds(node: Node): boolean {
    return isTruthy(this.#find(node));
  }

  #value(node: Node): Item {
    const value = this.#find(node);
    if (value === undefined) throw new Mistake(`the variable \`${spelling(node)}\` is not defined`);
    return value;
  }

  #find(node: Node): Item | undefined {
    this.line = node.lineno + 1;
    switch (node.typename) {
      case "Literal":
      case "TemplateData":
        return node.value instanceof RegExp ? node.value.source : (node.value as Item);
      case "Symbol":
        return this.#scopes.findLast((scope) => scope.has(node.value))?.get(node.value);
      case "LookupVal":
        return memberOf(this.#find(node.target), this.#value(node.val));
      case "Group":
        return node.children.length === 0 ? null : this.#find(node.children[0]);
      case "Array":
        return node.children.map((child) => this.#value(child));
      case "Dict":
        return Object.fromEntries(node.children.map(({ key, value }) => [key.value, this.#value(value)]));
      case "Capture":
        return this.capture(node.body);
      case "InlineIf": {
        const branch = this.#holds(node.cond) ? node.body : node.else_;
        return branch && this.#value(branch);
      }
      case "Filter":
      case "FunCall":
        return this.#call(node);
      default:
        return this.#operate(node);
    }
  }

  #operate(node: Node): Item {
    switch (node.typename) {
      case "Not":
        return !this.#holds(node.target);
      case "And":
        return this.#holds(node.left) && this.#holds(node.right);
      case "Or":
        return this.#holds(node.left) || this.#holds(node.right);
      case "Neg":
      case "Pos":
        return (node.typename === "Neg" ? -1 : 1) * asNumber(this.#value(node.target));
      case "In":
        return contains(this.#value(node.right), this.#value(node.left));
      case "Is":
        return this.#test(node.left, node.right);
      case "Concat":
        return toText(this.#value(node.left)) + toText(this.#value(node.right));
      case "Compare":
        if (node.ops.length > 1) throw new Mistake("comparisons cannot be chained");
        return lookUp(
          COMPARISONS,
          node.ops[0].type,
          "operator",
        )(this.#value(node.expr), this.#value(node.ops[0].expr));
      default: {
        if (!("left" in node)) throw new Mistake("this expression is not supported");
        const result = ARITHMETIC[node.typename](
          asNumber(this.#value(node.left)),
          asNumber(this.#value(node.right)),
        );
        if (!Number.isFinite(result)) throw new Mistake("division by zero, or a number too large");
        return result;
      }
    }
  }

  #test(subject: Node, test: Node): boolean {
    const name = spelling(test.typename === "FunCall" ? test.name : test);
    if (name === "defined" || name === "undefined")
      return (this.#find(subject) !== undefined) === (name === "defined");
    const argument = test.typename === "FunCall" ? test.args.children[0] : undefined;
    return lookUp(TESTS, name, "test")(this.#value(subject), argument ? this.#value(argument) : null);
  }

  #call({ typename, name: callee, args }: Call): Item {
    if (callee.typename !== "Symbol") throw new Mistake("only built-in functions can be called");
    const name = callee.value;
    if (typename === "FunCall")
      return this.#apply(name, lookUp(FUNCTIONS, name, "function"), null, args.children);
    const [subject, ...rest] = args.children;
    if (name === "default") return this.#apply(name, DEFAULT, this.#find(subject) ?? null, rest);
    return this.#apply(name, lookUp(FILTERS, name, "filter"), this.#value(subject), rest);
  }

  #apply(name: string, { parameters, apply }: Filter, input: Item, given: Node[]): Item {
    const args = { ...parameters };
    const names = Object.keys(parameters);
    for (const [index, node] of given.entries()) {
      const pairs =
        node.typename === "KeywordArgs" ? node.children : [{ key: { value: names[index] }, value: node }];
      for (const { key, value } of pairs) {
        if (!names.includes(key.value))
          throw new Mistake(`\`${name}\` takes ${names.join(", ") || "no arguments"}`);
        args[key.value] = this.#value(value);
      }
    }
    const missing = names.find((key) => args[key] === undefined);
    if (missing !== undefined) throw new Mistake(`\`${name}\` needs the argument \`${missing}\``);
    try {
      return apply(input, args as Members, this.meter);
    } catch (error) {
      throw error instanceof Mistake ? new Mistake(`in \`${name}\`: ${error.message}`) : error;
    }
  }
}

export interface RenderOptions {
  /** What errors call the template. */
  name?: string;
  meter?: Meter;
}

/** Renders a template in Tera's syntax. Nothing is escaped unless the template asks for it. */
export function renderTemplate(source: string, variables: Members, options: RenderOptions = {}): string {
  const { name = "the template", meter = UNMETERED } = options;
  const renderer = new Renderer(variables, meter);
  const root = parseTemplate(source, name);
  try {
    return renderer.capture(root);
  } catch (error) {
    throw error instanceof Mistake ? new TemplateError(error.message, name, renderer.line) : error;
  }
}
