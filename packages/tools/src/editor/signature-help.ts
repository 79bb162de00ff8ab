import type { FunctionHeader, FunctionInfo } from "@rhaikit/engine";
import { commentText } from "../docs/comments.ts";
import { parameterLabels, scriptSignature, signatureOf } from "../docs/signatures.ts";
import { functionTopics } from "../docs/topics.ts";
import { cursorAt } from "./cursor.ts";
import { calleesOf } from "./open-call.ts";
import type { ScriptView } from "./script-view.ts";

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
  const cursor = cursorAt(script, offset);
  const { tokens, call } = cursor;
  if (!call || tokens[call.index - 1]?.text === "fn") return [];
  const { headers, natives, position } = calleesOf(script, cursor, call);
  const ofScript = (header: FunctionHeader) =>
    signature(scriptSignature(header), header.params, commentText(header.comments), call.argument);
  const ofNative = (info: FunctionInfo) => {
    const labels = parameterLabels(info);
    const active = info.rest ? Math.min(position, labels.length - 1) : position;
    return signature(signatureOf(info), labels, functionTopics([info])[0].doc, active);
  };
  const distinct = new Map(natives.map((info) => [signatureOf(info), info]));
  const byLength = (a: Signature, b: Signature) => a.parameters.length - b.parameters.length;
  return [...headers.map(ofScript).sort(byLength), ...[...distinct.values()].map(ofNative).sort(byLength)];
}
