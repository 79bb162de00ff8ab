import { type Place, type Position, positionOf, type Span } from "./source.ts";

/** Rhai's error variants, without their `Error` prefix. */
export type ErrorKind =
  | "Arithmetic"
  | "ArrayBounds"
  | "AssignmentToConstant"
  | "BitFieldBounds"
  | "DataTooLarge"
  | "DotExpr"
  | "For"
  | "ForbiddenVariable"
  | "FunctionNotFound"
  | "InModule"
  | "IndexingType"
  | "MismatchDataType"
  | "MismatchOutputType"
  | "ModuleNotFound"
  | "NonPureMethodCallOnConstant"
  | "Parsing"
  | "PropertyNotFound"
  | "Runtime"
  | "StackOverflow"
  | "StringBounds"
  | "System"
  | "Terminated"
  | "TooManyModules"
  | "TooManyOperations"
  | "TooManyVariables"
  | "UnboundThis"
  | "VariableNotFound";

const LIMITS: ReadonlySet<ErrorKind> = new Set([
  "DataTooLarge",
  "StackOverflow",
  "Terminated",
  "TooManyModules",
  "TooManyOperations",
  "TooManyVariables",
]);

/** A call that an error has left: the function's name, and where it was called. */
export interface TraceFrame {
  readonly name: string;
  readonly source: string | undefined;
  readonly line: number | undefined;
  readonly column: number | undefined;
}

export interface ErrorOptions {
  /** Advice, shown beside the underline. */
  hint?: string;
  /** Further lines, shown under the source. */
  notes?: readonly string[];
  cause?: unknown;
  /** Where to report the error, if not at the call that raised it. */
  position?: Position;
  source?: string;
  /** @internal Entries of the map that a script's `catch` receives. */
  fields?: Readonly<Record<string, string | number | bigint>>;
}

/** Runs `make` without capturing a JavaScript stack, which costs more than the rest of a `throw`. */
function withoutStack<T>(make: () => T): T {
  const settings = Error as { stackTraceLimit?: number };
  const limit = settings.stackTraceLimit;
  Reflect.set(settings, "stackTraceLimit", 0);
  const made = make();
  Reflect.set(settings, "stackTraceLimit", limit);
  return made;
}

/** The failure of a script. */
export class RhaiError extends Error {
  override name = "RhaiError";
  readonly kind: ErrorKind;
  line: number | undefined;
  column: number | undefined;
  source: string | undefined;
  /** The calls that the error has left, innermost first. */
  readonly trace: TraceFrame[] = [];
  hint: string | undefined;
  notes: readonly string[];
  /** Further syntax errors from the same parse. */
  others: readonly RhaiError[] = [];

  #span: Span | undefined;
  #fields: ErrorOptions["fields"];
  #thrown: { readonly value: unknown; readonly toHost: () => unknown } | undefined;
  #hostValue: unknown;
  #fatal: boolean;

  constructor(kind: ErrorKind, message: string, options: ErrorOptions = {}) {
    super(message, options.cause === undefined ? undefined : { cause: options.cause });
    this.kind = kind;
    this.line = options.position?.line;
    this.column = options.position?.column;
    this.source = options.source;
    this.hint = options.hint;
    this.notes = options.notes ?? [];
    this.#fields = options.fields;
    this.#fatal = LIMITS.has(kind);
  }

  /** What a host function throws to give the script's `catch` any value. */
  static runtime(value: unknown, options?: ErrorOptions): RhaiError {
    const text = typeof value === "object" ? (value as { message?: unknown } | null)?.message : String(value);
    return new RhaiError(
      "Runtime",
      typeof text === "string" ? text : "a host function threw a value",
      options,
    ).carrying(value ?? null);
  }

  /** @internal What a script's `throw` raises. */
  static thrown(message: string, value: unknown, toHost: () => unknown): RhaiError {
    return withoutStack(() => new RhaiError("Runtime", message)).throwing(value, toHost);
  }

  /** @internal */
  throwing(value: unknown, toHost: () => unknown): this {
    this.#thrown = { value, toHost };
    return this;
  }

  /** The thrown value, or the token that ended the run. */
  get value(): unknown {
    return this.#thrown ? this.#thrown.toHost() : this.#hostValue;
  }

  /** @internal The engine's own form of a value that a script threw. */
  get thrown(): { readonly value: unknown } | undefined {
    return this.#thrown;
  }

  /** @internal */
  get span(): Span | undefined {
    return this.#span;
  }

  /** @internal */
  get fields(): ErrorOptions["fields"] {
    return this.#fields;
  }

  /** @internal Whether a script's `catch` must let it pass. */
  get isFatal(): boolean {
    return this.#fatal;
  }

  /** @internal */
  fatal(): this {
    this.#fatal = true;
    return this;
  }

  /** @internal */
  carrying(value: unknown): this {
    this.#hostValue = value;
    return this;
  }

  /** @internal Gives the error a place, unless it has one. */
  at(place: Place): this {
    return this.line === undefined ? this.movedTo(place) : this;
  }

  /** @internal */
  movedTo({ span, source }: Place): this {
    if (!span) return this;
    const { line, column } = positionOf(span);
    this.#span = span;
    this.line = line;
    this.column = column;
    this.source = source;
    return this;
  }

  /** @internal Records that the error has left a function. */
  leaving(name: string, caller: Place): this {
    const position = caller.span && positionOf(caller.span);
    this.trace.push({ name, source: caller.source, line: position?.line, column: position?.column });
    return this;
  }
}

export function stackless(kind: ErrorKind, message: string, options?: ErrorOptions): RhaiError {
  return withoutStack(() => new RhaiError(kind, message, options));
}

/** Raises an error with no place yet: the call site that it passes through supplies one. */
export function fail(kind: ErrorKind, message: string, options?: ErrorOptions): never {
  throw stackless(kind, message, options);
}

const TOO_DEEP = ["call stack size", "too much recursion", "stack overflow"];
const TOO_LARGE = [
  "invalid string length",
  "invalid array length",
  "invalid typed array length",
  "allocation failed",
  "maximum size exceeded",
];

/**
 * The Rhai error for one of the JavaScript engine's own limits, if `error` is such a one. Nothing on the way
 * out of an overflow may use a regular expression: V8 ends the process if it compiles one with the stack full.
 */
export function exhaustion(error: unknown): RhaiError | undefined {
  if (!(error instanceof Error) || error instanceof RhaiError) return undefined;
  const message = String(error.message).toLowerCase();
  const says = (phrase: string) => message.includes(phrase);
  // Firefox raises an `InternalError`, and V8 a `SyntaxError` if it was compiling.
  const isFromEngine =
    error instanceof RangeError || error instanceof SyntaxError || error.name === "InternalError";
  if (isFromEngine && TOO_DEEP.some(says))
    return new RhaiError("StackOverflow", "calls or values are nested too deeply");
  if (isFromEngine && TOO_LARGE.some(says))
    return new RhaiError("DataTooLarge", "a value is too large to hold in memory");
  return undefined;
}

/** What the script sees of an exception in the host's code. */
export function fromHostException(error: unknown): RhaiError {
  if (error instanceof RhaiError) return error;
  const message = error instanceof Error ? error.message : String(error);
  return exhaustion(error) ?? RhaiError.runtime(message, { cause: error });
}
