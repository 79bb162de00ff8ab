import { share, type Value } from "../values/value.ts";
import { Globals } from "./environment.ts";

/** A variable that is found by name: one of the host's, or of a function that needs names at run time. */
export class Cell {
  /** Once a closure holds it, any call might change it. */
  isCaptured = false;
  /** The names under which a module exports it. */
  aliases: readonly string[] | undefined = undefined;

  constructor(
    readonly name: string,
    public value: Value,
    readonly isConstant: boolean,
  ) {}
}

/** Named variables in order of definition; later ones shadow earlier ones. */
export class Variables {
  private ownGlobals: Globals | undefined = undefined;

  constructor(readonly cells: Cell[] = []) {}

  /** What scripts run with these variables have imported and made `global::`. */
  get globals(): Globals {
    this.ownGlobals ??= new Globals();
    return this.ownGlobals;
  }

  get hasImports(): boolean {
    return this.ownGlobals !== undefined && this.ownGlobals.imports.size > 0;
  }

  find(name: string): Cell | undefined {
    const { cells } = this;
    for (let index = cells.length - 1; index >= 0; index--) {
      if (cells[index].name === name) return cells[index];
    }
    return undefined;
  }

  push(name: string, value: Value, isConstant = false): Cell {
    const cell = new Cell(name, value, isConstant);
    this.cells.push(cell);
    return cell;
  }

  rewind(size: number): void {
    while (this.cells.length > size) this.cells.pop();
  }

  clear(): void {
    this.rewind(0);
    this.ownGlobals = undefined;
  }

  clone(): Variables {
    const copy = new Variables();
    for (const { name, value, isConstant, aliases } of this.cells) {
      copy.push(name, share(value), isConstant).aliases = aliases;
    }
    for (const [name, value] of this.globals.constants) copy.globals.constants.set(name, value);
    for (const [alias, namespace] of this.globals.imports) copy.globals.imports.set(alias, namespace);
    return copy;
  }
}
