import { createRequire } from "node:module";
import { join } from "node:path";

export const TOOLS = join(import.meta.dirname, "tools");

export const requireTool = createRequire(join(TOOLS, "package.json"));

const installed = (path: string) => join(TOOLS, "node_modules", path);

export const NODES = {
  "20.19.0": installed("node-20/bin/node"),
  "22": installed("node-22/bin/node"),
  "24": installed("node-24/bin/node"),
};
export const WINDOWS_NODE = installed("node-windows/bin/node.exe");
export const BUN = installed("@oven/bun-linux-x64/bin/bun");
export const DENO = installed("@deno/linux-x64-glibc/deno");
export const WORKERD = installed("@cloudflare/workerd-linux-64/bin/workerd");
export const PNPM = installed("@pnpm/exe.linux-x64/pnpm");
export const YARN = installed("yarn/bin/yarn.js");
export const PUBLINT = installed("publint/src/cli.js");
export const ATTW = installed("@arethetypeswrong/cli/dist/index.js");

export const launcherIn = (project: string) => join(project, "node_modules", "rhaikit", "bin", "rhaikit.js");
