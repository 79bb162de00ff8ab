// Times whole commands, start-up included: pulling 40 clones over a slow link, and listing 1,000 repos.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const CLONES = 40;
const LATENCY_SECONDS = 0.2;
const LISTED_REPOS = 1000;
const ROUNDS = 3;

const binary = fileURLToPath(new URL("../../bin/rhaikit.js", import.meta.url));
const scratch = realpathSync(mkdtempSync(join(tmpdir(), "rhaikit-bench-")));
const env = { PATH: process.env.PATH, HOME: scratch, GIT_CONFIG_NOSYSTEM: "1" };
const clones = Array.from({ length: CLONES }, (_, index) => join("clones", `repo-${index}`));

function run(program, args, folder = ".") {
  return execFileSync(program, args, { cwd: join(scratch, folder), env, encoding: "utf8", stdio: "pipe" });
}

const git = (folder, ...args) => run("git", args, folder).trim();
const rhaikit = (script) => [process.execPath, binary, "eval", script];
const isInstalled = (program) => spawnSync(program, ["--version"], { env }).error === undefined;
const median = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];

/** Runs a command, and gives its output, its seconds, and the CPU seconds of all its processes. */
function measure(command) {
  const start = performance.now();
  const output = run("sh", ["-c", '"$@" && times', "sh", ...command])
    .trim()
    .split("\n");
  const seconds = (performance.now() - start) / 1000;
  const [, ofChildren] = output.splice(-2);
  const parts = [...ofChildren.matchAll(/(\d+)m([\d.]+)s/g)].map(
    ([, minutes, rest]) => 60 * minutes + Number(rest),
  );
  return { output, seconds, cpu: parts[0] + parts[1] };
}

const medians = (runs) => [median(runs.map(({ seconds }) => seconds)), median(runs.map(({ cpu }) => cpu))];

function commitUpstream() {
  writeFileSync(join(scratch, "upstream", "file.txt"), `${performance.now()}\n`);
  git("upstream", "add", "--all");
  git("upstream", "commit", "--message=Change");
}

function makeClones() {
  writeFileSync(join(scratch, ".gitconfig"), "[user]\nname = Bench\nemail = bench@example.com\n");
  git(".", "init", "upstream");
  commitUpstream();
  const slowLink = `--config=remote.origin.uploadpack=sleep ${LATENCY_SECONDS}; git upload-pack`;
  git(".", "clone", slowLink, "upstream", clones[0]);
  for (const clone of clones.slice(1))
    cpSync(join(scratch, clones[0]), join(scratch, clone), { recursive: true });
  writeFileSync(join(scratch, ".mrconfig"), clones.map((clone) => `[${clone}]\n`).join(""));
}

/** The contenders take turns, so that a busy moment is not one's alone. Each must really deliver the commit. */
function timePulls(contenders) {
  const times = contenders.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, [name, pull]] of contenders.entries()) {
      commitUpstream();
      times[index].push(measure(pull));
      const head = git("upstream", "rev-parse", "HEAD");
      const stale = clones.find((clone) => git(clone, "rev-parse", "HEAD") !== head);
      if (stale) throw new Error(`${name} did not update ${stale}`);
    }
  }
  return contenders.map(([name], index) => [name, medians(times[index])]);
}

function timeListings() {
  for (let index = 0; index < LISTED_REPOS; index++) {
    const folder = join(scratch, "listed", `owner-${index % 50}`, `repo-${index}`);
    for (const inner of [".git", "src", "docs"]) mkdirSync(join(folder, inner), { recursive: true });
  }
  const contenders = [
    ["rhaikit `tree.list()`", rhaikit('for path in new("listed").list() { print(path); }')],
    ["`find -name .git -prune`", ["find", "listed", "-name", ".git", "-prune"]],
  ];
  return contenders.map(([name, list]) => {
    const count = measure(list).output.length;
    if (count !== LISTED_REPOS) throw new Error(`${name} found ${count} repos`);
    return [name, medians(Array.from({ length: ROUNDS }, () => measure(list)))];
  });
}

try {
  makeClones();
  const pullers = [
    ['rhaikit `tree.get("*").pull()`', rhaikit('new("clones").get("*").pull();')],
    ["rhaikit with `jobs(4)`", rhaikit('new("clones").get("*").jobs(4).pull();')],
  ];
  if (isInstalled("mr")) {
    pullers.push(...["-j4", "-j8"].map((jobs) => [`\`mr ${jobs} update\``, ["mr", jobs, "update"]]));
  } else {
    console.log("mr (myrepos) is not installed, so it is left out.\n");
  }

  const tasks = [
    [`Pull ${CLONES} clones, ${LATENCY_SECONDS * 1000} ms added to each fetch`, timePulls(pullers)],
    [`List ${LISTED_REPOS.toLocaleString("en")} repos`, timeListings()],
  ];
  console.log("| Task | Tool | Seconds | CPU seconds |\n| --- | --- | ---: | ---: |");
  for (const [task, rows] of tasks) {
    for (const [index, [tool, times]] of rows.entries()) {
      console.log(
        `| ${index === 0 ? task : ""} | ${tool} | ${times.map((time) => time.toFixed(2)).join(" | ")} |`,
      );
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
