/** The keys that a script has written for a map, followed back from where the map is used. */
import type { Ast, Syntax } from "@rhaikit/engine";
import { type Binding, Survey, surveyOf } from "../survey.ts";
import { PLACEHOLDER } from "./cursor.ts";
import type { ScriptView } from "./script-view.ts";

/** In a path, any item of an array. */
const ITEM = "[]";
/** Methods whose result has the same items as their receiver. */
const KEEP_ITEMS = new Set(["filter", "extract", "sorted_by", "order_by"]);
/** Values may lead to each other in a circle. */
const MOST_STEPS = 2000;

type Path = readonly string[];

/** Undefined for a method. */
function keyOf(step: Syntax.Step): string | undefined {
  if (step.kind !== "index") return step.kind === "property" ? step.name.text : undefined;
  return step.index.kind === "literal" && step.index.type === "string" ? step.index.value : ITEM;
}

class KeyFinder {
  readonly keys = new Set<string>();
  private steps = 0;
  private readonly surveys = new Map<Ast | ScriptView, Survey>();

  constructor(private readonly whole: ScriptView) {}

  /** Adds the keys of the map that lies at `path` inside the value of a chain's first steps. */
  inChain(survey: Survey, { root, steps }: Syntax.Chain, count: number, path: Path): void {
    const leading = steps
      .slice(0, count)
      .filter((step) => step.kind !== "method" || !KEEP_ITEMS.has(step.name.text));
    const keys = leading.flatMap((step) => keyOf(step) ?? []);
    if (keys.length === leading.length) this.inValue(survey, root, [...keys, ...path]);
  }

  private inValue(survey: Survey, node: Syntax.Node | undefined, path: Path): void {
    if (!node || ++this.steps > MOST_STEPS) return;
    const [first, ...rest] = path;
    switch (node.kind) {
      case "map":
        for (const { key, value } of node.entries) {
          if (first === undefined) this.keys.add(key.text);
          else if (first === key.text || first === ITEM) this.inValue(survey, value, rest);
        }
        break;
      case "array":
        for (const item of first === ITEM ? node.items : []) this.inValue(survey, item, rest);
        break;
      case "chain":
        this.inChain(survey, node, node.steps.length, path);
        break;
      case "variable":
      case "call":
        this.inName(survey, node, path);
        break;
      default:
        for (const source of sourcesOf(node, survey)) this.inValue(survey, source, path);
    }
  }

  private inName(survey: Survey, node: Syntax.Variable | Syntax.Call, path: Path): void {
    const binding = survey.bindingOf(node);
    if (binding) {
      this.inBinding(survey, binding, path);
      return;
    }
    const { text } = node.name;
    const [alias = "global"] = node.path.map((part) => part.text);
    const module = alias === "global" ? undefined : this.whole.scriptAt(alias, node.span.start);
    for (const script of module ? [module] : [this.whole, ...(this.whole.setting.host?.prelude ?? [])]) {
      const home =
        this.surveys.get(script) ?? ("tree" in script ? surveyOf(script.tree) : new Survey(script));
      this.surveys.set(script, home);
      for (const each of home.nodes) {
        if (home.parentOf(each) || !("name" in each) || each.name.text !== text) continue;
        if (each.kind === "function" && node.kind === "call") this.inValue(home, each.body, path);
        if (each.kind === "let" && node.kind === "variable") this.inValue(home, each.value, path);
      }
    }
  }

  private inBinding(survey: Survey, { definer, assigned, uses }: Binding, path: Path): void {
    const taker = survey.takerOf(definer);
    if (definer.kind === "let") this.inValue(survey, definer.value, path);
    else if (definer.kind === "for") this.inValue(survey, definer.iterable, [ITEM, ...path]);
    else if (taker?.node.kind === "chain") this.inChain(survey, taker.node, taker.step ?? 0, [ITEM, ...path]);
    for (const value of assigned) this.inValue(survey, value, path);
    for (const use of uses) {
      const chain = survey.parentOf(use);
      if (chain?.kind === "chain" && chain.root === use) this.inUse(survey, chain, path);
    }
  }

  /** A use such as `m.a.b` shows a key, and one such as `m.a = …` or `m.push(…)` a value. */
  private inUse(survey: Survey, chain: Syntax.Chain, path: Path): void {
    const written = chain.steps.map(keyOf);
    const shared = path.findIndex((key, index) => key !== written[index]);
    const next = chain.steps[shared < 0 ? path.length : shared] as Syntax.Step | undefined;
    const parent = survey.parentOf(chain);
    const key = next && keyOf(next);
    if (shared < 0 && key !== undefined && key !== ITEM && key !== PLACEHOLDER) this.keys.add(key);
    else if (!next && parent?.kind === "assignment" && parent.target === chain)
      this.inValue(survey, parent.value, path.slice(written.length));
    else if (next?.kind === "method" && next.name.text === "push" && path[shared] === ITEM)
      this.inValue(survey, next.args[0], path.slice(shared + 1));
  }
}

/** The expressions whose value one may simply pass on. */
function sourcesOf(node: Syntax.Node, survey: Survey): readonly (Syntax.Node | undefined)[] {
  if (node.kind === "group") return [node.inner];
  if (node.kind === "block") return node.statements.slice(-1);
  if (node.kind === "if") return [node.consequent, node.alternative];
  if (node.kind === "jump") return [node.value];
  if (node.kind === "binary") return /^(\?\?|\+)$/.test(node.operator.text) ? [node.left, node.right] : [];
  if (node.kind !== "this") return [];
  let closure = survey.parentOf(node);
  while (closure && closure.kind !== "closure") closure = survey.parentOf(closure);
  const owner = closure && survey.parentOf(closure);
  return owner?.kind === "map" ? [owner] : [];
}

/** For the property or index that is being typed at the end of `before`. */
export function keysBeingTyped(before: ScriptView, whole: ScriptView): string[] {
  const survey = surveyOf(before.tree);
  const finder = new KeyFinder(whole);
  const isTyped = (step: Syntax.Step) =>
    (step.kind === "index" ? step.index.kind === "variable" && step.index.name.text : step.name.text) ===
    PLACEHOLDER;
  const chain = survey.nodes.findLast((node) => node.kind === "chain" && node.steps.some(isTyped));
  if (chain?.kind === "chain") finder.inChain(survey, chain, chain.steps.length - 1, []);
  return [...finder.keys];
}
