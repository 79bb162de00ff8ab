import { toJs, toValue } from "../bridge/conversion.ts";
import { Scope } from "../bridge/scope.ts";
import { CallContext } from "../functions/context.ts";
import { inRun } from "../runtime/driver.ts";
import { assignmentToConstant } from "../runtime/faults.ts";
import { unboundThis } from "../runtime/keywords.ts";
import type { Frame, Realm } from "../runtime/realm.ts";
import { Run } from "../runtime/run.ts";
import { Variables } from "../runtime/variables.ts";
import { Access, share, type Value } from "../values/value.ts";

/** The context of a hook or a custom syntax, which also sees the script's variables. */
export class EvalContext extends CallContext {
  readonly #frame: Frame;

  /** @internal */
  constructor(name: string, frame: Frame) {
    super(name, frame);
    this.#frame = frame;
  }

  /** The variables at this point of the script. Changes to it are the script's. */
  get scope(): Scope {
    return Scope.over(this.#frame.scope);
  }

  get this(): unknown {
    return toJs(this.#frame.self?.value);
  }

  set this(value: unknown) {
    const self = this.#frame.self ?? unboundThis(this.#frame.site);
    if (self.access === Access.Constant) assignmentToConstant("this");
    self.set(toValue(value));
  }

  /** `this` as the engine holds it, in which `2.0` is still a float. */
  get thisValue(): Value {
    return share(this.#frame.self?.value);
  }
}

/** The context of a hook that is asked while a script is compiled. Each call through it is a run of its own. */
export function outsideRuns(realm: Realm, name: string): EvalContext {
  const run = new Run(realm, false, undefined);
  run.hasEnded = true;
  const frame = { site: realm.entrance, depth: 0, scope: new Variables(), self: undefined };
  return inRun(run, () => new EvalContext(name, frame));
}
