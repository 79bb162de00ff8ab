import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { DataPackage } from "@rhaikit/data";
import { Engine, Scope } from "@rhaikit/engine";
import { attachHost, Host, type HostOptions } from "@rhaikit/host";
import { onTestFinished } from "vitest";
import { SqlPackage } from "../../src/index.ts";

const MODULES = [new DataPackage().asSharedModule(), new SqlPackage().asSharedModule()];

/** An engine with tables and SQL, in a folder that goes when the test ends. */
export class Workspace {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), "rhaikit-sql-test-")));
  readonly engine = MODULES.reduce((engine, module) => engine.registerGlobalModule(module), new Engine());
  readonly warnings: string[] = [];
  readonly skipped: string[] = [];

  constructor(
    files: Record<string, string> = {},
    readonly variables: Record<string, unknown> = {},
  ) {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), text);
    }
    this.under({});
    onTestFinished(() => rmSync(this.folder, { recursive: true, force: true }));
  }

  /** Later scripts run with these settings. */
  under(options: HostOptions): this {
    const reporting = {
      onWarning: (text) => this.warnings.push(text),
      onDryRun: (text) => this.skipped.push(text),
    };
    attachHost(this.engine, new Host({ cwd: this.folder, ...reporting, ...options }));
    return this;
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  /** Every file, with its content. */
  snapshot(): Record<string, string> {
    const files = readdirSync(this.folder, { recursive: true, withFileTypes: true }).filter((entry) =>
      entry.isFile(),
    );
    const paths = files.map(({ parentPath, name }) => join(parentPath, name));
    return Object.fromEntries(
      paths.map((path) => [
        path.slice(this.folder.length + 1).replaceAll("\\", "/"),
        readFileSync(path, "latin1"),
      ]),
    );
  }

  eval<T = unknown>(
    script: string,
    variables: Record<string, unknown> = {},
    signal?: AbortSignal,
  ): Promise<T> {
    return this.engine.evalAsync<T>(script, new Scope({ ...this.variables, ...variables }), { signal });
  }

  /** The debug form, which keeps 1 apart from 1.0. */
  debug(script: string, variables: Record<string, unknown> = {}): Promise<string> {
    return this.eval(`let result = { ${script} }; result.to_debug()`, variables);
  }
}
