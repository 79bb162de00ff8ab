/**
 * The state of the pass that turns syntax into the resolved tree.
 *
 * Nodes are visited in the order in which they are evaluated. A name binds to the latest variable that
 * has it; failing that, to the host's scope if the body is given one, or else to a constant or function.
 * A body is first resolved to JavaScript locals. If it turns out to need names at run time, it is
 * resolved again with every variable `named`.
 */

import type { Span } from "../diagnostics/source.ts";
import type { Native } from "../runtime/native.ts";
import { GETTER, takes } from "../runtime/native.ts";
import type { Realm } from "../runtime/realm.ts";
import type { OptimizationLevel } from "../runtime/settings.ts";
import type * as Syntax from "../syntax/ast.ts";
import type { Value } from "../values/value.ts";
import type { Program } from "./program.ts";
import { type Body, type Expr, type LoopLabel, UNIT, type Variable } from "./tree.ts";

/** Where in a body the resolver is. */
export interface Position {
  readonly body: Body;
  /** The loop that `break` leaves. In a loop's condition it is the one further out. */
  readonly breaksFrom: LoopLabel | undefined;
  /** The `try` whose `catch` block this is directly in. */
  readonly handling: number | undefined;
  /** Whether a `try` of this body is open around it. */
  readonly isTried: boolean;
  /** Blocks entered since the start of the script or function. */
  readonly nesting: number;
  /** The jumps that leave the custom syntax that this is in. */
  readonly escapes: Set<string> | undefined;
}

const NO_DEFINITIONS: readonly Syntax.FunctionDefinition[] = [];

interface NativeUse {
  readonly overloads: readonly Native[];
  readonly waits: boolean;
  readonly callsBack: boolean;
}

/** Thrown when a body that was taken to be static needs names at run time. */
export class NeedsNames {}

type BodyFields = Pick<Body, "kind" | "name" | "scope"> &
  Partial<Pick<Body, "span" | "parent" | "isDynamic">>;

export function newBody({ kind, name, scope, span, parent, isDynamic = false }: BodyFields): Body {
  return {
    kind,
    name,
    scope,
    span,
    parent,
    isDynamic,
    params: [],
    outers: [],
    captures: [],
    root: UNIT,
    callees: [],
    methodsOnThis: [],
    writesThis: false,
    mentionsThis: false,
    hasClosures: false,
    triedCallees: [],
    size: 0,
    hasLoop: false,
    callsPointers: false,
    dropsObjects: false,
    suspends: false,
  };
}

export abstract class Resolver {
  /** Every body, closures included. */
  readonly bodies: Body[] = [];
  readonly functions = new Map<Syntax.FunctionDefinition, Body>();
  /** The functions and closures that can be called through a pointer. */
  readonly pointedAt = new Set<Body>();
  /** Top-level constants that are defined before any function can run. */
  readonly globalConstants = new Map<string, Value>();
  /** Whether the script can get hold of a function pointer, to store in a map. */
  hasPointers = false;
  /** Whether it can make a pointer to a native that waits, or to a function that only the run reveals. */
  hasWaitingPointers = false;
  hasComputedPointers = false;
  /** Whether it names a function that waits, whose objects may then wait when they are dropped. */
  namesWaitingNative = false;

  /** Whether a closure changes a variable that it has captured. */
  hasWritingClosures = false;
  /** If so, containers are made as the script runs, where their size is checked. */
  hasSizeLimits = false;
  position = undefined as unknown as Position;
  latest: Variable | undefined = undefined;
  private visible = new Map<string, Variable[]>();
  private definitionsByName: Map<string, Syntax.FunctionDefinition[]> | undefined = undefined;
  /** By the number of arguments, and then by name. If a module loads meanwhile, all is resolved again. */
  private readonly uses: Map<string, NativeUse>[] = [];
  private lastId = 0;

  constructor(
    readonly program: Program,
    readonly realm: Realm,
    /** Whether code that has not been seen may bring the types of any lazy module. */
    readonly seesUnknownCode: boolean,
    /** Whether the outermost statements are a script's own, rather than an `eval` inside a block. */
    readonly isTopLevel: boolean,
  ) {}

  abstract expression(node: Syntax.Node): Expr;

  get body(): Body {
    return this.position.body;
  }

  get level(): OptimizationLevel {
    return this.program.level ?? this.realm.settings.optimizationLevel;
  }

  get optimizes(): boolean {
    return this.level !== "none" && !this.realm.hooks.debugger;
  }

  get atTopLevel(): boolean {
    return this.isTopLevel && this.body.kind === "script" && this.position.nesting === 0;
  }

  /** How many different names are in scope. */
  get variableCount(): number {
    return this.visible.size;
  }

  nextId(): number {
    return ++this.lastId;
  }

