import { RhaiError } from "../diagnostics/error.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Block, Name, Node } from "./ast.ts";
import { Bindings } from "./bindings.ts";
import { Cursor } from "./cursor.ts";
import { syntaxError } from "./syntax-error.ts";

/** Past this many, further errors are more likely echoes than news. */
const MOST_ERRORS = 100;

/** What may appear where the parser is. */
export interface Context {
  readonly inFunction: boolean;
  readonly inLoop: boolean;
  /** Blocks entered; functions and exports need 0. */
  readonly blockDepth: number;
  readonly maxDepth: number;
}

/** The state that the rules of the grammar share. They call each other through the abstract methods. */
export abstract class Parser extends Cursor {
  readonly errors: RhaiError[] = [];
  /** Names that strict mode did not find, unless a function further down has them. */
  readonly unknownNames: Name[] = [];
  readonly functionKeys = new Set<string>();
  readonly importAliases = new Set<string>(["global"]);
  bindings = new Bindings();
  context: Context = {
    inFunction: false,
    inLoop: false,
    blockDepth: 0,
    maxDepth: this.grammar.settings.maxExprDepth,
  };
  /** Set when the whole script must be one expression. */
  expressionOnly = false;
  depth = 0;

  /** An expression whose operators all bind tighter than `floor`. */
  abstract expression(floor?: number): Node;
  abstract statement(): Node;
  /** The statements up to the `}` that closes `opening`, which has been read. */
  abstract blockAfter(opening: { readonly span: Span }): Block;
  abstract block(purpose: string): Block;

  /** Records an error that leaves the tree whole, and goes on. */
  report(error: RhaiError): void {
    if (this.errors.length >= MOST_ERRORS) throw error.fatal();
    if (this.errors.at(-1)?.span?.start !== error.span?.start) this.errors.push(error);
  }

  complain(span: Span, message: string, hint?: string): void {
    this.report(syntaxError(span, message, hint));
  }

  /** Counts a level of nesting. The caller puts `depth` back. */
  descend(): void {
    const limit = this.context.maxDepth;
    if (++this.depth <= limit || limit === 0) return;
    const message = `this is nested more than ${limit} levels deep, or has that many operators in a row`;
    throw syntaxError(this.peek().span, message, "split it up with variables or functions").fatal();
  }

  /** Parses with a changed context, and forgets the names that were bound meanwhile. */
  within<T>(changes: Partial<Context>, parse: () => T): T {
    const { context, bindings, depth } = this;
    const { size, functionDepth } = bindings;
    this.context = { ...context, ...changes };
    try {
      return parse();
    } finally {
      this.context = context;
      this.depth = depth;
      this.bindings = bindings;
      bindings.functionDepth = functionDepth;
      bindings.rewind(size);
    }
  }

  /** Items separated by commas, a trailing one allowed, through the `closing` symbol. */
  list<T>(closing: string, what: string, parseItem: () => T, hint?: string): T[] {
    const items: T[] = [];
    while (!this.at(closing)) {
      items.push(parseItem());
      if (this.at(closing)) break;
      if (this.accept(",")) continue;
      const advice = this.at(";") && this.endsLine() ? `a \`${closing}\` may be missing` : hint;
      throw this.unexpected(`\`,\` or \`${closing}\` in ${what}`, advice);
    }
    this.advance();
    return items;
  }

  parameters(closing: string): Name[] {
    const params = this.list(closing, "the parameters", () => {
      const name = this.variableName("a parameter's name");
      if (this.at(":")) throw this.unexpected(`\`,\` or \`${closing}\``, "parameters have no declared types");
      if (this.at("="))
        throw this.unexpected(`\`,\` or \`${closing}\``, "for a default, overload the function");
      return name;
    });
    const seen = new Set<string>();
    for (const { text, span } of params) {
      if (seen.has(text)) this.complain(span, `there are two parameters named \`${text}\``);
      seen.add(text);
      this.bindings.add(text);
    }
    return params;
  }

  /** Whether the parse can go on after this exception. */
  isRecoverable(error: unknown): error is RhaiError {
    return error instanceof RhaiError && error.kind === "Parsing" && !error.isFatal;
  }
}
