// usage: node scripts/bench/sci.mjs [goals | stiff | matrices | reductions | growth]...
// Times the science functions from a script, conversion included, beside ml-matrix, NumPy and plain loops.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { Engine, Scope } from "@rhaikit/engine";
import { SciPackage } from "@rhaikit/sci";

const requireFromSci = createRequire(import.meta.resolve("@rhaikit/sci"));
const ml = requireFromSci("ml-matrix");

const SIZE = 500;
const LONG = 10_000_000;
const MOST_RUNS = 15;
const LEAST_RUNS = 3;
const ENOUGH_MILLISECONDS = 1500;

const engine = new Engine().registerGlobalModule(new SciPackage().asSharedModule());
const scope = new Scope();
engine.run(
  `rng(1);
  let A = randn(${SIZE}); let B = randn(${SIZE}); let b = randn([${SIZE}]); let S = plus(A, transpose(A));
  let even = randn([65536]); let prime = randn([10007]);
  let x = rand([${LONG}]); let million = rand([1000000]); let packed = tensor(x);`,
  scope,
);

/** CPU time, which other processes disturb less than they do the clock. */
function cpuMilliseconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The best time of each job. They take turns, so that a busy spell slows them alike. */
function bestTimes(...jobs) {
  const best = jobs.map(() => Infinity);
  const deadline = cpuMilliseconds() + ENOUGH_MILLISECONDS * jobs.length;
  for (let run = 0; run < LEAST_RUNS || (run < MOST_RUNS && cpuMilliseconds() < deadline); run++) {
    for (const [index, job] of jobs.entries()) {
      const start = cpuMilliseconds();
      job();
      best[index] = Math.min(best[index], cpuMilliseconds() - start);
    }
  }
  return best;
}

function scripted(script) {
  const ast = engine.compile(`${script};`);
  return () => engine.runAst(ast, scope);
}

const NUMPY = `
import json, sys, time, timeit, numpy as np
from numpy.linalg import eig, eigh, inv, solve, svd
from numpy.fft import fft
normal = np.random.RandomState(1).randn
A, B, b = normal(${SIZE}, ${SIZE}), normal(${SIZE}, ${SIZE}), normal(${SIZE})
S, even, prime = A + A.T, normal(65536), normal(10007)
x = np.random.RandomState(1).rand(${LONG})
print(json.dumps([1000 * min(timeit.repeat(job, timer=time.process_time, number=1, repeat=5, globals=globals())) for job in sys.argv[1:]]))
`;

