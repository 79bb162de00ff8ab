import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:https";
import { buffer, text } from "node:stream/consumers";
import { describe, expect, onTestFinished, test } from "vitest";
import { serve, workspace } from "./support.ts";

/** Answers with what Node's own parser of forms makes of the body. */
const formReader = () =>
  serve(async (request, response) => {
    const headers = { "content-type": String(request.headers["content-type"]) };
    const form = await new Response(await buffer(request), { headers }).formData().catch(() => []);
    const described = async (value: string | File) =>
      typeof value === "string"
        ? value
        : [value.name, value.type, [...new Uint8Array(await value.arrayBuffer())]];
    response.end(
      JSON.stringify(
        await Promise.all([...form].map(async ([name, value]) => [name, await described(value)])),
      ),
    );
  });

describe("forms", () => {
  const FIELDS = '#{ q: "a&b é", n: [1, 2], skip: () }';

  test.each([
    `${FIELDS}, #{ headers: #{ "Content-Type": "application/x-www-form-urlencoded; charset=utf-8" } }`,
    `${FIELDS}, #{ headers: #{ "content-type": "multipart/form-data" } }`,
    `${FIELDS}, #{ form: true }`,
    `${FIELDS}, #{ multipart: true }`,
    `(), #{ form: ${FIELDS} }`,
    `(), #{ multipart: ${FIELDS} }`,
  ])("%s is sent as one", async (rest) => {
    expect(await workspace().run(`http_post("${await formReader()}", ${rest}).json()`)).toEqual([
      ["n", "1"],
      ["n", "2"],
      ["q", "a&b é"],
    ]);
  });

  test("files keep their bytes, and no name can add a header", async () => {
    const parts = String.raw`#{ a: path("d/logo.png"), b: #{ data: "x", name: "q\"\r\n.txt" }, c: #{ file: "d/logo.png", type: "x/y" }, d: blob(1, 7) }`;
    const { run } = workspace({ "d/logo.png": Uint8Array.of(255, 0) });
    expect(
      await run(`http_request("PUT", "${await formReader()}", #{ multipart: ${parts} }).json()`),
    ).toEqual([
      ["a", ["logo.png", "image/png", [255, 0]]],
      ["b", ['q"\r\n.txt', "text/plain", [120]]],
      ["c", ["logo.png", "x/y", [255, 0]]],
      ["d", ["blob", "application/octet-stream", [7]]],
    ]);
  });

  test.each([
    ['"x", #{ form: #{} }', "the body is given twice"],
    ["(), #{ form: #{ a: #{} } }", "`form.a` must be"],
    ['(), #{ multipart: #{ a: #{ name: "x" } } }', "needs either `file` or `data`"],
    ['(), #{ multipart: #{ a: path("secret") } }', "--allow-read="],
  ])("%s is refused", async (rest, message) => {
    const { failure } = workspace({ secret: "" }, { allow: { net: true } });
    expect(await failure(`http_post("${await formReader()}", ${rest})`)).toContain(message);
  });
});

test("cookies stay apart, although their dates hold commas", async () => {
  const cookies = ["a=1; Expires=Wed, 21 Oct 2026 07:28:00 GMT", "b=x=y"];
  const url = await serve((_, response) => response.setHeader("set-cookie", cookies).end());
  const script = `let r = http_get("${url}"); [r.headers["set-cookie"].split("\\n"), r.cookies]`;
  expect(await workspace().run(script)).toEqual([cookies, { a: "1", b: "x=y" }]);
});

test("a body that is not text warns when it is read as text", async () => {
  const url = await serve((_, response) => response.end(Uint8Array.of(31, 139)));
  const { run, stderr } = workspace();
  await run(`http_get("${url}").blob()`);
  expect(stderr.text).toBe("");
  await run(`http_get("${url}").text`);
  expect(stderr.text).toContain("is not UTF-8");
});

test("a rate limit is waited out for any method, and a plain 403 is not", async () => {
  const answers: [number, object][] = [
    [429, { "retry-after": "0" }],
    [403, { "retry-after": "0" }],
    [200, {}],
    [403, {}],
  ];
  const url = await serve(async (request, response) =>
    response.writeHead(...answers.shift()).end(await text(request)),
  );
  const { run, failure } = workspace();
  expect(await run(`http_post("${url}", "sent", #{ retries: 2 }).text`)).toBe("sent");
  expect(await failure(`http_post("${url}", "", #{ retries: 2 })`)).toContain("403");
  expect(answers).toEqual([]);
});

test("`redirects` limits them, or gives the first", async () => {
  const url = await serve((request, response) => {
    const left = Number(request.url?.slice(1));
    response.writeHead(left > 0 ? 302 : 200, { location: `/${left - 1}` }).end();
  });
  const { run, failure } = workspace();
  const script = `[0, false, 2, true].map(|most| http_get("${url}/2", #{ redirects: most }).status)`;
  expect(await run(script)).toEqual([302, 302, 200, 200]);
  expect(await failure(`http_get("${url}/2", #{ redirects: 1 })`)).toContain("the limit is 1");
});

test.runIf(spawnSync("openssl", ["version"]).status === 0)(
  "`ca` trusts a certificate for that request alone",
  async () => {
    const { run, failure, cwd, at, read } = workspace({ other: "text" });
    const words =
      "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out ca.pem -subj /CN=test";
    execFileSync("openssl", [...words.split(" "), "-addext", "subjectAltName=IP:127.0.0.1"], {
      cwd,
      stdio: "ignore",
    });
    const server = createServer({ key: readFileSync(at("key")), cert: read("ca.pem") }, (_, response) =>
      response.end("safe"),
    );
    await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
    onTestFinished(() => void server.close().closeAllConnections());
    const url = `https://127.0.0.1:${server.address().port}`;

    expect(await run(`http_get("${url}", #{ ca: "ca.pem" }).text`)).toBe("safe");
    expect(await run(`file_read(download_file("${url}", "got", #{ ca: file_read("ca.pem") }))`)).toBe("safe");
    expect(await failure(`http_get("${url}")`)).toContain("the option `ca`");
    expect(await failure(`http_get("${url}", #{ ca: "other" })`)).toContain("holds no certificate");
  },
);

describe("http_pages", () => {
  const linking = (linkOf: (path: string) => string | undefined) =>
    serve((request, response) =>
      response
        .setHeader("link", linkOf(String(request.url)) ?? "")
        .end(`${request.url} ${request.headers["x-key"]}`),
    );

  test("follows `next`, and keeps headers to their origin", async () => {
    const other = await linking(() => undefined);
    const links = {
      "/?n=1": '</last>; rel="last"; title="a, <b>; c", </two?ids=1,2>; rel="next prefetch"',
      "/two?ids=1,2": `<${other}/three>; rel=next`,
    };
    const url = await linking((path) => links[path]);
    const pages = (more: string) =>
      workspace().run(
        `http_pages("${url}", #{ query: #{ n: 1 }, headers: #{ "X-Key": "k" }, ${more} }).map(|page| page.text)`,
      );
    expect(await pages("")).toEqual(["/?n=1 k", "/two?ids=1,2 k", "/three undefined"]);
    expect(await pages("max_pages: 2")).toHaveLength(2);
  });

  test("refuses a circle, and more than the limit on size", async () => {
    const { failure } = workspace({}, { limits: { urlBytes: 100 } });
    expect(await failure(`http_pages("${await linking(() => "</a>; rel=next")}")`)).toContain(
      "they lead back to",
    );
    expect(await failure(`http_pages("${await linking((path) => `<${path}x>; rel=next`)}")`)).toContain(
      "larger than the limit of 100 bytes",
    );
  });
});
