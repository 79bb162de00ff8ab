import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { eventually, literal, recorder, workspace } from "./support.ts";

describe("on_exit", () => {
  test("the latest is first, and all that the run holds is still there", async () => {
    const { run, stdout } = workspace();
    await run(`
      let dir = temp_dir();
      let server = ();
      let farewell = run("echo built earlier");
      on_exit(|| farewell.execute());
      on_exit(|| run(["echo", server.is_running]));
      on_exit(|| print(exist(dir)));
      server = run("sleep 600").start();`);
    expect(stdout.text).toBe("true\ntrue\nbuilt earlier\n");
  });

  test("one that fails does not stop the others, and no error is lost", async () => {
    const { run, stdout, stderr } = workspace();
    const cleanups = 'on_exit(|| print("ran"));\non_exit(|| throw "second");\non_exit(|| throw "first");';
    await expect(run(cleanups)).rejects.toMatchObject({ message: "first", line: 3 });
    await expect(run(`${cleanups} throw "own";`)).rejects.toThrow("own");
    expect(stdout.text).toBe("ran\nran\n");
    expect(stderr.text.match(/first|second/g)).toEqual(["second", "first", "second"]);
  });

  test.each(["loop {}", "sleep(600)", 'run("sleep 600")'])("%s is stopped at its limit", async (work) => {
    const { engine, stdout } = workspace();
    const script = `on_exit(|| print("next")); on_exit(|| { ${work} }, #{ timeout: 0.1 });`;
    await expect(
      engine.runAsync(script, undefined, { signal: new AbortController().signal }),
    ).rejects.toThrow("stopped at its limit of 0.1 s");
    expect(stdout.text).toBe("next\n");
  });

  test("after an abort it may wait, and the interrupted command is gone by then", async () => {
    const { engine, stdout } = workspace();
    const controller = new AbortController();
    const script = `on_exit(|| run("cat last")); run("trap 'echo stopped > last; exit' TERM; echo ready; sleep 600 & wait");`;
    const running = engine.runAsync(script, undefined, { signal: controller.signal });
    await eventually(() => expect(stdout.text).toBe("ready\n"));
    controller.abort();
    await expect(running).rejects.toMatchObject({ kind: "Terminated" });
    expect(stdout.text).toBe("ready\nstopped\n");
  });

  test("it runs after the limit on operations, and cannot renew that for ever", async () => {
    const { engine, run, stdout, stderr } = workspace();
    engine.setMaxOperations(1000);
    const script = 'fn again() { print("ran"); on_exit(|| again()); } on_exit(|| again()); loop {}';
    await expect(run(script)).rejects.toMatchObject({ kind: "TooManyOperations" });
    expect([stdout.text, stderr.text]).toEqual(["ran\n", expect.stringContaining("already ending")]);
  });
});

describe("ensure", () => {
  test.each([
    ["2.0", "2.0"],
    ["throw #{ code: 7 }", '#{"code": 7}'],
    ['run("exit 3")', "command failed with exit code 3: exit 3"],
  ])("cleans up once after %s", async (body, outcome) => {
    const { run, stdout } = workspace();
    await run(`try { print(ensure(|| ${body}, || run("echo tidy"))); } catch (e) { print(e); }`);
    expect(stdout.text).toBe(`tidy\n${outcome}\n`);
  });

  test("cleans up from the inside out after `exit`", async () => {
    const { run, stdout } = workspace();
    expect(await run("ensure(|| ensure(|| exit(4), || print(1)), || print(2)); 0")).toBe(4);
    expect(stdout.text).toBe("1\n2\n");
  });

  test("a clean-up that calls `exit` runs once", async () => {
    const { run, stdout } = workspace();
    expect([await run("ensure(|| 1, || { print(1); exit(4); }); 0"), stdout.text]).toEqual([4, "1\n"]);
  });

  test("the body's error is the one thrown, also in a synchronous run", () => {
    const { engine, stderr } = workspace();
    expect(() => engine.run('ensure(|| throw "body", || throw "tidy")')).toThrow("body");
    expect(stderr.text).toContain("tidy");
    expect(() => engine.run('ensure(|| 1, || throw "tidy")')).toThrow("tidy");
  });
});

describe("retry", () => {
  test("a command that the body gives is run within the attempt", async () => {
    const { run, read } = workspace();
    expect(
      await run(
        'retry(|| run("echo x >> tries; [ $(wc -l < tries) = 3 ]"), #{ times: 5, pause: 0.01 }).code',
      ),
    ).toBe(0);
    expect(read("tries")).toBe("x\nx\nx\n");
  });

  test("the last error is thrown, and `exit` is not tried again", async () => {
    const { run, failure, stdout } = workspace();
    expect(await failure("let n = 0; retry(|| { n += 1; throw n })")).toBe(3);
    expect([await run('retry(|| { print("once"); exit(5) }); 0'), stdout.text]).toEqual([5, "once\n"]);
  });
});

describe("lock", () => {
  test("is held against other runs until its own ends, and changes nothing in the file", async () => {
    const holder = workspace({ data: "kept" });
    const other = workspace();
    const locking = (options = "#{}") => `lock(${literal(holder.at("data"))}, ${options})`;
    const holding = holder.run(
      'lock("data"); lock("./data"); print("held"); while !exist("go") { sleep(0.01); } file_write("last", "holder");',
    );
    await eventually(() => expect(holder.stdout.text).toBe("held\n"));

    expect(await other.failure(locking())).toMatch(/^cannot lock .*data: another run has it$/);
    expect(await other.failure(locking("#{ wait: 0.01 }"))).toContain("still has it after 0.01 s");
    const waiting = other.run(`${locking("#{ wait: true }")}; file_read(${literal(holder.at("last"))})`);
    await holder.run('file_write("go", "")');
    expect([await waiting, holder.read("data")]).toEqual(["holder", "kept"]);
    await holding;
  });

  test("needs permission to write, and a dry run makes no file", async () => {
    expect(await workspace({}, { allow: {} }).failure('lock("a")')).toContain("--allow-write=");
    const { run, cwd } = workspace({}, { dryRun: true });
    await run('lock("a")');
    expect(readdirSync(cwd)).toEqual([]);
  });
});

describe("progress", () => {
  test("a loop gets the items as they are, and nothing is shown without a terminal", async () => {
    const { run, stderr } = workspace();
    const script =
      "let seen = []; for (x, i) in progress([1.0, [2]]) { seen.push([x, i]); } for n in progress(5..7) { seen.push(n); } eprint(seen);";
    await run(script);
    expect(stderr.text).toBe("[[1.0, 0], [[2], 1], 5, 6]\n");
  });

  test("on a terminal the bar makes way for `print`, and is gone after `break`", async () => {
    const screen = recorder(true);
    const { run } = workspace({}, { stdout: screen, stderr: screen });
    await run(
      'for n in progress(0..4, "Sending") { sleep(0.3); if n == 1 { eprint("half"); sleep(0.1); break; } }',
    );
    expect(screen.text).toContain("Sending [#####---------------] 1/4\r\x1b[Khalf\n");
    expect(screen.text.split(/\n|\[K/).at(-1)).toBe("");
  });
});
