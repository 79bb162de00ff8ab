// usage: node scripts/setup.mjs
// Installs and builds whatever is missing or out of date, so that any npm script can be the first command
// on a fresh clone. It needs nothing installed, and writes only to stderr.
import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, readdirSync, realpathSync, statSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { packages, readJson, root } from "./workspace.mjs";

function run(program, args, options) {
  const { status, error } = spawnSync(program, args, { cwd: root, stdio: ["ignore", 2, 2], ...options });
  if (error) console.error(`Cannot run ${program}: ${error.message}`);
  if (status !== 0) process.exit(status || 1);
}

function lacksDependencies(folder) {
  const { dependencies, devDependencies } = readJson(join(folder, "package.json"));
  const isInstalled = (name) => [folder, root].some((place) => existsSync(join(place, "node_modules", name)));
  return !Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled);
}

/** The flags override what an outer npm passes down, such as the `-g` of a global install from git. */
function install() {
  console.error("Installing dependencies…");
  const flags = [
    "--global=false",
    "--location=project",
    "--dry-run=false",
    "--include=dev",
    "--ignore-scripts",
  ];
  // A shell finds npm.cmd on Windows.
  run(["npm ci", ...flags, "--prefix=."].join(" "), [], { shell: true });
}

/**
 * While it prepares `npm install -g GIT-URL`, npm links the package's global folder to its temporary
 * clone, unpacks the package through that link, and deletes the clone. A real folder prevents that.
 * Libraries that npm was unpacking there meanwhile would be lost too. But it unpacks a package that bundles
 * something before all others, which is why package.json bundles one small library.
 */
function replaceLinkToTemporaryClone() {
  const { _PACOTE_NO_PREPARE_: isGitInstall, npm_config_global_prefix: prefix } = process.env;
  if (!isGitInstall || !prefix) return;
  const link = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "rhaikit");
  if (!existsSync(link) || !lstatSync(link).isSymbolicLink() || realpathSync(link) !== realpathSync(root))
    return;
  unlinkSync(link);
  mkdirSync(link);
}

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function lastChangeUnder(folder) {
  const entries = readdirSync(folder, { withFileTypes: true });
  const sources = entries.filter(({ name }) => !["dist", "generated", "node_modules", "test"].includes(name));
  const times = sources.map((entry) =>
    (entry.isDirectory() ? lastChangeUnder : changedAt)(join(folder, entry.name)),
  );
  return Math.max(0, ...times);
}

const toolsChangedAt = lastChangeUnder(join(root, "scripts", "build"));

function isStale({ name, folder }) {
  const builtAt = Math.min(
    ...["index.js", "types/index.d.ts"].map((file) => changedAt(join(folder, "dist", file))),
  );
  const inputsChangedAt = Math.max(toolsChangedAt, lastChangeUnder(folder));
  return builtAt < inputsChangedAt || (name === "distribution" && hasNewerInput(builtAt));
}

/** The distribution records the names in the packages that come before it. */
function hasNewerInput(builtAt) {
  const inputs = packages.slice(
    0,
    packages.findIndex(({ name }) => name === "distribution"),
  );
  return inputs.some(
    (input) => isStale(input) || changedAt(join(input.folder, "dist", "index.js")) > builtAt,
  );
}

if ([root, ...packages.map(({ folder }) => folder)].some(lacksDependencies)) install();
const stale = packages.filter(isStale).map(({ name }) => name);
if (stale.length > 0) {
  console.error(`Building ${stale.join(", ")}…`);
  run(process.execPath, [join(root, "scripts", "build.mjs"), ...stale]);
}
replaceLinkToTemporaryClone();
