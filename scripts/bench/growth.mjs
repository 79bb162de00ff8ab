// Each job beside itself at ten times the size: neither time nor memory should grow faster than the work.
import { measureScript, printTable, workloadText } from "./measure-workload.mjs";

/** For each workload, a number in it and the one that makes about ten times the work. */
const LARGER = {
  calls: ["ways(27)", "ways(31)"],
  chars: ["2500", "25000"],
  graph: ["60_000", "600_000"],
  grid: ["n = 120", "n = 380"],
  interpreter: ["150000", "1500000"],
  logs: ["20_000", "200_000"],
  mandelbrot: ["steps < 100", "steps < 1000"],
  objects: ["1_500_000", "15_000_000"],
  particles: ["0..6", "0..19"],
  pipeline: ["20_000", "200_000"],
  sieve: ["4_000_000", "40_000_000"],
  trees: ["0..80", "0..800"],
  vectors: ["200_000", "2_000_000"],
  wide_ints: ["4_000_000", "40_000_000"],
  words: ["120_000", "1_200_000"],
};

const passing = (calls) => `
  fn first(list) { list[0] }
  let list = [];
  list.pad(1_000_000, 0);
  for i in 0..${calls} { list[i] = first(list) + 1; }`;

const lines = (count) =>
  Array.from(
    { length: count / 5 },
    (_, i) =>
      `fn f${i}(list) {\n let sum = 0;\n for x in list { sum += x * ${i}; }\n sum }\nlet v${i} = f${i}([1]);\n`,
  ).join("");

const JOBS = [
  ...Object.entries(LARGER).map(([name, change]) => [
    name,
    workloadText(name),
    workloadText(name).replace(...change),
  ]),
  ["100,000 calls with a million-item array, and a write between them", passing(100_000), passing(1_000_000)],
  ["compiling and running 5,000 lines", lines(5000), lines(50_000)],
];

printTable(
  ["Job", "ms", "At 10x", "Time grew", "Peak memory grew"],
  JOBS.map(([name, ...scripts]) => {
    const [small, large] = scripts.map((script) => measureScript(script, { runs: 2 }));
    const growth = (key) => `${(large[key] / small[key]).toFixed(1)}x`;
    return [
      name,
      small.milliseconds.toFixed(0),
      large.milliseconds.toFixed(0),
      growth("milliseconds"),
      growth("kilobytes"),
    ];
  }),
);
