// usage: npm run bench startup
// Times whole processes beside Node on an empty module. They take turns, so that noise falls on all alike.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../workspace.mjs";

const ROUNDS = 40;
const LAUNCHER = join(root, "bin", "rhaikit.js");
const FILES = {
  "empty.mjs": "",
  "hello.rhai": 'print("hello");',
  "inv.rhai": "print(inv([[1, 2], [3, 4]]));",
};
const CASES = [
  { name: "node empty.mjs", args: ["empty.mjs"], prints: "" },
  { name: "rhaikit hello.rhai", args: [LAUNCHER, "hello.rhai"], prints: "hello\n", goal: 2 },
  { name: "rhaikit inv.rhai", args: [LAUNCHER, "inv.rhai"], prints: "[[-2.0, 1.0], [1.5, -0.5]]\n", goal: 3 },
  { name: "rhaikit --sandbox hello.rhai", args: [LAUNCHER, "--sandbox", "hello.rhai"], prints: "hello\n" },
];

// Reading extra certificates slows every start of Node by the same amount, which would flatter the ratios.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

function milliseconds({ name, args, prints }, cwd) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, env, encoding: "utf8" });
  if (status !== 0 || stdout !== prints) throw new Error(`${name} printed ${stdout}${stderr}`);
  return performance.now() - start;
}

const best = CASES.map(() => Number.POSITIVE_INFINITY);
const folder = mkdtempSync(join(tmpdir(), "rhaikit-startup-"));
try {
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, item] of CASES.entries())
      best[index] = Math.min(best[index], milliseconds(item, folder));
  }
} finally {
  rmSync(folder, { recursive: true });
}

console.log(`| Command | Best of ${ROUNDS} | Against Node | Goal |\n|---|--:|--:|--:|`);
for (const [index, { name, goal }] of CASES.entries()) {
  const ratio = (best[index] / best[0]).toFixed(1);
  console.log(`| \`${name}\` | ${best[index].toFixed(0)} ms | ${ratio}x | ${goal ? `${goal}x` : ""} |`);
}
