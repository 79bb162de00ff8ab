import { type CallContext, RhaiError, type Value, values } from "@rhaikit/engine";
import { keyText } from "./keys.ts";

export function chunksOf(items: readonly Value[], size: number, ctx: CallContext): Value {
  ctx.tick(items.length);
  const chunkAt = (index: number): Value => values.array(items.slice(index * size, (index + 1) * size));
  return values.array(Array.from({ length: Math.ceil(items.length / size) }, (_, index) => chunkAt(index)));
}

export function windowsOf(items: readonly Value[], size: number, ctx: CallContext): Value {
  const length = Math.max(items.length - size + 1, 0);
  ctx.reserve({ array: length * size });
  ctx.tick(length * size);
  return values.array(Array.from({ length }, (_, start) => values.array(items.slice(start, start + size))));
}

export function repeatedItems(items: readonly Value[], times: number, ctx: CallContext): Value {
  const length = items.length * Math.max(times, 0);
  ctx.reserve({ array: length });
  ctx.tick(length);
  const repeated: Value[] = [];
  while (repeated.length < length) repeated.push(items[repeated.length % items.length]);
  return values.array(repeated);
}

export function entriesOf(map: Value, ctx: CallContext): Value {
  ctx.tick(values.lengthOf(map));
  return values.array(
    values.entriesOf(map).map(([key, member]) => values.array([values.string(key), member])),
  );
}

/** Of two pairs with one key, the later holds. */
export function mapOfPairs(pairs: readonly Value[], ctx: CallContext): Value {
  ctx.tick(pairs.length);
  return values.map(
    pairs.map((pair, index) => {
      const isArray = values.kindOf(pair) === "array";
      if (isArray && values.lengthOf(pair) === 2) {
        return [keyText(values.itemAt(pair, 0), ctx), values.itemAt(pair, 1)];
      }
      const found = isArray ? `an array of ${values.lengthOf(pair)}` : ctx.engine.typeOf(pair);
      throw new RhaiError(
        "MismatchDataType",
        `to_map needs [key, value] pairs, but index ${index} has ${found}`,
      );
    }),
  );
}

export function mergedDeep(base: Value, overrides: Value, ctx: CallContext): Value {
  if (values.kindOf(base) !== "map" || values.kindOf(overrides) !== "map") return overrides;
  ctx.tick(values.lengthOf(base) + values.lengthOf(overrides));
  const merged = new Map(values.entriesOf(base));
  for (const [key, member] of values.entriesOf(overrides)) {
    merged.set(key, mergedDeep(merged.get(key), member, ctx));
  }
  return values.map(merged);
}
