/** Help, hover text and reference pages all show topics. */
import type { FunctionHeader, FunctionInfo, ModuleInfo, VariableInfo } from "@rhaikit/engine";
import { commentText } from "./comments.ts";
import type { Topic } from "./markdown.ts";
import { parameterList } from "./parameters.ts";
import { scriptSignature, signatureOf } from "./signatures.ts";

export function functionTopics(overloads: readonly FunctionInfo[], path = ""): Topic[] {
  const groups = new Map<string, FunctionInfo[]>();
  for (const info of overloads) {
    const key = JSON.stringify([info.doc, info.example]);
    groups.set(key, [...(groups.get(key) ?? []), info]);
  }
  return [...groups.values()].map((group) => {
    const sorted = group.toSorted((a, b) => a.params.length - b.params.length);
    const signatures = sorted.map((info) => signatureOf(info, path));
    const change = group.every(({ mutates, role }) => mutates && role === "function")
      ? "It changes its first argument."
      : "";
    const lists = new Set(sorted.map(({ declared }) => parameterList(declared)));
    const doc = [[group[0].doc, change].filter(Boolean).join(" "), ...lists].filter(Boolean).join("\n\n");
    return { signatures: [...new Set(signatures)], doc, example: group[0].example };
  });
}

export function scriptTopic(header: FunctionHeader, path = ""): Topic {
  const keyword = header.access === "private" ? "private fn" : "fn";
  return { signatures: [`${keyword} ${scriptSignature(header, path)}`], doc: commentText(header.comments) };
}

export function variableLabel({ name, type, isConstant }: VariableInfo, path = ""): string {
  return `${isConstant ? "const" : "let"} ${path}${name}${type === "any" ? "" : `: ${type}`}`;
}

/** Everything of one name in a module. */
export function topicsIn(module: ModuleInfo, name: string, path = ""): Topic[] {
  const named = <T extends { readonly name: string }>(all: readonly T[]) =>
    all.filter((each) => each.name === name);
  return [
    ...named(module.scriptFunctions).map((header) => scriptTopic(header, path)),
    ...functionTopics(named(module.functions), path),
    ...named(module.variables).map((variable) => ({ signatures: [variableLabel(variable, path)], doc: "" })),
  ];
}

/** A module's own description, which for a script is its `//!` comments. */
export function moduleText({ doc }: ModuleInfo): string {
  return doc.startsWith("//!") ? commentText([doc]) : doc;
}

export function namesIn({ functions, scriptFunctions, variables }: ModuleInfo): string[] {
  return [...new Set([...functions, ...scriptFunctions, ...variables].map(({ name }) => name))].sort();
}
