import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { text } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { folderWith, literal, serve, workspace } from "./support.ts";

const echo = () =>
  serve(async (request, response) => {
    const { method, url, headers } = request;
    response.end(JSON.stringify({ method, url, headers, body: await text(request) }));
  });

describe("downloads", () => {
  const server = () =>
    serve((request, response) => {
      if (request.url === "/short")
        response.writeHead(200, { "content-length": 100 }).write("part", () => response.destroy());
      else response.writeHead(request.url === "/missing" ? 404 : 200).end("content");
    });

  test.each([
    ["/missing", "0", "404 Not Found"],
    ["/short", "0", "cut short"],
    ["/ok", "1", "only 7 bytes, and at least 1 kB"],
    ["/ok", `#{ sha256: "${"0".repeat(64)}" }`, "its sha256 is ed7002b4"],
  ])("17: %s with %s throws, and keeps the earlier file", async (path, options, cause) => {
    const { failure, cwd, read } = workspace({ file: "earlier" });
    const url = (await server()) + path;
    const message = await failure(`download_file("${url}", "file", ${options})`);
    expect(message).toContain(url);
    expect(message).toContain(cause);
    expect([readdirSync(cwd), read("file")]).toEqual([["file"], "earlier"]);
  });

  test("a file is saved under its URL's name, which cannot leave the folder", async () => {
    const { run, failure, read } = workspace();
    const url = await server();
    const sha256 = createHash("sha256").update("content").digest("hex").toUpperCase();
    expect(await run(`download("${url}/a%20b.txt?v=1", "out", #{ sha256: "${sha256}" })`)).toBe(
      "out/a b.txt",
    );
    expect(read("out/a b.txt")).toBe("content");
    expect(await failure(`download("${url}/..%2Fescaped", "out")`)).toContain("it ends in no file name");
  });

  test("an archive is unpacked, also if the server labels it gzip-encoded", async () => {
    const archive = execFileSync("tar", ["-cz", "-C", folderWith({ "pkg/a": "packed" }), "pkg"]);
    const url = await serve((_, response) =>
      response.writeHead(200, { "content-encoding": "gzip" }).end(archive),
    );
    const { run, read, at } = workspace({}, { allow: { net: true, write: ["out"] } });
    expect(
      await run(`download_file("${url}/p.tgz", "out/p.tgz"); download("${url}/p.tar.gz", "out", 0)`),
    ).toBe("out");
    expect([read("out/pkg/a"), readFileSync(at("out/p.tgz"))]).toEqual(["packed", archive]);
  });

  test("text that the server compresses unasked is saved as text", async () => {
    const url = await serve((_, response) =>
      response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync("plain")),
    );
    expect(await workspace().run(`file_read(download("${url}/a.txt", "."))`)).toBe("plain");
  });
});

