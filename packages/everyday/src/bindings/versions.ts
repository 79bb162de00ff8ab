import { type Define, type Module, param } from "@rhaikit/engine";
import { isVersion, RELEASES, Version } from "../versions.ts";
import { COMPARISONS } from "./comparisons.ts";

const written = param.kind("string", { read: (text) => new Version(text) });

const PARTS = [
  ["major", "int", "The first number.", "2"],
  ["minor", "int", "The second number.", "1"],
  ["patch", "int", "The third number.", "0"],
  ["prerelease", "string", "What follows the `-`, or an empty string.", '"rc.1"'],
  ["build", "string", "What follows the `+`, or an empty string.", '"linux"'],
] as const;

function defineComparisons(define: Define): void {
  for (const params of [
    { a: Version, b: [Version, written] },
    { a: written, b: Version },
  ] as const) {
    for (const [symbol, holds] of COMPARISONS) {
      define(symbol, {
        params,
        returns: "bool",
        doc: "Compares versions by their precedence. Text on one side is read as a version.",
        example: `semver("1.10.0") ${symbol} "1.9.0" // => ${holds(1)}`,
        run: ({ a, b }) => holds(a.compare(b)),
      });
    }
  }
}

export function defineVersions(module: Module, define: Define): void {
  module.registerType(Version, {
    name: "Version",
    doc: "A semantic version, such as 2.1.0-rc.1.",
    toString: String,
    toDebug: String,
    toJson: String,
  });
  define("semver", {
    params: { text: [written, Version] },
    returns: Version,
    doc: "Reads a semantic version, with or without a leading `v`.",
    example: 'semver("v1.4.0") // => 1.4.0',
    run: ({ text }) => text,
  });
  define("is_semver", {
    params: { text: "string" },
    returns: "bool",
    doc: "Tells whether `semver` can read the text.",
    example: '["v1.4.0", "nightly"].filter(|tag| tag.is_semver()) // => ["v1.4.0"]',
    run: ({ text }) => isVersion(text),
  });
  for (const [name, returns, doc, result] of PARTS) {
    define(name, {
      params: { version: Version },
      returns,
      property: "also",
      doc,
      example: `semver("2.1.0-rc.1+linux").${name} // => ${result}`,
      run: ({ version }) => version[name],
    });
  }
  define("bump", {
    params: { version: Version, part: param.oneOf(...RELEASES), label: param.optional("string") },
    returns: Version,
    doc: "Gives the next version, as `npm version` would. `label` names a pre-release.",
    example:
      '[semver("1.9.3").bump("minor"), semver("1.9.3").bump("premajor", "rc")] // => [1.10.0, 2.0.0-rc.0]',
    run: ({ version, part, label }) => version.bump(part, label),
  });
  define("satisfies", {
    params: { version: Version, range: "string" },
    returns: "bool",
    doc: "Tells whether a version is in a range, in npm's syntax.",
    example: 'semver("1.4.0").satisfies("^1.2") // => true',
    run: ({ version, range }) => version.satisfies(range),
  });
  defineComparisons(define);
}
