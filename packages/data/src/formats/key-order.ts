/** The order of keys means something to people, and to some programs: Node takes the first export that fits. */
import { type Datum, type Fields, isFields } from "../core/datum.ts";

export const hasKeys = (value: Datum): boolean =>
  isFields(value) || (Array.isArray(value) && value.some(hasKeys));

/** The same for values that have the same keys at every depth. */
function outlineOf(value: Datum): string {
  if (!isFields(value)) return "";
  return Array.from(value, ([key, member]) => `${JSON.stringify(key)}{${outlineOf(member)}}`)
    .sort()
    .join();
}

function fieldsInOrderOf(model: Fields, fields: Fields): Fields {
  const ordered: Fields = new Map();
  for (const key of [...model.keys(), ...fields.keys()]) {
    if (fields.has(key) && !ordered.has(key)) ordered.set(key, inOrderOf(model.get(key), fields.get(key)));
  }
  return ordered;
}

/** Items may have been added, removed or moved, so each follows an old one with its keys, if there is one. */
function itemsInOrderOf(models: readonly Datum[], items: readonly Datum[]): Datum[] {
  let byOutline: Map<string, Datum> | undefined;
  return items.map((item, index) => {
    const outline = outlineOf(item);
    const neighbour = models[Math.min(index, models.length - 1)];
    if (outline === outlineOf(neighbour)) return inOrderOf(neighbour, item);
    byOutline ??= new Map(models.map((model) => [outlineOf(model), model]));
    return inOrderOf(byOutline.get(outline) ?? neighbour, item);
  });
}

/** `value` with its keys in the order that `model` has them, and new keys last. */
export function inOrderOf(model: Datum, value: Datum): Datum {
  if (isFields(model) && isFields(value)) return fieldsInOrderOf(model, value);
  return Array.isArray(model) && Array.isArray(value) ? itemsInOrderOf(model, value) : value;
}
