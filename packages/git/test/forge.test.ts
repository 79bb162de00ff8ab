import { describe, expect, test } from "vitest";
import { serve } from "../../host/test/support.ts";
import { locate } from "../src/forge/server.ts";
import { KINDS, StandInForge, TOKEN } from "./support/forge.ts";
import { FAULTS_OF, gitHubExample, hasGitHubDescription } from "./support/forge-descriptions.ts";
import { scriptsIn } from "./support/scripts.ts";
import { expectFailure, World } from "./support/world.ts";

/** Our clone has a pushed branch `fix` with one commit. */
async function hosted(kind: (typeof KINDS)[number]) {
  const world = new World();
  const project = world.project("team/app");
  const forge = await new StandInForge(kind).serveFor(world);
  project.ours.git("remote", "set-url", "origin", `${forge.origin}/team/app.git`);
  project.ours.git("switch", "--create", "fix");
  project.ours.publish({ "fix.txt": "" });
  const list = (path: string, options = "#{}") =>
    scriptsIn(world).evaluate<string[]>(`forge_repos("${forge.origin}/${path}", ${options})`);
  return { world, forge, list, ...project };
}

describe.each(KINDS)("on %s", (kind) => {
  const request = { title: "Fix", body: 'Say "why"\n', labels: ["bug"], reviewers: ["ada"], draft: true };

  test("a pull request is opened once, among others, and then only brought up to date", async () => {
    const { forge, ours, remote } = await hosted(kind);
    for (const head of ["one", "two", "fix", "fix"])
      forge.add({ project: "team/app", head, title: "Theirs", isFork: true });
    expect(await ours.repo.pullRequest(request)).toBe(true);
    const pull = forge.pulls[4];
    const mark = { GitHub: "", GitLab: "Draft: ", Gitea: "WIP: " }[kind];
    expect(pull).toMatchObject({
      ...request,
      title: `${mark}Fix`,
      draft: kind === "GitHub",
      head: "fix",
      base: "main",
    });

    forge.writes.length = 0;
    pull.body = pull.body.trim();
    if (kind !== "GitLab") Object.assign(pull, { reviewers: [], reviewed: ["Ada"] });
    expect([await ours.repo.pullRequest(request), forge.writes]).toEqual([false, []]);

    remote.git("branch", "next", "main");
    const changes = { title: "Fix it", base: "next", labels: ["bug", "small"], reviewers: ["grace"] };
    expect(await ours.repo.pullRequest(changes)).toBe(true);
    expect(forge.pulls).toHaveLength(5);
    const reviewers = kind === "GitLab" ? ["ada", "grace"] : ["grace"];
    expect(pull).toMatchObject({ ...changes, title: `${mark}Fix it`, body: 'Say "why"', reviewers });
  });

  test("a refusal has the forge's words, and never the token", async () => {
    const { world, forge, ours } = await hosted(kind);
    const unknown = ours.repo.pullRequest({ title: "Fix", reviewers: ["stranger"] });
    await expectFailure(unknown, kind === "GitLab" ? "not_found" : "rejected", "/team/app/pull/1");
    for (const [status, answer, errorKind, words] of [
      [401, { message: `${TOKEN} has expired` }, "auth", "*** has expired"],
      [403, { error: "insufficient_scope" }, "auth", "insufficient_scope"],
      [422, { message: "Failed", errors: [{ message: "No commits" }] }, "rejected", "No commits"],
      [502, "<html>", "failed", "502 Bad Gateway"],
      [200, "", "failed", "lacks a list"],
      [200, [{ source_project_id: 1, target_project_id: 1 }], "failed", "lacks `"],
    ] as const) {
      forge.intercept = () => ({ status, answer });
      const { message } = await expectFailure(ours.repo.pullRequest({ title: "Fix" }), errorKind, words);
      expect(message + world.warnings).not.toContain(TOKEN);
    }
  });

  test("forge_repos gives all pages, of an organization or a user", async () => {
    const { world, forge, list } = await hosted(kind);
    const paths = ["a", "b", "c", "d", "e"].map((name) => `team/${name}`);
    forge.owners["orgs/team"] = paths.toReversed().map((path) => ({ path, archived: path === "team/c" }));
    Object.assign(forge.owners, { "users/ada": [{ path: "ada/notes" }], "orgs/empty": [] });
    expect(await list("team")).toEqual(paths.map((path) => `${forge.origin}/${path}.git`));
    expect(await list("team/", "#{archived: false}")).toHaveLength(4);
    expect([await list("ada", "#{ssh: true}"), world.warnings]).toEqual([
      ["git@127.0.0.1:ada/notes.git"],
      [],
    ]);
    expect([await list("empty"), world.warnings]).toEqual([[], [expect.stringContaining("has no repos")]]);
    await expect(list("typo")).rejects.toThrow(/404 Not Found.*\[not_found\]/);
  });
});

