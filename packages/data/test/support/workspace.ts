import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Engine, Scope } from "@rhaikit/engine";
import { attachHost, Host, type HostOptions } from "@rhaikit/host";
import { onTestFinished } from "vitest";
import { DataPackage, type Table } from "../../src/index.ts";

export const DATA = new DataPackage().asSharedModule();

/** An engine with the data package, in an empty folder that goes when the test ends. */
export class Workspace {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), "rhaikit-data-")));
  readonly engine = new Engine().registerGlobalModule(DATA);
  readonly host: Host;
  readonly warnings: string[] = [];

  constructor(options: HostOptions = {}) {
    this.host = new Host({ cwd: this.folder, onWarning: (text) => this.warnings.push(text), ...options });
    attachHost(this.engine, this.host);
    onTestFinished(() => rmSync(this.folder, { recursive: true, force: true }));
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  write(name: string, content: string | Uint8Array): this {
    writeFileSync(this.path(name), content);
    return this;
  }

  read(name: string): string {
    return readFileSync(this.path(name), "utf8");
  }

  list(): string[] {
    return readdirSync(this.folder).sort();
  }

  eval<T = unknown>(script: string, variables: Record<string, unknown> = {}): T {
    return this.engine.eval<T>(script, new Scope(variables));
  }

  /** The debug form, which keeps 1 apart from 1.0. */
  debug(script: string, variables: Record<string, unknown> = {}): string {
    return this.engine.toDebug(this.engine.evalValue(script, new Scope(variables)));
  }

  /** The names and then each row, as JSON. */
  grid(script: string, variables: Record<string, unknown> = {}): string {
    const t = this.eval<Table>(script, variables);
    const rows = "let names = t.columns; to_json([names] + t.rows().map(|row| names.map(|name| row[name])))";
    return this.eval(rows, { t });
  }
}
