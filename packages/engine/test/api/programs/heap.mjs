// usage: node --expose-gc heap.mjs cycles|reloads
// Prints, as JSON, the live heap in bytes after each fifth of the work.
import { Engine, Scope, ScriptHost } from "@rhaikit/engine";

const engine = new Engine().registerFn("never", () => new Promise(() => {}));
const host = new ScriptHost(engine);

// Every text has names, keys and strings of its own, so that no cache can hide a leak.
const WORK = {
  cycles: {
    rounds: 100_000,
    round(n) {
      const script = n % 10 === 0 ? `fn f${n}(m) { m.k${n} } f${n}(#{ k${n}: v${n}, s: "${n}" })` : `v${n}`;
      return engine.evalAst(engine.compile(script), new Scope({ [`v${n}`]: n })) === n;
    },
  },
  reloads: {
    rounds: 1000,
    round(n) {
      const script = `
        let ballast${n} = []; ballast${n}.pad(2000, ${n});
        let total = 0;
        never().then(|result| ballast${n});
        fn tick() { total += 1; total }
        fn on_script_unloaded() { total }
        fn on_script_reloaded(state) { total = state; }`;
      if (n === 0) host.load("game", script);
      else host.reload("game", script);
      return host.call("game", "tick") === n + 1;
    },
  },
};

const { rounds, round } = WORK[process.argv[2]];
const sizes = [];
for (let n = 0; n < rounds; n++) {
  if (!round(n)) throw new Error(`round ${n} gave a wrong result`);
  if ((n + 1) % (rounds / 5) !== 0) continue;
  await new Promise(setImmediate);
  // V8 lets go of compiled code only after it has gone unused through several collections.
  for (let pass = 0; pass < 8; pass++) globalThis.gc();
  sizes.push(process.memoryUsage().heapUsed);
}
console.log(JSON.stringify(sizes));