test("a label that Gitea passes over is an error", async () => {
  const { ours } = await hosted("Gitea");
  await expectFailure(
    ours.repo.pullRequest({ title: "Fix", labels: ["unknown"] }),
    "not_found",
    "label unknown",
  );
});

test("no request is made for a branch that adds nothing, is not pushed, or is the base", async () => {
  const { forge, ours, theirs } = await hosted("GitHub");
  theirs.publish({ "fix.txt": "", "more.txt": "" }, "Squashed");
  expect(await ours.repo.pullRequest({ title: "Fix" })).toBe(false);
  await expectFailure(
    ours.commit({ "late.txt": "" }).repo.pullRequest({ title: "Fix" }),
    "no_upstream",
    "push()",
  );
  await expectFailure(ours.repo.pullRequest({ title: "Fix", base: "nowhere" }), "not_found", "nowhere");
  await ours.repo.useBranch("idle");
  expect(await ours.repo.pullRequest({ title: "Fix" })).toBe(false);
  await ours.repo.checkout("main");
  await expectFailure(ours.repo.pullRequest({ title: "Fix" }), "invalid_argument", "use_branch");
  expect(forge.authorizations.size).toBe(0);
});

describe("a rate limit", () => {
  const date = "Sat, 01 Mar 2025 12:00:00 GMT";
  const after = (seconds: number) => String(Date.parse(date) / 1000 + seconds);

  test.each([
    [429, { "retry-after": "1" }],
    [403, { date, "x-ratelimit-remaining": "0", "x-ratelimit-reset": after(1) }],
    [429, { date, "ratelimit-remaining": "0", "ratelimit-reset": after(1) }],
  ])("of %i with %j is waited out", async (status, headers) => {
    const { world, forge, ours } = await hosted("GitHub");
    const limits = [{ status, headers, answer: {} }];
    forge.intercept = (method) => (method === "POST" ? limits.pop() : undefined);
    await ours.repo.pullRequest({ title: "Fix" });
    expect([forge.pulls.length, world.warnings]).toEqual([
      1,
      [expect.stringMatching(/rate limit.*waiting 1 s/)],
    ]);
  });

  test("of a day is an error, and an abort ends a wait", async () => {
    const { world, forge, ours } = await hosted("GitHub");
    forge.intercept = () => ({ status: 429, headers: { "retry-after": "86400" }, answer: {} });
    await expectFailure(ours.repo.pullRequest({ title: "Fix" }), "rejected", "86400 s");
    forge.intercept = () => ({
      status: 403,
      answer: { message: "You have exceeded a secondary rate limit" },
    });
    const controller = new AbortController();
    const repo = ours.repoInNewRun({ signal: controller.signal, onWarning: () => controller.abort() });
    await expect(repo.pullRequest({ title: "Fix" })).rejects.toMatchObject({ kind: "Terminated" });
    expect(world.warnings).toEqual([]);
  });
});

