import type { Span, Syntax } from "@rhaikit/engine";
import type { Layout } from "./layout.ts";
import type { Page } from "./render.ts";
import type { Tokens } from "./tokens.ts";

/** Something laid out, with the comments around it kept apart, so that they break none of its groups. */
export interface Piece {
  readonly before: readonly Layout[];
  readonly body: Layout;
  readonly after: readonly Layout[];
}

/** What the rules for each kind of node share. */
export abstract class Printer {
  /** The offset of the statement that is being laid out. */
  statementStart = 0;

  constructor(
    readonly tokens: Tokens,
    readonly page: Page,
  ) {}

  /** A node without the comments around it. */
  abstract bare(node: Syntax.Node): Layout;

  piece(span: Span, layOut: () => Layout): Piece {
    const before = this.tokens.takeLeading();
    const after = this.tokens.takeTrailing(this.tokens.lastOf(span));
    return { before, body: layOut(), after };
  }

  node(node: Syntax.Node): Layout {
    const { before, body, after } = this.piece(node.span, () => this.bare(node));
    return before.length + after.length > 0 ? [before, body, after] : body;
  }

  /** The next token. */
  token(): Layout {
    return this.tokens.take();
  }

  /** The next token, between spaces. */
  spaced(): Layout {
    return [" ", this.token(), " "];
  }

  /** A name with its path: `a::b::c`. */
  path({ path }: Syntax.Variable | Syntax.Call): Layout {
    return Array.from({ length: 2 * path.length + 1 }, () => this.token());
  }
}
