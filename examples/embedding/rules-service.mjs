// A pricing service on which each tenant uploads its own rules. One engine serves them all.
import { Engine, JsDatePackage, ScriptHost, shaped } from "rhaikit/engine";

const ORDER = { price: "float", qty: "int", coupon: "string?" };
const PLANS = {
  free: { seconds: 1, memoryBytes: 16_000_000, operations: 10_000 },
  pro: { seconds: 5, memoryBytes: 64_000_000, operations: 1_000_000 },
};

const engine = new Engine()
  .registerGlobalModule(new JsDatePackage().asSharedModule())
  .setStrictComparisons(true)
  .setFailOnInvalidMapProperty(true)
  .onPrint((text, ctx) => console.log(`[${ctx.tag}] ${text}`), { context: true });
const host = new ScriptHost(engine);
const operationsBilled = new Map();

function upload(tenant, plan, rules) {
  const onUsage = ({ operations }) =>
    operationsBilled.set(tenant, (operationsBilled.get(tenant) ?? 0) + operations);
  const runOptions = { tag: tenant, limits: PLANS[plan], isolated: true, unitAsNull: true, onUsage };
  host.load(tenant, rules, { runOptions });
}

async function quote(tenant, order, signal) {
  try {
    return JSON.stringify(await host.with({ signal }).callAsync(tenant, "quote", shaped(order, ORDER)));
  } catch (error) {
    return `refused: ${error.message}`;
  }
}

upload(
  "acme",
  "pro",
  `fn quote(order) {
    if order.placed >= "2025-12-01" { print("winter sale"); }
    #{ each: order.price / order.qty, coupon: order.coupon }
  }`,
);
upload("spinner", "free", "fn quote(order) { loop {} }");
upload("hoarder", "free", "fn quote(order) { let all = []; all.pad(50_000_000, order); }");
upload("careless", "free", 'fn quote(order) { order.qty > "3" }');

const order = { price: 10, qty: 4, placed: new Date("2025-12-24T10:00:00Z") };
for (const tenant of host.ids()) console.log(tenant, await quote(tenant, order, AbortSignal.timeout(10_000)));
console.log("acme", await quote("acme", { ...order, qty: 1.5 }));
console.log("operations billed to spinner:", operationsBilled.get("spinner"));
