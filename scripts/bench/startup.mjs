// usage: npm run bench startup [ROUNDS]
// Times whole processes beside Node on an empty module. They take turns, so that noise falls on all alike.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../workspace.mjs";

const ROUNDS = Number(process.argv[2] ?? 40);
const LAUNCHER = join(root, "bin", "rhaikit.js");
/** Five lines that run once, as those of a long automation script do. */
const paragraph = (n) => `fn describe_${n}(item) { \`\${item.name.to_upper()}: \${item.sizes.len()}\` }
let item_${n} = #{ name: "part ${n}", sizes: [1, 2, ${n}], price: ${n}.5 };
if item_${n}.price > 40.0 && item_${n}.name.contains("7") { item_${n}.sizes.push(${n}); }
for size in item_${n}.sizes { total += size * 2; }
notes.push(describe_${n}(item_${n}));
`;
const paragraphs = Array.from({ length: 100 }, (_, n) => paragraph(n)).join("");
const FILES = {
  "500-lines.rhai": `let total = 0; let notes = [];\n${paragraphs}print(notes.len());`,
  "empty.mjs": "",
  "hello.rhai": 'print("hello");',
  "inv.rhai": "print(inv([[1, 2], [3, 4]]));",
};

const rhaikit = (line, prints) => ({ name: `rhaikit ${line}`, args: [LAUNCHER, ...line.split(" ")], prints });
const BARE = { name: "node empty.mjs", args: ["empty.mjs"], prints: "" };
const PLAIN = { ...rhaikit("hello.rhai", "hello\n"), peer: BARE, goal: 1.7 };
const CASES = [
  BARE,
  PLAIN,
  { ...rhaikit("inv.rhai", "[[-2.0, 1.0], [1.5, -0.5]]\n"), peer: BARE, goal: 3 },
  { ...rhaikit("500-lines.rhai", "100\n"), peer: PLAIN, goal: 1.6 },
  { ...rhaikit("--dry-run hello.rhai", "hello\n"), peer: PLAIN, goal: 1.3 },
  { ...rhaikit("--sandbox hello.rhai", "hello\n"), peer: PLAIN, goal: 1.3 },
];

// Reading extra certificates slows every start of Node by the same amount, which would flatter the ratios.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

function milliseconds({ name, args, prints }, cwd) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, env, encoding: "utf8" });
  if (status !== 0 || stdout !== prints) throw new Error(`${name} printed ${stdout}${stderr}`);
  return performance.now() - start;
}

const best = new Map(CASES.map((item) => [item, Number.POSITIVE_INFINITY]));
const folder = mkdtempSync(join(tmpdir(), "rhaikit-startup-"));
try {
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  for (let round = 0; round < ROUNDS; round++) {
    for (const item of CASES) best.set(item, Math.min(best.get(item), milliseconds(item, folder)));
  }
} finally {
  rmSync(folder, { recursive: true });
}

function comparison(item) {
  if (!item.peer) return "| |";
  const ratio = best.get(item) / best.get(item.peer);
  const verdict = ratio <= item.goal ? "" : ", missed";
  return `${ratio.toFixed(2)}x \`${item.peer.name}\` | ${item.goal}x${verdict} |`;
}

console.log(`| Command | Best of ${ROUNDS} | Ratio | Goal |\n|---|--:|---|---|`);
for (const item of CASES)
  console.log(`| \`${item.name}\` | ${best.get(item).toFixed(0)} ms | ${comparison(item)}`);
