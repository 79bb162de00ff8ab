import { fromHostException, type RhaiError } from "../../diagnostics/error.ts";
import { type Position, positionOf } from "../../diagnostics/source.ts";
import { located } from "../../runtime/dispatch.ts";
import type { Hooks, Supplied } from "../../runtime/realm.ts";
import type { Site } from "../../runtime/site.ts";
import type { VariableDefinition } from "../../syntax/grammar.ts";
import type { Token } from "../../syntax/lexer.ts";
import { EvalContext, outsideRuns } from "../extensions/eval-context.ts";
import { CallContext } from "../functions/context.ts";
import { guarded, resultValue, toJs } from "../values/conversion.ts";
import { lazyCopy } from "../values/lazy-copy.ts";
import { EngineOptions } from "./options.ts";

export type ParsedToken = Pick<Token, "kind" | "text">;

/** Asks the host on behalf of a place in a script. */
function asking<T>(site: Site | undefined, ask: () => T): T {
  try {
    return guarded(ask);
  } catch (error) {
    throw site ? located(error, site) : error;
  }
}

function supplied(site: Site, ask: () => unknown): Supplied {
  return asking(site, () => {
    const answer = ask();
    return answer === undefined ? undefined : { value: resultValue(answer) };
  });
}

/**
 * An engine's hooks. Each replaces the one before it, and what it throws is an error in the script. A hook
 * that can supply a value keeps the normal behaviour by returning `undefined`; `null` stands for `()`.
 */
export abstract class EngineHooks extends EngineOptions {
  onPrint(hook: (text: string) => unknown): this {
    return this.#install("print", hook, (text) => void guarded(() => hook(text)));
  }

  onDebug(hook: (text: string, source: string | undefined, position: Position | undefined) => unknown): this {
    return this.#install(
      "debug",
      hook,
      (text, { source, span }) => void guarded(() => hook(text, source, span && positionOf(span))),
    );
  }

  /** Sees each counted operation. Any result but `undefined` ends the run, as the value of a `Terminated`. */
  onProgress(hook: (count: number) => unknown): this {
    return this.#install("progress", hook, (count) => {
      try {
        return hook(count);
      } catch (error) {
        // A script that could catch it would never be stopped.
        throw fromHostException(error).fatal();
      }
    });
  }

  /** Asked before the scope at each use of a variable. What it supplies is a constant. */
  onVar(hook: (name: string, ctx: EvalContext) => unknown): this {
    return this.#install("variable", hook, (name, frame) =>
      supplied(frame.site, () => hook(name, new EvalContext(name, frame))),
    );
  }

  /** Asked about each `let` and `const`: when it is compiled, with an empty `ctx.scope`, and when it runs. False forbids it. */
  onDefVar(hook: (info: VariableDefinition, ctx: EvalContext) => boolean): this {
    return this.#install("defineVariable", hook, (info, frame) =>
      asking(frame?.site, () =>
        hook(info, frame ? new EvalContext(info.name, frame) : outsideRuns(this.realm, info.name)),
      ),
    );
  }

  onMissingFunction(hook: (name: string, args: unknown[], ctx: CallContext) => unknown): this {
    return this.#install("missingFunction", hook, (name, args, site, depth) =>
      supplied(site, () => hook(name, args.map(toJs), new CallContext(name, { site, depth }))),
    );
  }

  /** Asked when a script reads a key that a map does not have. Read `map` only while the hook runs. */
  onMapMissingProperty(
    hook: (map: Record<string, unknown>, name: string, ctx: CallContext) => unknown,
  ): this {
    return this.#install("missingProperty", hook, (map, name, site, depth) =>
      supplied(site, () =>
        hook(lazyCopy(map) as Record<string, unknown>, name, new CallContext(name, { site, depth })),
      ),
    );
  }

  /** Asked when a script reads past either end of an array. Read `array` only while the hook runs. */
  onInvalidArrayIndex(hook: (array: unknown[], index: number, ctx: CallContext) => unknown): this {
    return this.#install("invalidIndex", hook, (array, index, site, depth) =>
      supplied(site, () =>
        hook(lazyCopy(array) as unknown[], Number(index), new CallContext("[]", { site, depth })),
      ),
    );
  }

  /** May give another token, or just its text, for the parser to read in place of this one. */
  onParseToken(
    hook: (token: ParsedToken, position: Position) => string | { text: string } | undefined,
  ): this {
    return this.#install("replaceToken", hook, ({ kind, text }, position) => {
      const answer = guarded(() => hook({ kind, text }, position));
      return typeof answer === "string" ? answer : answer?.text;
    });
  }

  /** Gets the failures of promises that no script handled. Like `print`, they go nowhere until it is set. */
  onUnhandledError(hook: (error: RhaiError) => unknown): this {
    return this.#install("unhandledError", hook, (error) => void hook(fromHostException(error)));
  }

  #install<Name extends keyof Hooks>(name: Name, hook: unknown, adapter: Hooks[Name]): this {
    if (typeof hook !== "function") throw new TypeError("a hook must be a function");
    const { realm } = this;
    // Code is compiled for which hooks there are, and finds the current one when it runs.
    if (!realm.hooks[name]) realm.changed();
    realm.hooks[name] = adapter;
    return this;
  }
}
