import { readdirSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { eventually, freePort, isAlive, literal, pidIn, workspace } from "./support.ts";

const SLEEPER = "sleep 600 & echo $! > pid; echo ready; wait";

test("a server is started, waited for, used and ended with the run", async () => {
  const port = await freePort();
  const server = `require("http").createServer((_, answer) => answer.end("hi")).listen(${port}, "127.0.0.1")`;
  const [pid, text] = await workspace().run(`
    let server = run([${literal(process.execPath)}, "-e", ${literal(server)}]).start();
    wait_for_port("127.0.0.1", ${port});
    [server.pid, http_get("http://127.0.0.1:${port}").text]`);
  expect([text, isAlive(pid)]).toEqual(["hi", false]);
});

test.each([
  ["an error", `run("${SLEEPER}").start().wait_for_line("ready"); throw 1;`],
  ["exit", `run("${SLEEPER}").start().wait_for_line("ready"); exit(1);`],
  ["its own end, before its child's", 'run("sleep 600 & echo $! > pid").start().wait();'],
  ["a command that ignores SIGTERM", `run("trap '' TERM; ${SLEEPER}").start().wait_for_line("ready");`],
])("its descendants end with the run, after %s", async (_, script) => {
  const { run, at } = workspace();
  await run(script).catch(() => {});
  expect(isAlive(await pidIn(at("pid")))).toBe(false);
});

test("kill ends the whole tree, and is no failure", async () => {
  const { run, stderr } = workspace();
  const script = `
    let p = run("${SLEEPER}").start();
    p.wait_for_line("ready");
    let before = p.is_running;
    p.kill();
    let child = parse_int(file_read("pid").split()[0]);
    [before, p.is_running(), p.wait().code, process_list("sleep").some(|other| other.pid == child)]`;
  expect([await run(script), stderr.text]).toEqual([[true, false, 143, false], ""]);
});

test("a loop over is_running sees the end", async () => {
  expect(await workspace().run('let p = run("echo a").start(); while p.is_running {} p.wait().text')).toBe(
    "a",
  );
});

test("a failure throws from wait, and warns if nobody looked", async () => {
  const { run, failure, stderr } = workspace();
  expect(await failure('run("exit 3").start().wait()')).toBe("command failed with exit code 3: exit 3");
  expect(await failure('run(["no-such-program"]).start()')).toContain("program not found");
  expect(stderr.text).toBe("");
  await run(
    'let p = run("exit 4").start(); while process_list("").some(|other| other.pid == p.pid) { sleep(0.01); }',
  );
  expect(stderr.text).toBe("warning: a background command failed with exit code 4: exit 4\n");
});

test("wait_for_line reads both outputs, each line once", async () => {
  const script = `
    let p = run("echo on 1; echo on 2; until [ -e go ]; do sleep 0.01; done; printf 'on 3' >&2").silent().start();
    let early = [p.wait_for_line("on"), p.wait_for_line("on")];
    file_write("go", "");
    early + [p.wait_for_line("^on [0-9]$")]`;
  expect(await workspace().run(script)).toEqual(["on 1", "on 2", "on 3"]);
});

test("a wait that cannot succeed says why", async () => {
  const { failure } = workspace();
  expect(await failure('run("echo port taken >&2; exit 1").start().wait_for_line("ready")')).toMatch(
    /^command ended with exit code 1 before a line matched ready: .*\nport taken$/,
  );
  expect(await failure('run("sleep 600").start().wait_for_line("ready", #{ timeout: 0.05 })')).toBe(
    "no line matched ready within 0.05 s: sleep 600",
  );
  const port = await freePort();
  expect(await failure(`wait_for_port("127.0.0.1", ${port}, #{ timeout: 0.05 })`)).toBe(
    `nothing answered on 127.0.0.1:${port} within 0.05 s`,
  );
});

test("a file is a log that grows as the command runs", async () => {
  const script = `run("${SLEEPER}").to_file("log").start().wait_for_line("ready"); file_read("log")`;
  expect(await workspace({ log: "earlier\n" }).run(script)).toBe("earlier\nready\n");
});

test("commands that show their output together do not mix within a line", async () => {
  const { run, stdout } = workspace();
  await run(`
    let second = run("until [ -e begun ]; do sleep 0.01; done; echo b; touch go").start();
    run("printf a; touch begun; until [ -e go ]; do sleep 0.01; done; echo a");
    second.wait();`);
  expect(stdout.text.split("\n").sort()).toEqual(["", "aa", "b"]);
});

test("a detached command outlives the run, with both outputs in its file", async () => {
  const { run, read, failure } = workspace();
  const pid = await run(
    'run("echo a; echo b >&2; exec sleep 600").to_file("log").start(#{ detached: true }).pid',
  );
  onTestFinished(() => void process.kill(pid));
  await eventually(() => expect(read("log")).toBe("a\nb\n"));
  expect(isAlive(pid)).toBe(true);
  expect(await failure('run("true").timeout(1).start(#{ detached: true })')).toContain(
    "cannot use `timeout`",
  );
});

test("a dry run starts nothing, and waits for nothing", async () => {
  const { run, cwd } = workspace({}, { dryRun: true });
  const script = `let p = run("touch ran").to_file("log").start(); wait_for_port("127.0.0.1", ${await freePort()}); [p.pid, p.wait_for_line("x"), p.wait().success]`;
  expect([await run(script), readdirSync(cwd)]).toEqual([[0, "", true], []]);
});
