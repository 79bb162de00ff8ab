import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { PathBuf } from "@rhaikit/host";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { readData, readTable, Table, writeTable } from "../src/index.ts";
import { DATA, Workspace } from "./support/workspace.ts";

test("a path may be a PathBuf", () => {
  const script = "write_csv(file, [#{a: 1}]); read_table(file).len";
  expect(new Workspace().eval(script, { file: new PathBuf("t.csv") })).toBe(1);
});

test("every function that takes a path asks the host", async () => {
  const space = new Workspace({ allow: {} }).write("file", "a: 1\n");
  const samples = {
    path: '"file"',
    t: "[#{a: 1}]",
    sheets: "[]",
    value: "[]",
    key_path: '"a"',
    change: "|doc| doc",
    opts: "#{}",
  };
  const reaching = DATA.functions().filter(
    ({ params }) => params[0]?.name === "path" && params[1]?.name !== "s",
  );
  expect(reaching.length).toBeGreaterThan(60);
  for (const { name, params } of reaching) {
    const call = `${name}(${params.map((param) => samples[param.name]).join(", ")})`;
    await expect(space.engine.evalAsync(call), call).rejects.toThrow(/--allow-(read|write)/);
  }
  expect(space.read("file")).toBe("a: 1\n");
});

describe("a URL", () => {
  const server = createServer((request, response) => {
    const body = { "/t.json?v=1": '[{"a": 1}]', "/m": "x,y\n1,2\n" }[request.url ?? ""];
    response.writeHead(body ? 200 : 404).end(body);
  });
  const url = (path: string) =>
    JSON.stringify(`http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`);
  beforeAll(() => once(server.listen(0, "127.0.0.1"), "listening"));
  afterAll(() => void server.close());

  test("is read by the extension of its path", async () => {
    const script = `[read_table(${url("/t.json?v=1")})["a"], read_matrix(${url("/m")}), scan_csv(${url("/m")}).collect().len]`;
    expect(await new Workspace().engine.evalAsync(script)).toEqual([[1], [[1, 2]], 1]);
  });

  test.each([
    ["a bad status", "/gone", {}, "404"],
    ["a large body", "/m", { limits: { urlBytes: 4 } }, "limit of 4 bytes"],
    ["a sandbox", "/m", { allow: { read: true } }, "--allow-net"],
  ])("is refused for %s", async (_, path, options, message) => {
    await expect(new Workspace(options).engine.evalAsync(`read_matrix(${url(path)})`)).rejects.toThrow(
      message,
    );
  });

  test("needs an asynchronous run", () => {
    expect(() => new Workspace().eval(`read_csv(${url("/m")})`)).toThrow("evalAsync");
  });
});

test("a long read shows a progress bar on a terminal, and erases it", () => {
  const written: string[] = [];
  const stderr = { write: (data) => written.push(String(data)), isTerminal: true, columns: 80 };
  const space = new Workspace({ stderr, env: {} }).write("t.csv", `a,b\n${"1,2\n".repeat(100_000)}`);
  let now = 0;
  const clock = vi.spyOn(Date, "now").mockImplementation(() => (now += 200));
  space.eval('read_csv("t.csv")');
  clock.mockRestore();
  expect(written).toContainEqual(expect.stringMatching(/reading t.csv \[#+-+\] .*kB/));
  expect(written.at(-1)).toBe("\r\x1b[K");
});

describe("for programs", () => {
  test.each([
    ["d.json", '{"n": 1.0}', '#{"n": 1.0}'],
    ["d.yaml", "n: 1", '#{"n": 1}'],
    ["d.yaml", "1\n---\n2", "[1, 2]"],
    ["d.toml", "n = true", '#{"n": true}'],
    ["d.ini", "n = 1", '#{"n": "1"}'],
    [".env", "N=1", '#{"N": "1"}'],
    ["d.csv", "n;m\n1;0,5", '[#{"m": 0.5, "n": 1}]'],
    ["unnamed", " [1]", "[1]"],
    ["unnamed", "n,m\n1,2", '[#{"m": 2, "n": 1}]'],
  ])("readData gives %s with %j", (file, text, value) => {
    const { engine } = new Workspace().write(file, text);
    expect(engine.toDebug(readData(engine, file))).toBe(value);
  });

  test("readData takes a format", () => {
    const { engine } = new Workspace().write("d.txt", "n: 1");
    expect(engine.toDebug(readData(engine, "d.txt", { format: "yml" }))).toBe('#{"n": 1}');
  });

  test("a table is written, read and looked into", () => {
    const path = new Workspace().path("t.csv");
    writeTable(
      path,
      Table.from([
        ["n", [1n, undefined, 3n]],
        ["zip", ["1", "2", "3"]],
      ]),
      { delimiter: ";" },
    );
    const table = readTable(path, { limit: 2, types: { zip: "string" } });
    expect([table.columns, table.length, table.typeOf("n")]).toEqual([["n", "zip"], 2, "int"]);
    expect([table.values("zip"), [...table.numbers("n")]]).toEqual([
      ["1", "2"],
      [1, Number.NaN],
    ]);
  });
});
