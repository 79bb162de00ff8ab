import { homedir } from "node:os";
import { Host } from "@rhaikit/host";
import { fs, path } from "../builtins.ts";
import { stdout } from "../terminal/output.ts";
import { zeromq } from "./connection.ts";

function jupyterFolder(): string {
  const { JUPYTER_DATA_DIR, APPDATA, XDG_DATA_HOME } = process.env;
  if (JUPYTER_DATA_DIR) return JUPYTER_DATA_DIR;
  if (process.platform === "darwin") return path.join(homedir(), "Library", "Jupyter");
  if (process.platform === "win32" && APPDATA) return path.join(APPDATA, "jupyter");
  return path.join(XDG_DATA_HOME || path.join(homedir(), ".local", "share"), "jupyter");
}

/** Writes the file by which Jupyter starts this very Node and command, whatever its own PATH is. */
export function installKernel(flags: readonly string[]): void {
  // Better to fail here than in a notebook, which would show only that its kernel has died.
  zeromq();
  const file = path.join(jupyterFolder(), "kernels", "rhaikit", "kernel.json");
  const spec = {
    argv: [process.execPath, fs.realpathSync(process.argv[1]), "kernel", ...flags, "{connection_file}"],
    display_name: "Rhai (rhaikit)",
    language: "rhai",
    interrupt_mode: "message",
  };
  new Host().files.write(file, `${JSON.stringify(spec, undefined, 2)}\n`);
  stdout.write(`${file}\n`);
}