  requireNames(): void {
    if (!this.body.isDynamic) throw new NeedsNames();
  }

  /** Starts on a script or function, which sees no variable of any other. */
  begin(body: Body): void {
    this.visible = new Map();
    this.latest = undefined;
    this.position = {
      body,
      breaksFrom: undefined,
      handling: undefined,
      isTried: false,
      nesting: 0,
      escapes: undefined,
    };
  }

  /** Resolves with a changed position, and then forgets the variables that were defined meanwhile. */
  within<T>(changes: Partial<Position>, resolve: () => T): T {
    const { position, latest } = this;
    this.position = { ...position, ...changes };
    const result = resolve();
    for (; this.latest && this.latest !== latest; this.latest = this.latest.previous) {
      const shadowed = this.visible.get(this.latest.name) as Variable[];
      shadowed.pop();
      if (shadowed.length === 0) this.visible.delete(this.latest.name);
    }
    this.position = position;
    return result;
  }

  find(name: string): Variable | undefined {
    return this.visible.get(name)?.at(-1);
  }

  newVariable(
    name: string,
    span: Span,
    {
      owner,
      storage,
      isConstant = false,
      isBorrowed = false,
    }: Pick<Variable, "owner" | "storage"> & Partial<Variable>,
  ): Variable {
    return {
      id: this.nextId(),
      name,
      span,
      owner,
      storage,
      isConstant,
      isBorrowed,
      previous: this.latest,
      known: undefined,
      isCaptured: false,
      isWritten: false,
      isWrittenByClosure: false,
    };
  }

  declare({ text, span }: Syntax.Name, role: "let" | "const" | "borrowed"): Variable {
    const { body, nesting } = this.position;
    const isKept = body.scope === "keep" && nesting === 0 && role !== "borrowed";
    const variable = this.newVariable(text, span, {
      owner: body,
      storage: body.isDynamic ? "named" : isKept ? "cell" : "local",
      isConstant: role === "const",
      isBorrowed: role === "borrowed",
    });
    const shadowed = this.visible.get(text);
    if (shadowed) shadowed.push(variable);
    else this.visible.set(text, [variable]);
    this.latest = variable;
    return variable;
  }

  definitionsNamed(name: string): readonly Syntax.FunctionDefinition[] {
    if (!this.definitionsByName) {
      this.definitionsByName = new Map();
      for (const definition of this.program.functions.values()) {
        const { text } = definition.name;
        this.definitionsByName.set(text, [...(this.definitionsByName.get(text) ?? []), definition]);
      }
    }
    return this.definitionsByName.get(name) ?? NO_DEFINITIONS;
  }

  definition(name: string, arity: number): Syntax.FunctionDefinition | undefined {
    return this.definitionsNamed(name).find(
      ({ params, thisType }) => params.length === arity && thisType === undefined,
    );
  }

  /** The body of one of the script's functions. It is filled in later. */
  functionBody(definition: Syntax.FunctionDefinition): Body {
    let body = this.functions.get(definition);
    if (!body) {
      const { name, span } = definition;
      body = newBody({
        kind: "function",
        name: name.text,
        span,
        parent: undefined,
        isDynamic: false,
        scope: "none",
      });
      this.functions.set(definition, body);
    }
    return body;
  }

  noteCall(callee: Body): void {
    this.body.callees.push(callee);
    if (this.position.isTried) this.body.triedCallees.push(callee);
  }

  /** Notes that a pointer may be made to whatever has this name. */
  pointAt(name: string): void {
    for (const definition of this.definitionsNamed(name)) this.pointedAt.add(this.functionBody(definition));
  }

  /** Notes a use of a native's name, and gives the overloads that it may reach. */
  useNative(name: string, arity: number): readonly Native[] {
    const { overloads, waits, callsBack } = this.uses[arity]?.get(name) ?? this.firstUse(name, arity);
    this.body.suspends ||= waits;
    this.body.callsPointers ||= callsBack;
    return overloads;
  }

  private firstUse(name: string, arity: number): NativeUse {
    const { registry } = this.realm;
    if (this.seesUnknownCode) registry.loadEverythingNamed(name);
    // Properties are nearly always a map's, and load a module only if a run finds that they are not.
    if (!name.startsWith(GETTER)) registry.mention(name);
    const all = registry.overloads(name);
    const overloads = all.filter((native) => takes(native, arity));
    this.namesWaitingNative ||= all.some((native) => native.waits && !native.isBuiltIn);
    this.hasPointers ||= overloads.some((native) => !native.isBuiltIn);
    const use = {
      overloads,
      waits: overloads.some((native) => native.waits),
      callsBack: overloads.some((native) => native.callsBack),
    };
    this.uses[arity] ??= new Map();
    this.uses[arity].set(name, use);
    return use;
  }
}
