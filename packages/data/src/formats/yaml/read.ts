/** YAML 1.2 with merges. The library parses; values are built here, so that each can be counted. */
import type { CST, Document, Node, ParsedNode, Scalar, YAMLMap } from "yaml";
import { type Datum, type Fields, fitsInt, isFields } from "../../core/datum.ts";
import { quoted } from "../../core/errors.ts";
import type { Report } from "../../core/job.ts";
import { cellText } from "../../core/json-text.ts";
import { yaml } from "../../core/libraries.ts";
import { lineStartAt, placeAt, restOfLine } from "../../core/text.ts";
import { integerOrDigits } from "../json/parse.ts";

const STANDARD = "tag:yaml.org,2002:";
const STANDARD_TAGS = new Set(
  "str int float bool null map seq set omap pairs timestamp merge binary".split(" "),
);
const LEADING_ZERO = /^[-+]?0\d/;

function tooManyNodes(report: Report, place: string): Error {
  const limit = report.limits.yamlNodes;
  return report.overLimit(
    `with its aliases expanded, the YAML has more nodes than the limit of ${limit}`,
    place,
  );
}

/** The library's tokens, refused as soon as they are too deep or too many. */
function* tokensOf(text: string, report: Report): Generator<CST.Token> {
  const { Lexer, Parser, CST } = yaml();
  const parser = new Parser();
  const place = () => placeAt(text, parser.offset);
  let nodes = 0;
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    report.job.tick(1);
    // Besides the collections, the stack holds the document and a scalar.
    report.checkNesting(parser.stack.length - 2, place);
    const startsNode = lexeme === CST.SCALAR || /^["'[{*]/.test(lexeme);
    if (startsNode && ++nodes > report.limits.yamlNodes) throw tooManyNodes(report, place());
  }
  yield* parser.end();
}

function parseDocuments(text: string, report: Report, keepSourceTokens = false): Document.Parsed[] {
  // The library's own check for repeated keys takes quadratic time.
  const options = {
    schema: "core",
    intAsBigInt: true,
    merge: false,
    resolveKnownTags: false,
    uniqueKeys: false,
    keepSourceTokens,
  };
  const documents = [...new (yaml().Composer)(options).compose(tokensOf(text, report), true, text.length)];
  const spaced = /^[^#\n"']*:\u00a0/m.exec(text);
  const spaceAdvice =
    "a no-break space follows a colon, which YAML takes for text; replace it with a plain space";
  const [error] = documents.flatMap((document) => document.errors);
  if (spaced && error) throw report.error(spaceAdvice, placeAt(text, spaced.index + spaced[0].length - 1));
  if (spaced) report.warn("space", spaceAdvice, placeAt(text, spaced.index + spaced[0].length - 1));
  if (!error) return documents;
  const line = restOfLine(text, lineStartAt(text, error.pos[0]));
  const cause = /^ *\t/.test(line) ? "YAML is indented with spaces, but there is a tab" : error.message;
  throw report.error(`${cause}, in ${quoted(line)}`, placeAt(text, error.pos[0]));
}

/** A value that an alias can stand for, with its size once its own aliases are expanded. */
interface Anchored {
  readonly value: Datum;
  readonly nodes: number;
  readonly height: number;
}

class Builder {
  #nodes = 0;
  #deepest = 0;
  /** Undefined while the anchored node is still being built. */
  readonly #anchors = new Map<string, Anchored | undefined>();

  constructor(
    private readonly text: string,
    private readonly report: Report,
    private readonly values?: Map<ParsedNode | null, Datum>,
  ) {}

  build(node: ParsedNode | null, depth = 0): Datum {
    const value = this.#anchored(node, depth);
    this.values?.set(node, value);
    return value;
  }

  #anchored(node: ParsedNode | null, depth: number): Datum {
    if (node === null) return undefined;
    if (yaml().isAlias(node)) return this.#alias(node.source, node, depth);
    if (!node.anchor) return this.#tagged(node, depth);
    const [nodesBefore, deepestBefore] = [this.#nodes, this.#deepest];
    this.#deepest = depth;
    this.#anchors.set(node.anchor, undefined);
    const value = this.#tagged(node, depth);
    this.#anchors.set(node.anchor, {
      value,
      nodes: this.#nodes - nodesBefore,
      height: this.#deepest - depth,
    });
    this.#deepest = Math.max(this.#deepest, deepestBefore);
    return value;
  }

  #alias(name: string, node: Node, depth: number): Datum {
    const anchored = this.#anchors.get(name);
    if (!anchored) {
      const fault = this.#anchors.has(name)
        ? "is inside the value that it stands for, which makes a cycle"
        : "has no anchor above it";
      throw this.report.error(`the alias *${name} ${fault}`, this.#placeOf(node));
    }
    this.#count(node, anchored.nodes, depth + anchored.height);
    return anchored.value;
  }

  #count(node: Node, nodes: number, depth: number): void {
    this.#nodes += nodes;
    this.#deepest = Math.max(this.#deepest, depth);
    if (this.#nodes > this.report.limits.yamlNodes) throw tooManyNodes(this.report, this.#placeOf(node));
    this.report.checkNesting(depth, () => this.#placeOf(node));
  }

  #tagged(node: ParsedNode, depth: number): Datum {
    const { isMap, isSeq } = yaml();
    this.#count(node, 1, isMap(node) || isSeq(node) ? depth + 1 : depth);
    let value: Datum;
    if (isMap(node)) value = this.#map(node, depth + 1);
    else if (isSeq(node)) value = node.items.map((item) => this.build(item, depth + 1));
    else value = this.#scalar(node as Scalar.Parsed);
    const tag = ownTagOf(node);
    return tag ? new Map([[tag, value]]) : value;
  }

  #scalar(node: Scalar.Parsed): Datum {
    const { value, source, tag } = node;
    if (tag === `${STANDARD}binary`) return new Uint8Array(Buffer.from(source, "base64"));
    if (tag === `${STANDARD}float` && /^[-+]?\d+$/.test(source)) return Number(source);
    if (typeof value !== "bigint" && typeof value !== "number") return (value ?? undefined) as Datum;
    if (!tag && LEADING_ZERO.test(source)) return source;
    if (typeof value === "bigint") {
      return fitsInt(value) ? value : integerOrDigits(String(value), this.report, () => this.#placeOf(node));
    }
    return value;
  }

  #map(node: YAMLMap.Parsed, depth: number): Fields {
    const fields: Fields = new Map();
    const own = new Set<string>();
    for (const { key, value } of node.items) {
      const name = keyText(key, this.build(key, depth));
      const member = this.build(value, depth);
      if (isMergeKey(key)) {
        this.#merge(fields, member, key);
        continue;
      }
      if (own.has(name)) throw this.report.error(`the key ${quoted(name)} is repeated`, this.#placeOf(key));
      own.add(name);
      fields.set(name, member);
    }
    return fields;
  }

  #merge(fields: Fields, merged: Datum, key: Node): void {
    for (const source of Array.isArray(merged) ? merged : [merged]) {
      if (!isFields(source)) throw this.report.error("<< merges a map or a list of maps", this.#placeOf(key));
      for (const [name, value] of source) if (!fields.has(name)) fields.set(name, value);
    }
  }

  #placeOf(node: Node): string {
    return placeAt(this.text, node.range?.[0] ?? 0);
  }
}

