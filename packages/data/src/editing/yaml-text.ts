/** Where the nodes of a YAML text are, and how a new value is spelled in the place of one. */
import type { CST, ParsedNode, Scalar, YAMLMap, YAMLSeq } from "yaml";
import { type Datum, isFields } from "../core/datum.ts";
import type { Report } from "../core/job.ts";
import { yaml } from "../core/libraries.ts";
import { lineEndAt, lineStartAt } from "../core/text.ts";
import { toYaml, UNPRINTABLE } from "../formats/yaml/write.ts";
import type { Extent } from "./bracketed.ts";
import { indented, type Splices } from "./splices.ts";

export type Collection = YAMLMap.Parsed | YAMLSeq.Parsed;

/** A node, with the collection that holds it and where its key ends. */
export interface Slot {
  readonly node: ParsedNode | null;
  readonly parent?: Collection;
  readonly keyEnd?: number;
}

const INDENT = 2;
const OPENING_TOKENS = ["seq-item-ind", "explicit-key-ind", "anchor", "tag"];

/** Strings to us, and modes, dates, switches or times to YAML 1.1. Quotes would change what they are there. */
const TYPED_ELSEWHERE = [
  /^0\d+$/,
  /^\d{4}-\d\d-\d\d(?:[T ][\d:.Z+-]+)?$/,
  /^(?:yes|no|on|off)$/i,
  /^\d+(?::\d\d)+$/,
];

export const kindElsewhere = (text: string): number => TYPED_ELSEWHERE.findIndex((kind) => kind.test(text));

const isBlockScalar = (node: ParsedNode): node is Scalar.Parsed =>
  yaml().isScalar(node) && (node.type === "BLOCK_LITERAL" || node.type === "BLOCK_FOLDED");

const isBlock = (node: ParsedNode): node is Collection => yaml().isCollection(node) && !node.flow;

export function hasMembers(value: Datum): boolean {
  return Array.isArray(value) ? value.length > 0 : isFields(value) && value.size > 0;
}

export class YamlText {
  readonly #text: string;

  constructor(
    private readonly splices: Splices,
    /** `bare` are the strings that keep having no quotes wherever they go. */
    private readonly style: { readonly bare: ReadonlySet<string>; readonly hasNoBlocks: boolean },
    private readonly report: Report,
  ) {
    this.#text = splices.text;
  }