function numpyTimes(jobs) {
  const env = { ...process.env, OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1" };
  for (const python of ["python3", "python"]) {
    const { status, stdout } = spawnSync(python, ["-c", NUMPY, ...jobs], { env, encoding: "utf8" });
    if (status === 0) return JSON.parse(stdout);
  }
  console.log("NumPy is not installed, so its column is empty.\n");
  return [];
}

const figure = (value) => (value === undefined ? "" : String(Number(value.toPrecision(value < 10 ? 2 : 3))));
const ratio = (value) => (Number.isFinite(value) ? `${value.toFixed(1)}×` : "");

function printTable(heads, rows) {
  for (const cells of [heads, heads.map(() => "---"), ...rows]) console.log(`| ${cells.join(" | ")} |`);
  console.log();
}

function linearAlgebra() {
  const [A, B] = ["A", "B"].map((name) => new ml.Matrix(scope.get(name)));
  const b = ml.Matrix.columnVector(scope.get("b"));
  const cases = [
    ["`mtimes`", "mtimes(A, B)", "A @ B", () => A.mmul(B)],
    ["`inv`", "inv(A)", "inv(A)", () => ml.inverse(A)],
    ["`solve`", "solve(A, b)", "solve(A, b)", () => ml.solve(A, b)],
    ["`eigs`, general", "eigs(A)", "eig(A)", () => new ml.EVD(A)],
    ["`fft`, 65536 points", "fft(even)", "fft(even)"],
    ["`fft`, 10007 points", "fft(prime)", "fft(prime)"],
  ];
  const numpy = numpyTimes(cases.map(([, , job]) => job));
  printTable(
    [`${SIZE}×${SIZE}, ms`, "rhaikit", "ml-matrix", "speed-up", "NumPy"],
    cases.map(([name, script, , peer], index) => {
      const [ours, theirs] = bestTimes(scripted(script), ...(peer ? [peer] : []));
      return [name, figure(ours), figure(theirs), ratio(theirs / ours), figure(numpy[index])];
    }),
  );
}

function goals() {
  const cases = [
    [`\`svd\`, ${SIZE}×${SIZE}`, "svd(A)", "svd(A)", 6],
    [`\`eigs\`, symmetric, ${SIZE}×${SIZE}`, "eigs(S)", "eigh(S)", 6],
    // Reading an item makes it compute the whole tensor.
    ["`2 * x + sin(x) ** 2`, ten million", "(2 * packed + sin(packed) ** 2)[0]", "2 * x + np.sin(x) ** 2", 2],
  ];
  const numpy = numpyTimes(cases.map(([, , job]) => job));
  printTable(
    ["ms", "rhaikit", "NumPy", "ratio", "goal"],
    cases.map(([name, script, , goal], index) => {
      const [ours] = bestTimes(scripted(script));
      return [name, figure(ours), figure(numpy[index]), ratio(ours / numpy[index]), `${goal}×`];
    }),
  );
}

const LOOPS = {
  sum(x) {
    let total = 0;
    for (let index = 0; index < x.length; index++) total += x[index];
    return total;
  },
  mean: (x) => LOOPS.sum(x) / x.length,
  std(x) {
    const mean = LOOPS.mean(x);
    let squares = 0;
    for (let index = 0; index < x.length; index++) squares += (x[index] - mean) * (x[index] - mean);
    return Math.sqrt(squares / (x.length - 1));
  },
  argmin(x) {
    let best = 0;
    for (let index = 1; index < x.length; index++) if (x[index] < x[best]) best = index;
    return best;
  },
  cumsum(x) {
    const totals = new Float64Array(x.length);
    for (let index = 0, total = 0; index < x.length; index++) {
      total += x[index];
      totals[index] = total;
    }
    return totals;
  },
};

function reductions() {
  const x = new Float64Array(LONG).map(Math.random);
  printTable(
    ["ten million floats, ms", "rhaikit", "`Float64Array` loop", "ratio"],
    Object.entries(LOOPS).map(([name, loop]) => {
      const [ours, plain] = bestTimes(scripted(`${name}(x)`), () => loop(x));
      return [`\`${name}\``, figure(ours), figure(plain), ratio(ours / plain)];
    }),
  );
}

function growth() {
  const windows = ["movmean", "movmax", "movstd", "movmedian"].map((name) => [
    `\`${name}\` of a million, windows of 101 and 10001`,
    `${name}(million, 101)`,
    `${name}(million, 10001)`,
  ]);
  printTable(
    ["growth, ms", "smaller", "larger"],
    [["`median` of one and ten million", "median(million)", "median(x)"], ...windows].map(
      ([name, ...scripts]) => [name, ...bestTimes(...scripts.map(scripted)).map(figure)],
    ),
  );
}

const ROBERTSON = `ode15s(
  |t, y| [-0.04 * y[0] + 1e4 * y[1] * y[2], 0.04 * y[0] - 1e4 * y[1] * y[2] - 3e7 * y[1] ** 2, 3e7 * y[1] ** 2],
  [0, 1e5], [1, 0, 0], #{ rtol: 1e-8, atol: 1e-14 })`;

function stiffProblem() {
  const solve = scripted(ROBERTSON);
  const start = cpuMilliseconds();
  solve();
  const first = cpuMilliseconds() - start;
  printTable(
    ["`ode15s`, ms", "first run", "best"],
    [["Robertson's problem to t = 1e5, `rtol` 1e-8", figure(first), figure(bestTimes(solve)[0])]],
  );
}

const SECTIONS = { stiff: stiffProblem, goals, matrices: linearAlgebra, reductions, growth };
const wanted = process.argv.slice(2);
for (const [name, section] of Object.entries(SECTIONS)) {
  if (wanted.length === 0 || wanted.includes(name)) section();
}
