/** The real kernel, with Jupyter's own client and nbconvert. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { rhaikit, run } from "../support/processes.ts";
import { ROOT, scratch } from "../support/project.ts";

// Debian's packages are for its own Python, which need not be the first on the PATH.
const python = ["python3", "/usr/bin/python3"].find(
  (program) => spawnSync(program, ["-c", "import nbconvert, jupyter_client"]).status === 0,
);

async function installed(flags: string[] = []) {
  const cwd = scratch();
  const env = { JUPYTER_DATA_DIR: cwd, JUPYTER_CONFIG_DIR: cwd };
  expect(await rhaikit(["kernel", "--install", ...flags], { env })).toEqual({
    code: 0,
    stdout: `${join(cwd, "kernels", "rhaikit", "kernel.json")}\n`,
    stderr: "",
  });
  return { cwd, env };
}

test.for([
  [[], 2, "needs either --install or a connection file"],
  [["gone.json"], 1, "cannot read the connection file gone.json"],
  [["empty.json"], 1, 'it has no "transport"'],
] as const)("kernel %j is refused", async ([args, code, message]) => {
  expect(await rhaikit(["kernel", ...args], { cwd: scratch({ "empty.json": "{}" }) })).toMatchObject({
    code,
    stderr: expect.stringContaining(message),
  });
});

describe.skipIf(!python && !process.env.CI)("with Jupyter", () => {
  test("nbconvert runs the example notebook, whose text stays text", async () => {
    const place = await installed();
    const notebook = join(ROOT, "examples", "notebook", "sales.ipynb");
    const args = ["-m", "nbconvert", "--to", "html", "--execute", notebook, "--output-dir", place.cwd];
    const { code, stderr } = await run(python, args, place);
    expect(code, stderr).toBe(0);
    const page = readFileSync(join(place.cwd, "sales.html"), "utf8");
    expect(page).toContain("&#60;b&#62;spring&#60;/b&#62; sale</td>");
    expect(page).not.toContain("<b>spring");
    expect(page).toContain("One more unit of budget brings 3.11.");
    const [, image] = /alt="Plot" src="data:image\/svg\+xml;base64,([^"]+)"/.exec(page) ?? [];
    expect(Buffer.from(image, "base64").toString()).toMatch(/^<svg[\s\S]*Revenue &lt;by&gt; budget<\/text>/);
  });

  test("cells, failures, interrupts, completion and help", async () => {
    const steps = {
      defined: {
        cells: ["let n = 20; const K = 2; fn twice(x) { x * global::K }", 'print("é"); twice(n) + 2', "n;"],
      },
      rich: {
        cells: ['let t = table(#{ "<i>": linspace(1, 1000, 1000) }); disp(t); plot_line([1, 2]).show();'],
      },
      command: { cells: [`run([${JSON.stringify(process.execPath)}, "-e", "console.log(7)"]); 3 ^ 2`] },
      failed: { cells: ['n = 1; while !exist("failed") { sleep(0.05); } nope()', "n = 2;"] },
      forged: { forged: "n = 3;" },
      busy: { interrupted: 'print("started"); loop {}' },
      waiting: { interrupted: 'print("started"); sleep(600);' },
      after: { cells: ["[n, 0.1 + 0.2 == 0.3]"] },
      completed: { ask: "complete", with: ['"😀"; twi + 1', 8] },
      explained: { ask: "inspect", with: ["argmin([1], (2), ", 17] },
      variable: { ask: "inspect", with: ["n + 1", 0] },
      unknown: { ask: "inspect", with: ["nope", 2] },
      unfinished: { ask: "is_complete", with: ["if n > 1 {"] },
    };
    const place = await installed(["--exact-floats"]);
    const script = join(import.meta.dirname, "kernel_client.py");
    const { code, stdout, stderr } = await run(python, [script], { ...place, input: JSON.stringify(steps) });
    expect(code, stderr).toBe(0);
    const text = (shown: string) => ({ type: "execute_result", data: { "text/plain": shown } });
    const interrupted = {
      outputs: [{ text: "started\n" }, { type: "error" }],
      reply: { evalue: "interrupted" },
    };
    const seen = JSON.parse(stdout);
    expect(seen).toMatchObject({
      defined: [
        { outputs: [], reply: { status: "ok", execution_count: 1 } },
        { outputs: [{ name: "stdout", text: "é\n" }, text("42")] },
        { outputs: [] },
      ],
      rich: [
        {
          outputs: [
            { type: "display_data", data: { "text/html": expect.stringContaining("<th>&#60;i&#62;<br>") } },
            { type: "display_data", data: { "image/svg+xml": expect.stringContaining("<svg") } },
          ],
        },
      ],
      command: [
        { outputs: expect.arrayContaining([expect.objectContaining({ name: "stdout", text: "7\n" })]) },
      ],
      failed: [
        { outputs: [{ ename: "FunctionNotFound" }], reply: { status: "error" } },
        { outputs: [], reply: { status: "aborted" } },
      ],
      busy: interrupted,
      waiting: interrupted,
      after: [{ outputs: [text("[1, false]")] }],
      completed: { matches: ["twice"], cursor_start: 5, cursor_end: 8 },
      explained: { found: true, data: { "text/plain": expect.stringMatching(/^argmin\(/) } },
      variable: { data: { "text/plain": "n: i64 = 1" } },
      unknown: { found: false },
      unfinished: { status: "incomplete" },
      exit: 0,
    });
    expect(seen.command[0].outputs[0]).toMatchObject({
      name: "stderr",
      text: expect.stringContaining("XOR"),
    });
    const html = seen.rich[0].outputs[0].data["text/html"];
    expect(html.match(/<tr>/g)).toHaveLength(42);
    expect(html).toMatch(/<td>20\.0<[\s\S]*<td>981\.0<[\s\S]*1000 rows × 1 column/);
  });
});
