/**
 * TOML as a syntax tree. smol-toml checks the text, but its values lose the order of keys such as
 * "2024" and all of a time past its milliseconds, so they are taken from toml-patch's tree.
 */
import { messageOf, quoted } from "../../core/errors.ts";
import type { Report } from "../../core/job.ts";
import type { KeyPath } from "../../core/key-path.ts";
import { smolToml, tomlPatch } from "../../core/libraries.ts";
import { reserveMemory } from "../../core/memory.ts";
import { countOf } from "../../core/text.ts";

/** What the tree takes for each `=`, comma and line, as measured on an array of tables. */
const TREE_BYTES_PER_MARK = 500;

/** Lines count from 1, and columns from 0. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

interface Located {
  readonly loc: { readonly start: Position; readonly end: Position };
}

export type ValueNode = Located &
  (
    | { readonly type: "String"; readonly raw: string; readonly value: string }
    | { readonly type: "Boolean"; readonly value: boolean }
    | { readonly type: "Integer" | "Float" | "DateTime"; readonly raw: string }
    | { readonly type: "InlineArray"; readonly items: readonly ({ readonly item?: ValueNode } & Located)[] }
    | { readonly type: "InlineTable"; readonly items: readonly ({ readonly item?: Assignment } & Located)[] }
  );

export interface Assignment extends Located {
  readonly type: "KeyValue";
  readonly key: { readonly value: readonly string[] };
  readonly value: ValueNode;
}

interface Header extends Located {
  readonly type: "Table" | "TableArray";
  readonly key: Located & { readonly item: { readonly value: readonly string[] } };
  readonly items: readonly Block[];
}

type Block = Assignment | Header | { readonly type: "Comment" };

/** The top level, or a header, with the assignments under it. */
export interface Section {
  /** With the index of each `[[array]]` on the way. */
  readonly path: KeyPath;
  readonly header: Located | undefined;
  readonly assignments: readonly Assignment[];
}

function check(text: string, report: Report): void {
  const { parse, TomlError } = smolToml();
  try {
    parse(text, { integersAsBigInt: true, maxDepth: report.limits.nesting });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const place = `line ${error.line}, column ${error.column}`;
    if (error.message.includes("excessively nested")) {
      report.checkNesting(Number.POSITIVE_INFINITY, () => place);
    }
    const cause = error.message.split("\n")[0].replace("Invalid TOML document: ", "");
    const line = text.split("\n", error.line).at(-1)?.trim() ?? "";
    throw report.error(
      `${cause}, in ${quoted(line)}${line.includes("\u00a0") ? ", which has a no-break space" : ""}`,
      place,
    );
  }
}

function blocksOf(text: string, report: Report): readonly Block[] {
  try {
    return new (tomlPatch().TomlDocument)(text).cst as readonly Block[];
  } catch (error) {
    const { line } = error as { line?: number };
    throw report.error(messageOf(error).split("\n").at(-1) ?? "", line ? `line ${line}` : undefined);
  }
}

const assignmentsIn = (blocks: readonly Block[]) => blocks.filter((block) => block.type === "KeyValue");

export function sectionsOf(text: string, report: Report): Section[] {
  const marks = countOf(text, "=") + countOf(text, ",") + countOf(text, "\n");
  report.naming(() => reserveMemory(marks * TREE_BYTES_PER_MARK));
  check(text, report);
  const blocks = blocksOf(text, report);
  const sections: Section[] = [{ path: [], header: undefined, assignments: assignmentsIn(blocks) }];
  const lastIndexes = new Map<string, number>();
  for (const block of blocks) {
    if (block.type !== "Table" && block.type !== "TableArray") continue;
    const keys = block.key.item.value;
    report.checkNesting(keys.length, () => `line ${block.loc.start.line}`);
    const path: (string | number)[] = [];
    for (const [depth, key] of keys.entries()) {
      path.push(key);
      const id = JSON.stringify(path);
      if (block.type === "TableArray" && depth === keys.length - 1) {
        lastIndexes.set(id, (lastIndexes.get(id) ?? -1) + 1);
      }
      const index = lastIndexes.get(id);
      if (index !== undefined) path.push(index);
    }
    sections.push({ path, header: block.key, assignments: assignmentsIn(block.items) });
  }
  return sections;
}

/** The items of an inline array or table, without its comments. */
export function itemsOf<Item>(node: { readonly items: readonly { readonly item?: Item }[] }): Item[] {
  return node.items.flatMap(({ item }) => item ?? []);
}
