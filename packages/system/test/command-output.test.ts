import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { LineSplitter } from "../src/processes/lines.ts";
import { literal, seededRandom, series, workspace } from "./support.ts";

const SMALL = { limits: { outputBytes: 2 ** 20 } };
const FLOOD = "head -c 3000000 /dev/zero";

describe("bytes", () => {
  test("output that is not UTF-8 warns once when it is read as text, and not before", async () => {
    const { run, stderr, at } = workspace({ db: "rows" });
    await run('let r = run(["gzip", "-c", "db"]).silent().execute(); file_write("db.gz", r.blob);');
    expect([gunzipSync(readFileSync(at("db.gz"))).toString(), stderr.text]).toEqual(["rows", ""]);
    await run('let r = run(["gzip", "-c", "db"]).silent(); file_write("db.gz", r.stdout); r.text');
    expect(stderr.text).toMatch(/^warning: the stdout of gzip -c db is not UTF-8.*to_file.*\n$/);
  });

  test("run_all shows them unchanged", async () => {
    const shown: Uint8Array[] = [];
    const { run, stderr } = workspace({}, { stdout: { write: (data) => shown.push(Buffer.from(data)) } });
    await run(String.raw`run_all([["printf", "\\377"]]);`);
    expect([[...Buffer.concat(shown)], stderr.text]).toEqual([[255], ""]);
  });
});

describe("output past the limit", () => {
  test.each([
    `run("${FLOOD}; touch done");`,
    `run_silent("${FLOOD}; touch done");`,
    `run_all(["${FLOOD} >&2; touch done"]);`,
  ])("does not stop %s", async (script) => {
    const { run, read } = workspace({}, SMALL);
    await run(script);
    expect(read("done")).toBe("");
  });

  test("is all shown, and only reading it fails", async () => {
    const { run, failure, stdout } = workspace({}, SMALL);
    expect(await run(`let r = run("${FLOOD}; echo why >&2").execute(); [r.code, r.stderr]`)).toEqual([
      0,
      "why\n",
    ]);
    expect(stdout.text).toHaveLength(3_000_000);
    expect(await failure(`run_silent("${FLOOD}").stdout`)).toContain("passed the limit of 1 MB; use to_file");
  });

  test("still explains a failure by its end", async () => {
    const message = await workspace({}, SMALL).failure('run_silent("seq 500000 >&2; exit 2")');
    expect(message).toMatch(/exit code 2: .*\n499981\n[\d\n]*500000$/);
  });

  test("stops a command that runs only to be read", async () => {
    expect(await workspace({}, SMALL).failure('run(["yes"]).silent().text')).toContain(
      "passed the limit of 1 MB",
    );
  });
});

describe("files", () => {
  test("bytes pass from one to another unchanged, and past the limit", async () => {
    const bytes = Uint8Array.from({ length: 3_000_000 }, (_, index) => index * 7);
    const { run, at, stdout } = workspace({ db: bytes }, SMALL);
    await run(
      'run(["gzip"]).from_file("db").pipe(["gunzip"]).to_file("out/db"); run(["cat", "/dev/stdin"]).from_file("db").to_file("db");',
    );
    expect([
      readFileSync(at("out/db")).equals(bytes),
      readFileSync(at("db")).equals(bytes),
      stdout.text,
    ]).toEqual([true, true, ""]);
  });

  test.each([
    'run("echo half; exit 1")',
    'run("echo half; sleep 60").timeout(0.2)',
    'run(["no-such-program"])',
    'run("cat").from_file("missing")',
  ])("%s keeps the earlier file", async (command) => {
    const { failure, read, cwd } = workspace({ out: "earlier" });
    expect(await failure(`${command}.to_file("out")`)).not.toBe("nothing was thrown");
    expect([read("out"), readdirSync(cwd)]).toEqual(["earlier", ["out"]]);
  });

  test("a command that may fail still writes its file, and its empty text warns", async () => {
    const { run, read, stderr } = workspace();
    await run('run("echo changed; exit 1").ignore_error().to_file("out").text');
    expect([read("out"), stderr.text]).toEqual(["changed\n", expect.stringContaining("`.text` is empty")]);
  });

  test("both need permission before anything runs", async () => {
    const { failure, cwd } = workspace({ in: "" }, { allow: { run: true } });
    expect(await failure('run("touch ran").to_file("out")')).toContain("--allow-write=");
    expect(await failure('run("touch ran").from_file("in")')).toContain("--allow-read=");
    expect(readdirSync(cwd)).toEqual(["in"]);
  });

  test("a dry run runs only what is read-only, and writes nothing", async () => {
    const { run, cwd, stdout } = workspace({}, { dryRun: true });
    const script =
      'run("touch a").to_file("out"); run("echo b").read_only().to_file("b"); run("echo c").read_only().silent().text';
    expect([await run(script), readdirSync(cwd)]).toEqual(["c", []]);
    expect(stdout.text).toContain("dry run: would run touch a > out\n");
  });
});

