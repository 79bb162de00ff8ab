/** A host's call of one of a script's functions. */

import { argumentValues, toJs, toJsWithNulls, toValue } from "../bridge/conversion.ts";
import type { ThisBox } from "../bridge/fn-ptr.ts";
import { type Scope, variablesOf } from "../bridge/scope.ts";
import type { RunOptions } from "../functions/run-options.ts";
import type { Script } from "../link/linked-script.ts";
import { callScript } from "../runtime/callbacks.ts";
import { invoke } from "../runtime/dispatch.ts";
import { functionNotFound } from "../runtime/faults.ts";
import type { Realm } from "../runtime/realm.ts";
import { Site } from "../runtime/site.ts";
import { type Steps, settled } from "../runtime/suspension.ts";
import { typeName } from "../runtime/type-names.ts";
import { Access, Receiver, type Value } from "../values/value.ts";

export interface CallOptions extends RunOptions {
  /** Variables that the function sees. */
  readonly scope?: Scope | undefined;
  /** Whether the script's top level runs first, as it does unless this is false. */
  readonly evalAst?: boolean;
  /** If false, the variables that the top level and the function define stay in `scope`. */
  readonly rewindScope?: boolean;
  readonly this?: ThisBox;
  /** Also looks among the engine's functions. */
  readonly inAllNamespaces?: boolean;
}

export class FunctionCall {
  private readonly args: readonly Value[];
  private readonly self: Receiver | undefined;

  constructor(
    private readonly name: string,
    args: readonly unknown[],
    private readonly options: CallOptions,
  ) {
    this.args = argumentValues(args);
    this.self = options.this && new Receiver(toValue(options.this.value), Access.Owned);
  }

  *steps(realm: Realm, script: Script): Steps<Value> {
    const { name, args, self, options } = this;
    const { evalAst = true, rewindScope = true } = options;
    const scope = variablesOf(options.scope);
    const linked = script.on(realm, scope);
    const size = scope?.cells.length ?? 0;
    try {
      if (evalAst && script.program.statements.length > 0) yield* settled(linked.run(0, scope, true));
    } finally {
      if (rewindScope) scope?.rewind(size);
    }
    const call = { site: new Site(linked, { name, span: undefined, maySuspend: true }), depth: 0, self };
    const query = { name, arity: args.length };
    const target =
      (self && linked.findFunction({ ...query, thisType: typeName(self.value) }, scope, !rewindScope)) ??
      linked.findFunction(query, scope, !rewindScope) ??
      (options.inAllNamespaces ? realm.registry.scriptFunction(query) : undefined);
    const all = self ? [self.value, ...args] : args;
    try {
      if (target) return yield* settled(callScript(target, call, args));
      const native = options.inAllNamespaces ? realm.registry.resolve(name, all) : undefined;
      return yield* settled(
        native ? invoke(native, call, all) : functionNotFound(linked, name, args).raise(),
      );
    } finally {
      if (options.this) options.this.value = (options.unitAsNull ? toJsWithNulls : toJs)(self?.value);
    }
  }
}
