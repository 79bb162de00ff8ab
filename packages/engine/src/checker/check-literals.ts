/** Finds the options and choices, written out in a call, that its function has not declared. */
import { didYouMean } from "../diagnostics/near-names.ts";
import type { Span } from "../diagnostics/source.ts";
import type { DeclaredParameter, TypeNames } from "../runtime/declared.ts";
import type { Native } from "../runtime/native.ts";
import type { MapLiteral, Node } from "../syntax/ast.ts";
import type { Finding } from "./findings.ts";

/** Types that stand in for each other, as the ways to write them in a signature and in a literal. */
const FAMILIES: readonly (readonly [shown: RegExp, literals: readonly string[]])[] = [
  [/^(i64|f64|number)$/, ["int", "float"]],
  [/^(string|char|".*")$/, ["string", "char", "interpolation"]],
  [/^bool$/, ["bool"]],
  [/^(array|\[\])$/, ["array"]],
  [/^map$/, ["map"]],
  [/^Fn$/, ["closure"]],
];

function refusal(span: Span, message: string, hint?: () => string): Finding {
  return { code: "argument-type", span, isDoubtful: false, wording: () => ({ message, hint: hint?.() }) };
}

/** A type by a package's own name, such as `path`, may take anything. */
function mayTake(type: string, node: Node): boolean {
  const literal = node.kind === "literal" ? node.type : node.kind;
  if (!FAMILIES.some(([, literals]) => literals.includes(literal))) return true;
  const parts = type.replace(/\[.*?\]+/g, "[]").split(" | ");
  return parts.some((part) => FAMILIES.find(([shown]) => shown.test(part))?.[1].includes(literal) ?? true);
}

function inMap({ entries }: MapLiteral, options: readonly DeclaredParameter[]): Finding[] {
  const names = options.map(({ name }) => name);
  return entries.flatMap(({ key, value }) => {
    const option = options.find(({ name }) => name === key.text);
    if (!option) {
      const hint = () => didYouMean(key.text, names) ?? `the options are ${names.join(", ")}`;
      return refusal(key.span, `there is no option \`${key.text}\``, hint);
    }
    if (mayTake(option.type, value)) return inValue(value, option);
    return refusal(value.span, `the option \`${key.text}\` takes ${option.type}`);
  });
}

function inValue(node: Node, { name, options, choices }: DeclaredParameter): Finding[] {
  if (node.kind === "map" && options) return inMap(node, options);
  if (node.kind !== "literal" || node.type !== "string" || !choices || choices.includes(node.value))
    return [];
  const listed = () => `it is one of ${choices.map((choice) => JSON.stringify(choice)).join(", ")}`;
  const message = `\`${name}\` cannot be ${JSON.stringify(node.value)}`;
  return [refusal(node.span, message, () => didYouMean(node.value, choices) ?? listed())];
}

/** What the most lenient of the overloads that a call may reach would refuse. */
export function refusedLiterals(
  natives: readonly Native[],
  args: readonly (Node | undefined)[],
  names: TypeNames,
): Finding[] {
  const isChecked = (node?: Node) =>
    node?.kind === "map" || (node?.kind === "literal" && node.type === "string");
  if (!args.some(isChecked)) return [];
  const refusals = natives.map((native) => {
    const params = native.declared?.(names).params ?? [];
    return args.flatMap((node, index) => {
      const param = params[index] ?? params.find(({ isRest }) => isRest);
      return node && param ? inValue(node, param) : [];
    });
  });
  return refusals.sort((a, b) => a.length - b.length)[0] ?? [];
}
