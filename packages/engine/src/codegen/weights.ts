/** Keeps the weights of containers up to date under size limits. `runtime/weight.ts` says what they are. */

import type { Span } from "../diagnostics/source.ts";
import { weigh } from "../runtime/weight.ts";
import { Kind, mayBe, mustBe } from "../values/kind.ts";
import type { Emitter } from "./emitter.ts";
import type { Operand } from "./operand.ts";
import { kindTest, likelyKinds, member } from "./operand.ts";

const WEIGHTLESS = Kind.Number | Kind.Bool | Kind.Char | Kind.Unit;

/** Code for an operand's weight, or undefined if it has none. */
export function weightOf(emitter: Emitter, operand: Operand): string | undefined {
  const { code, type, constant } = operand;
  if (mustBe(type, WEIGHTLESS)) return undefined;
  if (typeof constant?.value === "string") return String(weigh(constant.value));
  const likely = likelyKinds(operand);
  const cases = [
    mayBe(likely, Kind.SmallInt) && `typeof ${code} === "number" ? 0 : `,
    mayBe(likely, Kind.String) && `typeof ${code} === "string" ? (${code}.length + 3) >> 2 : `,
    mayBe(likely, Kind.Array | Kind.Map | Kind.Float | Kind.Char) &&
      `${member(code)}?.weight >= 0 ? ${member(code)}.weight : `,
  ];
  return `(${cases.filter(Boolean).join("")}${emitter.use("weigh")}(${code}))`;
}

export const isWeightless = (operand: Operand): string | undefined => kindTest(operand, WEIGHTLESS);

/** Checks a value in earnest if its `weight` does not clear it. */
export function checkWeight(emitter: Emitter, weight: string, span: Span, value: string): void {
  const check = `${emitter.use("checkSizeAt")}(${emitter.place(span)}, ${value})`;
  emitter.out.line(`if (${weight} > ${emitter.use("active")}.mostWeight) ${check};`);
}

/** A test that a path's root can take `weight` more. It fails for one that has yet to be weighed. */
export function hasRoom(emitter: Emitter, root: Operand, weight: string): string {
  return `(${member(root.code)}?.weight + ${weight}) >>> 0 <= ${emitter.use("active")}.mostWeight`;
}

export function addingWeight(containers: readonly Operand[], weight: string): string {
  return containers.map(({ code }) => `${member(code)}.weight += ${weight};`).join(" ");
}
