/** Indentation is for the reader, and would otherwise make deep nesting quadratic. */
const DEEPEST_INDENT = 12;

/** The lines of one JavaScript function. */
export class Writer {
  readonly lines: string[] = [];
  private indent: string;
  /** Temporaries are reused from one statement to the next, to keep stack frames small. */
  private temporaries = 0;
  private mostTemporaries = 0;
  private snapshots = 0;

  constructor(public depth: number) {
    this.indent = "  ".repeat(Math.min(depth, DEEPEST_INDENT));
  }

  line(code: string): void {
    this.lines.push(this.indent + code);
  }

  /** Leaves room for a line that may turn out to be needed. Returns what writes it. */
  reserve(): (code: string) => void {
    const { indent, lines } = this;
    const index = lines.push("") - 1;
    return (code) => {
      lines[index] = indent + code;
    };
  }

  /** Writes `head {`, the body, and `}` with any `tail`. */
  block(head: string, body: () => void, tail = ""): void {
    const last = this.lines.length - 1;
    const continues = /^(else|catch|finally)\b/.test(head) && this.lines[last] === `${this.indent}}`;
    if (continues) this.lines[last] += ` ${head} {`;
    else this.line(head ? `${head} {` : "{");
    this.nest(1);
    body();
    this.nest(-1);
    this.line(`}${tail}`);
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
    return `k${this.snapshots++}`;
  }

  /** Frees the temporaries that `write` takes. */
  statement(write: () => void): void {
    const { temporaries } = this;
    write();
    this.temporaries = temporaries;
  }

  declarations(): string {
    const names: string[] = [];
    for (let index = 0; index < this.mostTemporaries; index++) names.push(`t${index}`);
    for (let index = 0; index < this.snapshots; index++) names.push(`k${index}`);
    return names.length > 0 ? `let ${names.join(", ")};` : "";
  }

  private nest(change: number): void {
    this.depth += change;
    this.indent = "  ".repeat(Math.min(this.depth, DEEPEST_INDENT));
  }
}
