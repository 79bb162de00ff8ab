import type { ParsedNode, YAMLMap, YAMLSeq } from "yaml";
import { type Datum, isFields } from "../../core/datum.ts";
import type { Report } from "../../core/job.ts";
import { describePath, type KeyPath, nestedUnder } from "../../core/key-path.ts";
import { yaml } from "../../core/libraries.ts";
import { lineEndAt, lineStartAt, newlineOf, placeAt, splice } from "../../core/text.ts";
import type { Editor } from "../edit.ts";
import { isVacant, keyText, parseDocuments, parseYamlAll } from "./read.ts";
import { toYaml } from "./write.ts";

type Collection = YAMLMap.Parsed | YAMLSeq.Parsed;

/** A node, with the collection that holds it and where its key ends. */
interface Slot {
  readonly node: ParsedNode | null;
  readonly parent?: Collection;
  readonly keyEnd?: number;
}

const INDENT = 2;

function slotIn(parent: ParsedNode | null, step: string | number): Slot | undefined {
  if (yaml().isSeq(parent)) return parent.items[Number(step)] && { node: parent.items[Number(step)], parent };
  if (!yaml().isMap(parent)) return undefined;
  const pair = parent.items.find(({ key }) => keyText(key) === step);
  return pair && { node: pair.value, parent, keyEnd: pair.key.range[1] };
}

class Splicer {
  constructor(
    private readonly text: string,
    private readonly report: Report,
  ) {}

  replace({ node, parent, keyEnd }: Slot, value: Datum): string {
    const { text } = this;
    if (!node) return splice(text, keyEnd ?? 0, keyEnd ?? 0, `: ${this.#inline(value, undefined, true)}`);
    const end = this.#endOf(node);
    const start = node.tag ? text.lastIndexOf("!", node.range[0] - 1) : node.range[0];
    const from = node.tag && text[start - 1] === "!" ? start - 1 : start;
    const wasBlock = this.#isBlock(node);
    const margin = parent ? this.#columnOf(parent.range[0]) + INDENT : 0;
    if (wasBlock && hasMembers(value) && !node.tag) {
      return splice(
        text,
        from,
        end,
        this.#block(value, Math.max(this.#columnOf(from), isFields(value) ? margin : 0), from),
      );
    }
    const wasEmpty = from === end;
    if (wasEmpty && hasMembers(value) && !parent?.flow) {
      const lineEnd = lineEndAt(text, end);
      return splice(text, lineEnd, lineEnd, this.#lines(value, margin));
    }
    const inline = this.#inline(value, node, parent?.flow === true);
    // A block's value starts on the line after its key; what replaces it moves up.
    const gap = wasBlock && keyEnd !== undefined ? /^\s*:\s*$/.exec(text.slice(keyEnd, from)) : null;
    if (gap) return splice(text, keyEnd as number, end, `: ${inline}`);
    const indent = wasBlock ? " ".repeat(Math.max(margin - this.#columnOf(from), 0)) : "";
    const before = wasEmpty && text[from - 1] !== " " ? " " : indent;
    return splice(text, from, end, before + inline + (text[end] === "#" ? " " : ""));
  }

  append(collection: Collection, [step, ...rest]: KeyPath, value: Datum): string {
    const { text } = this;
    const member = yaml().isSeq(collection)
      ? [nestedUnder(rest, value)]
      : nestedUnder([step, ...rest], value);
    if (!collection.flow) {
      const end = lineEndAt(text, this.#endOf(collection));
      return splice(text, end, end, this.#lines(member, this.#columnOf(collection.range[0])));
    }
    const end = this.#lastEndIn(collection);
    const inner = this.#inline(member, undefined, true).slice(1, -1);
    return end === undefined
      ? splice(text, collection.range[0] + 1, collection.range[0] + 1, inner)
      : splice(text, end, end, `, ${inner}`);
  }

  #isBlock(node: ParsedNode): node is Collection {
    return yaml().isCollection(node) && !node.flow;
  }

  #columnOf(offset: number): number {
    return offset - lineStartAt(this.text, offset);
  }

  /** Where the node's last character is. The library's range goes on over line ends and comments. */
  #endOf(node: ParsedNode): number {
    if (this.#isBlock(node)) return this.#lastEndIn(node) ?? node.range[1];
    const [start, end] = node.range;
    return start + this.text.slice(start, end).trimEnd().length;
  }

  #lastEndIn(collection: Collection): number | undefined {
    const last = collection.items.at(-1);
    const node = yaml().isPair<ParsedNode, ParsedNode | null>(last) ? (last.value ?? last.key) : last;
    return node && this.#endOf(node);
  }

  /** New lines, each after a line end. */
  #lines(value: Datum, margin: number): string {
    const lines = toYaml(value, this.report).slice(0, -1).split("\n");
    return lines.map((line) => newlineOf(this.text) + (line && " ".repeat(margin) + line)).join("");
  }

  #block(value: Datum, margin: number, offset: number): string {
    return this.#lines(value, margin).slice(newlineOf(this.text).length + this.#columnOf(offset));
  }

