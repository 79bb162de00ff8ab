import type { Diagnostic } from "../diagnostics/render.ts";
import { isSilenced } from "../diagnostics/silence.ts";
import { positionOf, type Span } from "../diagnostics/source.ts";

export type CheckCode =
  | "syntax"
  | "unknown-variable"
  | "unknown-function"
  | "unknown-property"
  | "unknown-module"
  | "argument-count"
  | "argument-type"
  | "wrong-type"
  | "unused-variable"
  | "unreachable";

export interface CheckDiagnostic extends Diagnostic {
  readonly code: CheckCode;
  /** For a trap, its name, such as `xor-power`. Comments and project files then go by that. */
  readonly trap?: string;
  readonly line: number;
  readonly column: number;
  readonly end: NonNullable<Diagnostic["end"]>;
}

export interface Finding {
  readonly code: CheckCode;
  readonly span: Span;
  /** Whether the script may well run in spite of it. */
  readonly isDoubtful: boolean;
  /** Put off, since looking for near names takes time. */
  readonly wording: () => Pick<Diagnostic, "message" | "hint" | "notes">;
}

/** Errors go first among those that are kept. */
const MOST_DIAGNOSTICS = 500;

export function diagnosticsOf(all: readonly Finding[], source: string | undefined): CheckDiagnostic[] {
  const findings = all.filter(({ code, span }) => code === "syntax" || !isSilenced(span, code));
  const kept = findings
    .toSorted((a, b) => Number(a.isDoubtful) - Number(b.isDoubtful))
    .slice(0, MOST_DIAGNOSTICS);
  const rest =
    findings.length > kept.length ? [`${findings.length - kept.length} more problems are not listed`] : [];
  return kept
    .sort((a, b) => a.span.start - b.span.start)
    .map(({ code, span, isDoubtful, wording }, index) => {
      const { message, hint, notes = [] } = wording();
      return {
        severity: isDoubtful ? "warning" : "error",
        code,
        message,
        source,
        ...positionOf(span),
        end: span.file.positionAt(span.end),
        hint,
        notes: index === kept.length - 1 ? [...notes, ...rest] : notes,
      };
    });
}
