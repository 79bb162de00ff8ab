/**
 * The first tier. It walks the resolved tree, with the values and call sites that generated code uses, and
 * hands each script, function, closure and loop over to such code when that has proved hot.
 */

import { fragmentOf } from "../analysis/fragments.ts";
import type * as Tree from "../analysis/tree.ts";
import type { Unit } from "../analysis/unit.ts";
import { isGenerator, signatureOf } from "../analysis/waiting.ts";
import type { CompiledUnit, EntryCode, RunnableUnit } from "../codegen/generate.ts";
import { MOST_HANDED } from "../codegen/output.ts";
import { drive } from "../runtime/driver.ts";
import type { Environment } from "../runtime/environment.ts";
import { active } from "../runtime/run.ts";
import type { Site } from "../runtime/site.ts";
import { started } from "../runtime/suspension.ts";
import type { Cell } from "../runtime/variables.ts";
import { Variables } from "../runtime/variables.ts";
import type { ScriptCode, ScriptFunction, ScriptSignature } from "../values/pointer.ts";
import { Pointer } from "../values/pointer.ts";
import type { Value } from "../values/value.ts";
import { activationOf, capturesOf } from "./bodies.ts";
import type { Activation, Frame, Interpreter, Invocation, Task } from "./frame.ts";
import type { Given } from "./hot-loops.ts";
import { compiledLoop } from "./hot-loops.ts";
import { runMachine } from "./machine.ts";
import { compiled, Heat, isPlainlyHot } from "./promotion.ts";

/** It is the same in both tiers, but that the interpreter is ready to be handed any argument. */
function interpretedSignature(body: Tree.Body): ScriptSignature {
  return signatureOf(body, 2 ** Math.min(body.params.length, MOST_HANDED) - 1);
}

class UnitInterpreter implements Interpreter {
  readonly sites = new Map<object, Site>();
  private entries: Map<CompiledUnit, EntryCode> | undefined = undefined;

  constructor(
    readonly unit: Unit,
    readonly environment: Environment,
    private readonly heat: Heat,
  ) {}

  site<S extends Site>(node: object, make: (environment: Environment) => S): S {
    let site = this.sites.get(node);
    if (!site) {
      site = make(this.environment);
      this.sites.set(node, site);
    }
    return site as S;
  }

  activate(body: Tree.Body, invocation: Invocation): Activation {
    return activationOf(this, body, invocation);
  }

  start(body: Tree.Body, invocation: Invocation): unknown {
    active.handed = 0;
    const steps = runMachine(this.activate(body, invocation));
    if (isGenerator(body)) return steps;
    return body.suspends ? started(steps) : drive(steps);
  }

  hotFunction(body: Tree.Body): ScriptFunction | undefined {
    const code = this.heat.isHot(body) ? this.heat.bodyCode(body) : undefined;
    return code && { signature: code.signatures[0], code: this.entryOf(code) as ScriptCode };
  }

  hotLoop(frame: Frame, loop: Tree.Loop | Tree.For, turns: number, items?: Value): Task | undefined {
    if (!this.heat.isHot(loop, turns)) return undefined;
    return compiledLoop(frame, loop, items, this.heat, (code) => this.entryOf(code));
  }

  closure(frame: Frame, body: Tree.Body): Pointer {
    const captured = capturesOf(frame, body);
    const { scope } = frame;
    // One that finds its variables by name would ask the host for them again, were it made a second time.
    const promote = () => (body.isDynamic ? undefined : this.hotClosure(body, captured, scope));
    const held = body.isDynamic ? { given: new Variables([...captured.values()]) } : { captured };
    return new Pointer(interpretedSignature(body), this.tiered(body, promote, held), this.environment);
  }

  /** An entry point, with the parameters that generated code has for it. */
  entry(body: Tree.Body): EntryCode {
    if (body.kind === "function" && body.scope === "none")
      return this.tiered(body, () => this.hotFunction(body), {}) as EntryCode;
    let hot: EntryCode | undefined;
    return (...parameters) => {
      hot ??= this.hotFunction(body)?.code as EntryCode | undefined;
      if (hot) return hot(...parameters);
      if (body.kind === "script") {
        const [depth, given] = parameters as [number, Variables | undefined];
        return this.start(body, { depth, given, self: undefined, args: [] });
      }
      const [given, depth, caller, self, ...args] = parameters as [Variables, ...Parameters<ScriptCode>];
      return this.start(body, { depth, caller, self, args, given });
    };
  }

  /** Code that is interpreted until `promote` gives something better. */
  private tiered(
    body: Tree.Body,
    promote: () => ScriptFunction | undefined,
    held: Pick<Invocation, "given" | "captured">,
  ): ScriptCode {
    let hot: ScriptFunction | undefined;
    return (depth, caller, self, ...args) => {
      hot ??= promote();
      if (!hot) return this.start(body, { depth, caller, self, args, ...held });
      active.handed &= hot.signature.takesOver ?? 0;
      return hot.code(depth, caller, self, ...args);
    };
  }

  /** Makes the closure again in compiled code, around the same cells. */
  private hotClosure(
    body: Tree.Body,
    captured: ReadonlyMap<Tree.Variable, Cell>,
    scope: Variables,
  ): ScriptFunction | undefined {
    if (!this.heat.isHot(body)) return undefined;
    const piece = this.heat.piece(body, "", () =>
      fragmentOf(body.parent as Tree.Body, { kind: "closure", body }),
    );
    const slots = piece?.fragment.free.map((variable) => captured.get(variable)) ?? [];
    const code = piece?.codeFor(slots);
    if (!code) return undefined;
    const given: Given = { slots, scope, value: undefined };
    this.entryOf(code)(0, given, undefined);
    return given.value as Pointer as ScriptFunction;
  }

  private entryOf(code: CompiledUnit): EntryCode {
    this.entries ??= new Map();
    if (!this.entries.has(code)) this.entries.set(code, code.instantiate(this.environment)[0]);
    return this.entries.get(code) as EntryCode;
  }
}

/** A unit in whichever tier suits it. */
export function runnable(unit: Unit): RunnableUnit {
  const atOnce = isPlainlyHot(unit) ? compiled(unit) : undefined;
  if (atOnce) return atOnce;
  const heat = new Heat(unit);
  return {
    signatures: unit.entries.map(interpretedSignature),
    instantiate(environment) {
      const interpreter = new UnitInterpreter(unit, environment, heat);
      return unit.entries.map((body) => interpreter.entry(body));
    },
  };
}