  /** One line. A string keeps the quotes that the old one had. */
  #inline(value: Datum, old: ParsedNode | undefined, isInFlow: boolean): string {
    const spelled = isInFlow
      ? toYaml([value], this.report, { isFlow: true }).slice(1, -2)
      : toYaml(value, this.report, { isFlow: true }).slice(0, -1);
    if (typeof value !== "string") return spelled;
    const style = yaml().isScalar(old) ? old.type : undefined;
    if (spelled.includes("\n") || (style === "QUOTE_DOUBLE" && spelled[0] !== '"')) {
      return JSON.stringify(value);
    }
    const isPrintable = !spelled.includes("\\");
    return style === "QUOTE_SINGLE" && isPrintable ? `'${value.replaceAll("'", "''")}'` : spelled;
  }
}

function hasMembers(value: Datum): boolean {
  return Array.isArray(value) ? value.length > 0 : isFields(value) && value.size > 0;
}

/** A file of several documents is edited as an array of them. */
export const yamlEditor: Editor = {
  sharesValues: true,
  parse(text, report) {
    const documents = parseYamlAll(text, report);
    return documents.length > 1 ? documents : documents[0];
  },
  edit(text, { found, absent }, value, report) {
    const roots = parseDocuments(text, report).filter((document) => !isVacant(document));
    const path = [...found, ...absent];
    const isNew = roots.length === 0 || (roots.length > 1 && found.length === 0);
    if (isNew) {
      const added = toYaml(nestedUnder(path.slice(roots.length > 1 ? 1 : 0), value), report);
      const opening = (text.endsWith("\n") ? "" : "\n") + (roots.length > 1 ? "---\n" : "");
      return text + (opening + added).replaceAll("\n", newlineOf(text));
    }

    const splicer = new Splicer(text, report);
    let depth = roots.length > 1 ? 1 : 0;
    let slot: Slot = { node: roots[depth === 1 ? Number(path[0]) : 0].contents };
    for (; depth < path.length; depth++) {
      const { node } = slot;
      const next = slotIn(node, path[depth]);
      if (yaml().isAlias(node)) {
        const message = `${describePath(path.slice(0, depth))} is the alias *${node.source}; edit the value at its anchor`;
        throw report.error(message, placeAt(text, node.range[0]));
      }
      if (next) {
        slot = next;
      } else if (yaml().isCollection(node) && depth + 1 < path.length && depth < found.length) {
        throw report.error(
          `${describePath(path.slice(0, depth + 1))} is merged in with <<; edit the value at its anchor`,
        );
      } else if (yaml().isCollection(node)) {
        return splicer.append(node, path.slice(depth), value);
      } else {
        break;
      }
    }
    return splicer.replace(slot, nestedUnder(path.slice(depth), value));
  },
};
