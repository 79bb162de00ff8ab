// The workloads beside their twins in plain JavaScript and Lua 5.4, and beside Rust Rhai's recorded times.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import {
  measureJavaScript,
  measureLua,
  measureScript,
  printTable,
  workloadText,
} from "./measure-workload.mjs";

/** Rhai's times are recorded as multiples of this loop's, so that they carry between machines. */
const CALIBRATION = `
import time
def work():
    counts, x = {}, 1
    for i in range(3_000_000):
        x = (x * 75 + 74) % 65537
        counts[x & 255] = counts.get(x & 255, 0) + i
start = time.perf_counter(); work(); print((time.perf_counter() - start) * 1000)`;

function calibrate() {
  try {
    return Math.min(...[1, 2, 3].map(() => Number(execFileSync("python3", ["-c", CALIBRATION]))));
  } catch {
    console.log("python3 is not installed, so Rhai's times cannot be scaled to this machine.");
    return Number.NaN;
  }
}

const folder = new URL("workloads/", import.meta.url);
const recorded = JSON.parse(readFileSync(new URL("reference.json", folder), "utf8"));
const unit = calibrate();

const results = readdirSync(folder)
  .filter((file) => file.endsWith(".rhai"))
  .map((file) => {
    const name = file.slice(0, -".rhai".length);
    const ours = measureScript(workloadText(name));
    const limited = measureScript(workloadText(name), { maxOperations: 1e12 });
    const [javaScript, lua] = [measureJavaScript(name), measureLua(name)];
    const wrong = [limited, javaScript, lua, recorded[file]].find(
      (other) => other && other.output !== ours.output,
    );
    if (wrong) throw new Error(`${name} printed ${ours.output}, where a twin has ${wrong.output}`);
    return { name, ours, limited, javaScript, lua, rhai: recorded[file]?.units * unit };
  });

const shown = (number, digits, suffix = "") =>
  Number.isFinite(number) ? number.toFixed(digits) + suffix : "";
const cell = (run) => (run ? `${shown(run.milliseconds, 0)} (${shown(run.kilobytes / 1024, 0)})` : "");

function geomean(ratioOf) {
  const ratios = results.map(ratioOf).filter(Number.isFinite);
  return (
    shown(Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length), 2, "x") ||
    "not measured"
  );
}

if (!results[0].lua) console.log("lua5.4 is not installed, so its column is empty.");
console.log("Milliseconds, with the process's peak memory in MB.\n");
printTable(
  [
    "Workload",
    "rhaikit",
    "With an operation limit",
    "JavaScript",
    "Lua 5.4",
    "Rust Rhai (scaled)",
    "Speed-up",
  ],
  results.map(({ name, ours, limited, javaScript, lua, rhai }) => [
    name,
    ...[ours, limited, javaScript, lua].map(cell),
    shown(rhai, 0),
    shown(rhai / ours.milliseconds, 0, "x"),
  ]),
);
console.log(`Speed-up over Rust Rhai: ${geomean(({ ours, rhai }) => rhai / ours.milliseconds)}`);
console.log(`Speed-up over Lua: ${geomean(({ ours, lua }) => lua?.milliseconds / ours.milliseconds)}`);
console.log(
  `Slowdown against JavaScript: ${geomean(({ ours, javaScript }) => ours.milliseconds / javaScript.milliseconds)}`,
);
console.log(
  `Slowdown with an operation limit: ${geomean(({ ours, limited }) => limited.milliseconds / ours.milliseconds)}`,
);