/** A tag that is not one of YAML's own, such as `!Ref`. */
export function ownTagOf(node: ParsedNode): string | undefined {
  const tag = node.tag?.replace(STANDARD, "!!");
  return tag === "!" || (tag?.startsWith("!!") && STANDARD_TAGS.has(tag.slice(2))) ? undefined : tag;
}

export function isMergeKey(key: ParsedNode): boolean {
  return yaml().isScalar(key) && key.type === "PLAIN" && key.source === "<<";
}

/** A key is text as it is written, so `1.10` and `true` stay themselves. */
export function keyText(key: ParsedNode, value?: Datum): string {
  return yaml().isScalar(key) ? (key.source ?? "") : cellText(value);
}

/** Whether a document has nothing in it, as after a last `---`. */
function isVacant({ contents }: Document.Parsed): boolean {
  return (
    contents === null ||
    (yaml().isScalar(contents) && contents.range[0] === contents.range[1] && !contents.tag)
  );
}

export function parseYamlAll(text: string, report: Report): Datum[] {
  const builder = new Builder(text, report);
  const documents = parseDocuments(text, report).filter((document) => !isVacant(document));
  return documents.map((document) => builder.build(document.contents));
}

/** The documents with their tokens, and the value of each node. */
export function parseYamlNodes(text: string, report: Report) {
  const values = new Map<ParsedNode | null, Datum>();
  const builder = new Builder(text, report, values);
  const documents = parseDocuments(text, report, true).filter((document) => !isVacant(document));
  for (const { contents } of documents) builder.build(contents);
  return { documents, values };
}

export function parseYaml(text: string, report: Report): Datum {
  const documents = parseYamlAll(text, report);
  if (documents.length <= 1) return documents[0];
  throw report.error(
    `there are ${documents.length} documents; read_yaml_all and parse_yaml_all give them all`,
  );
}
