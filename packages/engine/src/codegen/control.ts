/** Blocks, branches, jumps and `try`. Each sends its value straight to a destination. */
import type * as Tree from "../analysis/tree.ts";
import { Kind, mayBe, mustBe } from "../values/kind.ts";
import { Char, Range } from "../values/scalars.ts";
import type { Value } from "../values/value.ts";
import type { Emitter } from "./emitter.ts";
import { type Destination, DISCARD, isNever, type Operand, UNIT_OPERAND } from "./operand.ts";
import { declare } from "./places.ts";

/** Writes code, and after it, however it ends, drops the named variables and imports that it has added. */
export function unwinding(emitter: Emitter, unwinds: Tree.Unwinding | undefined, write: () => void): void {
  const { out } = emitter;
  if (!unwinds?.variables && !unwinds?.imports) {
    write();
    return;
  }
  const imports = `${emitter.use("active")}.run.imports`;
  const variableCount = unwinds.variables && out.hold("scope.cells.length");
  const importCount = unwinds.imports && out.hold(`${imports}.length`);
  out.block("try", write);
  out.block("finally", () => {
    if (variableCount) out.line(`scope.rewind(${variableCount});`);
    if (importCount) out.line(`${imports}.length = ${importCount};`);
  });
}

export function namedScope(emitter: Emitter): Tree.Unwinding {
  return { variables: emitter.body.isDynamic, imports: false };
}

/** The statements of a block, within braces that the caller has written. */
export function emitStatements(
  emitter: Emitter,
  { statements, unwinds }: Tree.Block,
  destination: Destination,
): void {
  unwinding(emitter, unwinds, () => {
    if (statements.length === 0) emitter.deliver(UNIT_OPERAND, destination);
    for (const [index, statement] of statements.entries()) {
      emitter.out.statement(() =>
        emitter.into(statement, index === statements.length - 1 ? destination : DISCARD),
      );
    }
  });
}

/** Like `into`, for a place that has braces of its own. */
export function emitBody(emitter: Emitter, expr: Tree.Expr, destination: Destination): void {
  if (expr.kind === "block") emitStatements(emitter, expr, destination);
  else emitter.into(expr, destination);
}

/** Code for the truth of a condition. */
export function emitCondition(emitter: Emitter, { test, span }: Tree.Condition): string {
  const operand = emitter.value(test);
  if (mustBe(operand.type, Kind.Bool)) return operand.code;
  const checked = `${emitter.use("condition")}(${emitter.place(span)}, ${emitter.boxed(operand)})`;
  return mayBe(operand.type, Kind.Bool)
    ? `(${operand.code} === true || (${operand.code} !== false && ${checked}))`
    : checked;
}

export function emitIf(
  emitter: Emitter,
  { condition, consequent, alternative }: Tree.If,
  destination: Destination,
): void {
  const { out } = emitter;
  out.block(`if (${emitCondition(emitter, condition)})`, () => emitBody(emitter, consequent, destination));
  if (alternative.kind === "constant" && destination.kind === "discard") return;
  out.block("else", () => emitBody(emitter, alternative, destination));
}

export function emitLogical(emitter: Emitter, { operator, left, right }: Tree.Logical): Operand {
  const { out } = emitter;
  const result = out.hold(emitCondition(emitter, left));
  out.block(`if (${operator === "&&" ? "" : "!"}${result})`, () =>
    out.line(`${result} = ${emitCondition(emitter, right)};`),
  );
  return { code: result, type: Kind.Bool };
}

export function emitCoalesce(
  emitter: Emitter,
  { left, right }: Tree.Coalesce,
  destination: Destination,
): void {
  const { out } = emitter;
  const first = emitter.value(left);
  if (!mayBe(first.type, Kind.Unit)) {
    emitter.deliver(first, destination);
    return;
  }
  const subject = mayBe(first.type, Kind.Tagged) ? `${emitter.use("untag")}(${first.code})` : first.code;
  out.block(`if (${subject} === undefined)`, () => emitter.into(right, destination));
  // With `()` ruled out, what is left may be a float alone, which is wanted bare.
  const isFloat = first.type === (Kind.Float | Kind.Unit);
  if (first.type === Kind.Unit) return;
  out.block("else", () =>
    emitter.deliver(isFloat ? { code: `${first.code}.value`, type: Kind.Float } : first, destination),
  );
}

