import { assignmentToConstant } from "../../runtime/faults.ts";
import { unboundThis } from "../../runtime/keywords.ts";
import type { Frame } from "../../runtime/realm.ts";
import { Access } from "../../values/value.ts";
import { CallContext } from "../functions/context.ts";
import { toJs, toValue } from "../values/conversion.ts";
import { Scope } from "../values/scope.ts";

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
}
