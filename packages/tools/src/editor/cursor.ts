/**
 * What is being typed at a place. The text is cut off there and closed again, with a made-up name at the
 * cut, so that the engine's own parser and resolver can say what is in scope and what its types are.
 */
import type { SyntaxTree, Token } from "@rhaikit/engine";
import { relevantCode } from "./relevant-code.ts";
import type { ScriptView } from "./script-view.ts";

const PLACEHOLDER = "x_being_typed";
const CLOSERS: ReadonlyMap<string, string> = new Map([
  ["(", ")"],
  ["[", "]"],
  ["?[", "]"],
  ["{", "}"],
  ["#{", "}"],
  ["${", "}`"],
]);
const NEED_BLOCKS = new Set(["if", "while", "for", "switch"]);
const AFTER_BLOCKS: ReadonlyMap<string, string> = new Map([
  ["try", " catch {}"],
  ["do", " while true"],
]);

/** A bracket that is open. */
interface Frame {
  /** Of its token. */
  readonly index: number;
  readonly closer: string;
  commas: number;
  /** Keywords in it whose blocks have yet to start. */
  blocksOwed: number;
  isInParameters: boolean;
}

export interface Cursor {
  /** Where the word that is being typed starts. */
  readonly start: number;
  /** Those before that word. */
  readonly tokens: readonly Token[];
  /** False in a string, a comment or a number. */
  readonly isAtName: boolean;
  /** The script up to here, closed. */
  readonly closed: string;
  /** The innermost call whose arguments are being typed: its name's token, and which argument. */
  readonly call: { readonly index: number; readonly argument: number } | undefined;
}

function openFrames(tokens: readonly Token[]): Frame[] {
  const open = (index: number, closer: string): Frame => ({
    index,
    closer,
    commas: 0,
    blocksOwed: 0,
    isInParameters: false,
  });
  const frames = [open(-1, "")];
  const top = () => frames[frames.length - 1];
  for (const [index, { kind, text }] of tokens.entries()) {
    if (kind !== "symbol" && kind !== "word") continue;
    const before = tokens[index - 1];
    // What an earlier mistake has left open ends with its statement.
    if (text === ";" || text === "}") while (/^[)\]]/.test(top().closer)) frames.pop();
    if (text === "{" && before?.text !== "else") top().blocksOwed = Math.max(0, top().blocksOwed - 1);
    const closer = CLOSERS.get(text);
    if (closer)
      frames.push(open(index, closer + (text === "{" ? (AFTER_BLOCKS.get(before?.text) ?? "") : "")));
    else if (text === top().closer[0]) frames.pop();
    else if (text === ";" || text === "=>") top().blocksOwed = 0;
    else if (text === "|")
      top().isInParameters = !top().isInParameters && (before?.text === "(" || before?.text === ",");
    else if (text === "," && !top().isInParameters) top().commas++;
    else if (NEED_BLOCKS.has(text)) top().blocksOwed++;
  }
  return frames;
}

/** Whether a word that started at an offset would be a token of its own. */
function isOutsideText({ tokens, comments }: SyntaxTree, offset: number): boolean {
  // What has no closing mark takes in whatever is typed at its end.
  const isIn = ({ span }: Pick<Token, "span">, isOpen: boolean) =>
    span.start < offset && offset < span.end + Number(isOpen);
  return !(
    comments.some((comment) => isIn(comment, !comment.text.endsWith("*/"))) ||
    tokens.some(
      (token) =>
        (token.kind === "text" && token.span.start === offset) ||
        isIn(token, ["text", "invalid", "float"].includes(token.kind)),
    )
  );
}

export function cursorAt({ text, tree }: ScriptView, offset: number): Cursor {
  let start = offset;
  while (/\w/.test(text[start - 1] ?? "")) start--;
  const tokens = tree.tokens.filter(({ span }) => span.start < start);
  const frames = openFrames(tokens);
  const closing = frames.map(({ closer, blocksOwed }) => " {}".repeat(blocksOwed) + closer).reverse();
  const call = frames.findLast(({ index, closer }) => closer === ")" && tokens[index - 1]?.kind === "word");
  return {
    start,
    tokens,
    isAtName: isOutsideText(tree, start) && !/^\d/.test(text.slice(start, offset)),
    closed: relevantCode(text, tree, start) + PLACEHOLDER + closing.join(""),
    call: call && { index: call.index - 1, argument: call.commas },
  };
}

/** The names in `a::b::` before a token. */
export function pathBefore(tokens: readonly Token[], index: number): string[] {
  const path: string[] = [];
  for (let at = index; tokens[at - 1]?.text === "::" && tokens[at - 2]?.kind === "word"; at -= 2)
    path.unshift(tokens[at - 2].text);
  return path;
}

export function isAfterDot(tokens: readonly Token[], index: number): boolean {
  return tokens[index - 1]?.kind === "symbol" && [".", "?."].includes(tokens[index - 1].text);
}
