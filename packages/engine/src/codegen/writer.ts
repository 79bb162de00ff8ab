/** A line; a place where the function may wait for the `Suspension` in a variable; or a block. */
export type Statement =
  | { readonly kind: "line"; code: string }
  | { readonly kind: "pause"; readonly name: string; readonly number: number }
  | { readonly kind: "block"; readonly head: string; readonly body: Statement[]; readonly tail: string };

/** The statements of one JavaScript function. */
export class Writer {
  readonly statements: Statement[] = [];
  pauses = 0;
  depth = 0;
  private open = this.statements;
  /** Temporaries are reused from one statement to the next, to keep stack frames small. */
  private temporaries = 0;
  private mostTemporaries = 0;
  private readonly declared: string[] = [];

  /** A function that may have to hand all its variables to a generator declares them at its top. */
  constructor(private readonly hoists: boolean) {}

  line(code: string): void {
    this.open.push({ kind: "line", code });
  }

  add(statement: Statement): void {
    this.open.push(statement);
  }

  pause(name: string): void {
    this.open.push({ kind: "pause", name, number: ++this.pauses });
  }

  declare(name: string, value?: string): void {
    if (this.hoists) this.declared.push(name);
    if (value !== undefined) this.line(`${this.hoists ? "" : "let "}${name} = ${value};`);
    else if (!this.hoists) this.line(`let ${name};`);
  }

  /** Leaves room for a line that may turn out to be needed. Returns what writes it. */
  reserve(): (code: string) => void {
    const line: Statement = { kind: "line", code: "" };
    this.open.push(line);
    return (code) => {
      line.code = code;
    };
  }

  /** Writes `head {`, the body, and `}` with any `tail`. */
  block(head: string, write: () => void, tail = ""): void {
    const { open } = this;
    this.open = [];
    open.push({ kind: "block", head, body: this.open, tail });
    this.depth++;
    write();
    this.depth--;
    this.open = open;
  }

  temporary(): string {
    this.mostTemporaries = Math.max(this.mostTemporaries, ++this.temporaries);
    return `t${this.temporaries - 1}`;
  }

  /** A new temporary with this value. */
  hold(code: string): string {
    const name = this.temporary();
    this.line(`${name} = ${code};`);
    return name;
  }

  /** A variable for a reserved line, which the temporaries of the code after it must not overwrite. */
  snapshot(): string {
    const name = `k${this.declared.length}`;
    this.declared.push(name);
    return name;
  }

  /** Frees the temporaries that `write` takes. */
  statement(write: () => void): void {
    const { temporaries } = this;
    write();
    this.temporaries = temporaries;
  }

  /** The variables to declare at the top. */
  variables(): string[] {
    return [...Array.from({ length: this.mostTemporaries }, (_, index) => `t${index}`), ...this.declared];
  }
}

export const line = (code: string): Statement => ({ kind: "line", code });
export const block = (head: string, body: Statement[], tail = ""): Statement => ({
  kind: "block",
  head,
  body,
  tail,
});

/** Whether a block goes on from the one before it. */
export const continues = ({ head }: { head: string }): boolean => /^(else|catch|finally)\b/.test(head);

/** Indentation is for the reader, and would otherwise make deep nesting quadratic. */
const DEEPEST_INDENT = 12;

/** A pause that is still there is one of a generator. */
export function render(statements: readonly Statement[], lines: string[] = [], depth = 0): string[] {
  const indent = "  ".repeat(Math.min(depth, DEEPEST_INDENT));
  for (const statement of statements) {
    if (statement.kind === "pause")
      lines.push(`${indent}${statement.name} = yield* ${statement.name}.steps;`);
    else if (statement.kind === "line") statement.code && lines.push(indent + statement.code);
    else {
      const { head, body, tail } = statement;
      if (continues(statement)) lines[lines.length - 1] += ` ${head} {`;
      else lines.push(`${indent}${head}${head && " "}{`);
      render(body, lines, depth + 1);
      lines.push(`${indent}}${tail}`);
    }
  }
  return lines;
}
