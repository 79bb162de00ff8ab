/** Size limits rest on running upper bounds. However a value grows, it must never pass them unseen. */
import { expect } from "vitest";
import { Engine, RhaiError, Scope } from "../../src/index.ts";
import { ALL_TIERS, inTier } from "../tiers.ts";
import { property } from "./fuzzing.ts";

const LIMIT = 200;
const PLACES = ["root.a", "root.b.c", "root.d[0]", 'root["b"]["c"]'];
const GROWTH = [
  "#.push(1)",
  "#.push([1, 2])",
  "# += [1]",
  "#.grow()",
  "#.insert(0, 1)",
  "# = longer(#)",
  "# = # + [1]",
  "#.pad(#.len + 2, 0)",
];
const ASIDE = ["", "kept = root;", "kept = root.b;", "kept = #;", "root = root;"];

const itemsIn = (value: unknown): number =>
  typeof value === "object" && value !== null
    ? Object.values(value).reduce((sum, part) => sum + itemsIn(part), Array.isArray(value) ? value.length : 0)
    : 0;

property("a value that grows through a path is stopped at the limit, and not before", 150, (random) => {
  const steps = Array.from({ length: 1 + random.below(3) }, () =>
    `${random.pick(ASIDE)} ${random.pick(GROWTH)};`.replaceAll("#", random.pick(PLACES)),
  );
  const script = `fn grow() { this.push(1); } fn longer(list) { list.push(1); list }
    let kept; let root = #{ a: [], b: #{ c: [] }, d: [[]] }; for turn in 0..1000 { ${steps.join(" ")} }`;
  const scope = new Scope();
  const run = () =>
    inTier(random.pick(ALL_TIERS), () => new Engine().setMaxArraySize(LIMIT).run(script, scope));
  expect(run, script).toThrow(RhaiError);
  expect(Math.abs(itemsIn(scope.get("root")) - LIMIT), script).toBeLessThanOrEqual(3);
});
