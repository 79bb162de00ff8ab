interface Binding {
  readonly isConstant: boolean;
  readonly functionDepth: number;
}

/**
 * The names in scope at a point of the text. The parser needs them only to refuse what Rhai refuses
 * before running: assigning to a constant, and the shadowing and unknown names that options forbid.
 */
export class Bindings {
  private readonly byName = new Map<string, Binding[]>();
  private readonly order: string[] = [];
  /** Closures entered. */
  functionDepth = 0;
  /** Set once a custom syntax may have defined names that the text does not show. */
  isOpen = false;

  get size(): number {
    return this.order.length;
  }

  add(name: string, isConstant = false): void {
    const binding = { isConstant, functionDepth: this.functionDepth };
    const shadowed = this.byName.get(name);
    if (shadowed) shadowed.push(binding);
    else this.byName.set(name, [binding]);
    this.order.push(name);
  }

  has(name: string): boolean {
    return this.innermost(name) !== undefined;
  }

  isLocalConstant(name: string): boolean {
    const binding = this.innermost(name);
    return !this.isOpen && binding?.isConstant === true && binding.functionDepth === this.functionDepth;
  }

  rewind(size: number): void {
    while (this.order.length > size) this.byName.get(this.order.pop() as string)?.pop();
  }

  private innermost(name: string): Binding | undefined {
    return this.byName.get(name)?.at(-1);
  }
}
