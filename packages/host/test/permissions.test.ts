import { chmodSync, existsSync, readdirSync, readFileSync, realpathSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { type Allow, attachHost, Host, hostOf, isInside, PermissionError } from "../src/index.ts";
import { folderWith, seededRandom, serve } from "./support.ts";

function sandbox(allow: Allow) {
  const cwd = folderWith({
    "open/a.txt": "open",
    "open/sub/b.txt": "b",
    "opener/c.txt": "c",
    "closed/key": "key",
  });
  symlinkSync("../closed", join(cwd, "open/door"));
  symlinkSync("../closed/new", join(cwd, "open/dangling"));
  return { cwd, host: new Host({ cwd, allow }) };
}

describe("paths", () => {
  test("a grant covers its folder, and not a sibling whose name starts the same", () => {
    const { host, cwd } = sandbox({ read: ["open"] });
    expect(host.files.readText("open/sub/../a.txt")).toBe("open");
    expect(() => host.files.readText("opener/c.txt")).toThrow(`--allow-read=${cwd}/opener/c.txt`);
    expect(() => host.files.write("open/a.txt", "x")).toThrow("--allow-write=");
  });

  test.each(["open/../closed/key", "open/door/key", "open/door/../closed/key", "open/missing/../door/key"])(
    "%s is refused",
    (path) => {
      const { host } = sandbox({ read: ["open"], write: ["open"] });
      expect(() => host.files.read(path)).toThrow(PermissionError);
      expect(() => host.files.write(path, "x")).toThrow(PermissionError);
    },
  );

  test("a write cannot leave through a dangling link, but the link itself can be deleted", () => {
    const { host, cwd } = sandbox({ write: ["open"] });
    expect(() => host.files.write("open/dangling", "x")).toThrow(`which leads to ${cwd}/closed/new`);
    expect(() => host.tree.makeFolder("open/dangling/deeper")).toThrow(PermissionError);
    expect(host.tree.remove("open/door")).toBe(true);
    expect(readdirSync(join(cwd, "closed"))).toEqual(["key"]);
  });

  test("a grant stays where it was when a link takes its place", () => {
    const { host } = sandbox({ read: ["open/sub"], write: ["open"] });
    host.tree.remove("open/sub");
    host.tree.symlink("../closed", "open/sub");
    expect(() => host.files.read("open/sub/key")).toThrow(PermissionError);
  });

  test("a file cannot be made readable by moving it", () => {
    const { host } = sandbox({ read: ["open"], write: true });
    expect(() => host.tree.move("closed/key", "open/key")).toThrow("--allow-read=");
  });

  test("a refusal does not tell whether the file exists", () => {
    const { host } = sandbox({});
    expect(() => host.files.info("closed/missing")).toThrow(PermissionError);
  });

  test("a random path is readable exactly if the system finds it inside the grant", () => {
    const { host, cwd } = sandbox({ read: ["open"] });
    const segments = ["open", "open", "..", ".", "door", "sub", "closed", "key", "a.txt"];
    const random = seededRandom(8);
    const outcomes = { inside: 0, outside: 0 };
    for (let round = 0; round < 5000; round++) {
      const path = Array.from({ length: 1 + random(5) }, () => segments[random(segments.length)]).join("/");
      if (!existsSync(`${cwd}/${path}`)) continue;
      const real = realpathSync.native(`${cwd}/${path}`);
      const side = isInside(join(cwd, "open"), real) ? "inside" : "outside";
      if (side === "inside") expect(host.files.realPath(path)).toBe(real);
      else expect(() => host.files.info(path), path).toThrow(PermissionError);
      outcomes[side]++;
    }
    expect(Math.min(outcomes.inside, outcomes.outside)).toBeGreaterThan(100);
  });
});

describe("programs", () => {
  test("only a listed program runs, in every part of a pipeline", async () => {
    const { host } = sandbox({ run: ["echo"] });
    expect((await host.processes.run([["echo", "hi"]])).stdout).toBe("hi\n");
    await expect(host.processes.run([["echo"], ["cat"]])).rejects.toThrow("--allow-run=cat");
  });

  test("another file of the same name is not the listed program", async () => {
    const { host, cwd } = sandbox({ run: ["echo"], env: true, write: true });
    host.files.write("open/echo", "#!/bin/sh\n: > ran");
    chmodSync(join(cwd, "open/echo"), 0o755);
    host.env.set("PATH", "open");
    await expect(host.processes.run([["echo"]])).rejects.toThrow(`--allow-run=${cwd}/open/echo`);
    expect(existsSync(join(cwd, "ran"))).toBe(false);
  });

  test("changing a command's environment needs permission", async () => {
    const { host } = sandbox({ run: ["echo"] });
    await expect(host.processes.run([["echo"]], { env: { PAGER: "x" } })).rejects.toThrow(
      "--allow-env=PAGER",
    );
  });
});

describe("network", () => {
  test.each([
    ["example.org", "EXAMPLE.org", 443, true],
    ["example.org", "api.example.org", 443, false],
    ["*.example.org", "api.example.org", 443, true],
    ["*.example.org", "badexample.org", 443, false],
    ["example.org:8080", "example.org", 8080, true],
    ["example.org:8080", "example.org", 80, false],
    ["::1", "[::1]", 80, true],
    ["[::1]:81", "[::1]", 80, false],
  ])("the grant %s, for %s port %d: %s", (grant, name, port, isAllowed) => {
    const check = () => new Host({ allow: { net: [grant] } }).permissions.checkNet(name, port);
    if (isAllowed) expect(check).not.toThrow();
    else expect(check).toThrow(`--allow-net=${name}`);
  });

  test("a redirect to a host that is not allowed is refused before it is sent", async () => {
    let visits = 0;
    const other = await serve((_, response) => response.end(String(++visits)));
    const allowed = await serve((_, response) => response.writeHead(302, { location: other }).end());
    const { host } = sandbox({ net: [new URL(allowed).host] });
    await expect(host.network.read(allowed)).rejects.toThrow("--allow-net=127.0.0.1");
    expect(visits).toBe(0);
  });
});

describe("environment", () => {
  test("a script sees only the listed variables, and its commands get all", () => {
    const host = new Host({ env: { APP_A: "1", APP_B: "2", TOKEN: "t" }, allow: { env: ["APP_*"] } });
    expect(host.env.visible()).toEqual([
      ["APP_A", "1"],
      ["APP_B", "2"],
    ]);
    expect(() => host.env.get("TOKEN")).toThrow("--allow-env=TOKEN");
    expect(host.env.forChild().TOKEN).toBe("t");
  });
});

test("an engine without a host gets one of its own that permits everything", () => {
  const [trusted, sandboxed] = [{}, {}];
  attachHost(sandboxed, new Host({ allow: {} }));
  const file = join(folderWith(), "a");
  hostOf(trusted).files.write(file, "x");
  expect(readFileSync(file, "utf8")).toBe("x");
  expect(hostOf(trusted)).toBe(hostOf(trusted));
  expect(() => hostOf(sandboxed).files.read(file)).toThrow(PermissionError);
});

test.each([{ raed: true }, { read: "data" }, { read: [""] }])("%o is the embedder's mistake", (allow) => {
  expect(() => new Host({ allow: allow as Allow })).toThrow(TypeError);
});
