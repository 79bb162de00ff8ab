import type { Host } from "@rhaikit/host";
import { pause } from "../pause.ts";
import { PROBE_SECONDS } from "./http.ts";

const POLL_SECONDS = 0.05;
const LAST_PORT = 65_535;

/** A `timeout` of 0 waits for ever. */
export async function waitForPort(
  host: Host,
  hostname: string,
  port: number,
  { timeout, signal }: { timeout: number; signal?: AbortSignal },
): Promise<void> {
  const address = `${hostname}:${port}`;
  host.permissions.checkNet(hostname, port);
  if (hostname === "" || port < 1 || port > LAST_PORT)
    throw new Error(`cannot wait for ${address}: it is no host and port`);
  // The server that it waits for is likely one that the dry run has not started.
  if (host.skips(`wait for ${address}`)) return;
  const end = performance.now() + (timeout || Number.POSITIVE_INFINITY) * 1000;
  while (
    !(await host.network.canConnect(
      hostname,
      port,
      Math.min(timeout || PROBE_SECONDS, PROBE_SECONDS),
      signal,
    ))
  ) {
    if (performance.now() >= end) throw new Error(`nothing answered on ${address} within ${timeout} s`);
    await pause(POLL_SECONDS, signal);
  }
}
