import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { readProcessTable } from "../src/process-table.ts";

export * from "./random.ts";

/** A new folder holding `files`, removed after the test. */
export function folderWith(files: Record<string, string | Uint8Array> = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "host-test-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function recorder(isTerminal = false) {
  const chunks: Uint8Array[] = [];
  return {
    isTerminal,
    write: (data: string | Uint8Array) => void chunks.push(Buffer.from(data)),
    get text() {
      return Buffer.concat(chunks).toString();
    },
  };
}

/** A loopback server for the length of the test. Gives its origin. */
export async function serve(listener: RequestListener): Promise<string> {
  const server = createServer(listener);
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

export const eventually = <T>(check: () => T) => vi.waitFor(check, { timeout: 30_000, interval: 20 });

export const isAlive = (pid: number) => readProcessTable().some((entry) => entry.pid === pid);

/** Waits for a process to write its id to `file`. */
export const pidIn = (file: string) =>
  eventually(() => {
    const pid = Number(readFileSync(file, "utf8"));
    if (!(pid > 0)) throw new Error(`${file} holds no id yet`);
    return pid;
  });

/** Starts Node on an ES module, for what only a whole process can show. */
export function startNode(source: string, cwd: string) {
  const child = spawn(process.execPath, ["--input-type=module", "-e", source], {
    cwd,
    env: { ...process.env, TMPDIR: cwd },
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = recorder();
  child.stdout.on("data", output.write);
  child.stderr.on("data", output.write);
  const ended = new Promise((resolve) => child.on("close", (code, signal) => resolve(code ?? signal)));
  return { child, output, ended };
}

/** A loopback port on which nothing listens. */
export async function freePort(): Promise<number> {
  const server = createServer();
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  const { port } = server.address() as AddressInfo;
  await new Promise((closed) => server.close(closed));
  return port;
}
