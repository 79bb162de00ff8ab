import type { Alias, Document, ParsedNode, YAMLMap, YAMLSeq } from "yaml";
import { type Datum, describeType, type Fields, isFields } from "../core/datum.ts";
import { Report } from "../core/job.ts";
import { describePath, type KeyPath } from "../core/key-path.ts";
import { yaml } from "../core/libraries.ts";
import { lineStartAt, placeAt } from "../core/text.ts";
import { isMergeKey, keyText, ownTagOf, parseYamlAll, parseYamlNodes } from "../formats/yaml/read.ts";
import { isSame, type Plan, planItems, planKeys } from "./align.ts";
import { patchBracketed } from "./bracketed.ts";
import type { Change, Editor, Splices } from "./splices.ts";
import { type Collection, hasMembers, kindElsewhere, type Slot, YamlText } from "./yaml-text.ts";

/** Stands for a `<<` among a map's keys, where no key of a document is likely to. */
const MERGE = "\0<<";

/** Walks the whole document in order, since an alias anywhere may depend on what has changed above it. */
class Patcher {
  readonly #text: YamlText;
  /** What each anchor that is still there now stands for. */
  readonly #anchors = new Map<string, Datum>();
  readonly #setsOneValue: boolean;

  constructor(
    private readonly splices: Splices,
    private readonly oldValues: ReadonlyMap<ParsedNode | null, Datum>,
    change: Change,
    private readonly report: Report,
  ) {
    const bare = new Set<string>();
    for (const node of oldValues.keys()) {
      const isBare =
        yaml().isScalar(node) && node.type === "PLAIN" && typeof oldValues.get(node) === "string";
      if (isBare && kindElsewhere(node.source) >= 0) bare.add(node.source);
    }
    this.#text = new YamlText(splices, { bare, hasNoBlocks: change.isCautious === true }, report);
    this.#setsOneValue = change.path !== undefined;
  }

  documents(documents: readonly Document.Parsed[], after: readonly Datum[]): void {
    const { splices } = this;
    const before = documents.map(({ contents }) => this.oldValues.get(contents));
    const { kept, added } = planItems(before, after, this.#setsOneValue);
    const spell = (values: readonly Datum[] = []) =>
      values.map((value) => `---\n${this.#text.lines(value, 0)}`).join("");
    if (documents.length === 0) splices.insert(splices.text.length, spell(after).slice("---\n".length));
    for (const [index, { contents, range, directives }] of documents.entries()) {
      const end = this.#text.endOf(contents as ParsedNode);
      if (index === 0 && added.has(-1)) {
        splices.insert(
          lineStartAt(splices.text, range[0]),
          spell(added.get(-1)) + (directives.docStart ? "" : "---\n"),
        );
      }
      if (kept.has(index)) this.#patch({ node: contents }, kept.get(index));
      else splices.removeLines(range[0], end);
      splices.insert(splices.nextLine(end), spell(added.get(index)));
    }
  }

  #patch(slot: Slot, after: Datum): void {
    const { node } = slot;
    this.report.job.tick(1);
    if (!(node && this.#patchInside(node, after))) this.#replace(slot, after);
    if (node?.anchor) this.#anchors.set(node.anchor, after);
  }

  #replace(slot: Slot, after: Datum): void {
    const { node } = slot;
    const isUnchanged = isSame(this.oldValues.get(node), after);
    if (yaml().isAlias(node)) {
      const isAnchored = this.#anchors.has(node.source);
      if (isAnchored && (this.#setsOneValue ? isUnchanged : isSame(this.#anchors.get(node.source), after)))
        return;
      if (isUnchanged) this.#warnOfParting(node);
    } else if (isUnchanged) {
      return;
    }
    this.#text.replace(slot, after);
  }

  #warnOfParting({ source, range }: Alias.Parsed): void {
    const message = `what *${source} stands for has changed, so its old value was written out here`;
    const advice = "change it here too, or set the value by its key, which aliases follow";
    this.report.warn(`alias ${source}`, `${message}; ${advice}`, () => placeAt(this.splices.text, range[0]));
  }

  /** False if the node is not a collection that can take the new value member by member. */
  #patchInside(node: ParsedNode, tagged: Datum): boolean {
    const { isMap, isSeq } = yaml();
    const tag = ownTagOf(node);
    const untagged = (value: Datum) =>
      tag && isFields(value) && value.size === 1 ? value.get(tag) : undefined;
    const [before, after] = [this.oldValues.get(node), tagged].map((value) =>
      tag ? untagged(value) : value,
    );
    // A pair in a flow sequence, as in `[a: 1]`, is a map with no braces.
    if (!(isMap(node) || isSeq(node)) || (node.flow && !node.srcToken)) return false;
    if (!hasMembers(after) && !node.flow) return false;
    if (isSeq(node) && Array.isArray(after)) this.#sequence(node, before as Datum[], after);
    else if (isMap(node) && isFields(after)) this.#map(node, before as Fields, after);
    else return false;
    return true;
  }

  #sequence(node: YAMLSeq.Parsed, before: readonly Datum[], after: readonly Datum[]): void {
    const plan = planItems(before, after, this.#setsOneValue);
    for (const [index, item] of plan.kept) this.#patch({ node: node.items[index], parent: node }, item);
    this.#members(node, plan, (items) => [...items]);
  }

  #map(node: YAMLMap.Parsed, before: Fields, after: Fields): void {
    const keys = node.items.map(({ key }) =>
      isMergeKey(key) ? MERGE : keyText(key, this.oldValues.get(key)),
    );
    const own = new Map(after);
    for (const [index, { key, value }] of node.items.entries()) {
      if (keys[index] === MERGE) this.#merge(value, { before, after, own, keys });
      else if (after.has(keys[index])) {
        if (key.anchor) this.#anchors.set(key.anchor, this.oldValues.get(key));
        this.#patch({ node: value, parent: node, keyEnd: key.range[1] }, after.get(keys[index]));
      }
    }
    this.#members(node, planKeys(keys, own), (entries) => new Map(entries));
  }

