/**
 * Type inference.
 *
 * A variable's type is the union of everything that is assigned to it. A function is compiled once for
 * each combination of argument types that it is called with, up to a limit; each copy is an `Instance`.
 * Types start empty and only grow, so going over the code until nothing changes ends, with types that
 * hold for every run.
 */
import { Kind, mustBe, type Type } from "../values/kind.ts";
import { InferencePass, type Instance, type Instances } from "./infer-body.ts";
import type { Body } from "./tree.ts";
import type { Unit } from "./unit.ts";

const MOST_INSTANCES_OF_A_FUNCTION = 6;
/** After this many passes over one body, everything in it is taken to be of any type. */
const MOST_PASSES = 24;
/** A new callee is inferred at once, which saves its caller a pass, unless calls are nested this deep. */
const MOST_NESTED_INFERENCES = 12;

/** The types that are worth a copy of a function. */
const PARAMETER_TYPES = [
  Kind.Int,
  Kind.Float,
  Kind.Number,
  Kind.Bool,
  Kind.Char,
  Kind.String,
  Kind.Array,
  Kind.Map,
  Kind.Pointer,
];

function parameterType(argument: Type): Type {
  return PARAMETER_TYPES.find((type) => mustBe(argument, type)) ?? Kind.Any;
}

type Typing = Pick<Instance, "params" | "thisType">;

const keyOf = ({ params, thisType }: Typing) => `${thisType} ${params}`;

class Inference implements Instances {
  private readonly byBody = new Map<Body, Map<string, Instance>>();
  private readonly pending = new Set<Instance>();
  private count = 0;
  private nesting = 0;

  constructor(private readonly unit: Unit) {}

  entry(body: Body): Instance {
    return this.create(body, { params: body.params.map(() => Kind.Any), thisType: undefined }, true);
  }

  callee(body: Body, args: readonly Type[], caller: Instance, receiver?: Type): Instance {
    const known = this.byBody.get(body) ?? new Map<string, Instance>();
    this.byBody.set(body, known);
    const lent = this.unit.optimizes && !body.writesThis ? receiver : undefined;
    const typedBy = (typeOf: (type: Type) => Type): Typing => ({
      params: args.map(typeOf),
      thisType: lent && typeOf(lent),
    });
    let typing = typedBy(parameterType);
    const isFull = known.size >= MOST_INSTANCES_OF_A_FUNCTION && !known.has(keyOf(typing));
    if (isFull || body.isDynamic || !this.unit.optimizes) typing = typedBy(() => Kind.Any);
    let instance = known.get(keyOf(typing));
    if (!instance) {
      instance = this.create(body, typing, false);
      known.set(keyOf(typing), instance);
      if (this.nesting < MOST_NESTED_INFERENCES) this.settle(instance);
    }
    instance.callers.add(caller);
    return instance;
  }

  finish(): void {
    for (const instance of this.pending) this.settle(instance);
  }

  private create(body: Body, { params, thisType }: Typing, isEntry: boolean): Instance {
    const instance: Instance = {
      id: this.count++,
      body,
      params,
      isEntry,
      thisType,
      // Callers outside the unit expect a value in its general form.
      result: isEntry || !this.unit.optimizes ? Kind.Any : Kind.Never,
      isVague: !this.unit.optimizes,
      passes: 0,
      variables: new Map(),
      types: new Map(),
      bounds: new Map(),
      targets: new Map(),
      callers: new Set(),
    };
    this.pending.add(instance);
    return instance;
  }

  private settle(instance: Instance): void {
    const resultBefore = instance.result;
    this.nesting++;
    for (let hasChanged = true; hasChanged; ) {
      this.pending.delete(instance);
      instance.isVague ||= ++instance.passes > MOST_PASSES;
      hasChanged = new InferencePass(this.unit, instance, this).run();
    }
    this.nesting--;
    if (instance.result === resultBefore) return;
    for (const caller of instance.callers) {
      if (caller !== instance) this.pending.add(caller);
    }
  }
}

/** The instance of each entry point. The rest are reached through their `targets`. */
export function infer(unit: Unit): Instance[] {
  const inference = new Inference(unit);
  const entries = unit.entries.map((body) => inference.entry(body));
  inference.finish();
  return entries;
}
