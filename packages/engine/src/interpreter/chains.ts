/** Properties, indexes and method calls. */

import { accessorOf, pathSiteOf } from "../analysis/sites.ts";
import type * as Tree from "../analysis/tree.ts";
import { operandsOf } from "../analysis/tree.ts";
import { breath } from "../runtime/breathing.ts";
import { checkSizeAt } from "../runtime/dispatch.ts";
import { callAsMethod, curry } from "../runtime/keywords.ts";
import { MethodSite } from "../runtime/method-site.ts";
import { QualifiedSite } from "../runtime/modules.ts";
import { Site } from "../runtime/site.ts";
import { Suspension } from "../runtime/suspension.ts";
import { typeName } from "../runtime/type-names.ts";
import { addWeight, weigh } from "../runtime/weight.ts";
import type { Value } from "../values/value.ts";
import { Access, Receiver, share } from "../values/value.ts";
import type { Frame, Task } from "./frame.ts";
import { awaited, callFunction } from "./frame.ts";
import type { Root } from "./places.ts";
import { isShared, rootOf, temporaryRoot } from "./places.ts";

/** How a chain has got to where it is. */
class Route {
  readonly steps: Tree.PathStep[] = [];
  readonly keys: Value[] = [];
  /** The containers passed through. */
  readonly ancestors: Value[] = [];
  value: Value;

  constructor(readonly root: Root) {
    this.value = root.value;
  }

  /** What lies inside a shared container is borrowed. */
  get access(): Access {
    const isOwn = (ancestor: Value) => typeof ancestor === "object" && ancestor.shared === false;
    return this.root.access === Access.Owned && !this.ancestors.every(isOwn)
      ? Access.Borrowed
      : this.root.access;
  }

  /** Whether something else holds the value too. */
  get isHeld(): boolean {
    return this.steps.length > 0 || this.root.name !== "";
  }

  descend(step: Tree.PathStep, key: Value, value: Value): void {
    this.steps.push(step);
    this.keys.push(key);
    this.ancestors.push(this.value);
    this.value = value;
  }
}

function methodSite({ interpreter, body }: Frame, step: Tree.MethodStep): Site {
  const { name, span, advice, modulePath } = step;
  return interpreter.site(step, (environment) => {
    const info = { name, span, advice, maySuspend: body.suspends };
    if (modulePath?.length) return new QualifiedSite(environment, info, modulePath);
    return modulePath ? new Site(environment, info) : new MethodSite(environment, info);
  });
}

/** Tries a map's own function, then the script's methods, then the natives. */
function* dispatch(frame: Frame, step: Tree.MethodStep, self: Receiver, args: Value[]): Task<Value> {
  const { depth } = frame;
  const site = methodSite(frame, step);
  if (site instanceof MethodSite) {
    if (step.name === "curry") return curry(site, self.value, args);
    if (step.name === "call") return yield* awaited(callAsMethod(site, depth, self, args));
    const member = site.pointerIn(self.value);
    if (member) return yield* awaited(site.callPointer(depth, member, self, args));
  }
  const script = step.scripts.find(
    ({ thisType }) => thisType === undefined || thisType === typeName(self.value),
  );
  if (script) return yield* callFunction(frame, script.body, site, self, args);
  return yield* awaited(site.callOn(depth, self, args));
}

/** Stores a receiver that a method has replaced, and gives the root as it is now. */
function writeBack(frame: Frame, step: Tree.MethodStep, route: Route, value: Value): Value {
  const { steps, keys } = route;
  const root = route.root.reread?.() ?? route.root;
  if (value === route.value || !root.store) return root.value;
  let written = value;
  if (steps.length > 0) {
    const write = { name: root.name, span: step.span, steps, action: "write-back" } as const;
    const site = frame.interpreter.site(step.args, (environment) => pathSiteOf(environment, write));
    written = site.assign(frame.depth, root.value, root.access, keys, value);
  }
  root.store(written);
  return written;
}

function* callMethod(frame: Frame, step: Tree.MethodStep, route: Route, args: Value[]): Task<Value> {
  const { root, steps, value } = route;
  const { realm, mode } = frame.interpreter.unit;
  if (step.scripts.length === 0 && frame.tick(step.span)) yield breath();
  // A native walks its receiver while it calls back, so a closure must not change that in place.
  if (root.isExposed && realm.registry.overloads(step.name).some(({ callsBack }) => callsBack)) share(value);
  // In function style a constant is simply copied.
  const access = step.modulePath && root.access === Access.Constant ? Access.Borrowed : route.access;
  const isThis = root.name === "this" && steps.length === 0 && !step.modulePath;
  const self = isThis ? (frame.self as Receiver) : new Receiver(value, access);
  const weight = mode.hasSizeLimits ? weigh(value) : 0;
  let result: Value;
  let whole: Value;
  let growth = 0;
  try {
    result = yield* dispatch(frame, step, self, args);
  } finally {
    if (mode.hasSizeLimits) growth = weigh(self.value) - weight;
    for (const ancestor of route.ancestors) addWeight(ancestor, growth);
    whole = isThis ? self.value : writeBack(frame, step, route, self.value);
  }
  const isChanged = growth > 0 || self.value !== value;
  if (mode.hasSizeLimits && isChanged && root.store) checkSizeAt(methodSite(frame, step), whole);
  return result;
}

/** With `isLent`, the value of a path is not marked as shared: whoever gets it must not keep it. */
export function* chain(frame: Frame, node: Tree.Chain, isLent = false): Task<Value> {
  // As in Rhai, every index and argument is evaluated before the root.
  const operands: Value[][] = [];
  for (const step of node.steps) {
    const values: Value[] = [];
    for (const operand of operandsOf(step)) values.push(yield operand);
    operands.push(values);
  }
  let route = new Route(yield* rootOf(frame, node.root));
  for (const [index, step] of node.steps.entries()) {
    if (step.isOptional && route.value === undefined) return undefined;
    if (step.kind !== "method") {
      const [key] = operands[index];
      const maySuspend = frame.body.suspends;
      const site = frame.interpreter.site(step, (environment) =>
        accessorOf(environment, step, { maySuspend }),
      );
      const part = site.get(frame.depth, route.value, key);
      route.descend(step, key, part instanceof Suspension ? yield part : part);
    } else if (step.name === "is_shared" && step.args.length === 0) {
      route = new Route(temporaryRoot(index === 0 && isShared(frame, node.root)));
    } else {
      route = new Route(temporaryRoot(yield* callMethod(frame, step, route, operands[index])));
    }
  }
  return route.isHeld && (!isLent || route.root.isExposed) ? share(route.value) : route.value;
}
