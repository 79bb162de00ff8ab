import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { parseGitUrl } from "../src/create.ts";
import { folderNameOf } from "../src/url.ts";
import { serve, serveWithPassword, standInSsh } from "./support/servers.ts";
import { expectFailure, isAlive, seededRandom, series, World } from "./support/world.ts";

/** A world in which `https://git.test/…` and ssh both lead to its own remotes. */
function hosted(name = "team/app") {
  const world = new World();
  const project = world.project(name);
  world.remove("tree");
  world.configure({ [`url.${world.at("remotes")}/.insteadOf`]: "https://git.test/" });
  world.env.GIT_SSH_COMMAND = standInSsh(world);
  return { world, ...project };
}

describe("URLs", () => {
  test.each([
    ["https://GitHub.com/team/app.git/", "github.com", undefined, "team", "app"],
    ["https://user:p%40ss@host:8443/a/b/my%20app?token=x#y", "host", 8443, "a/b", "my app"],
    ["git@host:group/sub/r.git", "host", undefined, "group/sub", "r"],
    ["work:app", "work", undefined, "", "app"],
    ["ssh://git@[::1]:2222/~me/.dots.git", "[::1]", 2222, "~me", ".dots"],
    ["file:///srv/app/.git", "local", undefined, "srv", "app"],
  ])("%s is parsed", (url, host, port, owner, name) => {
    expect(new World().session.evaluateNow("parse_git_url(given[0])", url)).toEqual({
      host,
      port,
      owner,
      name,
    });
  });

  test.each([
    "https://git.test/team/../../escape",
    "https://git.test/./app",
    "https://git.test/%2e%2E/app",
    "https://git.test/a%2f..%2f..%2fb",
    "https://git.test/a\\..\\b",
    "https://git.test/team/..git",
    "https://git.test/team/...git",
    "https://git.test/.git/hooks",
    "https://git.test/a%00b",
    "https://../app",
    "https://git.test",
    "git@git.test:../app",
    "ssh://-oProxyCommand=x/app",
    "git@-oProxyCommand=x:app",
    "ext::true",
    "gopher://git.test/app",
  ])("28: %s is refused, and nothing is created", async (url) => {
    const world = new World();
    world.env.PATH = "";
    const { tree } = world;
    const before = world.snapshot({ withGit: true });
    await expectFailure(tree.clone(url), "invalid_argument");
    await expectFailure(world.session.open("git_clone", url, "dir"), "invalid_argument");
    expect(world.snapshot({ withGit: true })).toEqual(before);
  });

  test.each(series())(
    "that are random never name a folder outside the tree, or hold the password (series %i)",
    (seed) => {
      const random = seededRandom(seed);
      const pieces = ["/", "/", ".", "..", "%2e", "%2F", "\\", "a", "b", ".git", "@", ":", "%", "?"];
      const folders = Array.from({ length: 3000 }, () => {
        const tail = Array.from({ length: 1 + random(7) }, () => pieces[random(pieces.length)]).join("");
        try {
          return folderNameOf(parseGitUrl(`${["https://me:pw@h/", "git@h:", "file:///"][random(3)]}${tail}`));
        } catch (error) {
          expect(String(error)).toMatch(/^GitError: (?!.*pw).*invalid_argument/);
          return undefined;
        }
      }).filter((folder) => folder !== undefined);
      expect(folders.length).toBeGreaterThan(500);
      expect(folders.filter((folder) => /(^|\/)(\.\.?|\.git|)(\/|$)|\\|pw/.test(folder))).toEqual([]);
    },
  );
});

describe("a clone", () => {
  test("3: goes to host/owner/name, and every spelling of its URL finds it without fetching", async () => {
    const { world, theirs } = hosted();
    const repo = await world.tree.clone("https://git.test/team/app.git");
    expect([repo.path, repo.name]).toEqual([world.at("tree/git.test/team/app"), "git.test/team/app"]);
    theirs.publish({ "c.txt": "" });
    for (const url of ["https://git.test/team/app", "git@git.test:team/app.git"]) {
      expect((await world.tree.clone(url)).path).toBe(repo.path);
    }
    expect(await repo.status()).toMatchObject({ clean: true, behind: 0 });
  });

  test.each(["git@host:group/sub/r.git", "ssh://git@host:2222/group/sub/r.git"])(
    "29: of %s keeps subgroups",
    async (url) => {
      const { world } = hosted("group/sub/r");
      await world.tree.clone(url);
      expect(world.read("tree/host/group/sub/r/a.txt")).toBe("a\n");
    },
  );

  test("29: leaves alone whatever else is in its place", async () => {
    const { world } = hosted();
    const url = "https://git.test/team/app.git";
    const place = world.folder("tree/git.test/team/app").write({ "notes.txt": "mine" });
    await expectFailure(world.tree.clone(url), "not_a_repo", place.path);
    place.git("init");
    place.git("remote", "add", "origin", "https://git.test/other/app");
    await expectFailure(world.tree.clone(url), "invalid_argument", "a clone of https://git.test/other/app");
    await expectFailure(
      world.tree.clone("https://git.test/team/app/inner"),
      "invalid_argument",
      "inside the repo",
    );
    expect(Object.keys(place.snapshot())).toEqual(["notes.txt"]);
  });

  test("takes a branch and a depth, into an empty folder or a private temporary one", async () => {
    const { world, theirs } = hosted();
    theirs.git("switch", "--create", "next");
    theirs.publish({ "c.txt": "" });
    fs.mkdirSync(world.at("empty"));
    const shallow = await world.session.open("git_clone", "remotes/team/app.git", "empty", {
      branch: "next",
      depth: 1,
    });
    expect([await shallow.branch(), (await shallow.log()).length]).toEqual(["next", 1]);
    await expectFailure(
      world.session.open("git_clone", "remotes/team/app.git", "x", { branch: "nope" }),
      "not_found",
      "nope",
    );

    const temporary = await world.session.open("git_clone", "https://git.test/team/app.git");
    expect([temporary.name, temporary.path.startsWith(world.env.TMPDIR)]).toEqual(["app", true]);
    expect(fs.statSync(temporary.path).mode & 0o777).toBe(0o700);
  });

  test("that is asked for twice at once is made once", async () => {
    const { world } = hosted();
    const urls = ["https://git.test/team/app.git", "git@git.test:team/app.git"];
    await world.session.evaluate('new("tree").get(given[0]);', urls);
    expect(fs.readdirSync(world.at("tree/git.test/team"))).toEqual(["app"]);
  });

  test("30: that is killed halfway leaves nothing, and the next one starts afresh", async () => {
    const { world } = hosted();
    const killOnce = `[ "$1" = -G ] || [ -e "$HOME/killed" ] || { touch "$HOME/killed"; kill -9 $PPID; exit; }`;
    standInSsh(world, killOnce);
    await expectFailure(world.tree.clone("git@host:team/app.git"), "failed", "killed");
    expect(fs.readdirSync(world.at("tree"))).toEqual([]);
    expect(await (await world.tree.clone("git@host:team/app.git")).log()).toHaveLength(1);
  });
});

