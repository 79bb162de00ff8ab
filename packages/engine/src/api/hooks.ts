import { guarded, resultValue, toJs } from "../bridge/conversion.ts";
import { lazyCopy } from "../bridge/lazy-copy.ts";
import { fromHostException, type RhaiError } from "../diagnostics/error.ts";
import { type Position, positionOf } from "../diagnostics/source.ts";
import { EvalContext, outsideRuns } from "../extensions/eval-context.ts";
import { CallContext } from "../functions/context.ts";
import { located } from "../runtime/dispatch.ts";
import type { Caller } from "../runtime/environment.ts";
import type { Hooks, Realm } from "../runtime/realm.ts";
import type { Supplied } from "../runtime/registry.ts";
import { active } from "../runtime/run.ts";
import type { VariableDefinition } from "../syntax/grammar.ts";
import type { Token } from "../syntax/lexer.ts";

export type ParsedToken = Pick<Token, "kind" | "text">;

export type DebugHook = (
  text: string,
  source: string | undefined,
  position: Position | undefined,
  ctx: CallContext,
) => unknown;

export interface OutputOptions {
  /** Passes a `CallContext` last. It is not passed unasked, since a hook such as `console.log` would print it. */
  readonly context?: boolean;
}

function contextFor(name: string, options: OutputOptions | undefined): [CallContext?] {
  return options?.context ? [new CallContext(name, active)] : [];
}

/** Asks the host on behalf of a place in a script. */
function asking<T>(site: Caller | undefined, ask: () => T): T {
  try {
    return guarded(ask);
  } catch (error) {
    throw site ? located(error, site) : error;
  }
}

function supplied(site: Caller, ask: () => unknown): Supplied {
  return asking(site, () => {
    const answer = ask();
    return answer === undefined ? undefined : { value: resultValue(answer) };
  });
}

/** Puts the host's hooks into the engine's own terms. */
export class HookAdapters {
  constructor(private readonly realm: Realm) {}

  onPrint(hook: (text: string, ctx: CallContext) => unknown, options: OutputOptions | undefined): void {
    const call = hook as (text: string, ctx?: CallContext) => unknown;
    this.#install("print", hook, (text) => void guarded(() => call(text, ...contextFor("print", options))));
  }

  onDebug(hook: DebugHook, options: OutputOptions | undefined): void {
    const call = hook as (
      ...args: [string, string | undefined, Position | undefined, CallContext?]
    ) => unknown;
    this.#install(
      "debug",
      hook,
      (text, { source, span }) =>
        void guarded(() => call(text, source, span && positionOf(span), ...contextFor("debug", options))),
    );
  }

  onProgress(hook: (count: number) => unknown): void {
    this.#install("progress", hook, (count) => {
      try {
        return hook(count);
      } catch (error) {
        // A script that could catch it would never be stopped.
        throw fromHostException(error).fatal();
      }
    });
  }

  onVar(hook: (name: string, ctx: EvalContext) => unknown): void {
    this.#install("variable", hook, (name, frame) =>
      supplied(frame.site, () => hook(name, new EvalContext(name, frame))),
    );
  }

  onDefVar(hook: (info: VariableDefinition, ctx: EvalContext) => boolean): void {
    this.#install("defineVariable", hook, (info, frame) =>
      asking(frame?.site, () =>
        hook(info, frame ? new EvalContext(info.name, frame) : outsideRuns(this.realm, info.name)),
      ),
    );
  }

  onMissingFunction(hook: (name: string, args: unknown[], ctx: CallContext) => unknown): void {
    this.#install("missingFunction", hook, (name, args, site, depth) =>
      supplied(site, () => hook(name, args.map(toJs), new CallContext(name, { site, depth }))),
    );
  }

  onMapMissingProperty(
    hook: (map: Record<string, unknown>, name: string, ctx: CallContext) => unknown,
  ): void {
    this.#install("missingProperty", hook, (map, name, site, depth) =>
      supplied(site, () =>
        hook(lazyCopy(map) as Record<string, unknown>, name, new CallContext(name, { site, depth })),
      ),
    );
  }

  onInvalidArrayIndex(hook: (array: unknown[], index: number, ctx: CallContext) => unknown): void {
    this.#install("invalidIndex", hook, (array, index, site, depth) =>
      supplied(site, () =>
        hook(lazyCopy(array) as unknown[], Number(index), new CallContext("[]", { site, depth })),
      ),
    );
  }

  onParseToken(
    hook: (token: ParsedToken, position: Position) => string | { text: string } | undefined,
  ): void {
    this.#install("replaceToken", hook, ({ kind, text }, position) => {
      const answer = guarded(() => hook({ kind, text }, position));
      return typeof answer === "string" ? answer : answer?.text;
    });
  }

  onUnhandledError(hook: (error: RhaiError) => unknown): void {
    this.#install("unhandledError", hook, (error) => void hook(fromHostException(error)));
  }

  #install<Name extends keyof Hooks>(name: Name, hook: unknown, adapter: Hooks[Name]): void {
    if (typeof hook !== "function") throw new TypeError("a hook must be a function");
    const { realm } = this;
    // Code is compiled for which hooks there are, and finds the current one when it runs.
    if (!realm.hooks[name]) realm.changed();
    realm.hooks[name] = adapter;
  }
}
