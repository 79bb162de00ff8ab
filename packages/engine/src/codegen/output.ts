import type { Guesses } from "../analysis/guess.ts";
import type { Instance } from "../analysis/infer-body.ts";
import type { Environment } from "../runtime/environment.ts";
import type { Value } from "../values/value.ts";
import type { SupportName } from "./support.ts";

/** Makes one of the objects that generated code refers to. */
export type MakeConstant = (environment: Environment) => unknown;

/**
 * The one owner of the names that a unit's functions share. A script's text gets into the code only
 * through `literal`; all else is a name made here, or an object that is passed in beside the code.
 */
export class Output {
  readonly support = new Set<SupportName>();
  readonly constants: { readonly name: string; readonly make: MakeConstant }[] = [];
  /** The instances to compile. It grows as they call others. */
  readonly instances = new Set<Instance>();

  constructor(readonly guesses: Guesses) {}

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
