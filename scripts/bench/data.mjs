// Reads a CSV file of eight mixed columns and averages one by group. Times whole processes, start-up included.
import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const SIZES = [
  { rows: 1_000_000, rounds: 5 },
  { rows: 10_000_000, rounds: 2 },
];
const ROWS_PER_WRITE = 100_000;
const REGIONS = ["north", "south", "east", "west"];

const binary = fileURLToPath(new URL("../../bin/rhaikit.js", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "rhaikit-bench-"));
const file = join(scratch, "orders.csv");

function writeOrders(rows) {
  let state = 1;
  const below = (limit) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % limit;
  };
  const days = Array.from({ length: 366 }, (_, day) =>
    new Date(Date.UTC(2024, 0, day + 1)).toJSON().slice(0, 10),
  );
  const notes = ["", "", "", "", "standard", "standard", "express", '"fragile, keep upright"'];
  const line = (id) => {
    const price = (below(100_000) / 100).toFixed(2);
    const product = `item-${below(5000)}`;
    return [
      id,
      days[below(366)],
      REGIONS[below(4)],
      product,
      below(100),
      price,
      below(2) === 0,
      notes[below(8)],
    ];
  };
  writeFileSync(file, "id,day,region,product,qty,price,paid,note\n");
  for (let first = 0; first < rows; first += ROWS_PER_WRITE) {
    const lines = Array.from({ length: ROWS_PER_WRITE }, (_, offset) => line(first + offset));
    appendFileSync(file, `${lines.join("\n")}\n`);
  }
}

// Each contender prints the means in the order of the regions' names, and then its peak memory in kB.
function rhaikit(reader) {
  const script = `${reader}("orders.csv").group_by("region").agg(#{price: "mean"}).sort_by("region")["price_mean"]`;
  const peak = 'data:text/javascript,process.on("exit", () => console.log(process.resourceUsage().maxRSS))';
  return {
    name: `rhaikit \`${reader}\``,
    command: [process.execPath, "--import", peak, binary, "eval", script],
  };
}

function pandas() {
  const python = (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, "python3"))
    .find((program) => spawnSync(program, ["-c", "import pandas, resource"]).status === 0);
  if (!python) return undefined;
  const version = String(spawnSync(python, ["-c", "import pandas; print(pandas.__version__)"]).stdout).trim();
  const program = `
import pandas, resource, sys
print(pandas.read_csv("orders.csv").groupby("region")["price"].mean().tolist())
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // (1024 if sys.platform == "darwin" else 1))`;
  return { name: `pandas ${version}`, command: [python, "-c", program] };
}

function measure({ name, command: [program, ...args] }) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, { cwd: scratch, encoding: "utf8" });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${name} failed: ${stderr}`);
  const [means, peak] = stdout.trim().split("\n").map(JSON.parse);
  return { seconds, means, megabytes: peak / 1024 };
}

/** The contenders take turns, so that a busy moment is not one's alone. All must give the same answer. */
function bestOf(rounds, contenders) {
  const turns = Array.from({ length: rounds }, () => contenders.map(measure));
  return contenders.map(({ name }, index) => {
    const runs = turns.map((turn) => turn[index]);
    const agrees = REGIONS.every((_, at) => Math.abs(runs[0].means[at] - turns[0][0].means[at]) < 1e-6);
    if (!agrees) throw new Error(`${name} gave ${runs[0].means}, not ${turns[0][0].means}`);
    const seconds = Math.min(...runs.map((run) => run.seconds));
    return { name, seconds, megabytes: Math.max(...runs.map((run) => run.megabytes)) };
  });
}

const peer = pandas();
if (!peer) console.log("No python3 on the PATH has pandas, so it is skipped.\n");
console.log("| Rows | Reader | Seconds | Time against pandas | Peak MB |");
console.log("| --- | --- | ---: | ---: | ---: |");
try {
  for (const { rows, rounds } of SIZES) {
    writeOrders(rows);
    const size = `${rows.toLocaleString("en")} (${Math.round(statSync(file).size / 2 ** 20)} MB)`;
    const results = bestOf(rounds, [peer, rhaikit("read_csv"), rhaikit("scan_csv")].filter(Boolean));
    for (const { name, seconds, megabytes } of results) {
      const ratio = peer ? (seconds / results[0].seconds).toFixed(2) : "";
      console.log(`| ${size} | ${name} | ${seconds.toFixed(2)} | ${ratio} | ${Math.round(megabytes)} |`);
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
