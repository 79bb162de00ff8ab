const LINK = /<([^>]*)>((?:"[^"]*"|[^<"])*)/g;
const RELATIONS = /;\s*rel\s*=\s*(?:"([^"]*)"|([^\s;,]*))/i;

/** The address, perhaps a relative one, that a response's `Link` header gives for the next page. */
export function nextLink(headers: Readonly<Record<string, string>>): string | undefined {
  for (const [, target, parameters] of (headers.link ?? "").matchAll(LINK)) {
    const [, quoted, bare] = RELATIONS.exec(parameters) ?? [];
    if ((quoted ?? bare ?? "").toLowerCase().split(/\s+/).includes("next")) return target;
  }
  return undefined;
}
