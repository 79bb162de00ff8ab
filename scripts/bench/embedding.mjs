// What a host pays for an engine and for small scripts, beside the nearest thing in plain JavaScript.
import { createContext } from "node:vm";
import { Engine, SciPackage, Scope } from "rhaikit";
import { printTable } from "./measure-workload.mjs";

const ROUNDS = 7;

function microseconds(count, action) {
  let turn = 0;
  const rounds = Array.from({ length: ROUNDS }, () => {
    const start = performance.now();
    for (let index = 0; index < count; index++) action(turn++);
    return ((performance.now() - start) * 1000) / count;
  });
  return Number(Math.min(...rounds).toPrecision(2));
}

const sci = new SciPackage().asSharedModule();
const engine = new Engine();
const rule = engine.compileExpression("r.age >= 18 && r.owner == name");
const plainRule = new Function("r", "name", "return r.age >= 18 && r.owner === name");
const request = (turn) => ({ age: turn % 40, owner: "ada" });
const scopeFor = (turn) => new Scope().pushConstant("r", request(turn)).pushConstant("name", "ada");
const scope = scopeFor(30);

const JOBS = [
  [
    "`new Engine()` with `SciPackage`",
    2000,
    () => new Engine().registerGlobalModule(sci),
    "`vm.createContext()`",
    50,
    () => createContext(),
  ],
  [
    "A compiled rule, on one scope",
    200_000,
    () => engine.evalAst(rule, scope),
    "a function",
    200_000,
    (turn) => plainRule(request(turn), "ada"),
  ],
  [
    "A compiled rule, with a new scope and object",
    200_000,
    (turn) => engine.evalAst(rule, scopeFor(turn), { returns: "bool" }),
    "a function",
    200_000,
    (turn) => plainRule(request(turn), "ada"),
  ],
  [
    "`eval` of a new line",
    3000,
    (turn) => engine.eval(`let x = ${turn}; x * 2 + 1`),
    "`new Function`",
    3000,
    (turn) => new Function(`let x = ${turn}; return x * 2 + 1`)(),
  ],
];

printTable(
  ["Job", "µs", "In JavaScript", "µs"],
  JOBS.map(([job, count, action, peer, peerCount, peerAction]) => [
    job,
    microseconds(count, action),
    peer,
    microseconds(peerCount, peerAction),
  ]),
);
