import { execFileSync, spawnSync } from "node:child_process";
import { delimiter, join } from "node:path";

/** A way to run code in the first Python on the path that has `module`, if any has. */
export function pythonWith(module: string) {
  const finds = `import importlib.util, sys; sys.exit(importlib.util.find_spec("${module}") is None)`;
  const program = (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, "python3"))
    .find((candidate) => spawnSync(candidate, ["-c", finds]).status === 0);
  if (!program) return undefined;
  return (code: string, cwd: string) =>
    execFileSync(program, ["-X", "utf8", "-c", code], { cwd, encoding: "utf8" });
}