  columnOf(offset: number): number {
    return offset - lineStartAt(this.#text, offset);
  }

  /** Just past the node's last character. The library's range goes on over line ends and comments. */
  endOf(node: ParsedNode): number {
    if (isBlock(node)) return this.#endOfItem(node.items[node.items.length - 1]);
    const [start, end] = node.range;
    // Not `trimEnd`, which would take a no-break space too.
    let last = end;
    while (last > start && " \t\r\n".includes(this.#text[last - 1])) last--;
    if (!isBlockScalar(node)) return last;
    const keepsBlankLines = /^.\d?\+/.test(this.#text.slice(start, start + 3));
    return lineEndAt(this.#text, keepsBlankLines ? end - 1 : last);
  }

  #endOfItem(item: Collection["items"][number]): number {
    return this.endOf(yaml().isPair<ParsedNode, ParsedNode | null>(item) ? (item.value ?? item.key) : item);
  }

  /** Each from its dash, anchor or key to the end of its value. */
  membersOf(collection: Collection): Extent[] {
    const opening = ({ start }: CST.CollectionItem) =>
      start.find(({ type }) => OPENING_TOKENS.includes(type));
    const tokens: CST.CollectionItem[] = collection.srcToken?.items ?? [];
    const written = tokens.filter((item) => opening(item) ?? item.key ?? item.sep?.[0] ?? item.value);
    return collection.items.map((item, index) => {
      const token = written[index];
      const { offset } = opening(token) ?? token.key ?? token.sep?.[0] ?? (token.value as CST.Token);
      return { start: offset, end: this.#endOfItem(item) };
    });
  }

  /** Whole lines. */
  lines(value: Datum, margin: number): string {
    return indented(toYaml(value, this.report, this.style), " ".repeat(margin));
  }

  /** One line, as a member of a flow collection. */
  inFlow(value: Datum): string {
    return toYaml([value], this.report, { ...this.style, isFlow: true }).slice(1, -2);
  }

  replace({ node, parent, keyEnd }: Slot, value: Datum): void {
    const text = this.#text;
    const splices = this.splices;
    if (!node) {
      splices.insert(keyEnd ?? 0, `: ${this.inFlow(value)}`);
      return;
    }
    const end = this.endOf(node);
    const tagAt = node.tag ? text.lastIndexOf("!", node.range[0] - 1) : node.range[0];
    const start = node.tag && text[tagAt - 1] === "!" ? tagAt - 1 : tagAt;
    const margin = parent ? this.columnOf(parent.range[0]) + INDENT : 0;
    const followsKey = keyEnd !== undefined && !text.slice(keyEnd, start).includes("\n");
    const block = isBlockScalar(node) && !node.tag ? this.#blockScalar(node, value, margin) : undefined;

    if (block !== undefined) {
      splices.replace(start, end, block);
    } else if (hasMembers(value) && isBlock(node) && !node.tag) {
      const column = Math.max(this.columnOf(start), isFields(value) ? margin : 0);
      splices.replace(start, end, this.lines(value, column).slice(this.columnOf(start), -1));
    } else if (
      hasMembers(value) &&
      !parent?.flow &&
      !yaml().isCollection(node) &&
      (followsKey || start === end)
    ) {
      splices.replace(start === end || text[start - 1] !== " " ? start : start - 1, end, "");
      splices.insert(splices.nextLine(end), this.lines(value, margin));
    } else {
      const inline = this.#inline(value, node, parent?.flow === true);
      // A block's value starts on the line after its key; what replaces it moves up.
      const movesUp = isBlock(node) && keyEnd !== undefined && /^\s*:\s*$/.test(text.slice(keyEnd, start));
      const indent = isBlock(node) ? " ".repeat(Math.max(margin - this.columnOf(start), 0)) : "";
      const before = start === end && text[start - 1] !== " " ? " " : indent;
      if (movesUp) splices.replace(keyEnd, end, `: ${inline}`);
      else splices.replace(start, end, before + inline + (text[end] === "#" ? " " : ""));
    }
  }

  /** A new text under the old `|` or `>`, with its comment and its indentation. */
  #blockScalar(node: Scalar.Parsed, value: Datum, margin: number): string | undefined {
    if (
      typeof value !== "string" ||
      this.style.hasNoBlocks ||
      UNPRINTABLE.test(value) ||
      !/^\n*\S/.test(value)
    ) {
      return undefined;
    }
    const [header, ...oldLines] = this.#text.slice(node.range[0], node.range[1]).split(/\r?\n/);
    const oldMargin = oldLines.find((line) => line.trim() !== "")?.search(/[^ ]/) ?? Math.max(margin, INDENT);
    const body = value.replace(/\n$/, "");
    const chomping = body === value ? "-" : body.endsWith("\n") ? "+" : "";
    const indicator = header.startsWith(">") && !body.includes("\n") ? ">" : "|";
    return `${indicator}${chomping}${header.replace(/^.[-+\d]*/, "")}\n${indented(body, " ".repeat(oldMargin))}`;
  }

  /** One line. A string keeps the quotes that the old one had, or its lack of them. */
  #inline(value: Datum, old: ParsedNode, isInFlow: boolean): string {
    if (typeof value !== "string") return this.inFlow(value);
    const style = yaml().isScalar(old) ? old.type : undefined;
    const kind = style === "PLAIN" ? kindElsewhere((old as Scalar.Parsed).source) : -1;
    if (kind >= 0 && kind === kindElsewhere(value)) return value;
    const spelled = toYaml(isInFlow ? [value] : value, this.report, { isFlow: true }).slice(0, -1);
    const bare = isInFlow ? spelled.slice(1, -1) : spelled;
    if (bare.includes("\n") || (style === "QUOTE_DOUBLE" && bare[0] !== '"')) return JSON.stringify(value);
    return style === "QUOTE_SINGLE" && !bare.includes("\\") ? `'${value.replaceAll("'", "''")}'` : bare;
  }
}