function caseTest(emitter: Emitter, subject: string, pattern: Value): string {
  const literal = emitter.output.literal(pattern);
  if (pattern instanceof Range) return `${emitter.use("isInRange")}(${subject}, ${literal})`;
  const isUnique = typeof pattern !== "object" || pattern instanceof Char;
  return isUnique ? `${subject} === ${literal}` : `${emitter.use("identical")}(${subject}, ${literal})`;
}

export function emitSwitch(emitter: Emitter, expr: Tree.Switch, destination: Destination): void {
  const { out } = emitter;
  const operand = emitter.value(expr.subject);
  if (expr.arms.some((arm) => arm.guard)) emitter.keep(operand);
  const subject = out.hold(
    mayBe(operand.type, Kind.Tagged) ? `${emitter.use("untag")}(${operand.code})` : emitter.boxed(operand),
  );
  const label = `switch${out.depth}`;
  out.block(`${label}:`, () => {
    for (const { patterns, guard, body } of expr.arms) {
      const take = () => {
        emitBody(emitter, body, destination);
        out.line(`break ${label};`);
      };
      const test = patterns.map((pattern) => caseTest(emitter, subject, pattern)).join(" || ");
      out.statement(() =>
        out.block(
          test && `if (${test})`,
          guard ? () => out.block(`if (${emitCondition(emitter, guard)})`, take) : take,
        ),
      );
    }
    if (expr.arms.at(-1)?.patterns.length !== 0) emitter.deliver(UNIT_OPERAND, destination);
  });
}

export function emitTry(
  emitter: Emitter,
  { id, body, variable, handler }: Tree.Try,
  destination: Destination,
): void {
  const { out } = emitter;
  out.block(`tried${id}:`, () => {
    out.declare(`error${id}`);
    out.block(`failed${id}:`, () => {
      emitter.openTries.push(id);
      out.block("try", () => {
        emitBody(emitter, body, { ...destination, isDropped: true });
        out.line(`break tried${id};`);
      });
      emitter.openTries.pop();
      out.block("catch (thrown)", () => out.line(`error${id} = thrown;`));
    });
    out.line(`${emitter.use("catchable")}(error${id});`);
    unwinding(emitter, namedScope(emitter), () => {
      if (variable)
        declare(
          emitter,
          variable,
        )({ code: out.hold(`${emitter.use("caughtValue")}(error${id})`), type: Kind.Any });
      emitter.into(handler, DISCARD);
    });
    emitter.deliver(UNIT_OPERAND, destination);
  });
}

export function emitJump(emitter: Emitter, jump: Tree.Jump, returning: Destination): void {
  const { out } = emitter;
  if (jump.kind === "continue") {
    out.line(`break turn${jump.label.id};`);
  } else if (jump.kind === "return") {
    emitter.into(jump.value, returning);
  } else if (jump.kind === "break") {
    emitter.into(jump.value, emitter.loops.get(jump.label) as Destination);
    out.line(`break loop${jump.label.id};`);
  } else {
    const operand = emitter.own(emitter.value(jump.value));
    if (!isNever(operand)) emitThrow(emitter, jump, emitter.boxed(operand));
  }
}

function emitThrow(emitter: Emitter, jump: Tree.Jump & { kind: "throw" | "escape" }, value: string): void {
  if (jump.kind === "escape") {
    emitter.out.line(`throw new ${emitter.use("Jump")}(${value}, "${jump.keyword}");`);
    return;
  }
  const caught = jump.handling === undefined ? "" : `, error${jump.handling}`;
  emitter.fail(`${emitter.use("throwing")}(${emitter.place(jump.span)}, ${value}${caught})`);
}
