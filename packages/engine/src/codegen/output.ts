import type { Guesses } from "../analysis/guess.ts";
import type { Instance } from "../analysis/infer-body.ts";
import { movesIn } from "../analysis/moves.ts";
import type { Body } from "../analysis/tree.ts";
import type { Unit } from "../analysis/unit.ts";
import type { Environment } from "../runtime/environment.ts";
import type { Type } from "../values/kind.ts";
import { Kind, mayBe } from "../values/kind.ts";
import type { Value } from "../values/value.ts";
import type { SupportName } from "./support.ts";

/** Makes one of the objects that generated code refers to. */
export type MakeConstant = (environment: Environment) => unknown;

export const MOST_HANDED = 16;

/**
 * The one owner of the names that a unit's functions share. A script's text gets into the code only
 * through `literal`; all else is a name made here, or an object that is passed in beside the code.
 */
export class Output {
  readonly support = new Set<SupportName>();
  readonly constants: { readonly name: string; readonly make: MakeConstant }[] = [];
  /** The instances to compile. It grows as they call others. */
  readonly instances = new Set<Instance>();

  /** The functions that are called from inside a `try`, directly or not. */
  private readonly tried: Set<Body>;

  constructor(
    private readonly unit: Unit,
    readonly guesses: Guesses,
  ) {
    this.tried = new Set(unit.bodies.flatMap((body) => body.triedCallees));
    for (const body of this.tried) for (const callee of body.callees) this.tried.add(callee);
  }

  /** If so, its callers look for a `Failure` in what it returns. */
  returnsFailures({ body, isEntry }: Instance): boolean {
    return this.unit.optimizes && !isEntry && this.tried.has(body);
  }

  /** One bit for each parameter whose argument a body would rather own than borrow. */
  takenOver(body: Body, types: readonly Type[] = []): number {
    if (!this.unit.optimizes || body.isDynamic) return 0;
    return body.params.slice(0, MOST_HANDED).reduce((bits, param, index) => {
      const likely = (types[index] ?? Kind.Any) & (this.guesses.get(param)?.kinds || Kind.Any);
      const isWanted = !param.isCaptured && (param.isWritten || movesIn(body).moved.has(param));
      return isWanted && mayBe(likely, Kind.Array | Kind.Map | Kind.Blob) ? bits | (1 << index) : bits;
    }, 0);
  }

  use(name: SupportName): string {
    this.support.add(name);
    return name;
  }

  /** The prefix only helps a reader: `s` for sites, `c` for the rest. */
  constant(make: MakeConstant, prefix: "c" | "s" = "c"): string {
    const name = `${prefix}${this.constants.length}`;
    this.constants.push({ name, make });
    return name;
  }

  literal(value: Value): string {
    if (typeof value === "string") return JSON.stringify(value);
    if (typeof value === "number") return numberCode(value);
    if (typeof value === "bigint") return value < 0 ? `(${value}n)` : `${value}n`;
    return typeof value === "object" ? this.constant(() => value) : String(value);
  }

  functionName(instance: Instance): string {
    this.instances.add(instance);
    return `f${instance.id}`;
  }
}

export function numberCode(value: number): string {
  if (Object.is(value, -0)) return "(-0)";
  return value < 0 ? `(${value})` : String(value);
}
