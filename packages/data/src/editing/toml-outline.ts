/** Where each table and value of a TOML text is written. One table's parts may be far apart. */
import type { KeyPath } from "../core/key-path.ts";
import type { Assignment, Position, Section } from "../formats/toml/tree.ts";
import type { Extent } from "./bracketed.ts";

export interface Outline {
  readonly children: Map<string | number, Outline>;
  /** For a value that follows `=`. */
  assignment?: Assignment;
  /** For the top level, and a table that has a header. */
  section?: Section;
  /** For a table made of dotted keys: the last of them, and the length of its section's path. */
  dotted?: { readonly last: Assignment; readonly depth: number };
  /** The line on which the last section at or below it ends. */
  lastLine: number;
}

const emptyOutline = (): Outline => ({ children: new Map(), lastLine: 0 });

/** The outlines below `from` along a path, made where they are new. */
function along(from: Outline, path: KeyPath): Outline[] {
  let outline = from;
  return path.map((step) => {
    const child = outline.children.get(step) ?? emptyOutline();
    outline.children.set(step, child);
    outline = child;
    return child;
  });
}

export const lastLineOf = ({ assignments, header }: Section): number =>
  (assignments.at(-1) ?? header)?.loc.end.line ?? 0;

export function outlineOf(sections: readonly Section[]): Outline {
  const root = emptyOutline();
  for (const section of sections) {
    const chain = [root, ...along(root, section.path)];
    const table = chain[chain.length - 1];
    table.section = section;
    for (const outline of chain) outline.lastLine = lastLineOf(section);
    for (const assignment of section.assignments) {
      const tables = along(table, assignment.key.value);
      (tables.pop() as Outline).assignment = assignment;
      for (const inner of tables) inner.dotted = { last: assignment, depth: section.path.length };
    }
  }
  return root;
}

/** Turns the parser's lines and columns into offsets. */
export class Lines {
  readonly #starts: number[];

  constructor(private readonly text: string) {
    this.#starts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  }

  startOf(line: number): number {
    return this.#starts[line - 1] ?? this.text.length;
  }

  textOf(line: number): string {
    return line < 1 ? "" : this.text.slice(this.startOf(line), this.startOf(line + 1)).trim();
  }

  extentOf({ loc }: { readonly loc: { readonly start: Position; readonly end: Position } }): Extent {
    const offsetOf = ({ line, column }: Position) => this.startOf(line) + column;
    return { start: offsetOf(loc.start), end: offsetOf(loc.end) };
  }

  /** The first of the comment lines right above a line, or that line. */
  withComments(line: number): number {
    let first = line;
    while (this.textOf(first - 1).startsWith("#")) first--;
    return first;
  }
}
