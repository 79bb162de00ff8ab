import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Host, shellQuote } from "../src/index.ts";
import { eventually, folderWith, isAlive, pidIn, seededRandom, series, startNode } from "./support.ts";

const IMPORT = `import { Host } from ${JSON.stringify(new URL("../dist/index.js", import.meta.url).href)};`;
const SLEEPER = "sleep 600 & echo $! > pid; wait";

describe("commands", () => {
  test("an abort ends descendants that left the group or ignore SIGTERM", async () => {
    const cwd = folderWith();
    const controller = new AbortController();
    const script = `set -m; (trap '' TERM; ${SLEEPER}) & wait`;
    const running = new Host({ cwd }).processes.run([["bash", "-c", script]], { signal: controller.signal });
    const pid = await pidIn(join(cwd, "pid"));
    controller.abort(new Error("stop"));
    await expect(running).rejects.toThrow("stop");
    expect(isAlive(pid)).toBe(false);
  });

  test("a writer that its reader stops has not failed", async () => {
    const result = await new Host().processes.run([["yes"], ["head", "-n", "2"]]);
    expect(result).toMatchObject({ stdout: "y\ny\n", stderr: "", code: 0 });
  });

  test("a command can open /dev/stdout and /dev/stderr", async () => {
    const result = await new Host().processes.run([
      ["sh", "-c", "echo a > /dev/stdout; echo b > /dev/stderr"],
    ]);
    expect(result).toMatchObject({ stdout: "a\n", stderr: "b\n", code: 0 });
  });

  test("endless output is stopped at the limit", async () => {
    const host = new Host({ limits: { outputBytes: 2 ** 20 } });
    await expect(host.processes.run([["yes"]])).rejects.toThrow(
      "cannot run yes: its output passed the limit of 1 MB",
    );
  });

  test.runIf(process.platform === "linux")("commands leak no descriptors or signal handlers", async () => {
    const { processes } = new Host();
    const handlers = process.listenerCount("SIGINT");
    const before = readdirSync("/proc/self/fd").length;
    for (let round = 0; round < 48; round++) await processes.run([["echo"], ["true"]], { input: "x" });
    // Up to a batch of spare pipes stays open.
    await eventually(() => expect(readdirSync("/proc/self/fd").length - before).toBeLessThanOrEqual(34));
    expect(process.listenerCount("SIGINT")).toBe(handlers);
  });

  test("a child that a library starts is ended with its descendants", async () => {
    const cwd = folderWith();
    const controller = new AbortController();
    const supervised = new Host().processes.supervise({ signal: controller.signal }, async () => {
      await new Promise(setImmediate);
      await once(spawn("sh", ["-c", SLEEPER], { cwd }), "close");
    });
    const pid = await pidIn(join(cwd, "pid"));
    controller.abort(new Error("stop"));
    await expect(supervised).rejects.toThrow("stop");
    expect(isAlive(pid)).toBe(false);
  });

  test.each(series())("random text survives quoting for a shell (series %i)", async (seed) => {
    const random = seededRandom(seed);
    const signs = [..."a1 '\"$`\\*?;&|<>()~#=!{},\n\t-é"];
    const words = Array.from({ length: 300 }, () =>
      Array.from({ length: random(6) }, () => signs[random(signs.length)]).join(""),
    );
    const { stdout } = await new Host().processes.run([
      ["bash", "-c", `printf '%s\\0' ${words.map(shellQuote).join(" ")}`],
    ]);
    expect(stdout.split("\0").slice(0, -1)).toEqual(words);
  });
});

describe("interruption", () => {
  test.each([
    ["SIGINT", 130],
    ["SIGTERM", 143],
  ] as const)("%s ends commands, removes a half-made folder, and exits %d", async (signal, code) => {
    const cwd = folderWith();
    const { child, ended, output } = startNode(
      `${IMPORT}
      const host = new Host();
      await host.tree.buildFolder("deep/clone", () => host.processes.run([["sh", "-c", "${SLEEPER}"]]));
      console.log("went on");`,
      cwd,
    );
    const pid = await pidIn(join(cwd, "pid"));
    child.kill(signal);
    expect(await ended).toBe(code);
    expect([isAlive(pid), readdirSync(cwd), output.text]).toEqual([false, ["pid"], ""]);
  });

  test("busy code dies at once, and its temporaries go too", async () => {
    const cwd = folderWith();
    const { child, ended, output } = startNode(
      `${IMPORT}
      const host = new Host();
      await host.processes.run([["true"]]);
      host.tree.makeTemporaryFolder();
      host.files.createWriter("out").write(new Uint8Array(5_000_000));
      host.stdout.write("busy");
      for (;;);`,
      cwd,
    );
    await eventually(() => expect(output.text).toBe("busy"));
    expect(readdirSync(cwd)).toHaveLength(2);
    child.kill("SIGINT");
    expect(await ended).toBe("SIGINT");
    await eventually(() => expect(readdirSync(cwd)).toEqual([]));
  });

  test("one that comes just as a wait ends is not lost", async () => {
    const { ended, output } = startNode(
      `${IMPORT}
      const release = new Host().onInterrupt(() => {});
      process.kill(process.pid, "SIGINT");
      await release();
      console.log("went on");`,
      folderWith(),
    );
    expect([await ended, output.text]).toEqual([130, ""]);
  });

  test("a program can handle Ctrl-C itself", async () => {
    const cwd = folderWith();
    const { child, ended, output } = startNode(
      `${IMPORT}
      const controller = new AbortController();
      process.on("SIGINT", () => controller.abort("stopped"));
      const { processes } = new Host({ exitOnInterrupt: false });
      await processes.run([["sh", "-c", "${SLEEPER}"]], { signal: controller.signal }).catch(console.log);`,
      cwd,
    );
    const pid = await pidIn(join(cwd, "pid"));
    child.kill("SIGINT");
    expect([await ended, output.text, isAlive(pid)]).toEqual([0, "stopped\n", false]);
  });
});

test("many commands may share one abort signal without a warning", async () => {
  const { ended, output } = startNode(
    `${IMPORT}
    const { signal } = new AbortController();
    await Promise.all(Array.from({ length: 12 }, () => new Host().processes.run([["true"]], { signal })));`,
    folderWith(),
  );
  expect([await ended, output.text]).toEqual([0, ""]);
});

test("making a host loads nothing heavy", async () => {
  const { ended, output } = startNode(
    `${IMPORT} new Host(); console.log(process.moduleLoadList.join("\\n"));`,
    folderWith(),
  );
  await ended;
  expect(output.text).toMatch(/^NativeModule fs$/m);
  expect(output.text).not.toMatch(/^NativeModule (child_process|crypto|http|zlib|tls)$/m);
});
