import { exportCell } from "../runtime/named-variables.ts";
import { Variables } from "../runtime/variables.ts";
import { markAsOurs, refuseOtherCopy } from "../values/copies.ts";
import { share, type Value } from "../values/value.ts";
import { toJs, toJsWithNulls, toValue } from "./conversion.ts";

export interface ScopeEntry {
  readonly name: string;
  readonly isConstant: boolean;
  readonly value: unknown;
}

/** An entry is also the pair `[name, value]`, so that `new Map(scope)` and `Object.fromEntries(scope)` work. */
function paired(entry: ScopeEntry): ScopeEntry & readonly [string, unknown] {
  const pair = [entry.name, entry.value];
  return Object.defineProperties(entry, {
    0: { value: pair[0] },
    1: { value: pair[1] },
    [Symbol.iterator]: { value: () => pair.values() },
  }) as ScopeEntry & readonly [string, unknown];
}

function checkedName(name: string): string {
  if (typeof name !== "string") throw new TypeError("a variable's name must be a string");
  return name;
}

/** Variables that outlive a run, in order of definition. A later one shadows an earlier one of its name. */
export class Scope {
  /** @internal */
  variables = new Variables();

  /** From an object's own members, or a `Map`'s entries. */
  constructor(variables?: object) {
    if (variables instanceof Map) for (const [name, value] of variables) this.push(name, value);
    else if (variables)
      for (const name of Object.keys(variables)) this.push(name, variables[name as keyof object]);
  }

  /** @internal */
  static over(variables: Variables): Scope {
    const scope = new Scope();
    scope.variables = variables;
    return scope;
  }

  get size(): number {
    return this.variables.cells.length;
  }

  push(name: string, value: unknown): this {
    this.variables.push(checkedName(name), toValue(value));
    return this;
  }

  pushConstant(name: string, value: unknown): this {
    this.variables.push(checkedName(name), toValue(value), true);
    return this;
  }

  /** Changes a variable, or adds it if there is none. */
  set(name: string, value: unknown): this {
    const cell = this.variables.find(name);
    if (!cell) return this.push(name, value);
    if (cell.isConstant) throw new TypeError(`\`${name}\` is a constant, and cannot be set`);
    cell.value = toValue(value);
    return this;
  }

  get<T = unknown>(name: string): T | undefined;
  get<T = unknown>(name: string, options: { readonly unitAsNull?: boolean }): T | undefined;
  get<T = unknown>(name: string, options?: { readonly unitAsNull?: boolean }): T | undefined {
    return (options?.unitAsNull ? toJsWithNulls : toJs)(this.variables.find(name)?.value) as T | undefined;
  }

  getValue(name: string): Value {
    return share(this.variables.find(name)?.value);
  }

  has(name: string): boolean {
    return this.variables.find(name) !== undefined;
  }

  isConstant(name: string): boolean {
    return this.variables.find(name)?.isConstant ?? false;
  }

  /** Removes the latest variable of a name, and gives its value. */
  remove<T = unknown>(name: string): T | undefined {
    const { cells } = this.variables;
    const index = cells.findLastIndex((cell) => cell.name === name);
    return index < 0 ? undefined : (toJs(cells.splice(index, 1)[0].value) as T);
  }

  /** Exports a variable, as `export name as alias` does, from a module that is made with this scope. */
  setAlias(name: string, alias: string = name): this {
    const cell = this.variables.find(name);
    if (!cell) throw new RangeError(`the scope has no variable \`${name}\``);
    exportCell(cell, alias);
    return this;
  }

  /** Drops all but the first `size` variables. */
  rewind(size: number): this {
    if (!Number.isInteger(size) || size < 0)
      throw new RangeError("a scope's size is a whole number, 0 or more");
    this.variables.rewind(size);
    return this;
  }

  clear(): this {
    this.variables.clear();
    return this;
  }

  clone(): Scope {
    return Scope.over(this.variables.clone());
  }

  *[Symbol.iterator](): IterableIterator<ScopeEntry & readonly [string, unknown]> {
    for (const { name, isConstant, value } of this.variables.cells)
      yield paired({ name, isConstant, value: toJs(value) });
  }
}

markAsOurs(Scope.prototype);

export function variablesOf(scope: Scope | undefined): Variables | undefined {
  if (scope instanceof Scope) return scope.variables;
  if (scope === undefined || scope === null) return undefined;
  refuseOtherCopy(scope);
  throw new TypeError("expected a Scope, such as `new Scope({ x: 1 })`");
}
