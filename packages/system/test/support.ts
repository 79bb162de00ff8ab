import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Engine } from "@rhaikit/engine";
import { attachHost, Host, type HostOptions } from "@rhaikit/host";
import { folderWith, recorder } from "../../host/test/support.ts";
import { SystemPackage } from "../src/index.ts";

export * from "../../host/test/support.ts";

/** An engine in a new folder that holds `files`, with a private home and its output recorded. */
export function workspace(files: Record<string, string | Uint8Array> = {}, options: HostOptions = {}) {
  const cwd = folderWith(files);
  const home = folderWith();
  const [stdout, stderr] = [recorder(), recorder()];
  const host = new Host({ cwd, stdout, stderr, env: { PATH: process.env.PATH, HOME: home }, ...options });
  const engine = new Engine().registerGlobalModule(new SystemPackage().asSharedModule());
  attachHost(engine, host);
  engine.onPrint((text) => stdout.write(`${text}\n`));

  return {
    cwd,
    home,
    engine,
    stdout,
    stderr,
    at: (name: string) => join(cwd, name),
    read: (name: string) => readFileSync(join(cwd, name), "utf8"),
    run: (script: string) => engine.evalAsync<never>(script),
    /** What a script catches when it runs `statement`. */
    failure: (statement: string) =>
      engine.evalAsync<string>(
        `let caught = "nothing was thrown"; try { ${statement}; } catch (e) { caught = e; } caught`,
      ),
  };
}

/** Text as a Rhai string literal. */
export const literal = (text: string) => JSON.stringify(text);
