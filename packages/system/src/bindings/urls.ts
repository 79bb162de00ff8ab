import { type Define, type Module, param } from "@rhaikit/engine";
import { Url } from "../net/url.ts";

/** A URL argument, which may be a string or a `Url`. */
export const urlParam = param.kind(["string", Url], {
  read: (given) => (typeof given === "string" ? given : given.parts.href),
});

const url = Url;
const START = 'let url = Url("https://example.org/docs?q=1&q=2#top");\n';

/** The script's name, the standard's, and the punctuation that the standard keeps around the part. */
const SETTABLE_PARTS = [
  ["scheme", "protocol", /:$/, "https", "The scheme, such as `https`."],
  ["path", "pathname", /^/, "/docs", "The path, percent-encoded."],
  ["query", "search", /^\?/, "q=1&q=2", "The query, without its `?`."],
  ["fragment", "hash", /^#/, "top", "The fragment, without its `#`."],
  ["hash", "hash", /^#/, "top", "The fragment, without its `#`."],
] as const;

export function declareUrls(define: Define, module: Module): void {
  const href = ({ parts }: Url) => parts.href;
  module.registerType(Url, {
    name: "Url",
    doc: "A parsed URL. Every function that takes a URL takes this or a string.",
    clone: (original) => new Url(href(original)),
    toString: href,
    toDebug: href,
    toJson: href,
    equals: (a, b) => href(a) === href(b),
  });

  define("Url", {
    params: { text: "string" },
    returns: Url,
    doc: "Parses an absolute URL.",
    example: 'Url("https://example.org/a b").path // => "/a%20b"',
    run: ({ text }) => new Url(text),
  });

  define("href", {
    property: "only",
    params: { url },
    returns: "string",
    doc: "The whole URL.",
    example: 'Url("HTTPS://Example.org").href // => "https://example.org/"',
    run: ({ url }) => href(url),
  });

  define("domain", {
    property: "only",
    params: { url },
    returns: "string",
    doc: "The host's name; empty for an IP address.",
    example: `${START}url.domain // => "example.org"`,
    run: ({ url }) => url.domain,
  });

  for (const [name, part, punctuation, sample, doc] of SETTABLE_PARTS) {
    const get = ({ parts }: Url) => parts[part].replace(punctuation, "");
    const set = ({ parts }: Url, value: string) => {
      parts[part] = value;
    };
    module.registerGetSet(Url, name, "string", get, set, {
      doc,
      example: `${START}url.${name} // => "${sample}"`,
    });
  }
  declareQuery(define);
}

function declareQuery(define: Define): void {
  const changing = { returns: "unit", mutates: true } as const;

  define("query_get", {
    params: { url, key: "string" },
    returns: "string",
    doc: "The first value of a query key, or an empty string.",
    example: `${START}url.query_get("q") // => "1"`,
    run: ({ url, key }) => url.parts.searchParams.get(key) ?? "",
  });

  define(["query_gets", "query_getAll"], {
    params: { url, key: "string" },
    returns: "array",
    doc: "Every value of a query key.",
    example: `${START}url.query_gets("q") // => ["1", "2"]`,
    run: ({ url, key }) => url.parts.searchParams.getAll(key),
  });

  define("query_set", {
    ...changing,
    params: { url, key: "string", value: "string" },
    doc: "Replaces a key's values with one, at the end of the query.",
    example: `${START}url.query_set("q", "a b");\nurl.query // => "q=a+b"`,
    run({ url, key, value }) {
      url.parts.searchParams.delete(key);
      url.parts.searchParams.append(key, value);
    },
  });

  define("query_append", {
    ...changing,
    params: { url, key: "string", value: "string" },
    doc: "Adds a value to the query.",
    example: `${START}url.query_append("page", "3");\nurl.query // => "q=1&q=2&page=3"`,
    run: ({ url, key, value }) => url.parts.searchParams.append(key, value),
  });

  const clear = ({ parts }: Url) => {
    parts.search = "";
  };
  define(["query_delete", "query_remove"], {
    ...changing,
    params: { url, key: param.optional("string") },
    doc: "Removes a key from the query; without a key, the whole query.",
    example: `${START}url.query_delete("q");\nurl.href // => "https://example.org/docs#top"`,
    run: ({ url, key }) => (key === undefined ? clear(url) : url.parts.searchParams.delete(key)),
  });

  define("query_clear", {
    ...changing,
    params: { url },
    doc: "Removes the whole query.",
    example: `${START}url.query_clear();\nurl.query // => ""`,
    run: ({ url }) => clear(url),
  });
}
