import type { Body, Constant, Variable } from "../analysis/tree.ts";

/** Code that runs only if something uses it: a body, or the closure that a variable holds. */
export type Owner = Body | Variable;

export interface Use {
  readonly used: Owner;
  /** Set if it is handed on as a pointer, which may be called from anywhere. */
  readonly isPointer?: boolean;
  /** For a call, those of its arguments that are known. */
  readonly args?: readonly (Constant | undefined)[];
}

/** The uses that are neither dead nor inside a `try`. */
export class UseGraph {
  /** Whether some `try` makes a call that may reach a pointer. */
  catchesPointers = false;
  private readonly uses = new Map<Owner, Use[]>();

  add(user: Owner, use: Use): void {
    if (!this.uses.get(user)?.push(use)) this.uses.set(user, [use]);
  }

  /** The code that `entries` get to with no `try` on the way. */
  exposedFrom(entries: readonly Owner[]): Set<Owner> {
    const exposed = new Set(entries);
    for (const owner of exposed) {
      for (const { used, isPointer } of this.uses.get(owner) ?? []) {
        if (!isPointer || !this.catchesPointers) exposed.add(used);
      }
    }
    return exposed;
  }

  /** The parameters that get the same value in every call from such code. */
  fixedParameters(entries: readonly Owner[]): Map<Variable, Constant> {
    const given = new Map<Variable, Constant | undefined>();
    const uses = [...this.exposedFrom(entries)].flatMap((owner) => this.uses.get(owner) ?? []);
    for (const { used, args } of [...entries.map((entry): Use => ({ used: entry })), ...uses]) {
      for (const [index, param] of "params" in used ? used.params.entries() : []) {
        const [before, now] = [given.get(param), args?.[index]];
        const isSame = !given.has(param) || (before !== undefined && before.value === now?.value);
        given.set(param, isSame ? now : undefined);
      }
    }
    return new Map([...given].filter((entry): entry is [Variable, Constant] => entry[1] !== undefined));
  }
}
