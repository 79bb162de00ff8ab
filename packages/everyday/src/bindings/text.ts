import { type Define, param } from "@rhaikit/engine";
import { displayText } from "../display/display.ts";
import { format } from "../format/format.ts";
import { joined, linesOf, paddingFor, repeated, replaced, trimmed } from "../text/editing.ts";
import { queryOf, urlDecoded, urlEncoded } from "../text/urls.ts";
import { anyList, count, text } from "./parameters.ts";

function defineOutput(define: Define): void {
  define("format", {
    params: { template: "string", values: param.rest("value") },
    returns: "string",
    doc: "Fills the `{}` of a template, in Rust's syntax, with Python's `,` and `%`. `{name}` reads the last argument, a map.",
    example:
      'format("{:<5}|{:>8.2}|{:,}|{:.1%}", "fig", 3.14159, 1234567, 0.256) // => "fig  |    3.14|1,234,567|25.6%"',
    run: ({ template, values }, ctx) => format(template, values, ctx),
  });
  define("disp", {
    params: { x: "value" },
    returns: "unit",
    doc: "Prints a matrix in aligned columns, an array of maps as a table, and a long array by its ends.",
    example: "disp([[1.5, 20], [300, 4]]) // => ()",
    run: ({ x }, ctx) => ctx.print(displayText(ctx.engine, x)),
  });
}

function defineCopies(define: Define): void {
  define("trimmed", {
    params: { text: "string" },
    returns: "string",
    doc: "Gives a copy without the white space at its ends.",
    example: '" x ".trimmed() // => "x"',
    run: ({ text }) => trimmed(text),
  });
  define("replaced", {
    params: { text: "string", part: text, substitute: text },
    returns: "string",
    doc: "Gives a copy in which every `part` is replaced.",
    example: '"a-b-c".replaced("-", "+") // => "a+b+c"',
    run: ({ text, part, substitute }, ctx) => replaced(text, part, substitute, ctx),
  });
  define("reversed", {
    params: { text: "string" },
    returns: "string",
    doc: "Gives the characters in the opposite order.",
    example: '"abc".reversed() // => "cba"',
    run: ({ text }) => Array.from(text).reverse().join(""),
  });
  define("repeat", {
    params: { text, times: count },
    returns: "string",
    doc: "Gives the text a number of times over, or nothing for a number below 1.",
    example: '"ab".repeat(3) // => "ababab"',
    run: ({ text, times }, ctx) => repeated(text, times, ctx),
  });
  const padding = { text: "string", width: count, fill: param.optional(text, " ") } as const;
  define("pad_start", {
    params: padding,
    returns: "string",
    doc: "Gives a copy that is filled at its start to `width` characters.",
    example: '"7".pad_start(3, "0") // => "007"',
    run: ({ text, width, fill }, ctx) => paddingFor(text, width, fill, ctx) + text,
  });
  define("pad_end", {
    params: padding,
    returns: "string",
    doc: "Gives a copy that is filled at its end to `width` characters.",
    example: '"ab".pad_end(4) // => "ab  "',
    run: ({ text, width, fill }, ctx) => text + paddingFor(text, width, fill, ctx),
  });
}

function defineUrls(define: Define): void {
  define("url_encode", {
    params: { text: "string" },
    returns: "string",
    doc: "Escapes text for one part of a URL: all but letters, digits and `-._~`.",
    example: 'url_encode("a b/é") // => "a%20b%2F%C3%A9"',
    run: ({ text }) => urlEncoded(text),
  });
  define("url_encode", {
    params: { query: "mapValue" },
    returns: "string",
    doc: "Writes a map as a query. An array repeats its key, and `()` leaves it out.",
    example: 'url_encode(#{ q: "a&b", tag: [1, 2] }) // => "q=a%26b&tag=1&tag=2"',
    run: ({ query }, ctx) => queryOf(query, ctx),
  });
  define("url_decode", {
    params: { text: "string" },
    returns: "string",
    doc: "Undoes `url_encode`. A `+` stays a plus.",
    example: 'url_decode("a%20b%2F%C3%A9") // => "a b/é"',
    run: ({ text }) => urlDecoded(text),
  });
}

export function defineText(define: Define): void {
  define("join", {
    params: { items: anyList, separator: param.optional(text, "") },
    returns: "string",
    doc: "Writes the items as `print` would, with a separator between them.",
    example: '["a", 1, 2.5].join(", ") // => "a, 1, 2.5"',
    run: ({ items, separator }, ctx) => joined(items, separator, ctx),
  });
  define("lines", {
    params: { text: "string" },
    returns: "array",
    doc: "Splits text at each LF or CRLF. One at the very end starts no further line.",
    example: '"a\\r\\nb\\n".lines() // => ["a", "b"]',
    run: ({ text }, ctx) => linesOf(text, ctx),
  });
  defineOutput(define);
  defineCopies(define);
  defineUrls(define);
}
