import { RhaiArray } from "../values/array.ts";
import { Kind, mayBe, type Type } from "../values/kind.ts";
import { RhaiMap } from "../values/map.ts";
import { kindOf, type Value } from "../values/value.ts";
import type { Body } from "./tree.ts";

/** The kinds that have something inside. */
export const HOLDERS = Kind.Array | Kind.Map | Kind.Sequence | Kind.Pointer;
/** How much of a constant container is looked at. */
const SAMPLED_ITEMS = 32;
const SAMPLED_DEPTH = 4;
/** Further keys of a map are lumped together, as are further functions behind a pointer, to keep the work linear. */
const MOST_FIELDS = 64;
const MOST_CLOSURES = 32;

/** What has been seen to reach one variable, expression or slot. */
export class Guess {
  kinds: Type = Kind.Never;
  inside: Inside | undefined = undefined;
  /** For a map's field, and a step to one: the slot that literals give it, or -1 if they disagree. */
  slot: number | undefined = undefined;
}

/** What is in a container or behind a pointer. All that can meet in one place share one of these. */
class Inside {
  mergedInto: Inside | undefined = undefined;
  readonly fields = new Map<string, Guess>();
  readonly closures = new Set<Body>();

  /** `items`: those of an array, what a map has under computed keys, or what an unseen function returns. */
  constructor(readonly items = new Guess()) {}
}

/** Guesses only grow, and the graph notes when one has. */
export class GuessGraph {
  hasChanged = false;
  /** For whatever comes from outside the unit. */
  readonly unknown = new Guess();

  /** For a result that nothing uses. It stays empty. */
  readonly nowhere = new Guess();

  constructor() {
    this.unknown.kinds = Kind.Any;
    this.unknown.inside = new Inside(this.unknown);
  }

  add(guess: Guess, kinds: Type): void {
    if (guess === this.nowhere) return;
    this.hasChanged ||= (guess.kinds | kinds) !== guess.kinds;
    guess.kinds |= kinds;
  }

  flow(from: Guess, to: Guess): void {
    this.add(to, from.kinds);
    if (mayBe(from.kinds, HOLDERS)) this.shareInside(from, to);
  }

  addSlot(guess: Guess, slot: number | undefined): void {
    if (slot === undefined || guess.slot === slot || guess.slot === -1) return;
    guess.slot = guess.slot === undefined ? slot : -1;
    this.hasChanged = true;
  }

  shareInside(from: Guess, to: Guess): void {
    if (to === this.nowhere) return;
    if (to.inside) this.merge(this.insideOf(from), this.insideOf(to));
    else to.inside = this.insideOf(from);
  }

  items(container: Guess): Guess {
    return this.insideOf(container).items;
  }

  field(map: Guess, name: string): Guess {
    return fieldOf(this.insideOf(map), name);
  }

  /** Everything that a computed key may find. */
  members(container: Guess): Guess[] {
    const { items, fields } = this.insideOf(container);
    return [items, ...fields.values()];
  }

  closures(pointer: Guess): ReadonlySet<Body> {
    return this.insideOf(pointer).closures;
  }

  addClosure(pointer: Guess, body: Body): void {
    const { closures } = this.insideOf(pointer);
    if (closures.size < MOST_CLOSURES) closures.add(body);
  }

  addValue(guess: Guess, value: Value, depth = 0): void {
    if (depth > SAMPLED_DEPTH) {
      this.flow(this.unknown, guess);
      return;
    }
    this.add(guess, kindOf(value));
    if (value instanceof RhaiArray) {
      const stride = Math.ceil(value.length / (depth === 0 ? SAMPLED_ITEMS : SAMPLED_DEPTH));
      for (let index = 0; index < value.length; index += stride)
        this.addValue(this.items(guess), value.at(index), depth + 1);
    } else if (value instanceof RhaiMap && value.size <= SAMPLED_ITEMS) {
      for (const [key, member] of value.entries()) this.addValue(this.field(guess, key), member, depth + 1);
    } else if (mayBe(kindOf(value), HOLDERS)) {
      this.shareInside(this.unknown, guess);
    }
  }

  private insideOf(guess: Guess): Inside {
    let inside = guess.inside ?? new Inside();
    while (inside.mergedInto) inside = inside.mergedInto;
    guess.inside = inside;
    return inside;
  }

  private merge(a: Inside, b: Inside): void {
    if (a === b) return;
    const isKept = a.items === this.unknown || (b.items !== this.unknown && a.fields.size >= b.fields.size);
    const [kept, dropped] = isKept ? [a, b] : [b, a];
    dropped.mergedInto = kept;
    this.hasChanged = true;
    for (const body of [...dropped.closures].slice(0, MOST_CLOSURES - kept.closures.size))
      kept.closures.add(body);
    this.flow(dropped.items, kept.items);
    for (const [name, field] of dropped.fields) {
      this.flow(field, fieldOf(kept, name));
      this.addSlot(fieldOf(kept, name), field.slot);
    }
  }
}

function fieldOf({ fields, items }: Inside, name: string): Guess {
  let field = fields.get(name);
  if (!field && fields.size >= MOST_FIELDS) return items;
  if (!field) {
    field = new Guess();
    fields.set(name, field);
  }
  return field;
}