describe("on_line", () => {
  test("gets each line while the command runs, and may itself wait", async () => {
    const script = String.raw`
      let seen = [];
      run("echo a; until [ -e go ]; do sleep 0.01; done; printf 'b\\r\\n\\nc'").on_line(|line| {
        run(["touch", "go"]);
        seen.push(line);
      }).timeout(50);
      seen`;
    expect(await workspace().run(script)).toEqual(["a", "b", "", "c"]);
  });

  test("gets every line of an output that is past the limit, also when it is slow", async () => {
    const script =
      'let n = 0; run(["seq", 300000]).on_line(|line| { n += 1; if n % 50000 == 0 { sleep(0.02); } if line != `${n}` { throw line; } }); n';
    expect(await workspace({}, SMALL).run(script)).toBe(300_000);
  });

  test("what it throws ends the command, and reaches the script as it is", async () => {
    const { failure, run } = workspace();
    expect(await failure('run(["yes"]).on_line(|line| throw #{ at: line })')).toEqual({ at: "y" });
    expect(await run('run(["yes"]).on_line(|line| exit(7)); 0')).toBe(7);
    expect(await run('run_all([run(["yes"]).on_line(|line| exit(7))]); 0')).toBe(7);
  });

  test("a command that it gives back is run", async () => {
    const { run, stdout } = workspace();
    await run('run("seq 2").on_line(|line| run(["echo", "got", line]));');
    expect(stdout.text).toBe("got 1\ngot 2\n");
  });

  test("a line without an end is refused at the limit", async () => {
    expect(await workspace({}, SMALL).failure(`run("${FLOOD}").on_line(|line| ())`)).toContain(
      "longer than the limit of 1 MB",
    );
  });

  test.each(series())("lines do not depend on where the bytes were cut (series %i)", (seed) => {
    const random = seededRandom(seed);
    const pieces = ["a", "é", "😀", "\n", "\r\n", " "];
    for (let round = 0; round < 300; round++) {
      const text = Array.from({ length: 1 + random(12) }, () => pieces[random(pieces.length)]).join("");
      const bytes = Buffer.from(text);
      const splitter = new LineSplitter({ maxBytes: 100, onInvalid: () => expect.unreachable(text) });
      const lines: string[] = [];
      for (let at = 0, size = 0; at < bytes.length; at += size) {
        size = 1 + random(5);
        lines.push(...splitter.push(bytes.subarray(at, at + size)));
      }
      expect([...lines, ...splitter.finish()]).toEqual(text.replace(/\r?\n$/, "").split(/\r?\n/));
    }
  });
});

describe("quoted text", () => {
  test.each(series())(
    "arrives unchanged in an indented script that is still dedented (series %i)",
    async (seed) => {
      const random = seededRandom(seed);
      const pieces = ["a", "\n", "\n", "    ", "\t", "'", "''", "\\", "$x", "\r"];
      const texts = [
        "title\n    code",
        ...Array.from({ length: 12 }, () =>
          Array.from({ length: random(9) }, () => pieces[random(pieces.length)]).join(""),
        ),
      ];
      const script = `
      [${texts.map(literal)}].map(|text| run(\`
          printf %s \${shell_quote(text)}
          cat <<END
          !
          END
      \`).silent().stdout)`;
      expect(await workspace().run(script)).toEqual(texts.map((text) => `${text}!\n`));
    },
  );
});

test("each failure of run_all names its folder", async () => {
  const { failure } = workspace({ "a/x": "", "b/x": "" });
  expect(await failure('run_all(["a", "b"].map(|dir| run("exit 1").cwd(dir)))')).toBe(
    "2 of 2 commands failed:\ncommand failed with exit code 1 in a: exit 1\ncommand failed with exit code 1 in b: exit 1",
  );
});

test("require_env refuses a variable that is unset or empty", async () => {
  const { failure, read } = workspace({ "releases/1": "kept" });
  const deleting = 'delete(`releases/${require_env("TAG")}`)';
  expect(await failure(deleting)).toBe("the environment variable TAG is not set");
  expect(await failure(`set_env("TAG", ""); ${deleting}`)).toBe("the environment variable TAG is empty");
  expect(read("releases/1")).toBe("kept");
});
