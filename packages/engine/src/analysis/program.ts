import type { FunctionHeader } from "../runtime/environment.ts";
import type { Namespace } from "../runtime/namespace.ts";
import type { OptimizationLevel } from "../runtime/settings.ts";
import type { Variables } from "../runtime/variables.ts";
import type { FunctionDefinition, Node } from "../syntax/ast.ts";
import { functionKey } from "../syntax/definitions.ts";
import type { Features, ParsedScript } from "../syntax/parse.ts";
import type { Value } from "../values/value.ts";

/** A parsed script. It never changes, so that code compiled from it can be kept with it. */
export interface Program {
  readonly statements: readonly Node[];
  readonly functions: ReadonlyMap<string, FunctionDefinition>;
  readonly source: string | undefined;
  readonly doc: string;
  /** The constants of the scope that it was compiled with, marked as shared. */
  readonly constants: ReadonlyMap<string, Value>;
  /** The results of calls that full optimization has made. */
  readonly folded: Map<Node, Value>;
  readonly features: Features;
  /** Overrides the engine's. */
  readonly level?: OptimizationLevel;
  /** Modules that need no resolver, by path. */
  readonly modules?: ReadonlyMap<string, Namespace>;
  /** Variables that its functions see as well as its top level. */
  readonly context?: Variables;
  /** Whether the last statement ends in `;`, which tells the host's types that its value is dropped. */
  readonly endsInSemicolon: boolean;
}

export function keyOf({ name, params, thisType }: FunctionDefinition): string {
  return functionKey(name.text, params.length, thisType);
}

export function headerOf({ name, params, access, thisType, comments }: FunctionDefinition): FunctionHeader {
  return { name: name.text, params: params.map((param) => param.text), access, thisType, comments };
}

export function programOf(
  { statements, comments, features, endsInSemicolon }: ParsedScript,
  source: string | undefined,
  constants: ReadonlyMap<string, Value>,
): Program {
  const definitions = statements.filter((statement) => statement.kind === "function");
  return {
    statements: statements.filter((statement) => statement.kind !== "function"),
    functions: new Map(definitions.map((definition) => [keyOf(definition), definition])),
    source,
    doc: comments
      .map((comment) => comment.text)
      .filter((text) => text.startsWith("//!"))
      .join("\n"),
    constants,
    folded: new Map(),
    features,
    endsInSemicolon,
  };
}

/** `second`'s statements follow `first`'s, and its functions replace theirs. */
export function mergePrograms(first: Program, second: Program): Program {
  return {
    statements: [...first.statements, ...second.statements],
    functions: new Map([...first.functions, ...second.functions]),
    source: first.source ?? second.source,
    doc: [first.doc, second.doc].filter(Boolean).join("\n"),
    constants: new Map([...first.constants, ...second.constants]),
    folded: new Map([...first.folded, ...second.folded]),
    features: {
      imports: first.features.imports + second.features.imports,
      hasEval: first.features.hasEval || second.features.hasEval,
      hasPaths: first.features.hasPaths || second.features.hasPaths,
    },
    level: first.level,
    modules: new Map([...(first.modules ?? []), ...(second.modules ?? [])]),
    endsInSemicolon: (second.statements.length > 0 ? second : first).endsInSemicolon,
  };
}

/** How many imports open the script. They run before the rest is compiled, which then knows what they brought. */
export function leadingImports({ statements }: Program): number {
  const count = statements.findIndex((statement) => statement.kind !== "import");
  return count < 0 ? statements.length : count;
}
