/** Writes `.d.rhai` files. */

import type { FunctionInfo, ParameterInfo } from "../functions/function-info.ts";
import { isIdentifier } from "../syntax/vocabulary.ts";
import type { ModuleInfo } from "./describe.ts";
import { docLines, scriptSignature } from "./metadata.ts";

export interface DefinitionFiles {
  /** By file name: `__static__.d.rhai`, one for each static module, and `__scope__.d.rhai` for a scope. */
  files(): Record<string, string>;
  singleFile(): string;
}

const SPELLINGS: Readonly<Record<string, string>> = {
  any: "?",
  i64: "int",
  f64: "float",
  number: "int | float",
  string: "String",
  array: "Array",
  blob: "Blob",
  map: "Map",
  Fn: "FnPtr",
  range: "Range<int>",
  "range=": "RangeInclusive<int>",
  iterator: "Iterator<?>",
  timestamp: "Instant",
  "()": "()",
};

function spelled(type: string): string {
  const spell = (name: string) =>
    Object.hasOwn(SPELLINGS, name) ? SPELLINGS[name] : name.replace(/\W/g, "_");
  return type.split(" | ").map(spell).join(" | ");
}

function headOf({ role, name }: FunctionInfo, operators: ReadonlyMap<string, number>): string {
  if (role === "indexGetter") return "fn index get";
  if (role === "indexSetter") return "fn index set";
  if (role !== "function") return `fn ${role.slice(0, 3)} ${name}`;
  return `${isIdentifier(name) && !operators.has(name) ? "fn" : "op"} ${name}`;
}

function declaration(info: FunctionInfo, operators: ReadonlyMap<string, number>): string {
  const head = headOf(info, operators);
  const show = ({ name = "_", type }: ParameterInfo) =>
    head.startsWith("op") ? spelled(type) : `${name}: ${spelled(type)}`;
  const params = [...info.params.map(show), ...(info.rest ? [`...${show(info.rest)}`] : [])];
  const result = info.returns === "()" ? "" : ` -> ${spelled(info.returns ?? "any")}`;
  return [...docLines(info), `${head}(${params.join(", ")})${result};`].join("\n");
}

const joined = (entries: readonly string[]) => entries.filter(Boolean).join("\n\n");

export function definitionFiles(
  root: ModuleInfo,
  scope: ModuleInfo["variables"] | undefined,
  { headers, operators }: { headers: boolean; operators: ReadonlyMap<string, number> },
): DefinitionFiles {
  const variables = (all: ModuleInfo["variables"]) =>
    all.map(({ name, type, isConstant }) => `${isConstant ? "const" : "let"} ${name}: ${spelled(type)};`);
  const block = (module: ModuleInfo) =>
    `module ${module.name} {\n${joined(entries(module)).replace(/^(?=.)/gm, "    ")}\n}`;
  const entries = (module: ModuleInfo): string[] => [
    ...variables(module.variables),
    ...module.functions.map((info) => declaration(info, operators)),
    ...module.scriptFunctions.map((header) =>
      [...header.comments, `fn ${scriptSignature(header)} -> ?;`].join("\n"),
    ),
    ...module.modules.map(block),
  ];
  const file = (name: string | undefined, all: readonly string[]) =>
    `${joined([headers ? `module ${name};` : "", ...all])}\n`;
  return {
    files: () =>
      Object.fromEntries([
        ["__static__.d.rhai", file("static", entries({ ...root, modules: [] }))],
        ...root.modules.map((module) => [`${module.name}.d.rhai`, file(module.name, entries(module))]),
        ...(scope ? [["__scope__.d.rhai", file("static", variables(scope))]] : []),
      ]),
    singleFile: () => file("static", [...entries(root), ...variables(scope ?? [])]),
  };
}