describe("requests", () => {
  test("18: a silent server and a stalled body time out, and a redirect loop throws", async () => {
    const { failure } = workspace();
    const url = await serve((request, response) => {
      if (request.url === "/loop") response.writeHead(302, { location: "/loop" }).end();
      if (request.url === "/stall") response.write("start");
    });
    for (const path of ["/silent", "/stall"]) {
      expect(await failure(`http_get("${url}${path}", #{ timeout: 0.2 })`)).toBe(
        `GET ${url}${path} failed: timed out after 0.2 s`,
      );
    }
    expect(await failure(`http_get("${url}/loop")`)).toContain("too many redirects");
  });

  test("18: credentials follow a redirect within an origin only", async () => {
    const other = await echo();
    const url = await serve((request, response) => {
      if (request.url === "/end") response.end(request.headers.authorization);
      else response.writeHead(302, { location: request.url === "/away" ? other : "/end" }).end();
    });
    const script = `
      let opts = #{ headers: #{ Authorization: "Bearer t", "X-Api-Key": "k" } };
      let away = http_get("${url}/away", opts).json().headers;
      [http_get("${url}/home", opts).text, "authorization" in away, "x-api-key" in away]`;
    expect(await workspace().run(script)).toEqual(["Bearer t", false, false]);
  });

  test("18: retries cover a lost connection, 429 and 5xx, but never a POST or a 404", async () => {
    const { run, failure } = workspace();
    const answers = [0, 429, 503, 200, 503, 404];
    const url = await serve((_, response) => {
      const status = answers.shift();
      if (status) response.writeHead(status, { "retry-after": "0" }).end();
      else response.destroy();
    });
    expect(await run(`http_get("${url}", #{ retries: 3 }).status`)).toBe(200);
    expect(await failure(`http_post("${url}", "", #{ retries: 3 })`)).toContain("503");
    expect(await failure(`http_get("${url}", #{ retries: 3 })`)).toContain("404");
    expect(answers).toEqual([]);
  });

  test("a map is sent as JSON, and a query is encoded", async () => {
    const options = '#{ query: #{ q: "a&b", n: [1, 2], skip: () }, body: #{ x: 2.0 } }';
    expect(
      await workspace().run(`http_request("put", Url("${await echo()}/p?z=0"), ${options}).json()`),
    ).toMatchObject({
      method: "PUT",
      url: "/p?z=0&n=1&n=2&q=a%26b",
      headers: { "content-type": "application/json" },
      body: '{"x":2.0}',
    });
  });

  test("a failure shows the server's explanation, unless `check` is off", async () => {
    const { run, failure } = workspace();
    const url = await serve((_, response) => response.writeHead(403, { "X-Why": "quota" }).end("over quota"));
    expect(await failure(`http_get("${url}")`)).toBe(
      `GET ${url} failed: the server answered 403 Forbidden\nover quota`,
    );
    expect(
      await run(`let r = http_get("${url}", #{ check: false }); [r.ok, r.status, r.headers["x-why"]]`),
    ).toEqual([false, 403, "quota"]);
  });

  test("JSON keeps its number types, and text its charset", async () => {
    const json = String.raw`[1, 1.0, 9007199254740993, 99999999999999999999, "\/ \"7\" \ud83d\ude00", null, {"__proto__": -2e0}]`;
    const url = await serve((request, response) => {
      if (request.url === "/") response.end(json);
      else
        response
          .writeHead(200, { "content-type": "text/plain; charset=windows-1252" })
          .end(Buffer.from([0x80, 0xe9]));
    });
    const { run, failure } = workspace();
    expect(await run(`http_get("${url}").json().to_debug()`)).toBe(
      String.raw`[1, 1.0, 9007199254740993, "99999999999999999999", "/ \"7\" 😀", (), #{"__proto__": -2.0}]`,
    );
    expect(await run(`http_get("${url}/text").text`)).toBe("€é");
    expect(await failure(`http_get("${url}/text").json()`)).toContain(
      `the response from ${url}/text is not JSON`,
    );
  });

  test("checks give an answer where requests would throw", async () => {
    const url = await serve((request, response) =>
      request.url === "/drop" ? response.destroy() : response.writeHead(404).end(),
    );
    const closed = createServer();
    await new Promise<void>((listening) => closed.listen(0, "127.0.0.1", listening));
    const { port } = closed.address() as { port: number };
    await new Promise((done) => closed.close(done));
    const script = `[
      http_status("${url}"), http_check("${url}"), http_status("${url}/drop"), http_check("not a url"),
      tcp_check("127.0.0.1", ${new URL(url).port}), tcp_check("127.0.0.1", ${port}), tcp_check("127.0.0.1", 70000),
    ]`;
    expect(await workspace().run(script)).toEqual([404, false, -1, false, true, false, false]);
  });
});

describe("URLs", () => {
  test("parts can be set, and a copy is its own", async () => {
    const script = `
      let a = Url("http://example.org/?x=1&y=2#f");
      let b = a;
      b.scheme = "https";
      b.path = "/a b";
      b.hash = "";
      b.query_set("x", "3");
      [a.href, b.to_string(), b.query_get("none"), b.query_getAll("x"), Url("http://127.0.0.1/").domain]`;
    expect(await workspace().run(script)).toEqual([
      "http://example.org/?x=1&y=2#f",
      "https://example.org/a%20b?y=2&x=3",
      "",
      ["3"],
      "",
    ]);
  });

  test("a bad one is named, without its password", async () => {
    expect(await workspace().failure(`Url(${literal("http://me:pw@")})`)).toBe(
      '"http://***@" is not an absolute URL',
    );
  });
});
