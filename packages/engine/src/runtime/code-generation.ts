/** A Content Security Policy, Trusted Types, an edge worker or a flag of Node's may forbid making code from text. */
import { exhaustion } from "../diagnostics/error.ts";

let isRefused = false;

export const mayGenerateCode = (): boolean => !isRefused;

/** Undefined where that is forbidden. It is then tried only once, since a page reports each refusal. */
export function functionOf(parameters: string, body: string): ((...args: unknown[]) => unknown) | undefined {
  if (isRefused) return undefined;
  try {
    return new Function(parameters, body) as (...args: unknown[]) => unknown;
  } catch (error) {
    // Anything else is the fault of the code, or of a stack that is full.
    if (error instanceof SyntaxError || exhaustion(error)) throw error;
    isRefused = true;
    return undefined;
  }
}
