/** Generated code has numbers for kinds, and no name from the script. This puts them back for a reader. */
import type { Unit } from "../src/analysis/unit.ts";
import type { CompiledUnit } from "../src/codegen/generate.ts";
import { positionOf } from "../src/diagnostics/source.ts";
import { emptyEnvironment } from "../src/runtime/realm.ts";
import { Site } from "../src/runtime/site.ts";
import { Kind } from "../src/values/kind.ts";
import { Access } from "../src/values/value.ts";

function kindNames(kinds: number): string {
  const bits = Array.from({ length: 20 }, (_, bit) => 1 << bit).filter((bit) => kinds & bit);
  const names = (kinds in Kind ? [kinds] : bits).map((kind) => `Kind.${Kind[kind]}`);
  return names.length > 1 ? `(${names.join(" | ")})` : names[0];
}

function variableNames(unit: Unit): Map<string, string> {
  const names = new Map<string, string>();
  const nodes = new Set<object>(unit.bodies);
  for (const node of nodes) {
    if ("storage" in node) names.set(String(node.id), node.name);
    for (const part of Object.values(node)) if (typeof part === "object" && part) nodes.add(part);
  }
  return names;
}

function describe(constant: object): string {
  if (!(constant instanceof Site)) return constant.constructor.name;
  const position = constant.span && positionOf(constant.span);
  const parts = [
    constant.constructor.name,
    constant.name,
    position && `at ${position.line}:${position.column}`,
  ];
  return parts.filter(Boolean).join(" ");
}

export function readableCode(unit: Unit, { javaScript, constants }: CompiledUnit): string {
  const variables = variableNames(unit);
  const environment = emptyEnvironment(unit.realm);
  const legend = constants.map(({ name, make }) => `// ${name}: ${describe(make(environment))}\n`);
  return javaScript
    .replace(/^var \w+ = constants.*\n/m, legend.join(""))
    .replace(/\b[va](\d+)\b/g, (name, id) => `${name}_${variables.get(id)}`)
    .replace(/(?<=\.kind (?:===|!==|&|<) )\d+/g, (kinds) => kindNames(Number(kinds)))
    .replace(
      /(?<=(?:\.access|\ba\d+_\w+) [=!]=?=? |Receiver\(\w+, )\d\b/g,
      (access) => `Access.${Access[access]}`,
    );
}
