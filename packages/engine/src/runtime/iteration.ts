import { fail } from "../diagnostics/error.ts";
import { Characters, Counter } from "../values/cursors.ts";
import { Kind } from "../values/kind.ts";
import type { Int, Range } from "../values/scalars.ts";
import { stringOf } from "../values/string.ts";
import { share, untag, type Value } from "../values/value.ts";
import { failAt, located } from "./dispatch.ts";
import type { Caller } from "./environment.ts";
import { add } from "./integers.ts";
import type { HostIterator } from "./namespace.ts";
import { enter } from "./run.ts";
import type { Steps } from "./suspension.ts";
import { typeName } from "./type-names.ts";

function counting({ start, end, inclusive }: Range): Iterator<Value> {
  const isSmall = typeof start === "number" && typeof end === "number";
  return isSmall ? new Counter(start, end + Number(inclusive), 1) : integers(start, end, inclusive);
}

function* integers(start: Int, end: Int, inclusive: boolean): Generator<Value> {
  for (let item = start; item < end; item = add(item, 1)) yield item;
  if (inclusive && start <= end) yield end;
}

/** Gives the errors of a host's iterator their place. */
function locating(site: Caller, items: HostIterator): HostIterator {
  const attempt = (action: () => IteratorResult<Value>) => {
    try {
      return action();
    } catch (error) {
      throw located(error, site);
    }
  };
  function* steps(): Steps<IteratorResult<Value>> {
    try {
      return yield* (items as Required<HostIterator>).steps();
    } catch (error) {
      throw located(error, site);
    }
  }
  return {
    next: () => attempt(() => items.next()),
    return: () => attempt(() => items.return?.() ?? { done: true, value: undefined }),
    steps: items.steps && steps,
  };
}

/** The items of whatever `for` can walk, or undefined. They may be kept. */
export function itemsOf(tagged: Value, site: Caller, depth: number): HostIterator | undefined {
  const value = share(untag(tagged));
  if (typeof value === "string") return new Characters(value);
  if (typeof value !== "object") return undefined;
  switch (value.kind) {
    case Kind.Array:
      return value.values().map(share).values();
    case Kind.String:
      return new Characters(stringOf(value));
    case Kind.Blob:
      return value.bytes.values();
    case Kind.Range:
    case Kind.InclusiveRange:
      return counting(value);
    case Kind.Sequence:
      return value.items();
    case Kind.Host: {
      const { iterate } = site.realm.registry.hostType(value.object);
      enter(site, depth);
      return iterate && locating(site, iterate(value.object));
    }
    default:
      return undefined;
  }
}

const HINTS: ReadonlyMap<string, string> = new Map([
  ["map", "loop over its `keys()` or `values()`"],
  ["i64", "to count, loop over a range: `0..n`"],
]);

export function iterate(site: Caller, depth: number, value: Value): Iterator<Value> {
  const items = itemsOf(value, site, depth);
  const type = items ? "" : typeName(value);
  return (
    items ?? failAt(site, () => fail("For", `\`for\` cannot loop over ${type}`, { hint: HINTS.get(type) }))
  );
}
