import { type Engine, Module, RhaiError, raw, type Value } from "@rhaikit/engine";
import { EXPECTATION } from "./expectations.ts";

export const ASSERTIONS: readonly string[] = ["assert", "assert_eq", "assert_ne"];

/** What tests can call. An engine's own assertions, such as the science package's, are left in place. */
export function assertionsFor(engine: Engine): Module {
  const module = new Module();
  const demand = (holds: boolean, message: () => string) => {
    if (!holds) throw RhaiError.runtime(message());
    return true;
  };
  const comparison = (isEqual: boolean) => (a: Value, b: Value) => {
    const [left, right] = [engine.toDebug(a), engine.toDebug(b)];
    const isSame = left === right && engine.typeOf(a) === engine.typeOf(b);
    return demand(
      isSame === isEqual,
      () => `the values ${isEqual ? "differ" : "are equal"}\n  left:  ${left}\n  right: ${right}`,
    );
  };
  module.registerFn(EXPECTATION, ["value", "string"], (value, expected) => {
    const actual = engine.toDebug(value);
    demand(
      actual === expected,
      () => `the example's value differs\n  actual:   ${actual}\n  expected: ${expected}`,
    );
    return raw(value);
  });
  const lacks = (name: string) => !engine.hasFunction(name);
  if (lacks("assert")) {
    module.registerFn("assert", ["bool"], (holds) => demand(holds, () => "the condition is false"));
    module.registerFn("assert", ["bool", "value"], (holds, message) =>
      demand(holds, () => engine.toText(message)),
    );
  }
  if (lacks("assert_eq")) module.registerFn("assert_eq", ["value", "value"], comparison(true));
  if (lacks("assert_ne")) module.registerFn("assert_ne", ["value", "value"], comparison(false));
  return module;
}
