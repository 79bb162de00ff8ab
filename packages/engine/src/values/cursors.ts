/** Iterators for the hottest loops. V8 inlines a plain `next`, and never a generator. */
import { Char } from "./scalars.ts";
import type { Value } from "./value.ts";

abstract class Cursor implements IterableIterator<Value> {
  abstract next(): IteratorResult<Value>;

  [Symbol.iterator](): this {
    return this;
  }
}

/** Safe integers from `current` to before `end`. */
export class Counter extends Cursor {
  constructor(
    private current: number,
    private readonly end: number,
    private readonly step: number,
  ) {
    super();
  }

  next(): IteratorResult<Value> {
    const value = this.current;
    const done = this.step > 0 ? value >= this.end : value <= this.end;
    if (!done) this.current = value + this.step;
    return { done, value } as IteratorResult<Value>;
  }
}

export class Characters extends Cursor {
  private offset = 0;

  constructor(private readonly text: string) {
    super();
  }

  next(): IteratorResult<Value> {
    const done = this.offset >= this.text.length;
    let code = done ? 0 : this.text.charCodeAt(this.offset++);
    if ((code & 0xfc00) === 0xd800) code = this.text.codePointAt(this.offset++ - 1) as number;
    return { done, value: Char.of(code) } as IteratorResult<Value>;
  }
}
