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

const inChild = (job, runs) =>
  fastest(() => execFileSync(process.execPath, [SELF, "--child"], { input: JSON.stringify(job) }), runs);

export const measureScript = (script, { maxOperations = 0, runs } = {}) =>
  inChild({ script, maxOperations }, runs);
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

async function prepare({ script, maxOperations, twin }) {
  if (twin) return (await import(`./twins/${twin}.js`)).default;
  const { createEngine } = await import("rhaikit");
  const lines = [];
  const engine = (await createEngine()).setMaxOperations(maxOperations).onPrint((line) => lines.push(line));
  return () => engine.evalAsync(script).then(() => lines.join("\n"));
}

if (process.argv[2] === "--child") {
  const run = await prepare(JSON.parse(readFileSync(0, "utf8")));
  const start = performance.now();
  const output = await run();
  const milliseconds = performance.now() - start;
  console.log(JSON.stringify({ milliseconds, kilobytes: process.resourceUsage().maxRSS, output }));
}
