import { guarded, toJs, toValue } from "../bridge/conversion.ts";
import { RhaiError } from "../diagnostics/error.ts";
import { type Position, positionOf } from "../diagnostics/source.ts";
import type { Engine } from "../functions/front.ts";
import { engineOf } from "../functions/front.ts";
import { guardedSteps } from "../functions/host-type.ts";
import { located } from "../runtime/dispatch.ts";
import type { Caller } from "../runtime/environment.ts";
import type { DebugHooks, Frame, Probe } from "../runtime/realm.ts";
import { active, type Run } from "../runtime/run.ts";
import { type Steps, waitFor } from "../runtime/suspension.ts";
import { RhaiArray } from "../values/array.ts";
import { share, type Value } from "../values/value.ts";
import { EvalContext } from "./eval-context.ts";

export type BreakPoint = { enabled?: boolean } & (
  | { kind?: "position"; line: number; column?: number; source?: string }
  | { kind?: "function"; name: string; arity?: number }
  | { kind: "property"; name: string }
);

export type DebuggerEvent =
  | { readonly kind: "start" | "step" | "end" }
  | { readonly kind: "breakPoint"; readonly breakPoint: BreakPoint }
  | {
      readonly kind: "functionExit";
      readonly name: string;
      readonly value?: unknown;
      /** `value` as the engine holds it, in which `2.0` is still a float. */
      readonly returnValue?: Value;
      readonly error?: RhaiError;
    };

/**
 * Where to stop next. `stepInto`: at any statement, call or property. `stepOver`: the same, but not inside
 * a call. `next`: at a statement that is not inside a call. `functionExit`: as this function returns.
 */
export type DebuggerCommand = "continue" | "stepInto" | "stepOver" | "next" | "functionExit";

export interface CallFrame {
  readonly name: string;
  readonly args: readonly unknown[];
  /** Where it was called. */
  readonly source: string | undefined;
  readonly position: Position | undefined;
}

/** The debugger's view of one run. */
export interface Debugger {
  /** Outermost first. */
  readonly callStack: readonly CallFrame[];
  readonly breakPoints: BreakPoint[];
  /** The host's own: at first, what `init` returned. */
  state: unknown;
}

export interface DebuggerOptions {
  /** Called before each run. */
  init?(engine: Engine, debug: Debugger): unknown;
  /** `ctx` has the position. In an async run the answer may be a promise. */
  onEvent(
    event: DebuggerEvent,
    ctx: EvalContext & { readonly debugger: Debugger },
  ): DebuggerCommand | PromiseLike<DebuggerCommand>;
}

const COMMANDS: readonly unknown[] = ["continue", "stepInto", "stepOver", "next", "functionExit"];

interface ActiveCall {
  readonly name: string;
  readonly args: readonly Value[];
  readonly caller: Caller;
}

class Session implements Debugger {
  readonly breakPoints: BreakPoint[] = [];
  state: unknown = undefined;
  readonly calls: ActiveCall[] = [];
  command: DebuggerCommand | "start" = "start";
  /** How many calls were open when the command was given. */
  level = 0;
  /** Set while the host has control, so that what it evaluates does not stop in turn. */
  isPaused = false;
  lastFrame: Frame | undefined = undefined;

  get callStack(): CallFrame[] {
    return this.calls.map(({ name, args, caller: { source, span } }) => ({
      name,
      args: args.map(toJs),
      source,
      position: span && positionOf(span),
    }));
  }

  stopsAt(probe: Probe): boolean {
    if (this.command === "stepInto") return true;
    const applies = this.command === "stepOver" || (this.command === "next" && probe.kind === "statement");
    return applies && this.calls.length <= this.level;
  }

  get stopsAtExit(): boolean {
    return this.command === "stepInto" || (this.command !== "continue" && this.calls.length <= this.level);
  }
}

