// Jobs on a CSV file of eight mixed columns, beside pandas. Times whole processes, start-up included.
import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const SIZES = [
  { rows: 1_000_000, rounds: 3 },
  { rows: 10_000_000, rounds: 1 },
];
const ROWS_PER_WRITE = 100_000;
const PRODUCTS = 5000;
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
    const product = `item-${below(PRODUCTS)}`;
    return [
      id,
      `${days[below(366)]} ${new Date(below(86_400) * 1000).toJSON().slice(11, 19)}`,
      REGIONS[below(4)],
      product,
      below(100),
      price,
      below(2) === 0,
      notes[below(8)],
    ];
  };
  writeFileSync(file, "id,placed,region,product,qty,price,paid,note\n");
  for (let first = 0; first < rows; first += ROWS_PER_WRITE) {
    const lines = Array.from({ length: ROWS_PER_WRITE }, (_, offset) => line(first + offset));
    appendFileSync(file, `${lines.join("\n")}\n`);
  }
}

function writeProducts() {
  const lines = Array.from({ length: PRODUCTS }, (_, id) => `item-${id},maker-${id % 40}`);
  writeFileSync(join(scratch, "products.csv"), `product,maker\n${lines.join("\n")}\n`);
}

/** Each starts from the table `t`, and ends in a few numbers that the contenders must agree on. */
const JOBS = [
  {
    name: "Mean by group",
    readers: ["read_csv", "scan_csv"],
    rhai: 't.group_by("region").agg(#{ mean: col("price").mean() }).sort_by("region")["mean"]',
    python: 't.groupby("region").price.mean()',
  },
  {
    name: "Pipeline",
    rhai: `t.filter(col("placed") >= "2024-01-10 12:00" & col("qty") > 1)
      .with_column("revenue", col("qty") * col("price"))
      .with_column("weekday", col("placed").weekday)
      .join(read_csv("products.csv"), "product")
      .sort_by("placed")
      .group_by(["maker", "weekday"]).agg(#{ revenue: col("revenue").sum() })
      .sort_by(["maker", "weekday"])["revenue"]`,
    python: `(t[(t.placed >= "2024-01-10 12:00") & (t.qty > 1)]
      .assign(revenue=lambda t: t.qty * t.price, weekday=lambda t: t.placed.dt.dayofweek)
      .merge(pandas.read_csv("products.csv"), on="product")
      .sort_values("placed")
      .groupby(["maker", "weekday"]).revenue.sum())`,
  },
  {
    name: "Grouped `cumsum`",
    rhai: 't.with_column("total", col("price").cumsum().over("product")).tail(5)["total"]',
    python: 't.groupby("product").price.cumsum().tail(5)',
  },
  {
    name: "`resample` by day",
    rhai: 't.resample("placed", "day").agg(#{ mean: col("price").mean() })["mean"]',
    python: 't.resample("D", on="placed").price.mean()',
  },
];

// Each contender prints its answer, the seconds that it took after reading, and its CPU seconds and peak kB.
function rhaikit({ rhai }, reader) {
  const script = `let t = ${reader}("orders.csv"); let start = timestamp(); print(${rhai}); start.elapsed`;
  const usage = `data:text/javascript,process.on("exit", () => {
    const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
    console.log(JSON.stringify([(userCPUTime + systemCPUTime) / 1e6, maxRSS]));
  })`;
  return {
    name: `\`${reader}\``,
    isStream: reader === "scan_csv",
    command: [process.execPath, "--import", usage, binary, "eval", script],
  };
}

const python = (process.env.PATH ?? "")
  .split(delimiter)
  .map((folder) => join(folder, "python3"))
  .find((program) => spawnSync(program, ["-c", "import pandas, resource"]).status === 0);

function pandas(job) {
  const program = `
import pandas, resource, sys, time
t = pandas.read_csv("orders.csv", parse_dates=["placed"])
start = time.perf_counter()
print(${job.python}.tolist())
print(time.perf_counter() - start)
usage = resource.getrusage(resource.RUSAGE_SELF)
print([usage.ru_utime + usage.ru_stime, usage.ru_maxrss // (1024 if sys.platform == "darwin" else 1)])`;
  return { name: "pandas", command: [python, "-c", program] };
}

function measure({ name, command: [program, ...args] }) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, { cwd: scratch, encoding: "utf8" });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${name} failed: ${stderr}`);
  const [answer, afterReading, [cpu, peak]] = stdout.trim().split("\n").map(JSON.parse);
  return { answer, seconds, afterReading, cpu, megabytes: peak / 1024 };
}

const agree = (a, b) => a.length === b.length && a.every((x, at) => Math.abs(x / b[at] - 1) < 1e-9);

/** The contenders take turns, so that a busy moment is not one's alone. All must give the same answer. */
function bestOf(rounds, contenders) {
  const turns = Array.from({ length: rounds }, () => contenders.map(measure));
  return contenders.map(({ name, isStream }, index) => {
    const runs = turns.map((turn) => turn[index]);
    const [{ answer }] = runs;
    if (!agree(answer, turns[0][0].answer))
      throw new Error(`${name} gave ${answer}, not ${turns[0][0].answer}`);
    const least = (figure) => Math.min(...runs.map((run) => run[figure])).toFixed(2);
    const peak = Math.round(Math.max(...runs.map((run) => run.megabytes)));
    return [name, least("seconds"), least("cpu"), isStream ? "" : least("afterReading"), peak];
  });
}

const version = python && spawnSync(python, ["-c", "import pandas; print(pandas.__version__)"]).stdout;
console.log(python ? `pandas ${version}` : "No python3 on the PATH has pandas, so it is skipped.\n");
console.log("| Rows | Job | With | Seconds | CPU seconds | Seconds after reading | Peak MB |");
console.log("| --- | --- | --- | ---: | ---: | ---: | ---: |");
try {
  writeProducts();
  for (const { rows, rounds } of SIZES) {
    writeOrders(rows);
    const size = `${rows.toLocaleString("en")} (${Math.round(statSync(file).size / 2 ** 20)} MB)`;
    for (const job of JOBS) {
      const ours = (job.readers ?? ["read_csv"]).map((reader) => rhaikit(job, reader));
      for (const figures of bestOf(rounds, python ? [pandas(job), ...ours] : ours)) {
        console.log(`| ${[size, job.name, ...figures].join(" | ")} |`);
      }
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
