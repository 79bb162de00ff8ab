import { type CallContext, RhaiError, type Value, values } from "@rhaikit/engine";

/** Leaves only what RFC 3986 calls unreserved, so the result is safe in any part of a URL. */
export function urlEncoded(text: string): string {
  return encodeURIComponent(text).replace(
    /[!'()*]/g,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** An array repeats its key, and `()` leaves it out. */
export function queryOf(map: Value, ctx: CallContext): string {
  const pairs: string[] = [];
  let size = 0;
  for (const [key, member] of values.entriesOf(map)) {
    for (const item of values.kindOf(member) === "array" ? values.itemsOf(member) : [member]) {
      const kind = values.kindOf(item);
      if (kind === "unit") continue;
      if (kind === "array" || kind === "map") {
        throw new RhaiError("MismatchDataType", `a query cannot hold the nested ${kind} under "${key}"`);
      }
      const pair = `${urlEncoded(key)}=${urlEncoded(ctx.engine.toText(item))}`;
      size += pair.length;
      ctx.reserve({ string: size });
      pairs.push(pair);
    }
  }
  return pairs.join("&");
}

export function urlDecoded(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+|%/gi, (escapes, offset: number) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      const fault = escapes === "%" ? "is not followed by two hex digits" : "starts bytes that are not UTF-8";
      const index = Array.from(text.slice(0, offset)).length;
      throw new RhaiError("Runtime", `url_decode: the \`%\` at index ${index} ${fault}`);
    }
  });
}