describe("a token", () => {
  // Only `locate` sees the public forges' names; it sends nothing.
  test.each([
    [{}, "git@github.com:team/app.git", "https://api.github.com", "GH_TOKEN"],
    [{ GH_HOST: "git.test" }, "https://github.com/team/app", "https://api.github.com", "GH_TOKEN"],
    [
      { GH_HOST: "git.test" },
      "ssh://git@git.test:2222/team/app",
      "https://git.test/api/v3",
      "GH_ENTERPRISE_TOKEN",
    ],
    [
      { GITHUB_SERVER_URL: "https://git.test" },
      "https://git.test/team/app",
      "https://git.test/api/v3",
      "GH_TOKEN",
    ],
    [
      { GITHUB_SERVER_URL: "https://git.test" },
      "https://github.com/team/app",
      "https://api.github.com",
      undefined,
    ],
    [{}, "https://gitlab.com/team/app", "https://gitlab.com/api/v4", "GITLAB_TOKEN"],
    [{ GITLAB_HOST: "git.test" }, "https://gitlab.com/team/app", "https://gitlab.com/api/v4", undefined],
    [
      { GITLAB_HOST: "https://git.test/lab" },
      "http://git.test/lab/team/app",
      "https://git.test/lab/api/v4",
      "GITLAB_TOKEN",
    ],
    [{}, "https://codeberg.org/team/app", "https://codeberg.org/api/v1", undefined],
    [
      { GITEA_HOST: "codeberg.org" },
      "https://codeberg.org/team/app",
      "https://codeberg.org/api/v1",
      "GITEA_TOKEN",
    ],
  ])("under %j, for %s, goes to %s from %s", (env, url, api, variable) => {
    const { server, path } = locate(new World().newHost({ env }), [url]);
    expect([server.api, server.tokenVariables[0], path]).toEqual([api, variable, "team/app"]);
  });

  test("goes to no host that only a remote, a next page or a redirect names", async () => {
    const { forge, ours, list } = await hosted("GitHub");
    const seen: unknown[] = [];
    const other = await serve((request, response) => {
      seen.push(request.headers.authorization);
      response.end("[]");
    });
    ours.git("remote", "set-url", "origin", `${other}/team/app.git`);
    await expectFailure(ours.repo.pullRequest({ title: "Fix" }), "invalid_argument", "GH_HOST");
    forge.intercept = () => ({ status: 200, answer: [], headers: { link: `<${other}/2>; rel="next"` } });
    await expect(list("team")).rejects.toThrow("as the next page");
    forge.intercept = () => ({ status: 307, answer: "", headers: { location: other } });
    await list("team");
    expect(seen).toEqual([undefined]);
  });

  test("that is missing stops a pull request, and is a warning for a list", async () => {
    const { world, forge, ours, list } = await hosted("GitHub");
    delete world.env.GH_ENTERPRISE_TOKEN;
    world.env.GITHUB_TOKEN = "meant-for-another-host";
    forge.owners["orgs/team"] = [{ path: "team/app" }];
    await expectFailure(ours.repo.pullRequest({ title: "Fix" }), "auth", "GH_ENTERPRISE_TOKEN");
    expect(await list("team")).toHaveLength(1);
    expect([[...forge.authorizations], world.warnings]).toEqual([
      [undefined],
      [expect.stringContaining("only the public")],
    ]);
  });

  test("and the forge need their permissions", async () => {
    const { world, forge } = await hosted("GitLab");
    const listWith = (allow: object) =>
      scriptsIn(world, { allow }).run(`forge_repos("${forge.origin}/team");`);
    await expect(listWith({ env: true })).rejects.toThrow("--allow-net=127.0.0.1");
    await expect(listWith({ net: true })).rejects.toThrow("--allow-env=GITLAB_TOKEN");
    expect(forge.authorizations.size).toBe(0);
  });
});

describe("the published descriptions", () => {
  test.for([
    ["GitHub", "/repos/a/b/pulls"],
    ["GitLab", "/projects/1/merge_requests"],
    ["Gitea", "/repos/a/b/pulls"],
  ])("of %s refuse a wrong request and a wrong answer", ([kind, path], { skip }) => {
    skip(kind === "GitHub" && !hasGitHubDescription);
    const exchange = { method: "POST", url: new URL(path, "http://forge.test"), status: 201 };
    const body =
      kind === "GitLab"
        ? { source_branch: "a", target_branch: "b", title: "t" }
        : { head: "a", base: "b", title: "t" };
    const faults = (changes: object) =>
      FAULTS_OF[kind]({ ...exchange, body, answer: {}, ...changes }).length > 0;
    const wrong = [
      { body: {} },
      { body: { ...body, titel: "" } },
      { answer: { title: 1 } },
      { method: "PUT" },
    ];
    expect([{}, ...wrong].map(faults)).toEqual([false, true, true, true, true]);
  });

  test.runIf(hasGitHubDescription)("of GitHub have example answers that are read right", async () => {
    const { forge, ours, list } = await hosted("GitHub");
    const [pull] = gitHubExample("pull-request-simple-items");
    const repos = gitHubExample("minimal-repository-items");
    forge.intercept = (_, url) => ({ status: 200, answer: url.pathname.endsWith("pulls") ? [pull] : repos });
    ours.git("branch", "--move", pull.head.ref);
    ours.git("push", "origin", "HEAD");
    const same = {
      title: pull.title,
      body: pull.body,
      labels: [pull.labels[0].name],
      reviewers: [pull.requested_reviewers[0].login],
    };
    expect(await ours.repo.pullRequest(same)).toBe(false);
    expect(await list("team")).toEqual([repos[0].clone_url]);
  });
});
