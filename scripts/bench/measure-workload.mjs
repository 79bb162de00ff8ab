// Times one workload in a process of its own, cold and with compilation, and reports its peak memory.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const SELF = fileURLToPath(import.meta.url);
const RUNS = 5;

/** Lua's clock is its CPU time, and only Linux tells it its peak memory. */
const LUA_RUNNER = `
  local output = dofile(os.getenv("TWIN"))
  local status = io.open("/proc/self/status")
  local peak = status and status:read("a"):match("VmHWM:%s*(%d+)") or "null"
  print(string.format('{"milliseconds": %f, "kilobytes": %s, "output": "%s"}', os.clock() * 1000, peak, output))`;

export const workloadText = (name) =>
  readFileSync(new URL(`workloads/${name}.rhai`, import.meta.url), "utf8");

function fastest(run, runs = RUNS) {
  const results = Array.from({ length: runs }, () => JSON.parse(run()));
  return results.reduce((best, result) => (result.milliseconds < best.milliseconds ? result : best));
}

function inChild(job, runs) {
  const flags = job.isInterpreted ? ["--disallow-code-generation-from-strings"] : [];
  return fastest(
    () => execFileSync(process.execPath, [...flags, SELF, "--child"], { input: JSON.stringify(job) }),
    runs,
  );
}

/** `options` may have `maxOperations`, other `limits`, `hasSignal` and `isInterpreted`. */
export const measureScript = (script, { runs, ...options } = {}) => inChild({ script, ...options }, runs);
export const measureJavaScript = (name) => inChild({ twin: name });

/** Undefined if Lua is not installed. */
export function measureLua(name) {
  const env = { ...process.env, TWIN: fileURLToPath(new URL(`twins/${name}.lua`, import.meta.url)) };
  try {
    return fastest(() => execFileSync("lua5.4", ["-e", LUA_RUNNER], { env }));
  } catch (error) {
    if (error.code === "ENOENT") return undefined;
    throw error;
  }
}

export function printTable(head, rows) {
  const alignment = head.map((_, index) => (index === 0 ? "---" : "---:"));
  for (const row of [head, alignment, ...rows]) console.log(`| ${row.join(" | ")} |`);
  console.log();
}

async function prepare({ script, maxOperations = 0, limits, hasSignal, twin }) {
  if (twin) return (await import(`./twins/${twin}.js`)).default;
  const { createEngine } = await import("rhaikit");
  const lines = [];
  const engine = (await createEngine()).setMaxOperations(maxOperations).onPrint((line) => lines.push(line));
  const signal = hasSignal ? new AbortController().signal : undefined;
  return () => engine.evalAsync(script, undefined, { limits, signal }).then(() => lines.join("\n"));
}

if (process.argv[2] === "--child") {
  const run = await prepare(JSON.parse(readFileSync(0, "utf8")));
  const start = performance.now();
  const output = await run();
  const milliseconds = performance.now() - start;
  console.log(JSON.stringify({ milliseconds, kilobytes: process.resourceUsage().maxRSS, output }));
}
