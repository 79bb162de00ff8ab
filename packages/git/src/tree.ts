import { isAbsolute, join, relative, sep } from "node:path";
import { Host, isInside } from "@rhaikit/host";
import { Context, type GitOptions } from "./context.ts";
import { cloneRepo } from "./create.ts";
import { type Found, reposBelow } from "./discover.ts";
import { listNames } from "./errors.ts";
import type { CloneOptions } from "./existing-clone.ts";
import { lineageOf } from "./move/obstacles.ts";
import { exactlyOne, hasWildcard, matching } from "./pattern.ts";
import { GitRepo } from "./repo.ts";
import { folderNameOf, splitUrl, withoutCredentials } from "./url.ts";
import { checkArgument, invalid } from "./validate.ts";

const WHY_LEFT_OUT: Record<Exclude<Found["kind"], "repo">, string> = {
  bare: "it is a bare repo; git_open() takes it",
  link: "it is a link; git_open() or new() takes it",
};

/** A folder of repositories. The repos that it gives inherit its options. */
export class GitTree {
  readonly path: string;
  readonly options: Readonly<GitOptions>;

  /** Does not look at the disk; `create` does. */
  constructor(dir: string, { host = new Host(), ...options }: GitOptions = {}) {
    this.path = host.resolve(dir);
    this.options = { ...options, host };
  }

  /** The same tree with some options changed. */
  with(options: GitOptions): GitTree {
    return new GitTree(this.path, { ...this.options, ...options });
  }

  /** Creates the folder unless it exists. */
  create(): this {
    this.#attempt("new", (context) => {
      const kind = context.disk.files.info(this.path)?.kind;
      if (kind === "folder") return;
      if (kind !== undefined) throw invalid("it is a file, not a folder");
      if (context.skips(`create the folder ${this.path}`, { creates: this.path })) return;
      context.disk.tree.makeFolder(this.path);
    });
    return this;
  }

  /** The absolute path of each repo below the folder, sorted. */
  list(): string[] {
    return this.#attempt("list", (context) => {
      const found =
        context.dryRun && context.disk.files.info(this.path) === undefined
          ? []
          : reposBelow(context.disk, this.path);
      for (const { path, kind } of found) {
        if (kind !== "repo") context.warnOnce(`${path} is left out of the tree, as ${WHY_LEFT_OUT[kind]}`);
      }
      const real = found.filter(({ kind }) => kind === "repo").map(({ path }) => path);
      const rehearsed = [...context.rehearsals.keys()].filter(
        (path) => isInside(this.path, path) && context.rehearsalAt(path),
      );
      return [...new Set([...real, ...rehearsed])].sort();
    });
  }

  /** With a wildcard, every repo whose path ends in a match. Without, the one so named, or an error. */
  get(pattern: string): GitRepo[] {
    return this.#select("get", pattern, (names, name) => [exactlyOne(names, name)]);
  }

  /** As `get`, but a name that no repo has gives every repo whose path contains it. */
  find(pattern: string): GitRepo[] {
    return this.#select("find", pattern, (names, name) =>
      matching(names, name).length > 0
        ? [exactlyOne(names, name)]
        : names.filter((each) => each.includes(name)),
    );
  }

  /** The repo that `clone` would give, without looking at the disk. */
  repoFor(url: string): GitRepo {
    const context = new Context(this.options);
    return context.attempt("clone", withoutCredentials(url), () => this.#repo(folderNameOf(splitUrl(url))));
  }

  /** Clones to `host/owner/name` below the folder, unless the clone is already there. */
  async clone(url: string, options: CloneOptions = {}): Promise<GitRepo> {
    const { path, name } = this.repoFor(url);
    this.#attempt("clone", ({ disk }) => {
      const folders = lineageOf(name).slice(0, -1);
      const outer = folders.find((folder) => disk.files.info(join(this.path, folder, ".git")));
      if (outer !== undefined) throw invalid(`${name} would be hidden inside the repo ${outer}`);
    });
    return cloneRepo(url, path, { ...this.options, ...options, name });
  }

  #select(step: string, pattern: string, byName: (names: string[], name: string) => string[]): GitRepo[] {
    const names = this.list().map((path) => this.#nameOf(path));
    // An absolute path, as `list` gives them, is never a pattern.
    const wanted = isAbsolute(pattern) ? this.#nameOf(pattern) : pattern.replace(/^\.\/|\/$/g, "");
    const selected = this.#attempt(step, (context) => {
      if (isAbsolute(pattern) && names.includes(wanted)) return [wanted];
      if (matching(names, wanted).length === 0) checkArgument("pattern", wanted);
      if (hasWildcard(wanted)) return matching(names, wanted);
      // A dry run goes on with a repo that it only pretended to make.
      const pretended = [...context.pretendedRepos].filter((path) => isInside(this.path, path));
      const unmade = context.dryRun
        ? matching(
            pretended.map((path) => this.#nameOf(path)),
            wanted,
          )
        : [];
      return byName([...new Set([...names, ...unmade])], wanted);
    });
    if (selected.length === 0) {
      const count = names.length === 0 ? "it has no repos at all" : `it has ${listNames(names)}`;
      new Context(this.options).warnOnce(`no repo in ${this.path} matches "${pattern}"; ${count}`);
    }
    return selected.map((name) => this.#repo(name));
  }

  #nameOf(path: string): string {
    return relative(this.path, path).split(sep).join("/");
  }

  #repo(name: string): GitRepo {
    return new GitRepo(join(this.path, name), { ...this.options, name });
  }

  #attempt<T>(step: string, work: (context: Context) => T): T {
    const context = new Context(this.options);
    return context.attempt(step, this.path, () => work(context));
  }
}
