import type { Node, Scalar, ScalarTag, Tags } from "yaml";
import { type Datum, type Fields, floatText, isFields } from "../../core/datum.ts";
import type { Report } from "../../core/job.ts";
import { yaml } from "../../core/libraries.ts";
import { parseJson } from "../json/parse.ts";

const CUSTOM_TAG = /^![A-Za-z][\w:./-]*$/;
/** What YAML allows only as an escape, or what YAML 1.1 takes for a line end. */
export const UNPRINTABLE = /[^\t\n\x20-\x7e\xa0-\u2027\u202a-\ufefe\uff00-\ufffd]/;
/** Plain, these would be a merge, a value tag or a number to some readers, or would mislead ours. */
const MISTAKABLE = /^(?:<<|=)$|^[-+]?0\d[\d._]*$|:\u00a0/;

/** YAML 1.1 wants a point in every float and a sign in every exponent. */
function yamlFloat(value: number): string {
  if (Number.isNaN(value)) return ".nan";
  const text = floatText(value).replace("inf", ".inf");
  return text.replace(/^(-?\d)e/, "$1.0e").replace(/e(\d)/, "e+$1");
}

/** A scalar that is spelled here, not by the library. */
class Spelled {
  constructor(readonly text: string) {}
}

const SPELLED: ScalarTag = {
  tag: "tag:rhaikit:spelled",
  default: true,
  identify: (value) => value instanceof Spelled,
  resolve: (text) => text,
  stringify: (node) => (node.value as Spelled).text,
};

function escapedString(text: string): string {
  const hex = (char: string) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text).replace(new RegExp(UNPRINTABLE, "g"), hex);
}

/** `#{"!Ref": "x"}` stands for `!Ref x`. A tagged scalar reads back as a string, so only strings are. */
function taggedIn(fields: Fields): [string, Datum] | undefined {
  const [first] = fields;
  if (fields.size !== 1 || !CUSTOM_TAG.test(first[0])) return undefined;
  const value = first[1];
  return typeof value === "string" || Array.isArray(value) || (isFields(value) && !taggedIn(value))
    ? first
    : undefined;
}

function stringNode(text: string, { isFlow, hasNoBlocks = isFlow, bare }: YamlStyle): Scalar {
  const { Scalar } = yaml();
  if (bare?.has(text)) return new Scalar(new Spelled(text));
  // Block scalars that start or end in spaces are where writers and readers disagree.
  const isDelicate = text.includes("\n") && (hasNoBlocks || /^\s|[ \t]\n|[ \t]$/.test(text));
  const needsEscapes = UNPRINTABLE.test(text) || MISTAKABLE.test(text) || isDelicate || text.includes("\t");
  return new Scalar(needsEscapes ? new Spelled(escapedString(text)) : text);
}

function nodeOf(datum: Datum, report: Report, style: YamlStyle): Node {
  const { Pair, Scalar, YAMLMap, YAMLSeq } = yaml();
  report.job.tick(1);
  if (typeof datum === "string") return stringNode(datum, style);
  if (typeof datum === "number") return new Scalar(new Spelled(yamlFloat(datum)));
  if (typeof datum !== "object") return new Scalar(datum ?? null);
  if (datum instanceof Uint8Array) {
    return new Scalar(new Spelled(`!!binary "${Buffer.from(datum).toString("base64")}"`));
  }
  if (Array.isArray(datum)) {
    return Object.assign(new YAMLSeq(), { items: datum.map((item) => nodeOf(item, report, style)) });
  }
  if (!isFields(datum)) return nodeOf(parseJson(datum.toJson(), report), report, style);
  const tagged = taggedIn(datum);
  if (tagged) {
    const [tag, value] = tagged;
    const node = nodeOf(value, report, style);
    const isSpelled = node instanceof Scalar && node.value instanceof Spelled;
    return isSpelled
      ? new Scalar(new Spelled(`${tag} ${escapedString(value as string)}`))
      : Object.assign(node, { tag });
  }
  const items = Array.from(
    datum,
    ([key, value]) => new Pair(nodeOf(key, report, style), nodeOf(value, report, style)),
  );
  return Object.assign(new YAMLMap(), { items });
}

export interface YamlStyle {
  /** One line, with brackets and braces. */
  readonly isFlow?: boolean;
  readonly hasNoBlocks?: boolean;
  /** Strings that are written with no quotes, whatever other readers take them for. */
  readonly bare?: ReadonlySet<string>;
}

/** One document, ending in a line feed. */
export function toYaml(datum: Datum, report: Report, style: YamlStyle = {}): string {
  const customTags = (tags: Tags) => [SPELLED, ...tags];
  const document = new (yaml().Document)(null, { compat: "yaml-1.1", customTags });
  document.contents = nodeOf(datum, report, style);
  return document.toString({
    lineWidth: 0,
    flowCollectionPadding: false,
    doubleQuotedAsJSON: true,
    ...(style.isFlow && { collectionStyle: "flow" }),
  });
}

export function* toYamlAll(documents: Iterable<Datum>, report: Report): Generator<string> {
  let separator = "";
  for (const document of documents) {
    yield separator + toYaml(document, report);
    separator = "---\n";
  }
  // Some readers take a file with nothing in it for a failed write.
  if (separator === "") yield "---\n";
}
