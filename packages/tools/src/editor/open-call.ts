import type { FunctionHeader, FunctionInfo } from "@rhaikit/engine";
import { type Cursor, isAfterDot, type OpenCall, pathBefore } from "./cursor.ts";
import { headerOf, narrowed, ScriptView } from "./script-view.ts";

export interface Callees {
  readonly headers: readonly FunctionHeader[];
  /** Those that may take the arguments so far. */
  readonly natives: readonly FunctionInfo[];
  /** Which of a native's parameters is being typed. A script's method does not count its receiver. */
  readonly position: number;
}

/** The functions that a call which is being typed may reach. */
export function calleesOf(script: ScriptView, { tokens, closed, start }: Cursor, call: OpenCall): Callees {
  const { text: name, span } = tokens[call.index];
  const path = pathBefore(tokens, call.index);
  const before = new ScriptView(script.setting, closed);
  const module = path.length > 0 ? (before.moduleAt(path, start) ?? script.moduleAt(path, start)) : undefined;
  const headers =
    path.length > 0
      ? (module?.scriptFunctions ?? [])
      : [...script.functions.map(headerOf), ...script.outerFunctions];
  const natives = (
    path.length > 0 ? (module?.functions ?? []) : script.setting.catalog.overloads(name)
  ).filter((info) => info.name === name && info.role === "function");
  const position = call.argument + Number(isAfterDot(tokens, call.index));
  const given = natives.length > 1 && position > 0 ? before.inspection.argumentTypes(span.start) : undefined;
  return {
    headers: headers.filter((header) => header.name === name),
    natives: narrowed(natives, given?.slice(0, position) ?? []),
    position,
  };
}
