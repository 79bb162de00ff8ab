import { once } from "node:events";
import {
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { hasSshd, startSshd } from "./sshd.ts";
import {
  eventually,
  folderWith,
  isAlive,
  literal,
  pidIn,
  seededRandom,
  series,
  workspace,
} from "./support.ts";

/** Scripts get `web`, a host, and `FAR`, a folder that stands for its disk. */
async function connected(files = {}, options = {}) {
  const sshd = await startSshd();
  const [far, temporary] = [folderWith(), folderWith()];
  const space = workspace(files, { env: { PATH: sshd.PATH, TMPDIR: temporary }, ...options });
  const start = `let web = ssh("web1"); const FAR = ${literal(far)};`;
  return {
    ...space,
    sshd,
    temporary,
    far: (name = "") => join(far, name),
    run: (script: string) => space.run(start + script),
    failure: (script: string) => space.failure(start + script),
  };
}

test.each(["", "-oProxyCommand=x", "a b", "-l@web1", "web1:port", "web1;x"])(
  "%j names no host",
  async (name) => {
    expect(await workspace().failure(`ssh(${literal(name)})`)).toContain("names no host");
  },
);

describe.runIf(hasSshd)("a command on another machine", () => {
  test.each(series())(
    "gets odd words, variables and input unchanged, over one login (series %i)",
    async (seed) => {
      const random = seededRandom(seed);
      const pieces = [..."'\"\\$`;&|*?~#!(){}<> \t\né水-=%", "$(x)", "\n  ", "''"];
      const text = () => Array.from({ length: random(7) }, () => pieces[random(pieces.length)]).join("");
      const words = ["", "~", "a=b", ...Array.from({ length: 40 }, text)];
      const all = words.join("");
      const { run, sshd, temporary } = await connected();
      const script = `
      let words = [${words.map(literal)}];
      let all = ${literal(all)};
      [
        web.run(["printf", "%s\\\\0"] + words).stdout,
        run(["true"]).pipe(web.run(["printf", "%s\\\\0"] + words)).stdout,
        ssh("web1").run("printf %s \\"$V\\"; cat").env(#{ V: all }).input(all).stdout,
      ]`;
      const printed = words.map((word) => `${word}\0`).join("");
      expect(await run(script)).toEqual([printed, printed, all + all]);
      expect([sshd.logins(), readdirSync(temporary)]).toEqual([1, []]);
    },
  );

  test("behaves as a local one does", async () => {
    const { run, failure, far, sshd } = await connected();
    const script = `[
      web.run("\\n  false | cat\\n  echo went on").ignore_error().code,
      web.run("#!/bin/sh\\n  cat").input("through").text,
      web.run("# ${"x".repeat(140_000)}\\necho long").text,
      web.run(["yes"]).pipe(["head", "-n", 1]).text,
      web.run("exit 4").pipe(["cat"]).ignore_error().code,
      web.run(["no-such-program"]).silent().ignore_error().code,
      web.run(["cat"]).text,
      web.run(["true"]).input(blob(3000000, 1)).success,
      web.run(["pwd"]).cwd("~").text,
      web.run("echo up; sleep 600").start().wait_for_line("up"),
      web.run(["echo", "abc"]).pipe(run("tr a-z A-Z")).text,
    ]`;
    expect(await run(script)).toEqual([1, "through", "long", "y", 4, 127, "", true, sshd.home, "up", "ABC"]);
    expect(await failure('web.run("echo why >&2; exit 3").cwd(FAR)')).toBe(
      `command failed with exit code 3 on web1 in ${far()}: echo why >&2; exit 3\nwhy`,
    );
    expect(await failure('web.run(["touch", FAR + "/ran"]).cwd("/no/such/folder")')).toContain(
      "/no/such/folder",
    );
    expect(readdirSync(far())).toEqual([]);
  });

  test("ends there, with its descendants, on a timeout; the connection goes on", async () => {
    const { run, far, sshd } = await connected();
    const script = `
      let late = web.run("trap '' TERM; sleep 600 & echo $! > pid; wait").cwd(FAR).timeout(5).ignore_error();
      web.run("true");
      [late.timed_out, web.run("while kill -0 $(cat pid) && ! grep -q Z /proc/$(cat pid)/stat; do sleep 0.1; done").cwd(FAR).silent().success]`;
    expect(await run(script)).toEqual([true, true]);
    expect([isAlive(await pidIn(far("pid"))), sshd.logins()]).toEqual([false, 1]);
  });

  test("may leave a server running there", async () => {
    const { run, far } = await connected();
    await run(
      'web.run("(until [ -e go ] || [ ! -e $PWD ]; do sleep 0.05; done; touch alive) >/dev/null 2>&1 &").cwd(FAR); sleep(0.2);',
    );
    writeFileSync(far("go"), "");
    await eventually(() => expect(existsSync(far("alive"))).toBe(true));
  });

  test("is refused by an unknown host key, and nothing asks", async () => {
    const { failure, far } = await connected();
    expect(await failure('ssh("stranger").run(["touch", FAR + "/ran"])')).toMatch(
      /^command failed with exit code 255 on stranger: .*\n(.*\n)*Host key verification failed\.$/,
    );
    expect(readdirSync(far())).toEqual([]);
  });

  test("gives up on a host that says nothing", async () => {
    const silent = createServer((socket) => socket.on("error", () => {}).resume()).listen(0, "127.0.0.1");
    await once(silent, "listening");
    onTestFinished(() => void silent.close());
    const { failure } = await connected();
    const host = literal(`web1:${silent.address().port}`);
    expect(await failure(`ssh(${host}, #{ connect_timeout: 0.2 }).run("true")`)).toMatch(
      /exit code 255 .*\nssh: no connection within 0.2 s$/,
    );
    expect(await failure(`ssh(${host}).run("true").timeout(0.2)`)).toContain("timed out after 0.2 s on web1");
  });

  test("connects again once the connection is lost", async () => {
    const { run, sshd } = await connected();
    const script = `
      web.run("p=$$; while ! grep -qs '^sshd' /proc/$p/comm; do p=$(awk '/PPid/ {print $2}' /proc/$p/status); done; kill $p; sleep 600").silent().ignore_error();
      retry(|| web.run("echo back").text)`;
    expect([await run(script), sshd.logins()]).toEqual(["back", 2]);
  });

  test("needs permission for the program and for the host", async () => {
    const refusal = (allow: object) =>
      workspace({}, { allow }).failure('ssh("deploy@localhost:2222").run("true")');
    expect(await refusal({})).toContain("--allow-run=ssh");
    expect(await refusal({ run: true })).toContain("connect to localhost:2222");
  });

  test("in a dry run, only a read-only one connects", async () => {
    const { run, stdout, sshd, far, cwd } = await connected({ a: "" }, { dryRun: true });
    await run('web.run(["touch", "ran"]).cwd(FAR); web.upload("a", FAR); web.download("/a", "b");');
    expect(stdout.text).toBe(
      `dry run: would run touch ran on web1 in ${far()}\ndry run: would upload a to ${far()} on web1\ndry run: would download /a from web1 to ${cwd}/b\n`,
    );
    expect(sshd.logins()).toBe(0);
    expect([
      await run('web.run("echo real").read_only().text'),
      readdirSync(far()),
      readdirSync(cwd),
    ]).toEqual(["real", [], ["a"]]);
  });
});

describe.runIf(hasSshd)("several machines", () => {
  test("run at once, and each line is marked", async () => {
    const { run, stdout } = await connected();
    const meeting =
      "printf 'one '; mktemp -p . >/dev/null; until [ $(ls | wc -l) = 2 ]; do sleep 0.01; done; echo line; printf last";
    expect(await run(`ssh(["web1", "web2"]).run("${meeting}").cwd(FAR).lines`)).toEqual(
      Array(2).fill(["one line", "last"]),
    );
    expect(stdout.text.trimEnd().split("\n").sort()).toEqual([
      "[web1] last",
      "[web1] one line",
      "[web2] last",
      "[web2] one line",
    ]);
  });

  test("one that is down stops none of the others, and no failure is lost", async () => {
    const { run, failure, far } = await connected();
    const all = 'ssh(["web1", "down", "web2", "stranger"])';
    expect(await failure(`${all}.run("echo x >> ran").cwd(FAR)`)).toMatch(
      /^2 of 4 commands failed:\n.* on down .*\n.*Connection refused\n.* on stranger /,
    );
    expect(readFileSync(far("ran"), "utf8")).toBe("x\nx\n");
    expect(
      await run(
        `let r = ${all}.run("true").ignore_error(); [r.success, r.code, r.execute().map(|each| each.host)]`,
      ),
    ).toEqual([false, [0, 255, 0, 255], ["web1", "down", "web2", "stranger"]]);
  });

  test("each has a file of its own", async () => {
    const { run, failure, read } = await connected({ a: "sent" });
    const both = 'ssh(["web1", "web2"])';
    await run(
      `${both}.upload("a", FAR); ${both}.download(FAR + "/a", "got/{host}/"); ${both}.run("echo out").to_file("{host}.txt");`,
    );
    expect(["got/web1/a", "got/web2/a", "web2.txt"].map(read)).toEqual(["sent", "sent", "out\n"]);
    expect(await failure(`${both}.download("/a", "a")`)).toContain("put {host} in the path");
    expect(await failure("ssh([])")).toBe("the array names no host");
  });
});

describe.runIf(hasSshd)("files", () => {
  const NAME = "-it's a $(name) *";
  const bytes = Buffer.from(Array.from({ length: 2_000_000 }, (_, index) => index * 31));

  test("go there and back unchanged, although the login prints", async () => {
    const { run, at, far, sshd } = await connected({ [NAME]: bytes, empty: "" });
    chmodSync(at(NAME), 0o750);
    writeFileSync(join(sshd.home, ".bashrc"), "echo Welcome\n");
    await run(
      `let name = ${literal(NAME)}; web.upload(name, FAR + "/new/"); web.upload("empty", "~/e"); web.download(FAR + "/new/" + name, "back");`,
    );
    expect([readFileSync(at("back")).equals(bytes), statSync(far(`new/${NAME}`)).mode & 0o777]).toEqual([
      true,
      0o750,
    ]);
    expect([readdirSync(far("new")), statSync(join(sshd.home, "e")).size]).toEqual([[NAME], 0]);
  });

  test("one that is replaced keeps its mode, and a link to it stays", async () => {
    const { run, far } = await connected({ a: "new" });
    writeFileSync(far("secret"), "old", { mode: 0o600 });
    symlinkSync("secret", far("link"));
    await run('web.upload("a", FAR + "/link")');
    expect([readFileSync(far("secret"), "utf8"), statSync(far("secret")).mode & 0o777]).toEqual([
      "new",
      0o600,
    ]);
  });

  test("a failure leaves the earlier file on either side", async () => {
    const { engine, failure, read, far, at, cwd } = await connected({ a: "earlier", big: "" });
    expect(await failure('web.download(FAR + "/missing", "a")')).toContain("No such file");
    expect(await failure('web.upload(".", FAR)')).toContain("rsync sends folders");
    expect([read("a"), readdirSync(cwd)]).toEqual(["earlier", ["a", "big"]]);

    writeFileSync(far("big"), "earlier");
    truncateSync(at("big"), 2 ** 36);
    const controller = new AbortController();
    const sending = engine.runAsync(`ssh("web1").upload("big", ${literal(far())})`, undefined, {
      signal: controller.signal,
    });
    await eventually(() => expect(readdirSync(far())).toHaveLength(2));
    controller.abort();
    await expect(sending).rejects.toMatchObject({ kind: "Terminated" });
    await eventually(() => expect(readdirSync(far())).toEqual(["big"]));
    expect(readFileSync(far("big"), "utf8")).toBe("earlier");
  });
});
