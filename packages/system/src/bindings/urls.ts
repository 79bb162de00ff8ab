import { Url } from "../net/url.ts";
import type { Library } from "./library.ts";
import { instance, optional, type Parameter, TEXT } from "./parameters.ts";

/** A URL argument, which may be a string or a `Url`. */
export const ADDRESS: Parameter<string> = {
  types: ["string", Url],
  read: (given: string | Url) => (typeof given === "string" ? given : given.parts.href),
};

const url = instance(Url);
const START = 'let url = Url("https://example.org/docs?q=1&q=2#top");\n';

/** The script's name, the standard's, and the punctuation that the standard keeps around the part. */
const SETTABLE_PARTS = [
  ["scheme", "protocol", /:$/, "https", "The scheme, such as `https`."],
  ["path", "pathname", /^/, "/docs", "The path, percent-encoded."],
  ["query", "search", /^\?/, "q=1&q=2", "The query, without its `?`."],
  ["fragment", "hash", /^#/, "top", "The fragment, without its `#`."],
  ["hash", "hash", /^#/, "top", "The fragment, without its `#`."],
] as const;

export function declareUrls(library: Library): void {
  const href = ({ parts }: Url) => parts.href;
  library.module.registerType(Url, {
    name: "Url",
    doc: "A parsed URL. Every function that takes a URL takes this or a string.",
    clone: (original) => new Url(href(original)),
    toString: href,
    toDebug: href,
    toJson: href,
    equals: (a, b) => href(a) === href(b),
  });

  library.fn(
    "Url",
    {
      params: { text: TEXT },
      returns: Url,
      doc: "Parses an absolute URL.",
      example: 'Url("https://example.org/a b").path // => "/a%20b"',
    },
    ({ text }) => new Url(text),
  );

  library.getter(
    "href",
    {
      params: { url },
      returns: "string",
      doc: "The whole URL.",
      example: 'Url("HTTPS://Example.org").href // => "https://example.org/"',
    },
    ({ url }) => href(url),
  );

  library.getter(
    "domain",
    {
      params: { url },
      returns: "string",
      doc: "The host's name; empty for an IP address.",
      example: `${START}url.domain // => "example.org"`,
    },
    ({ url }) => url.domain,
  );

  for (const [name, part, punctuation, sample, doc] of SETTABLE_PARTS) {
    const get = ({ parts }: Url) => parts[part].replace(punctuation, "");
    const set = ({ parts }: Url, value: string) => {
      parts[part] = value;
    };
    library.module.registerGetSet(Url, name, "string", get, set, {
      doc,
      example: `${START}url.${name} // => "${sample}"`,
    });
  }
  declareQuery(library);
}

function declareQuery(library: Library): void {
  const changing = { returns: "unit", mutates: true } as const;

  library.fn(
    "query_get",
    {
      params: { url, key: TEXT },
      returns: "string",
      doc: "The first value of a query key, or an empty string.",
      example: `${START}url.query_get("q") // => "1"`,
    },
    ({ url, key }) => url.parts.searchParams.get(key) ?? "",
  );

  library.fn(
    "query_gets",
    {
      params: { url, key: TEXT },
      returns: "array",
      aliases: ["query_getAll"],
      doc: "Every value of a query key.",
      example: `${START}url.query_gets("q") // => ["1", "2"]`,
    },
    ({ url, key }) => url.parts.searchParams.getAll(key),
  );

  library.fn(
    "query_set",
    {
      ...changing,
      params: { url, key: TEXT, value: TEXT },
      doc: "Replaces a key's values with one, at the end of the query.",
      example: `${START}url.query_set("q", "a b");\nurl.query // => "q=a+b"`,
    },
    ({ url, key, value }) => {
      url.parts.searchParams.delete(key);
      url.parts.searchParams.append(key, value);
    },
  );

  library.fn(
    "query_append",
    {
      ...changing,
      params: { url, key: TEXT, value: TEXT },
      doc: "Adds a value to the query.",
      example: `${START}url.query_append("page", "3");\nurl.query // => "q=1&q=2&page=3"`,
    },
    ({ url, key, value }) => url.parts.searchParams.append(key, value),
  );

  const clear = ({ parts }: Url) => {
    parts.search = "";
  };
  library.fn(
    "query_delete",
    {
      ...changing,
      params: { url, key: optional(TEXT, undefined) },
      aliases: ["query_remove"],
      doc: "Removes a key from the query; without a key, the whole query.",
      example: `${START}url.query_delete("q");\nurl.href // => "https://example.org/docs#top"`,
    },
    ({ url, key }) => (key === undefined ? clear(url) : url.parts.searchParams.delete(key)),
  );

  library.fn(
    "query_clear",
    {
      ...changing,
      params: { url },
      doc: "Removes the whole query.",
      example: `${START}url.query_clear();\nurl.query // => ""`,
    },
    ({ url }) => clear(url),
  );
}
