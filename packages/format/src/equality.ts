import { type CallContext, type Value, values } from "@rhaikit/engine";

/** Stricter than `==`: `1` is not `1.0`, `'a'` is not `"a"`, and floats have no tolerance. */
export function deepEquals(ctx: CallContext, left: Value, right: Value): boolean {
  ctx.tick();
  const kind = values.kindOf(left);
  if (kind !== values.kindOf(right) || values.lengthOf(left) !== values.lengthOf(right)) return false;
  switch (kind) {
    case "array":
      return values.itemsOf(left).every((item, index) => deepEquals(ctx, item, values.itemAt(right, index)));
    case "map": {
      const others = values.entriesOf(right);
      return values
        .entriesOf(left)
        .every(
          ([key, member], index) => key === others[index][0] && deepEquals(ctx, member, others[index][1]),
        );
    }
    case "unit":
    case "bool":
    case "int":
    case "float":
    case "char":
    case "string":
      return values.toJs(left) === values.toJs(right);
    default:
      if (kind === "object" && values.objectOf(left) === values.objectOf(right)) return true;
      return ctx.engine.typeOf(left) === ctx.engine.typeOf(right) && ctx.callNativeFn("==", [left, right]);
  }
}
