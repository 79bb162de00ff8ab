/** Traps are found from the syntax alone, so that a run can afford to look for them as it starts. */
import { type CheckDiagnostic, type Engine, isSilenced } from "@rhaikit/engine";
import { Survey, type Walkable } from "../survey.ts";
import { copyTraps } from "./copies.ts";
import { DeclaredTypes } from "./declared-types.ts";
import { deletionTraps } from "./deletions.ts";
import { operatorTraps } from "./operators.ts";

const MOST_TRAPS = 100;

/** Warnings of valid code that most likely does not do what was meant, in order of position. */
export function findTraps(
  engine: Engine,
  script: Walkable & { readonly source?: string | undefined },
): CheckDiagnostic[] {
  const survey = new Survey(script);
  const types = new DeclaredTypes(engine, survey);
  return [operatorTraps, copyTraps, deletionTraps]
    .flatMap((find) => find(survey, types))
    .filter(({ span, name }) => !isSilenced(span, name))
    .sort((a, b) => a.span.start - b.span.start)
    .slice(0, MOST_TRAPS)
    .map(({ name, span: { file, start, end }, message, hint }) => ({
      severity: "warning",
      code: "wrong-type",
      trap: name,
      message,
      source: script.source,
      ...file.positionAt(start),
      end: file.positionAt(end),
      hint,
      notes: [`\`// rhaikit-ignore ${name}\` silences this line`],
    }));
}
