import type * as Tree from "../analysis/tree.ts";
import { signatureOf } from "../analysis/waiting.ts";
import { Kind, mayBe } from "../values/kind.ts";
import { INLINE_SLOTS } from "../values/map.ts";
import { Pointer } from "../values/pointer.ts";
import { Float } from "../values/scalars.ts";
import { Shape } from "../values/shape.ts";
import { kindOf, type Value } from "../values/value.ts";
import { boxedList } from "./calls.ts";
import type { Emitter } from "./emitter.ts";
import { allOf, isNever, kindTest, likelyKinds, NEVER, type Operand, UNIT_OPERAND } from "./operand.ts";
import { numberCode } from "./output.ts";
import { cellOf } from "./places.ts";
import { checkWeight, weightOf } from "./weights.ts";

const LONGEST_TESTED_LITERAL = 16;

export function emitConstant(emitter: Emitter, value: Value): Operand {
  const code = value instanceof Float ? numberCode(value.value) : emitter.output.literal(value);
  return { code, type: kindOf(value), constant: { value } };
}

function ownedOperands(emitter: Emitter, exprs: readonly Tree.Expr[]): Operand[] {
  return exprs.map((expr) => {
    const operand = emitter.own(emitter.value(expr));
    // Only the variable could change now. Its value is either marked or moved.
    return operand.isVariable
      ? { code: emitter.out.hold(operand.code), type: operand.type, likely: likelyKinds(operand) }
      : operand;
  });
}

function container(
  emitter: Emitter,
  code: string,
  type: Kind,
  { span }: Tree.ArrayLiteral | Tree.MapLiteral,
  items: readonly Operand[],
): Operand {
  const result = emitter.out.hold(code);
  if (emitter.isLimited) {
    const weight = [items.length, ...items.flatMap((item) => weightOf(emitter, item) ?? [])].join(" + ");
    checkWeight(emitter, `(${result}.weight = ${weight})`, span, result);
  }
  return { code: result, type };
}

export function emitArray(emitter: Emitter, array: Tree.ArrayLiteral): Operand {
  const items = ownedOperands(emitter, array.items);
  if (items.some(isNever)) return NEVER;
  const type = emitter.use("RhaiArray");
  const boxed = () => `[${boxedList(emitter, items)}]`;
  const mayPack = items.length > 0 && items.every((item) => mayBe(likelyKinds(item), Kind.Float));
  if (!mayPack)
    return container(
      emitter,
      `new ${type}(${boxed()}, ${emitter.use("NO_FLOATS")})`,
      Kind.Array,
      array,
      items,
    );
  const floats = items.map(({ code, type: kinds }) => (kinds === Kind.Float ? code : `${code}.value`));
  const packed = `new ${type}(${emitter.use("NO_ITEMS")}, [${floats.join(", ")}])`;
  const test = allOf(items.map((item) => kindTest(item, Kind.Float)));
  if (!test) return container(emitter, packed, Kind.Array, array, items);
  const general = `${type}.of(${boxed()})`;
  const isInline = emitter.isHot && items.length <= LONGEST_TESTED_LITERAL;
  return container(
    emitter,
    isInline ? `${test} ? ${packed} : ${general}` : general,
    Kind.Array,
    array,
    items,
  );
}

export function emitMap(emitter: Emitter, map: Tree.MapLiteral): Operand {
  const values = ownedOperands(emitter, map.values);
  if (values.some(isNever)) return NEVER;
  const shape = emitter.output.constant(() => Shape.of(map.keys));
  const rest =
    values.length > INLINE_SLOTS
      ? `[${boxedList(emitter, values.slice(INLINE_SLOTS))}]`
      : emitter.use("NO_REST");
  const inline = Array.from({ length: INLINE_SLOTS }, (_, slot) => values[slot] ?? UNIT_OPERAND);
  return container(
    emitter,
    `new ${emitter.use("RhaiMap")}(${shape}, ${rest}, ${boxedList(emitter, inline)})`,
    Kind.Map,
    map,
    values,
  );
}

export function emitInterpolation(emitter: Emitter, { parts, span }: Tree.Interpolation): Operand {
  const { out } = emitter;
  const text = out.hold('""');
  const site = emitter.place(span);
  for (const expr of parts) {
    out.statement(() => {
      const part = emitter.value(expr);
      const general = `${emitter.use("interpolate")}(${site}, d, ${text}, ${emitter.boxed(part)})`;
      const isInline = emitter.isHot && mayBe(part.type, Kind.String | Kind.SmallInt);
      const isSimple = part.type === Kind.SmallInt || typeof part.constant?.value === "string";
      const partTest = isSimple
        ? ""
        : ` && (typeof ${part.code} === "string" || typeof ${part.code} === "number")`;
      out.line(
        isInline
          ? `${text} = typeof ${text} === "string"${partTest} ? ${text} + ${part.code} : ${general};`
          : `${text} = ${general};`,
      );
    });
  }
  if (emitter.isHot && (emitter.isLimited || emitter.unit.mode.countsOperations)) {
    const check = `${emitter.use("interpolate")}(${site}, d, "", ${text})`;
    out.line(`if (${text}.length >= ${emitter.use("active")}.longestJoin) ${check};`);
  }
  return { code: text, type: Kind.String };
}

export function emitPointer(emitter: Emitter, name: string): Operand {
  return {
    code: emitter.output.constant((environment) => Pointer.named(name, environment)),
    type: Kind.Pointer,
  };
}

export function emitMissing(emitter: Emitter, { name, span, advice }: Tree.Missing): Operand {
  return {
    code: emitter.out.hold(`${emitter.use("outerCell")}(${emitter.site({ name, span, advice })}).value`),
    type: Kind.Any,
  };
}

export function emitClosure(emitter: Emitter, body: Tree.Body): Operand {
  const { out } = emitter;
  const cells: string[] = [];
  for (const use of body.captures) {
    if (use.kind === "missing") emitMissing(emitter, use);
    else if (use.variable.storage !== "local") cells.push(cellOf(emitter, use));
  }
  for (const cell of cells) out.line(`${cell}.isCaptured = true;`);
  const result = out.temporary();
  const known = signatureOf(body, emitter.output.takenOver(body));
  const signature = emitter.output.constant(() => known);
  const write = () =>
    emitter.nested(body, `${result} = new ${emitter.use("Pointer")}(${signature}, `, ", environment);");
  if (body.isDynamic) {
    out.block("", () => {
      out.line(`const captured = [${cells.join(", ")}];`);
      write();
    });
  } else {
    write();
  }
  return { code: result, type: Kind.Pointer };
}
