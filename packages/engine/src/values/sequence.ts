import { Kind, setOnPrototype } from "./kind.ts";
import type { Value } from "./value.ts";

/** Something that only `for` can use, such as a stepped range. It can be walked many times. */
export class Sequence {
  declare readonly kind: Kind.Sequence;
  declare readonly shared: true;

  constructor(
    readonly text: string,
    readonly items: () => Iterator<Value>,
  ) {}
}
setOnPrototype(Sequence, { kind: Kind.Sequence, shared: true });
