/**
 * What is being typed at a place. The text is cut off there and closed again, with a made-up name at the
 * cut, so that the engine's own parser and resolver can say what is in scope and what its types are.
 */
import type { SyntaxTree, Token } from "@rhaikit/engine";
import { relevantCode } from "./relevant-code.ts";
import type { ScriptView } from "./script-view.ts";

export const PLACEHOLDER = "x_being_typed";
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
  /** Of a map literal. */
  readonly keys: string[];
}

export interface Cursor {
  /** Where the word that is being typed starts. */
  readonly start: number;
  /** Those before that word. */
  readonly tokens: readonly Token[];
  /** False in a string, a comment or a number. */
  readonly isAtName: boolean;
  /** Whether it is in a string in double quotes, all of whose text so far then counts as the word. */
  readonly isInQuotes: boolean;
  /** Whether a key of a map literal is due. */
  readonly isAtKey: boolean;
  /** The script up to here, closed. */
  readonly closed: string;
  readonly call: OpenCall | undefined;
}

/** The innermost call whose arguments are being typed. */
export interface OpenCall {
  /** Of its name's token. */
  readonly index: number;
  readonly argument: number;
  /** The keys that lead to the cursor, if only map literals are open in the argument. */
  readonly keys: readonly string[] | undefined;
  /** Those that the innermost of them has so far. */
  readonly taken: readonly string[];
}

function openFrames(tokens: readonly Token[]): Frame[] {
  const open = (index: number, closer: string): Frame => ({
    index,
    closer,
    commas: 0,
    blocksOwed: 0,
    isInParameters: false,
    keys: [],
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
    else if (text === ":" && before) top().keys.push(before.kind === "string" ? before.value : before.text);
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

function openCall(
  tokens: readonly Token[],
  frames: readonly Frame[],
  isAtKey: boolean,
): OpenCall | undefined {
  const at = frames.findLastIndex(
    ({ index, closer }) => closer === ")" && tokens[index - 1]?.kind === "word",
  );
  if (at < 0) return undefined;
  const inner = frames.slice(at + 1);
  const keys = inner.slice(0, isAtKey ? -1 : undefined).map((frame) => frame.keys[frame.keys.length - 1]);
  return {
    index: frames[at].index - 1,
    argument: frames[at].commas,
    keys: inner.every(({ index }) => tokens[index].text === "#{") ? keys : undefined,
    taken: inner.at(-1)?.keys ?? [],
  };
}

export function cursorAt({ text, tree }: ScriptView, offset: number): Cursor {
  const quoted = tree.tokens.find(
    ({ kind, span }) =>
      (kind === "string" || kind === "invalid") &&
      span.start < offset &&
      offset < span.end + Number(kind === "invalid") &&
      text[span.start] === '"',
  );
  let cut = quoted?.span.start ?? offset;
  while (!quoted && /\w/.test(text[cut - 1] ?? "")) cut--;
  const tokens = tree.tokens.filter(({ span }) => span.start < cut);
  const frames = openFrames(tokens);
  const closing = frames.map(({ closer, blocksOwed }) => " {}".repeat(blocksOwed) + closer).reverse();
  const isAtKey =
    tokens[frames[frames.length - 1].index]?.text === "#{" &&
    /^(#\{|,)$/.test(tokens[tokens.length - 1].text);
  return {
    start: quoted ? cut + 1 : cut,
    tokens,
    isAtName: !quoted && isOutsideText(tree, cut) && !/^\d/.test(text.slice(cut, offset)),
    isInQuotes: quoted !== undefined,
    isAtKey,
    closed: relevantCode(text, tree, cut) + PLACEHOLDER + (isAtKey ? ": 0" : "") + closing.join(""),
    call: openCall(tokens, frames, isAtKey),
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
