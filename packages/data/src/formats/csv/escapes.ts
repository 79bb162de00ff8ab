/** Hides escaped characters from the splitter. No well-formed text has a lone surrogate, so one can stand in. */
import { regexEscaped } from "../../core/text.ts";
import type { Syntax } from "./splitter.ts";

const FIRST_STAND_IN = 0xdff0;

/** What an escape can protect. Before anything else, as in `C:\temp` or `\N`, it is ordinary text. */
const protectedBy = (syntax: Syntax): string[] =>
  [syntax.escape, syntax.quote, syntax.delimiter, syntax.newline].filter(Boolean);

export function* withStandIns(pieces: Iterable<string>, syntax: Syntax): Generator<string> {
  if (!syntax.escape) return yield* pieces;
  const texts = protectedBy(syntax);
  const pattern = new RegExp(`${regexEscaped(syntax.escape)}(${texts.map(regexEscaped).join("|")})`, "g");
  let held = "";
  for (const piece of pieces) {
    const text = (held + piece).replace(pattern, (_, hidden: string) =>
      String.fromCharCode(FIRST_STAND_IN + texts.indexOf(hidden)),
    );
    held = text.endsWith(syntax.escape) ? syntax.escape : "";
    yield text.slice(0, text.length - held.length);
  }
  yield held;
}

export function withoutStandIns(cell: string, syntax: Syntax): string {
  return cell.replace(
    /\p{Surrogate}/gu,
    (standIn) => protectedBy(syntax)[standIn.charCodeAt(0) - FIRST_STAND_IN] ?? standIn,
  );
}
