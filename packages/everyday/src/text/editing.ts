import { type CallContext, RhaiError, type Value, values } from "@rhaikit/engine";
import { firstChars, lengthOf } from "./characters.ts";

const SPACE = /\p{White_Space}/u;

/** JavaScript's `trim` has another idea of white space than Unicode and Rhai. */
export function trimmed(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && SPACE.test(text[start])) start++;
  while (start < end && SPACE.test(text[end - 1])) end--;
  return text.slice(start, end);
}

function joinedPieces(pieces: readonly string[], separator: string, ctx: CallContext): string {
  const size = pieces.reduce((total, piece) => total + piece.length + separator.length, -separator.length);
  ctx.tick(pieces.length);
  ctx.reserve({ string: size });
  return pieces.join(separator);
}

/** As with `replace`, an empty `part` is found around every character, if there are any. */
export function replaced(text: string, part: string, substitute: string, ctx: CallContext): string {
  if (text === "") return text;
  return joinedPieces(part === "" ? ["", ...text, ""] : text.split(part), substitute, ctx);
}

export function joined(items: Iterable<Value>, separator: string, ctx: CallContext): string {
  let size = 0;
  const texts = Array.from(items, (item) => {
    const text = values.stringOf(item);
    if (text !== undefined) return text;
    // Each of many items may stand for one large value.
    const written = ctx.engine.toText(item);
    size += written.length;
    ctx.reserve({ string: size });
    return written;
  });
  return joinedPieces(texts, separator, ctx);
}

/** A line feed ends a line, with or without a carriage return before it, and so starts no empty last one. */
export function linesOf(text: string, ctx: CallContext): string[] {
  const lines = text.split(/\r?\n/);
  if (lines.at(-1) === "") lines.pop();
  ctx.tick(lines.length);
  return lines;
}

export function repeated(text: string, count: number, ctx: CallContext): string {
  if (count <= 0 || text === "") return "";
  ctx.reserve({ string: text.length * count });
  return text.repeat(count);
}

/** What brings `text` up to `width` characters. */
export function paddingFor(text: string, width: number, fill: string, ctx: CallContext): string {
  if (fill === "") throw new RhaiError("Runtime", `${ctx.fnName} cannot fill with an empty string`);
  const lacking = width - lengthOf(text);
  return firstChars(repeated(fill, Math.ceil(lacking / lengthOf(fill)), ctx), lacking);
}
