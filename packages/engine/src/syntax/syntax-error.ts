import { RhaiError } from "../diagnostics/error.ts";
import type { Span } from "../diagnostics/source.ts";

export function syntaxError(span: Span, message: string, hint?: string): RhaiError {
  return new RhaiError("Parsing", message, { hint }).at({ span, source: undefined });
}
