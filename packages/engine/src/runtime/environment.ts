import type { Place } from "../diagnostics/source.ts";
import type { Pointer, ScriptFunction } from "../values/pointer.ts";
import type { Value } from "../values/value.ts";
import type { Namespace } from "./namespace.ts";
import type { Realm } from "./realm.ts";
import type { Steps } from "./suspension.ts";
import type { Variables } from "./variables.ts";

/** The place that makes a call, as far as what is called may know it. */
export interface Caller extends Place {
  readonly name: string;
  readonly environment: Environment;
  readonly realm: Realm;
  /** Whether the code around it can take a `Suspension`. */
  readonly maySuspend: boolean;
}

export const homeOf = (pointer: Pointer) => pointer.home as Environment | undefined;

/** What a script says of one of its functions. */
export interface FunctionHeader {
  readonly name: string;
  readonly params: readonly string[];
  readonly access: "public" | "private";
  readonly thisType: string | undefined;
  readonly comments: readonly string[];
}

/** What a script's top level defines for its functions: `global::` constants and imports. */
export class Globals {
  readonly constants = new Map<string, Value>();
  readonly imports = new Map<string, Namespace>();
}

export interface FunctionQuery {
  readonly name: string;
  readonly arity: number;
  readonly thisType?: string;
}

/** A script, ready to run on one engine: everything that its call sites can reach. */
export interface Environment {
  readonly realm: Realm;
  readonly source: string | undefined;
  readonly globals: Globals;
  readonly headers: readonly FunctionHeader[];
  /** The constants of the scope that it was compiled with. */
  readonly constants: ReadonlyMap<string, Value>;
  /** The modules that it has embedded, by path. */
  readonly modules?: ReadonlyMap<string, Namespace> | undefined;
  /** Variables that all of its functions see. */
  readonly context?: Variables | undefined;

  header(query: FunctionQuery): FunctionHeader | undefined;
  /** With `scope`, the function sees those variables, and its own are kept there if `keepVariables`. */
  findFunction(query: FunctionQuery, scope?: Variables, keepVariables?: boolean): ScriptFunction | undefined;
  /** Runs the text of an `eval`. */
  evaluate(text: string, scope: Variables, depth: number, isTopLevel: boolean): Steps<Value>;
}
