// Times whole commands, start-up included: many slow requests beside zx, and `on_line` beside Node's readline.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const REQUESTS = 100;
const LATENCY_MS = 200;
const ROUNDS = 7;
const LINE = "x".repeat(99);
const LINES = 20_000_000;

const binary = fileURLToPath(new URL("../../bin/rhaikit.js", import.meta.url));
const zx = createRequire(import.meta.url).resolve("zx/cli");
const scratch = mkdtempSync(join(tmpdir(), "rhaikit-bench-"));
const median = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];

function saved(name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

const meter = saved(
  "meter.cjs",
  'process.on("exit", () => require("fs").writeSync(2, JSON.stringify(process.resourceUsage())));',
);

async function measure(args, expected) {
  const start = performance.now();
  const options = { cwd: scratch, env: { PATH: process.env.PATH, HOME: scratch } };
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    ["--require", meter, ...args],
    options,
  );
  const wall = (performance.now() - start) / 1000;
  if (stdout.trim() !== String(expected))
    throw new Error(`${args.join(" ")} printed ${stdout}, not ${expected}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr);
  return { wall, cpu: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
}

/** The contenders take turns, so that a busy moment is not one's alone. */
async function compare(title, contenders, expected, rounds) {
  const runs = new Map(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, args] of Object.entries(contenders)) runs.get(name).push(await measure(args, expected));
  }
  console.log(`| ${title} | Wall | CPU | Peak memory |\n|---|---|---|---|`);
  for (const [name, results] of runs) {
    const [wall, cpu, megabytes] = ["wall", "cpu", "megabytes"].map((key) =>
      median(results.map((result) => result[key])),
    );
    console.log(`| ${name} | ${wall.toFixed(2)} s | ${cpu.toFixed(2)} s | ${megabytes.toFixed(0)} MB |`);
  }
  console.log();
}

async function compareRequests() {
  const server = createServer((_, response) => setTimeout(() => response.end("ok"), LATENCY_MS));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const urls = JSON.stringify(
    Array.from({ length: REQUESTS }, (_, index) => `http://127.0.0.1:${server.address().port}/${index}`),
  );
  const ours = `let texts = ${urls}.parallel_map(|url| http_get(url).text, #{ jobs: ${REQUESTS} });
    print(texts.filter(|text| text == "ok").len());`;
  const theirs = `const texts = await Promise.all(${urls}.map(async (url) => (await fetch(url)).text()));
    echo(texts.filter((text) => text === "ok").length);`;
  const contenders = {
    rhaikit: [binary, saved("requests.rhai", ours)],
    zx: [zx, saved("requests.mjs", theirs)],
  };
  await compare(`${REQUESTS} requests of ${LATENCY_MS} ms`, contenders, REQUESTS, ROUNDS).finally(() =>
    server.close(),
  );
}

async function compareLines() {
  const command = JSON.stringify(["sh", "-c", `yes ${LINE} | head -c ${LINES * (LINE.length + 1)}`]);
  const ours = `let count = 0; run(${command}).on_line(|line| count += 1); print(count);`;
  const theirs = `import { spawn } from "node:child_process";
    import { createInterface } from "node:readline";
    const [program, ...args] = ${command};
    let count = 0;
    for await (const line of createInterface(spawn(program, args).stdout)) count += 1;
    console.log(count);`;
  const contenders = {
    rhaikit: [binary, saved("lines.rhai", ours)],
    "Node's readline": [saved("lines.mjs", theirs)],
  };
  await compare("2 GB in 20 million lines", contenders, LINES, 1);
}

const PARTS = { requests: compareRequests, lines: compareLines };
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS))
    await PARTS[name]();
} finally {
  rmSync(scratch, { recursive: true });
}
