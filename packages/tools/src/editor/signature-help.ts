import type { FunctionHeader, FunctionInfo } from "@rhaikit/engine";
import { commentText } from "../docs/comments.ts";
import { parameterLabels, scriptSignature, signatureOf } from "../docs/signatures.ts";
import { functionTopics } from "../docs/topics.ts";
import { cursorAt, isAfterDot, pathBefore } from "./cursor.ts";
import { headerOf, narrowed, ScriptView } from "./script-view.ts";

export interface Signature {
  readonly label: string;
  /** Markdown. */
  readonly doc: string;
  /** Where each parameter starts and ends in the label. */
  readonly parameters: readonly [start: number, end: number][];
  /** The one that is being typed. It is past the last if there are too many arguments. */
  readonly active: number;
}

function signature(label: string, labels: readonly string[], doc: string, active: number): Signature {
  let end = label.indexOf(`(${labels.join(", ")})`) - 1;
  const parameters = labels.map((text): [number, number] => {
    const start = end + ", ".length;
    end = start + text.length;
    return [start, end];
  });
  return { label, doc, parameters, active };
}

/** The overloads of the call that is being typed, those with the fewest parameters first. */
export function signaturesAt(script: ScriptView, offset: number): Signature[] {
  const { catalog } = script.setting;
  const { tokens, call, closed } = cursorAt(script, offset);
  if (!call || tokens[call.index - 1]?.text === "fn") return [];
  const { text: name, span } = tokens[call.index];
  const path = pathBefore(tokens, call.index);
  const isMethod = isAfterDot(tokens, call.index);
  const before = new ScriptView(script.setting, closed);
  const module =
    path.length > 0 ? (before.moduleAt(path, offset) ?? script.moduleAt(path, offset)) : undefined;
  const headers =
    path.length > 0
      ? (module?.scriptFunctions ?? [])
      : [...script.functions.map(headerOf), ...catalog.scriptFunctions];
  const natives = (path.length > 0 ? (module?.functions ?? []) : catalog.overloads(name)).filter(
    (info) => info.name === name && info.role === "function",
  );
  // A script's method gets its receiver as `this`, and a native as its first parameter.
  const position = call.argument + Number(isMethod);
  const given = natives.length > 1 && position > 0 ? before.inspection.argumentTypes(span.start) : undefined;
  const ofScript = (header: FunctionHeader) =>
    signature(scriptSignature(header), header.params, commentText(header.comments), call.argument);
  const ofNative = (info: FunctionInfo) => {
    const labels = parameterLabels(info);
    const active = info.rest ? Math.min(position, labels.length - 1) : position;
    return signature(signatureOf(info), labels, functionTopics([info])[0].doc, active);
  };
  const fitting = narrowed(natives, given?.slice(0, position) ?? []);
  const distinct = new Map(fitting.map((info) => [signatureOf(info), info]));
  const byLength = (a: Signature, b: Signature) => a.parameters.length - b.parameters.length;
  return [
    ...headers
      .filter((header) => header.name === name)
      .map(ofScript)
      .sort(byLength),
    ...[...distinct.values()].map(ofNative).sort(byLength),
  ];
}
