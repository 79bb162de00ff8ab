// A script calls an async function like any other, from a closure too. A signal ends a run that takes too long.
import { setTimeout as pause } from "node:timers/promises";
import { Engine } from "rhaikit/engine";

const STOCK = new Map([
  ["bolts", 120],
  ["nuts", 3],
]);

const engine = new Engine().registerAsyncFn("in_stock", ["string"], async (item) => {
  await pause(5);
  if (!STOCK.has(item)) throw new Error(`no such item: ${item}`);
  return STOCK.get(item);
});

const low = await engine.evalAsync(`["bolts", "nuts"].filter(|item| in_stock(item) < 10)`);
console.log("running low:", low);

console.log(
  await engine.evalAsync(`try { in_stock("gears") } catch (error) { return \`caught: \${error}\`; }`),
);

await engine
  .runAsync("loop {}", undefined, { signal: AbortSignal.timeout(50) })
  .catch((error) => console.log("the endless loop ended with", error.kind));
