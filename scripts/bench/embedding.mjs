// What a host pays for an engine and for code that runs once, beside QuickJS and Lua in WebAssembly.
import { execFileSync } from "node:child_process";
import { getQuickJS } from "quickjs-emscripten";
import { Engine, SciPackage, Scope } from "rhaikit";
import { LuaFactory } from "wasmoon";
import { printTable } from "./measure-workload.mjs";

const ROUNDS = 7;
const FUNCTIONS = 300;

async function microseconds(count, action) {
  let [turn, best] = [0, Number.POSITIVE_INFINITY];
  for (let round = 0; round < ROUNDS; round++) {
    const start = performance.now();
    for (let index = 0; index < count; index++) {
      const result = action(turn++);
      if (result instanceof Promise) await result;
    }
    best = Math.min(best, ((performance.now() - start) * 1000) / count);
  }
  return Number(best.toPrecision(2));
}

const request = (turn) => ({ age: turn % 40, owner: "ada" });
const each = (write) => Array.from({ length: FUNCTIONS }, (_, index) => write(index)).join("\n");

function ours() {
  const sci = new SciPackage().asSharedModule();
  const engine = new Engine();
  const rule = engine.compileExpression('r.age >= 18 && r.owner == "ada"');
  const library = each((n) => `fn f${n}(a, b) { let c = a * ${n} + b; if c > 100 { c - b } else { c + a } }`);
  const calls = each((n) => `total += f${n}(seed, ${n});`);
  return {
    engine: () => new Engine().registerGlobalModule(sci),
    rule: (turn) => engine.evalAst(rule, new Scope().pushConstant("r", request(turn))),
    line: (turn) => engine.eval(`let x = ${turn}; x * 2 + 1`),
    functions: (turn) => engine.eval(`${library}\nlet seed = ${turn}; let total = 0;\n${calls}\ntotal`),
  };
}

async function quickJs() {
  const module = await getQuickJS();
  const vm = module.newContext();
  const result = (outcome) => vm.unwrapResult(outcome).consume(vm.dump);
  const rule = vm.unwrapResult(vm.evalCode('(r) => r.age >= 18 && r.owner === "ada"'));
  const library = each(
    (n) => `function f${n}(a, b) { let c = a * ${n} + b; return c > 100 ? c - b : c + a; }`,
  );
  const calls = each((n) => `total += f${n}(seed, ${n});`);
  return {
    engine: () => module.newContext().dispose(),
    rule: (turn) =>
      vm.newObject().consume((object) => {
        const { age, owner } = request(turn);
        vm.newNumber(age).consume((value) => vm.setProp(object, "age", value));
        vm.newString(owner).consume((value) => vm.setProp(object, "owner", value));
        return result(vm.callFunction(rule, vm.undefined, object));
      }),
    line: (turn) => result(vm.evalCode(`{ let x = ${turn}; x * 2 + 1 }`)),
    functions: (turn) =>
      result(vm.evalCode(`${library}\n{ let seed = ${turn}; let total = 0;\n${calls}\ntotal }`)),
  };
}

async function wasmoon() {
  const factory = new LuaFactory();
  const lua = await factory.createEngine();
  const result = (code) => {
    const value = lua.doStringSync(code);
    lua.global.setTop(0);
    return value;
  };
  const rule = result('return function(r) return r.age >= 18 and r.owner == "ada" end');
  const library = each(
    (n) =>
      `function f${n}(a, b) local c = a * ${n} + b; if c > 100 then return c - b else return c + a end end`,
  );
  const calls = each((n) => `total = total + f${n}(seed, ${n})`);
  return {
    engine: async () => (await factory.createEngine()).global.close(),
    rule: (turn) => rule(request(turn)),
    line: (turn) => result(`local x = ${turn}; return x * 2 + 1`),
    functions: (turn) => result(`${library}\nlocal seed = ${turn}; local total = 0\n${calls}\nreturn total`),
  };
}

const JOBS = [
  ["engine", "A new engine (ours with `SciPackage`)", 50],
  ["rule", "A compiled rule, on a new object", 20_000],
  ["line", "A new line", 3000],
  ["functions", `A first run of ${FUNCTIONS} functions`, 20],
];

const CONTENDERS = { rhaikit: ours, "quickjs-emscripten": quickJs, wasmoon };

/** Each has a process to itself, so that none pays for the garbage of another. */
async function measure(name) {
  const contender = await CONTENDERS[name]();
  const results = JOBS.slice(1).map(([job]) => contender[job](21));
  const times = [];
  for (const [job, , count] of JOBS) times.push(await microseconds(count, contender[job]));
  console.log(JSON.stringify({ results: String(results), times }));
}

function compare() {
  const names = Object.keys(CONTENDERS);
  const runs = names.map((name) => JSON.parse(execFileSync(process.execPath, [process.argv[1], name])));
  const results = new Set(runs.map((run) => run.results));
  if (results.size > 1) throw new Error(`the results differ: ${[...results].join(" and ")}`);
  printTable(
    ["Microseconds", ...names],
    JOBS.map(([, title], index) => [title, ...runs.map(({ times }) => times[index])]),
  );
}

if (process.argv[2]) await measure(process.argv[2]);
else compare();
