/** Mix-ups between changing a value in place and getting a changed copy. */
import type { FunctionInfo, Syntax } from "@rhaikit/engine";
import type { Binding, Invocation, Survey } from "../survey.ts";
import type { DeclaredTypes } from "./declared-types.ts";
import type { Trap, TrapFinder } from "./trap.ts";

/** A method from one of these to another does nothing but make its result. */
const VALUE_TYPES = new Set(["Table", "Stream", "Groups", "DateTime"]);
/** Functions that sound as if they changed their receiver. */
const COPYING = new Set(
  "abs ceiling filter floor replaced reversed round sorted sorted_by sub_string to_lower to_upper trimmed".split(
    " ",
  ),
);
/** Functions that give what an in-place one leaves, on an engine that has them. */
const COPYING_TWINS: ReadonlyMap<string, string> = new Map([
  ["trim", "trimmed"],
  ["replace", "replaced"],
  ["sort", "sorted"],
  ["reverse", "reversed"],
  ["make_upper", "to_upper"],
  ["make_lower", "to_lower"],
]);
/** A statement in an example, whose value the comment shows. */
const SHOWN = /\s*;?\s*\/\/ =>/y;

const isInPlace = ({ mutates, returns }: FunctionInfo) => mutates && returns === "()";

function onlyCopies({ name, params, returns = "any", mutates }: FunctionInfo): boolean {
  return !mutates && (COPYING.has(name) || (VALUE_TYPES.has(params[0]?.type) && VALUE_TYPES.has(returns)));
}

function allAre(test: (info: FunctionInfo) => boolean, call: Invocation, types: DeclaredTypes): boolean {
  if (!types.named(call.name.text).some(test)) return false;
  const overloads = types.overloadsFor(call);
  return overloads.length > 0 && overloads.every(test);
}

function noValue(call: Invocation, types: DeclaredTypes): Trap | undefined {
  if (!allAre(isInPlace, call, types)) return undefined;
  const { text, span } = call.name;
  const args = call.args.length > Number(call.step === undefined) ? "…" : "";
  const twin = COPYING_TWINS.get(text);
  return {
    name: "no-value",
    span,
    message: `\`${text}\` works in place, and gives \`()\``,
    hint:
      twin && types.named(twin).length > 0
        ? `did you mean \`${twin}\`?`
        : `call it on a variable, and then use that: \`{ let x = …; x.${text}(${args}); x }\``,
  };
}

function unusedResult(call: Invocation, types: DeclaredTypes): Trap | undefined {
  const { node, name } = call;
  SHOWN.lastIndex = node.span.end;
  if (!allAre(onlyCopies, call, types) || SHOWN.test(node.span.file.text)) return undefined;
  const root = node.kind === "chain" ? node.root : node.args[0];
  const variable = root?.kind === "variable" ? root.name.text : "let result";
  return {
    name: "unused-result",
    span: name.span,
    message: `\`${name.text}\` changes nothing: it gives a new value, which is not used`,
    hint: `keep it: \`${variable} = …\``,
  };
}

/** `t[0].a = 9`, also with an index of unknown type, since a column has no such property. */
function writeToRow({ target }: Syntax.Assignment, types: DeclaredTypes): Trap | undefined {
  if (target.kind !== "chain") return undefined;
  const isRow = (step: Syntax.Step, at: number) =>
    step.kind === "index" &&
    at + 1 < target.steps.length &&
    types.before(target, at) === "Table" &&
    (types.before(target, at + 1) === "row" || target.steps[at + 1].kind === "property");
  if (!target.steps.some(isRow)) return undefined;
  return {
    name: "lost-write",
    span: target.span,
    message: "this changes a copy of the row, and the table stays as it is",
    hint: 'put the column first: `t["a"][0] = …`',
  };
}

/** A loop variable that is assigned to, and never looked at afterwards. */
function writeToItem(
  { name, definer, uses }: Binding,
  survey: Survey,
  types: DeclaredTypes,
): Trap | undefined {
  const last = uses.at(-1);
  if (definer.kind !== "for" || name !== definer.variable || !last) return undefined;
  let statement: Syntax.Node | undefined = last;
  for (; statement && statement !== definer; statement = survey.parentOf(statement)) {
    if (statement.kind === "assignment") break;
  }
  if (statement?.kind !== "assignment" || repeatsWithin(statement, definer, survey)) return undefined;
  const { target } = statement;
  if (survey.bindingOf(target.kind === "chain" ? target.root : target)?.name !== name) return undefined;
  // The host's objects are shared, and not copied.
  const mayBeObject = (step: Syntax.Step) =>
    step.kind === "property" ? types.named(`set$${step.name.text}`).length > 0 : types.of(last) !== "row";
  const isHeldByValue = ["array", "texts", "data", "rows", "column", "Table"].includes(
    types.of(definer.iterable) ?? "",
  );
  if (!isHeldByValue || (target.kind === "chain" && target.steps.some(mayBeObject))) return undefined;
  return {
    name: "lost-write",
    span: target.span,
    message: `\`${name.text}\` is a copy of the item, so this changes nothing that outlasts the loop`,
    hint:
      types.of(definer.iterable) === "Table"
        ? "use `with_column`"
        : `assign by index: \`for (${name.text}, i) in items { items[i] = … }\``,
  };
}

/** Whether an inner loop or a closure may run a statement again, and so read what it wrote. */
function repeatsWithin(statement: Syntax.Node, outer: Syntax.Node, survey: Survey): boolean {
  for (let node = survey.parentOf(statement); node && node !== outer; node = survey.parentOf(node)) {
    if (node.kind === "loop" || node.kind === "for" || node.kind === "closure") return true;
  }
  return false;
}

export const copyTraps: TrapFinder = (survey, types) => {
  const ofCall = (call: Invocation) => {
    const fate = survey.fateOfResult(call);
    if (fate === "open") return undefined;
    return fate === "used" ? noValue(call, types) : unusedResult(call, types);
  };
  return [
    ...survey.invocations.flatMap((call) => ofCall(call) ?? []),
    ...survey.nodes.flatMap((node) => (node.kind === "assignment" && writeToRow(node, types)) || []),
    ...survey.bindings.flatMap((binding) => writeToItem(binding, survey, types) ?? []),
  ];
};
