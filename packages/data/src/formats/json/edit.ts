import type { Node } from "jsonc-parser";
import type { Datum } from "../../core/datum.ts";
import { type KeyPath, nestedUnder } from "../../core/key-path.ts";
import { jsonc } from "../../core/libraries.ts";
import { lineEndAt, lineStartAt, newlineOf, splice } from "../../core/text.ts";
import type { Editor } from "../edit.ts";
import { parseJson } from "./parse.ts";
import { toJson } from "./write.ts";

const endOf = (node: Node): number => node.offset + node.length;

const marginAt = (text: string, offset: number): string =>
  /^[ \t]*/.exec(text.slice(lineStartAt(text, offset), offset))?.[0] ?? "";

/** Of repeated keys the last counts, where the library would find the first. */
function nodeAt(root: Node | undefined, path: KeyPath): Node | undefined {
  return path.reduce<Node | undefined>((node, step) => {
    if (node?.type === "array") return node.children?.[Number(step)];
    return node?.children?.findLast((member) => member.children?.[0].value === step)?.children?.[1];
  }, root);
}

/** `value` indented as the file is, for a line that starts with `margin`. */
function spelled(value: Datum, text: string, margin: string): string {
  const unit = /^([ \t]+)["\]}[{]/m.exec(text)?.[1];
  if (!unit) return toJson(value);
  return toJson(value, { indent: 1 }).replace(
    /\n( *)/g,
    (_, levels) => newlineOf(text) + margin + unit.repeat(levels.length),
  );
}

function append(text: string, parent: Node, label: string, value: Datum): string {
  const last = parent.children?.at(-1);
  if (!last) return splice(text, parent.offset + 1, parent.offset + 1, label + toJson(value));
  const end = endOf(last);
  const isOnOwnLine = lineStartAt(text, last.offset) > parent.offset;
  if (!isOnOwnLine) return splice(text, end, end, `, ${label}${toJson(value)}`);

  const margin = marginAt(text, last.offset);
  const member = newlineOf(text) + margin + label + spelled(value, text, margin);
  // A comment that ends the line belongs to the member before it.
  const lineEnd = lineEndAt(text, end);
  const trailer = /^\s*(,)?\s*(?:\/\/.*|\/\*.*\*\/\s*)?$/.exec(text.slice(end, lineEnd));
  if (!trailer) return splice(text, end, end, `,${member}`);
  if (trailer[1]) return splice(text, lineEnd, lineEnd, `${member},`);
  return splice(text, end, lineEnd, `,${trailer[0]}${member}`);
}

export const jsonEditor: Editor = {
  parse: parseJson,
  edit(text, { found, absent }, value) {
    // The library does not know NaN and Infinity, so it is shown numbers of the same length.
    const strict = text.replace(/"(?:[^"\\\n]|\\.)*"|(NaN|Infinity)/g, (match, word) =>
      word ? "1".repeat(word.length) : match,
    );
    const node = nodeAt(jsonc().parseTree(strict, [], { allowTrailingComma: true }), found);
    if (!node) return text;
    if (absent.length === 0 || node.type === "null") {
      const replacement = spelled(nestedUnder(absent, value), text, marginAt(text, node.offset));
      return splice(text, node.offset, endOf(node), replacement);
    }
    const label = node.type === "array" ? "" : `${JSON.stringify(absent[0])}: `;
    return append(text, node, label, nestedUnder(absent.slice(1), value));
  },
};
