import type { DeclaredFunction, DeclaredParameter } from "@rhaikit/engine";
import { codeSpan } from "./markdown.ts";

/** Such as `how: "left" | "inner" = "inner"`. */
export function parameterLine({ name, type, fallback }: DeclaredParameter): string {
  return `${name}: ${type}${fallback === undefined ? "" : ` = ${fallback}`}`;
}

function items(params: readonly DeclaredParameter[], margin: string): string[] {
  return params.flatMap((param) => [
    `${margin}- ${codeSpan(parameterLine(param))}${param.doc ? `: ${param.doc}` : ""}`,
    ...items(param.options ?? [], `${margin}  `),
  ]);
}

/** A Markdown list of what the signature leaves out: descriptions, defaults and the keys of maps. */
export function parameterList(declared: DeclaredFunction | undefined): string {
  const saysMore = ({ doc, fallback, options }: DeclaredParameter) =>
    doc !== undefined || fallback !== undefined || options !== undefined;
  return items(declared?.params.filter(saysMore) ?? [], "").join("\n");
}
