import type { Ast, Scope } from "@rhaikit/engine";
import { complete, type Help, helpText } from "@rhaikit/tools";
import { execute, type Outcome } from "../scripts/execute.ts";
import { warnOfTraps } from "../scripts/traps.ts";
import type { Session } from "../session/session.ts";

/** What the entries of a REPL or the cells of a notebook have defined so far. */
export class Workspace {
  /** The variables and the imports. */
  readonly scope: Scope;
  #functions: Ast;

  /** `source` is what errors call an entry. */
  constructor(
    readonly session: Session,
    private readonly source = "<repl>",
  ) {
    this.scope = session.constants.clone();
    // Only a script that has a path keeps its constants for `global::`, and here any later entry may ask.
    const start = session.engine.compile("global::any", { scope: session.constants, source });
    this.#functions = start.clearStatements();
  }

  /** Whether more lines could make a script of this text. */
  isUnfinished(text: string): boolean {
    const { errors, comments } = this.session.engine.parse(text);
    if (errors.length > 0) return /found the end of the script|no closing backtick/.test(errors[0].message);
    const last = comments.at(-1)?.text;
    if (last === undefined || !text.endsWith(last)) return false;
    return (
      last.startsWith("///") || (last.startsWith("/*") && (last.startsWith("/**") || !last.endsWith("*/")))
    );
  }

  /** Its functions are kept even if its statements then fail. */
  run(text: string, signal: AbortSignal): Promise<Outcome> {
    const entry = this.session.engine.compile(text, { source: this.source });
    const ast = this.#functions.merge(warnOfTraps(this.session, entry));
    this.#functions = ast.cloneFunctionsOnly();
    return execute(this.session, ast, { signal, scope: this.scope });
  }

  /** The words that could finish `line`, and the part of one that is there. */
  completions(line: string): [words: string[], typed: string] {
    const known = { scope: this.scope, ast: this.#functions };
    const { start, items } = complete(this.session.engine, line, line.length, known);
    return [[...new Set(items.map(({ label }) => label))], line.slice(start)];
  }

  help(name: string): Help {
    return helpText(this.session.engine, name, { ast: this.#functions });
  }
}