describe("a server that wants a password", () => {
  test("31, 32: fails as auth, and shows no credentials", async () => {
    const { world, remote, theirs } = hosted();
    const server = await serveWithPassword(remote, "me:right");
    for (const credentials of ["", "me:s3cret@", "s3cret@"]) {
      const url = `http://${credentials}${server}/team/app.git`;
      theirs.git("remote", "set-url", "origin", url);
      for (const use of [() => world.tree.clone(url), () => theirs.repo.pull(), () => theirs.repo.push()]) {
        const error = await expectFailure(use, "auth");
        expect(`${error.stack} ${JSON.stringify(error)}`).not.toContain("s3cret");
      }
    }
    await expectFailure(theirs.repo.fetch(), "auth", `http://***@${server}`);
    expect((await theirs.repo.remotes()).origin).toBe(`http://***@${server}/team/app.git`);
  });

  test("32: gets it from the URL, which the folder's name leaves out", async () => {
    const { world, remote } = hosted();
    const server = await serveWithPassword(remote, "me:right");
    const url = `http://me:right@${server}/team/app.git`;
    await world.session.treeAt("tree", { dry_run: true }).clone(url);
    expect(world.dryRunLines.at(-1)).toContain(`clone http://***@${server}/`);
    expect((await world.tree.clone(url)).name).toBe("127.0.0.1/team/app");
  });

  test.each(["a credential helper", "GIT_ASKPASS"])("31: gets it from %s", async (source) => {
    const { world, remote } = hosted();
    const server = await serveWithPassword(remote, "me:me");
    if (source === "GIT_ASKPASS") world.env.GIT_ASKPASS = world.script("bin/askpass", "echo me");
    else
      world
        .configure({ "credential.helper": "store" })
        .write({ "home/.git-credentials": `http://me:me@${server}\n` });
    expect(await (await world.tree.clone(`http://${server}/team/app.git`)).log()).toHaveLength(1);
  });
});

describe("ssh", () => {
  test("31: is the user's core.sshCommand, and sees the agent", async () => {
    const { world } = hosted();
    delete world.env.GIT_SSH_COMMAND;
    world.env.SSH_AUTH_SOCK = "/the/agent";
    world.configure({ "core.sshCommand": standInSsh(world, 'echo "$SSH_AUTH_SOCK" > "$HOME/agent"') });
    await world.tree.clone("git@host:team/app.git");
    expect(world.read("home/agent")).toBe("/the/agent\n");
  });

  test.each([
    ["Host key verification failed.", "auth"],
    ["git@host: Permission denied (publickey).", "auth"],
    ["ssh: connect to host host port 22: Connection refused", "network"],
    ["ERROR: Repository not found.", "not_found"],
  ])("saying %s is %s", async (words, kind) => {
    const world = new World();
    world.env.GIT_SSH_COMMAND = standInSsh(world, `echo '${words}' >&2; exit 255`);
    await expectFailure(world.tree.clone("git@host:team/app.git"), kind, words);
  });
});

describe("a server that", () => {
  test("hangs up is a network failure", async () => {
    const server = await serve((request) => request.socket.destroy());
    await expectFailure(new World().tree.clone(`http://${server}/team/app`), "network");
  });

  test("33: never answers times out, and leaves no process and no folder", async () => {
    const world = new World();
    const realGit = world.host.processes.find("git");
    world.script("bin/git", `echo $$ > "$HOME/pid"; exec "${realGit}" "$@"`);
    world.host.env.set("PATH", `${world.at("bin")}:${world.env.PATH}`);
    const connections: { destroyed: boolean }[] = [];
    const server = await serve((request) => connections.push(request.socket));
    await expectFailure(
      world.session.treeAt("tree", { timeout: 1 }).clone(`http://${server}/team/app`),
      "timeout",
      "1 s",
    );
    expect(isAlive(Number(world.read("home/pid")))).toBe(false);
    await expect.poll(() => connections.every((socket) => socket.destroyed)).toBe(true);
    expect(fs.readdirSync(world.at("tree"))).toEqual([]);
  });
});
