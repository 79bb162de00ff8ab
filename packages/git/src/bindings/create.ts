import { type Define, param } from "@rhaikit/engine";
import { pathParam } from "@rhaikit/host";
import { cloneRepo, findRepo, initRepo, openRepo, parseGitUrl } from "../create.ts";
import { NEW_REPO, ONE_COMMIT } from "./examples.ts";
import { optionsOfRun, RepoHandle } from "./handle.ts";
import { CLONE_OPTIONS, place, SETTINGS } from "./params.ts";

export function defineCreation(define: Define): void {
  define("git_open", {
    params: { dir: place, opts: param.options(SETTINGS) },
    returns: RepoHandle,
    doc: "The repo in a folder.",
    example: `${NEW_REPO}\ngit_open("demo").branch() // => "main"`,
    runAsync: async ({ dir, opts }, ctx) =>
      new RepoHandle(await openRepo(dir, { ...opts, ...optionsOfRun(ctx) })),
  });
  define("git_find", {
    params: { path: param.optional(place, "."), opts: param.options(SETTINGS) },
    returns: RepoHandle,
    doc: "The repo that encloses a file or folder.",
    example: `${NEW_REPO}\ngit_find("demo/.git/objects").name // => "demo"`,
    runAsync: async ({ path, opts }, ctx) =>
      new RepoHandle(await findRepo(path, { ...opts, ...optionsOfRun(ctx) })),
  });
  define("git_init", {
    params: { dir: place, opts: param.options({ branch: "string", bare: "bool", ...SETTINGS }) },
    returns: RepoHandle,
    doc: "Creates a repo, or opens the one that is there.",
    example: 'git_init("demo", #{branch: "main"}).branch() // => "main"',
    runAsync: async ({ dir, opts }, ctx) =>
      new RepoHandle(await initRepo(dir, { ...opts, ...optionsOfRun(ctx) })),
  });
  define("git_clone", {
    params: {
      url: place,
      dir: param.optional(pathParam),
      opts: param.options({ ...CLONE_OPTIONS, ...SETTINGS }),
    },
    returns: RepoHandle,
    doc: "Clones into `dir`, unless the clone is there, or else into a new temporary folder.",
    example: `${ONE_COMMIT}\ngit_clone(repo.path, "copy").log()[0].subject // => "Start"`,
    runAsync: async ({ url, dir, opts }, ctx) =>
      new RepoHandle(await cloneRepo(url, dir, { ...opts, ...optionsOfRun(ctx) })),
  });
  define("parse_git_url", {
    params: { url: "string" },
    returns: "map",
    doc: "The `host`, `port`, `owner` and `name` of a git URL.",
    example: 'parse_git_url("git@example.com:group/sub/app.git").owner // => "group/sub"',
    run: ({ url }) => ({ ...parseGitUrl(url) }),
  });
}
