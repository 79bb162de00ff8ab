// usage: npm run bench sql [GIGABYTES]
// A grouped query over a folder of CSV files, and a table's trip into DuckDB and back. The peer is
// the same DuckDB, used straight from Node.
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { BIGINT, BOOLEAN, DATE, DOUBLE, DuckDBDataChunk, DuckDBInstance, VARCHAR } from "@duckdb/node-api";
import { createEngine, Scope } from "rhaikit";

const GIGABYTES = Number(process.argv[2] ?? 5);
const ROWS = 1_000_000;
const ROUNDS = 3;
const CHUNK_ROWS = 2048;
const ORDERS = `select range id, date '2024-01-01' + (hash(range) % 366)::int as day,
  ['north', 'south', 'east', 'west'][(1 + range % 4)::int] region, 'item-' || hash(range, 1) % 5000 product,
  (hash(range, 2) % 100)::bigint qty, (hash(range, 3) % 100000) / 100 price, range % 3 = 0 paid from range(${ROWS})`;
const PEAK = 'data:text/javascript,process.on("exit", () => console.log(process.resourceUsage().maxRSS))';

const root = fileURLToPath(new URL("../..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "rhaikit-bench-"));
const duck = await (await DuckDBInstance.create()).connect();

async function writeFolder() {
  const first = join(scratch, "orders", "0.csv");
  mkdirSync(join(scratch, "orders"));
  await duck.run(`copy (${ORDERS}) to $1`, [first]);
  const parts = Math.ceil((GIGABYTES * 2 ** 30) / statSync(first).size);
  for (let part = 1; part < parts; part++) copyFileSync(first, join(scratch, "orders", `${part}.csv`));
  return `${parts} files, ${((parts * statSync(first).size) / 2 ** 30).toFixed(1)} GB`;
}

function timeProcess(name, args) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", PEAK, ...args], {
    cwd: root,
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`${name} failed: ${stderr}`);
  const [answer, peak] = stdout.trim().split("\n").map(Number);
  return { name, answer, seconds: (performance.now() - start) / 1000, megabytes: peak / 1024 };
}

async function groupFolder() {
  const size = await writeFolder();
  const files = join(scratch, "orders", "*.csv").replaceAll("\\", "/");
  const query = `select region, product, sum(qty) n, avg(price) from '${files}' group by all order by n desc`;
  writeFileSync(join(scratch, "group.rhai"), `print(sql(${JSON.stringify(query)})[0].n);`);
  const plain = `const duck = await (await (await import("@duckdb/node-api")).DuckDBInstance.create()).connect();
    console.log(String((await duck.runAndReadAll(${JSON.stringify(query)})).getRows()[0][2]));`;
  const runs = [
    timeProcess("DuckDB from Node", ["--input-type=module", "-e", plain]),
    timeProcess("rhaikit `sql`", ["bin/rhaikit.js", join(scratch, "group.rhai")]),
  ];
  if (runs[0].answer !== runs[1].answer)
    throw new Error(`the answers differ: ${runs.map(({ answer }) => answer)}`);
  console.log(`| Grouping ${size} | Seconds | Peak MB |\n| --- | ---: | ---: |`);
  for (const { name, seconds, megabytes } of runs)
    console.log(`| ${name} | ${seconds.toFixed(1)} | ${megabytes.toFixed(0)} |`);
}

async function bestOf(name, work) {
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const [start, before] = [performance.now(), process.cpuUsage()];
    if ((await work()) !== ROWS) throw new Error(`${name} lost rows`);
    const { user, system } = process.cpuUsage(before);
    rounds.push([(performance.now() - start) / 1000, (user + system) / 1e6]);
  }
  const best = (index) => Math.min(...rounds.map((round) => round[index])).toFixed(2);
  console.log(`| ${name} | ${best(0)} | ${best(1)} |`);
}

async function roundTrip() {
  const engine = await createEngine();
  const scope = new Scope({ t: await engine.evalAsync("sql(text)", new Scope({ text: ORDERS })) });
  if (!(await engine.evalAsync('sql("from t", #{t: t}) == t', scope)))
    throw new Error("the table has changed");
  const columns = (await duck.runAndReadAll(ORDERS)).getColumns();
  console.log(`\n| ${ROWS} rows in and back | Seconds | CPU seconds |\n| --- | ---: | ---: |`);
  await bestOf("DuckDB from Node", async () => {
    await duck.run(`create or replace table t as ${ORDERS} limit 0`);
    const appender = await duck.createAppender("t");
    for (let first = 0; first < ROWS; first += CHUNK_ROWS) {
      const chunk = DuckDBDataChunk.create([BIGINT, DATE, VARCHAR, VARCHAR, BIGINT, DOUBLE, BOOLEAN]);
      chunk.setColumns(columns.map((cells) => cells.slice(first, first + CHUNK_ROWS)));
      appender.appendDataChunk(chunk);
    }
    appender.closeSync();
    return (await duck.runAndReadAll("from t")).getColumns()[0].length;
  });
  await bestOf("rhaikit `sql`", () => engine.evalAsync('sql("from t", #{t: t}).len', scope));
}

try {
  await groupFolder();
  await roundTrip();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
