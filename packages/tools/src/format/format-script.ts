import { Engine, RhaiError, type SyntaxTree } from "@rhaikit/engine";
import { statements } from "./blocks.ts";
import { type Page, render } from "./render.ts";
import { difference } from "./same-script.ts";
import { ScriptPrinter } from "./script-printer.ts";
import { Tokens } from "./tokens.ts";

export interface FormatOptions {
  /** The engine whose custom operators and syntax the script uses. */
  readonly engine?: Engine | undefined;
  /** What errors call the script. */
  readonly source?: string | undefined;
  /** The longest line wanted: 100 unless given. */
  readonly width?: number | undefined;
  /** The spaces for each level, 4 unless given; or a tab, which counts as 4 columns. */
  readonly indent?: number | "tab" | undefined;
}

const BYTE_ORDER_MARK = "\ufeff";
/** Layout follows some of the author's line breaks, so a pass can change what the next one sees. */
const MOST_PASSES = 12;
const TAB_WIDTH = 4;

function layOut(text: string, tree: SyntaxTree, page: Page): string {
  const printer = new ScriptPrinter(new Tokens(text, tree), page);
  const mark = text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
  const formatted = render(statements(printer, tree.statements), page);
  // A block comment that is left open would take in the last line break.
  const last = tree.comments.at(-1);
  const isOpen = last?.span.end === text.length && last.text.startsWith("/*") && openLevels(last.text) > 0;
  return mark + (isOpen ? formatted.slice(0, -page.newline.length) : formatted);
}

function pageFor(text: string, { width = 100, indent = 4 }: FormatOptions): Page {
  if (!Number.isInteger(width) || width < 20) throw new RangeError("a width is a whole number, 20 or more");
  const step = indent === "tab" ? TAB_WIDTH : indent;
  if (!Number.isInteger(step) || step < 1 || step > 16)
    throw new RangeError('an indent is a whole number from 1 to 16, or "tab"');
  return { width, step, usesTabs: indent === "tab", newline: /\r?\n/.exec(text)?.[0] ?? "\n" };
}

function openLevels(comment: string): number {
  return (comment.match(/\/\*|\*\//g) ?? []).reduce(
    (depth, bracket) => depth + (bracket === "/*" ? 1 : -1),
    0,
  );
}

/**
 * The script in the standard layout. Formatting the result changes nothing. It throws a `RhaiError` if the
 * script does not parse, or if the result would differ from it in its tree or comments.
 */
export function formatScript(text: string, { engine, source, width }?: FormatOptions): string;
export function formatScript(text: string, options: FormatOptions = {}): string {
  const { engine = new Engine(), source } = options;
  const page = pageFor(text, options);
  const original = engine.parse(text);
  const [error, ...others] = original.errors;
  if (error) {
    for (const each of original.errors) each.source = source;
    error.others = others;
    throw error;
  }
  const passes = [text];
  let tree = original;
  while (passes.length <= MOST_PASSES) {
    const formatted = layOut(passes[passes.length - 1], tree, page);
    // If layouts lead to each other in a ring, the same one is picked from wherever the ring is entered.
    if (passes.includes(formatted)) return passes.slice(passes.indexOf(formatted)).sort()[0];
    passes.push(formatted);
    tree = engine.parse(formatted);
    const changed = difference(original, tree);
    if (changed) {
      const position = changed.span?.file.positionAt(changed.span.start);
      throw new RhaiError(
        "System",
        "formatting would change this code or comment, so the script is left as it is",
        { source, position },
      );
    }
  }
  throw new RhaiError("System", "the formatter finds no stable layout, so the script is left as it is", {
    source,
  });
}
