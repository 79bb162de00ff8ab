// Scripts as users write them, beside their twins in plain JavaScript; and what limits and interpreting cost.
// usage: npm run bench everyday [FOLDER], where another folder's scripts have no twins.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { measureJavaScript, measureScript, printTable } from "./measure-workload.mjs";

const RUNS = 3;
const WAYS = {
  "The sandbox's limits": {
    limits: { memoryBytes: 1.5e9, stringSize: 2 ** 26, arraySize: 1e7, mapSize: 1e6 },
  },
  "A time limit": { limits: { seconds: 600 } },
  "A signal": { hasSignal: true },
  Interpreted: { isInterpreted: true, runs: 1 },
};

const [given] = process.argv.slice(2);
const folder = given ?? fileURLToPath(new URL("everyday", import.meta.url));
const rows = readdirSync(folder)
  .filter((file) => file.endsWith(".rhai"))
  .map((file) => {
    const name = file.slice(0, -".rhai".length);
    const script = readFileSync(join(folder, file), "utf8");
    const plain = measureScript(script, { runs: RUNS });
    const others = [
      ...(given ? [] : [measureJavaScript(name)]),
      ...Object.values(WAYS).map((way) => measureScript(script, { runs: RUNS, ...way })),
    ];
    const wrong = others.find(({ output }) => output !== plain.output);
    if (wrong) throw new Error(`${name} printed both ${plain.output} and ${wrong.output}`);
    return [name, ...[plain, ...others].map(({ milliseconds }) => milliseconds)];
  });

const head = ["Milliseconds", "rhaikit", ...(given ? [] : ["JavaScript"]), ...Object.keys(WAYS)];
const ratio = (column) =>
  Math.exp(rows.reduce((sum, row) => sum + Math.log(row[column] / row[1]), 0) / rows.length);
printTable(head, [
  ...rows.map(([name, ...times]) => [name, ...times.map(Math.round)]),
  ["Geometric mean, against rhaikit", ...head.slice(1).map((_, index) => `${ratio(index + 1).toFixed(2)}x`)],
]);