  /** Takes from `own` what the merge still gives. It stays, unless it would bring in a key that is not wanted. */
  #merge(
    source: ParsedNode | null,
    map: { before: Fields; after: Fields; own: Fields; keys: string[] },
  ): void {
    const { before, after, own, keys } = map;
    const nodes = yaml().isSeq(source) ? source.items : [source];
    const sources = nodes.map((node) =>
      yaml().isAlias(node) ? this.#anchors.get(node.source) : this.oldValues.get(node),
    );
    const merged: Fields = new Map(sources.toReversed().flatMap((each) => (isFields(each) ? [...each] : [])));
    const stays =
      sources.every(isFields) && (this.#setsOneValue || [...merged.keys()].every((key) => after.has(key)));
    const written = new Set(keys);
    for (const [key, value] of after) {
      if (written.has(key)) continue;
      const isUnchanged = before.has(key) && isSame(before.get(key), value);
      const isGiven = this.#setsOneValue ? isUnchanged : merged.has(key) && isSame(merged.get(key), value);
      const alias = nodes.find(yaml().isAlias) as Alias.Parsed | undefined;
      if (stays && isGiven) own.delete(key);
      else if (isUnchanged && alias) this.#warnOfParting(alias);
    }
    if (!stays) return;
    own.set(MERGE, undefined);
    for (const node of nodes) if (node?.anchor) this.#anchors.set(node.anchor, this.oldValues.get(node));
  }

  #members<Added>(node: Collection, plan: Plan<Added>, collect: (added: readonly Added[]) => Datum): void {
    const { kept, added } = plan;
    if (kept.size === node.items.length && added.size === 0) return;
    const { splices } = this;
    const members = this.#text.membersOf(node);
    if (node.flow) {
      const spell = (each: Added) => this.#text.inFlow(collect([each])).slice(1, -1);
      patchBracketed(splices, { open: node.range[0], members, spell }, plan);
      return;
    }
    const [{ start }] = members;
    const margin = this.#text.columnOf(start);
    const linesAfter = (index: number) => {
      const following = added.get(index);
      return following ? this.#text.lines(collect(following), margin) : "";
    };
    // The first member may share its line with a dash, which then goes to whatever comes first now.
    const sharesLine = splices.marginBefore(start) === undefined;
    const leading = linesAfter(-1);
    if (!sharesLine) splices.insert(start - margin, leading);
    else if (leading) splices.insert(start, leading.slice(margin) + (kept.has(0) ? " ".repeat(margin) : ""));
    for (const [index, member] of members.entries()) {
      const next = splices.nextLine(member.end);
      if (kept.has(index)) splices.insert(next, linesAfter(index));
      else if (index > 0 || !sharesLine) splices.removeLines(member.start, member.end);
      else if (leading) splices.replace(start, next, "");
      else if (kept.has(1) && members[1].start === next + margin)
        splices.replace(start, members[1].start, "");
      else splices.replace(start - 1, next, "\n");
    }
  }
}

/** Setting a value that is written elsewhere would change more than was asked, or less. */
function checkIsWrittenThere(
  root: ParsedNode | null,
  path: KeyPath,
  from: number,
  text: string,
  report: Report,
): void {
  let node = root;
  for (let depth = from; depth < path.length && node; depth++) {
    if (yaml().isAlias(node)) {
      const message = `${describePath(path.slice(0, depth))} is the alias *${node.source}; edit the value at its anchor`;
      throw report.error(message, placeAt(text, node.range[0]));
    }
    if (yaml().isSeq(node)) node = node.items[Number(path[depth])];
    else if (yaml().isMap(node))
      node = node.items.find(({ key }) => keyText(key) === path[depth])?.value ?? null;
    else return;
  }
}

/** A file of several documents is edited as an array of them. */
export const yamlEditor: Editor = {
  sharesValues: true,
  parse(text, report, original = text) {
    const documents = parseYamlAll(text, report);
    const wereSeveral =
      original !== text && /^---/m.test(original) && parseYamlAll(original, report).length > 1;
    return documents.length > 1 || wereSeveral ? documents : documents[0];
  },
  patch(splices, change, report) {
    const { after, path } = change;
    const { documents, values } = parseYamlNodes(splices.text, new Report(report.job, report.name, true));
    const areSeveral = documents.length > 1;
    if (areSeveral && !Array.isArray(after)) {
      throw report.error(`the file has several documents, so it holds an array, not ${describeType(after)}`);
    }
    const root = documents[areSeveral ? Number(path?.[0]) : 0]?.contents ?? null;
    if (path) checkIsWrittenThere(root, path, Number(areSeveral), splices.text, report);
    new Patcher(splices, values, change, report).documents(
      documents,
      areSeveral ? (after as Datum[]) : [after],
    );
  },
};
