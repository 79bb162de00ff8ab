import type { Node } from "jsonc-parser";
import { type Datum, isFields } from "../core/datum.ts";
import { toJson } from "../core/json-text.ts";
import { jsonc } from "../core/libraries.ts";
import { parseJson } from "../formats/json/parse.ts";
import { type Entry, isSame, planItems, planKeys } from "./align.ts";
import { patchBracketed } from "./bracketed.ts";
import type { Editor, Splices } from "./splices.ts";

const extentOf = ({ offset, length }: Node) => ({ start: offset, end: offset + length });

class Patcher {
  /** One level of the file's indentation. Undefined if it has none. */
  readonly #unit: string | undefined;

  constructor(
    private readonly splices: Splices,
    private readonly isInPlace: boolean,
  ) {
    this.#unit = /^([ \t]+)["\]}[{]/m.exec(splices.text)?.[1];
  }

  patch(node: Node, before: Datum, after: Datum): void {
    if (isSame(before, after)) return;
    const children = node.children ?? [];
    const list = { open: node.offset, members: children.map(extentOf) };
    // A pair of brackets with nothing between them has no layout to keep.
    const isBare = node.length === 2;
    if (Array.isArray(before) && Array.isArray(after) && !isBare) {
      const plan = planItems(before, after, this.isInPlace);
      for (const [index, item] of plan.kept) this.patch(children[index], before[index], item);
      patchBracketed(this.splices, { ...list, spell: (item, margin) => this.#spell(item, margin) }, plan);
    } else if (isFields(before) && isFields(after) && !isBare) {
      const pairs = children.map((property) => property.children as [key: Node, value: Node]);
      // Of repeated keys the last counts.
      for (const [key, value] of new Map(pairs.map(([key, value]) => [key.value as string, value]))) {
        if (after.has(key)) this.patch(value, before.get(key), after.get(key));
      }
      const spell = ([key, value]: Entry, margin?: string) =>
        `${JSON.stringify(key)}: ${this.#spell(value, margin)}`;
      const keys = pairs.map(([key]) => key.value as string);
      patchBracketed(this.splices, { ...list, spell }, planKeys(keys, after));
    } else {
      const margin =
        typeof after === "object" && this.#unit ? this.splices.marginOfLine(node.offset) : undefined;
      this.splices.replace(node.offset, node.offset + node.length, this.#spell(after, margin));
    }
  }

  #spell(value: Datum, margin: string | undefined): string {
    const unit = this.#unit;
    if (unit === undefined || margin === undefined) return toJson(value);
    return toJson(value, { indent: 1 }).replace(
      /\n( *)/g,
      (_, levels) => `\n${margin}${unit.repeat(levels.length)}`,
    );
  }
}

export const jsonEditor: Editor = {
  parse: (text, report) => parseJson(text, report),
  patch(splices, { before, after, path }) {
    // The library does not know NaN and Infinity, so it is shown numbers of the same length.
    const strict = splices.text.replace(/"(?:[^"\\\n]|\\.)*"|(NaN|Infinity)/g, (match, word) =>
      word ? "1".repeat(word.length) : match,
    );
    const root = jsonc().parseTree(strict, [], { allowTrailingComma: true });
    if (root) new Patcher(splices, path !== undefined).patch(root, before, after);
  },
};
