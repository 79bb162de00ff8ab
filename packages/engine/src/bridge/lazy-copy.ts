import { RhaiArray } from "../values/array.ts";
import type { RhaiMap } from "../values/map.ts";
import { toJs } from "./conversion.ts";

/** Up to this size a copy costs about as much as a proxy, and is kinder to `console.log`. */
const MOST_COPIED_AT_ONCE = 64;
const TRAPS = [
  "get",
  "set",
  "has",
  "ownKeys",
  "getOwnPropertyDescriptor",
  "defineProperty",
  "deleteProperty",
] as const;

/**
 * A container for a hook that is asked at every miss and seldom looks at it. A large one is copied when it
 * is first touched, or filling it in a loop would take quadratic time.
 */
export function lazyCopy(container: RhaiArray | RhaiMap): unknown {
  const isArray = container instanceof RhaiArray;
  if ((isArray ? container.length : container.size) <= MOST_COPIED_AT_ONCE) return toJs(container);
  const handler: ProxyHandler<object> = {};
  for (const trap of TRAPS) {
    handler[trap] = (target: object, ...args: unknown[]) => {
      // With no traps left, the proxy is the copy.
      for (const name of TRAPS) delete handler[name];
      Object.defineProperties(target, Object.getOwnPropertyDescriptors(toJs(container)));
      return Reflect.apply(Reflect[trap], undefined, [target, ...args]);
    };
  }
  return new Proxy(isArray ? [] : {}, handler);
}
