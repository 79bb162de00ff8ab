/** What the host has put in place by the time that a script starts. */
import { headerOf, type Program } from "../analysis/program.ts";
import type { Ast } from "../modules/ast.ts";
import type { FunctionHeader } from "../runtime/environment.ts";
import type { VariableInfo } from "./describe.ts";

/** How a host runs its scripts, where the engine that checks them does not show it. */
export interface ForeignHost {
  /** Its variables, which are trusted to have these types. */
  readonly variables?: readonly VariableInfo[] | undefined;
  /** Scripts whose functions, top-level variables and imports every script has. */
  readonly prelude?: readonly Ast[] | undefined;
  /** Whether functions can read and write the top-level variables, as in a `ScriptHost`. */
  readonly functionsSeeTopLevel?: boolean | undefined;
  /** Whether it may call any function of a script, such as an event handler. */
  readonly callsFunctions?: boolean | undefined;
  /** Codes that are of no interest. */
  readonly ignored?: ReadonlySet<string> | undefined;
}

export class Givens {
  readonly variables: ReadonlySet<string>;
  readonly prelude: readonly Program[];
  /** Those of the prelude. */
  readonly functions = new Map<string, FunctionHeader[]>();

  constructor(
    scope: readonly string[],
    readonly host: ForeignHost,
  ) {
    this.prelude = host.prelude?.map(({ program }) => program) ?? [];
    const statements = this.prelude.flatMap((program) => program.statements);
    this.variables = new Set([
      ...scope,
      ...(host.variables ?? []).map(({ name }) => name),
      ...statements.flatMap((node) => (node.kind === "let" ? node.name.text : [])),
    ]);
    for (const header of this.prelude.flatMap(({ functions }) => [...functions.values()].map(headerOf)))
      this.functions.set(header.name, [...(this.functions.get(header.name) ?? []), header]);
  }
}