function isHit(point: BreakPoint, probe: Probe, { span, source }: Caller): boolean {
  if (point.enabled === false) return false;
  if (point.kind === "property") return probe.kind === "property" && probe.name === point.name;
  if ("name" in point)
    return probe.kind === "call" && probe.name === point.name && (point.arity ?? probe.arity) === probe.arity;
  if (!span || (point.source ?? source) !== source) return false;
  const { line, column } = positionOf(span);
  return (
    line === point.line && (point.column === undefined ? probe.kind === "statement" : column === point.column)
  );
}

/** Turns what debuggable code reports into the host's events. */
export class DebugAdapter implements DebugHooks {
  private readonly sessions = new WeakMap<Run, Session>();

  constructor(private readonly options: DebuggerOptions) {}

  private get session(): Session {
    const { run } = active;
    let session = this.sessions.get(run);
    if (!session) {
      const created = new Session();
      this.sessions.set(run, created);
      created.state = guarded(() => this.options.init?.(engineOf(run.realm), created)) ?? created.state;
      session = created;
    }
    return session;
  }

  *probe(frame: Frame, probe: Probe): Steps<void> {
    const { session } = this;
    if (session.isPaused) return;
    session.lastFrame = frame;
    const isStart = session.command === "start";
    if (isStart) yield* this.raise({ kind: "start" }, frame);
    const breakPoint = session.breakPoints.find((point) => isHit(point, probe, frame.site));
    if (isStart && session.command !== "continue") return;
    if (breakPoint) yield* this.raise({ kind: "breakPoint", breakPoint }, frame);
    else if (session.stopsAt(probe)) yield* this.raise({ kind: "step" }, frame);
  }

  *call(
    frame: Frame,
    caller: Caller,
    name: string,
    args: readonly Value[],
    body: Steps<Value>,
  ): Steps<Value> {
    const { session } = this;
    session.calls.push({ name, args: args.map(share), caller });
    try {
      const value = yield* this.reportingFailure(frame, name, body);
      if (session.stopsAtExit) {
        const returned = { value: toJs(value), returnValue: share(value) };
        yield* this.raise({ kind: "functionExit", name, ...returned }, frame);
      }
      return value;
    } finally {
      session.calls.pop();
    }
  }

  *run(frame: Frame, body: Steps<Value>): Steps<Value> {
    const { session } = this;
    const value = yield* body;
    yield* this.raise({ kind: "end" }, session.lastFrame ?? frame);
    return value;
  }

  /** What `back_trace()` gives: the open calls, innermost first. */
  backTrace(): Value {
    const frames = this.session.calls.toReversed().map(({ name, args, caller: { source, span } }) => {
      const { line, column } = span ? positionOf(span) : { line: undefined, column: undefined };
      const display = `${name}()${line === undefined ? "" : ` @ ${source === undefined ? "" : `${source}:`}${line}:${column}`}`;
      const entries = Object.entries({ display, fn_name: name, args, source, line, position: column });
      return toValue(Object.fromEntries(entries.filter(([, value]) => value !== undefined)));
    });
    return RhaiArray.of(frames);
  }

  private *reportingFailure(frame: Frame, name: string, body: Steps<Value>): Steps<Value> {
    try {
      return yield* body;
    } catch (error) {
      const isReported = error instanceof RhaiError && !error.isFatal && this.session.stopsAtExit;
      if (isReported) yield* this.raise({ kind: "functionExit", name, error }, frame);
      throw error;
    }
  }

  private *raise(event: DebuggerEvent, frame: Frame): Steps<void> {
    const { session } = this;
    if (session.isPaused) return;
    session.isPaused = true;
    try {
      const ctx = Object.assign(new EvalContext(session.calls.at(-1)?.name ?? "", frame), {
        debugger: session,
      });
      const answer = guarded(() => this.options.onEvent(event, ctx));
      const command = typeof answer === "object" ? yield* guardedSteps(() => waitFor(() => answer)) : answer;
      session.command = COMMANDS.includes(command) ? (command as DebuggerCommand) : "continue";
      session.level = session.calls.length - Number(event.kind === "functionExit");
    } catch (error) {
      // A script that could catch it would go on after the host has asked it to stop.
      throw located(error instanceof RhaiError ? error.fatal() : error, frame.site);
    } finally {
      session.isPaused = false;
    }
  }
}
