import type { CallContext, Module } from "@rhaikit/engine";
import { Context, type GitOptions } from "../context.ts";
import { cloneRepo, initRepo, openRepo, parseGitUrl } from "../create.ts";
import { withoutCredentials } from "../url.ts";
import { NEW_REPO, ONE_COMMIT } from "./examples.ts";
import { optionsOfRun, RepoHandle } from "./handle.ts";
import {
  CLONE_OPTIONS,
  flag,
  type OptionReaders,
  PATH_TYPES,
  type Path,
  readOptions,
  type ScriptMap,
  SETTINGS,
  text,
} from "./options.ts";

function optionsFor<Options>(
  ctx: CallContext,
  place: string,
  readers: OptionReaders<Options>,
  opts: ScriptMap | undefined,
): Options & GitOptions {
  const ofRun = optionsOfRun(ctx);
  return { ...new Context(ofRun).attempt(ctx.fnName, place, () => readOptions(readers, opts)), ...ofRun };
}

async function open(ctx: CallContext, path: Path, opts?: ScriptMap): Promise<RepoHandle> {
  const dir = String(path);
  return new RepoHandle(await openRepo(dir, optionsFor(ctx, dir, SETTINGS, opts)));
}

async function init(ctx: CallContext, path: Path, opts?: ScriptMap): Promise<RepoHandle> {
  const dir = String(path);
  const options = optionsFor(ctx, dir, { ...SETTINGS, branch: text, bare: flag }, opts);
  return new RepoHandle(await initRepo(dir, options));
}

async function clone(ctx: CallContext, source: Path, dir?: Path, opts?: ScriptMap): Promise<RepoHandle> {
  const url = String(source);
  const options = optionsFor(ctx, withoutCredentials(url), { ...SETTINGS, ...CLONE_OPTIONS }, opts);
  return new RepoHandle(await cloneRepo(url, dir?.toString(), options));
}

export function declareCreation(module: Module): void {
  const common = { context: true, returns: RepoHandle } as const;
  const byFolder = [
    {
      name: "git_open",
      fn: open,
      doc: "The repo in a folder; takes `jobs`, `timeout` and `dry_run`.",
      example: `${NEW_REPO}\ngit_open("demo").branch() // => "main"`,
    },
    {
      name: "git_init",
      fn: init,
      doc: "Creates a repo, or opens the one that is there; takes `branch`, `bare` and the options of `git_open`.",
      example: 'git_init("demo", #{branch: "main"}).branch() // => "main"',
    },
  ];
  for (const { name, fn, ...docs } of byFolder) {
    for (const dir of PATH_TYPES) {
      module.registerAsyncFn(name, [dir], fn, { ...common, ...docs, paramNames: ["dir"] });
      module.registerAsyncFn(name, [dir, "map"], fn, { ...common, ...docs, paramNames: ["dir", "opts"] });
    }
  }

  const cloning = {
    ...common,
    doc: "Clones into `dir`, unless the clone is there, or else into a new temporary folder; takes `branch`, `depth`, `submodules` and the options of `git_open`.",
    example: `${ONE_COMMIT}\ngit_clone(repo.path, "copy").log()[0].subject // => "Start"`,
  };
  for (const url of PATH_TYPES) {
    module.registerAsyncFn("git_clone", [url], clone, { ...cloning, paramNames: ["url"] });
    for (const dir of PATH_TYPES) {
      module.registerAsyncFn("git_clone", [url, dir], clone, {
        ...cloning,
        paramNames: ["url", "dir"],
      });
      module.registerAsyncFn("git_clone", [url, dir, "map"], clone, {
        ...cloning,
        paramNames: ["url", "dir", "opts"],
      });
    }
  }

  module.registerFn("parse_git_url", ["string"], parseGitUrl, {
    returns: "map",
    paramNames: ["url"],
    doc: "The `host`, `port`, `owner` and `name` of a git URL.",
    example: 'parse_git_url("git@example.com:group/sub/app.git").owner // => "group/sub"',
  });
}
