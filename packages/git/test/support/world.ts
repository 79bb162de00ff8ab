import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Host, type HostOptions } from "@rhaikit/host";
import { afterAll, expect, onTestFinished } from "vitest";
import { Caught, Session } from "./session.ts";

export { isAlive, seededRandom, series } from "../../../host/test/support.ts";

const USER_CONFIG = `[user]
  name = Test
  email = test@example.com
[init]
  defaultBranch = main
  templateDir =
[core]
  fsync = none
[maintenance]
  auto = false
[receive]
  autogc = false
`;

type Files = Record<string, string | Uint8Array>;

/** A real repo or folder, handled without the code under test. */
export class Folder {
  constructor(
    readonly world: World,
    readonly path: string,
  ) {}

  git(...args: string[]): string {
    const options = { cwd: this.path, env: this.world.env, encoding: "utf8", stdio: "pipe" } as const;
    return execFileSync("git", args, options).replace(/\n$/, "");
  }

  /** For a command that is meant to stop on a conflict. */
  gitFails(...args: string[]): void {
    expect(() => this.git(...args)).toThrow();
  }

  at(path: string): string {
    return join(this.path, path);
  }

  write(files: Files): this {
    for (const [path, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(this.at(path)), { recursive: true });
      fs.writeFileSync(this.at(path), content);
    }
    return this;
  }

  script(path: string, body: string): string {
    this.write({ [path]: `#!/bin/sh\n${body}\n` });
    fs.chmodSync(this.at(path), 0o755);
    return this.at(path);
  }

  read(path: string): string {
    return fs.readFileSync(this.at(path), "utf8");
  }

  readBytes(path: string): Buffer {
    return fs.readFileSync(this.at(path));
  }

  has(path: string): boolean {
    return fs.lstatSync(this.at(path), { throwIfNoEntry: false }) !== undefined;
  }

  remove(path: string): void {
    fs.rmSync(this.at(path), { recursive: true });
  }

  commit(files: Files, message = "Change"): this {
    this.write(files).git("add", "--all");
    this.git("commit", "--allow-empty", "-m", message);
    return this;
  }

  /** Commits and pushes. */
  publish(files: Files, message?: string): this {
    this.commit(files, message).git("push", "origin", "HEAD");
    return this;
  }

  get head(): string {
    return this.git("rev-parse", "HEAD");
  }

  /** As the world's script sees it. */
  get repo() {
    return this.world.session.repoAt(this.path);
  }

  /** As another run of a script sees it. */
  repoInNewRun({ signal, ...options }: HostOptions & { signal?: AbortSignal } = {}) {
    return new Session(this.world.newHost(options), signal).repoAt(this.path);
  }

  /** Every file and link, with its mode and bytes. */
  snapshot({ withGit = false } = {}): Record<string, string> {
    const entries: [string, string][] = [];
    const visit = (path: string) => {
      const stats = fs.lstatSync(this.at(path));
      if (stats.isSymbolicLink()) entries.push([path, `link to ${fs.readlinkSync(this.at(path))}`]);
      else if (stats.isFile())
        entries.push([path, `${stats.mode} ${fs.readFileSync(this.at(path), "latin1")}`]);
      else if (withGit) entries.push([path, "folder"]);
      if (!stats.isDirectory()) return;
      for (const name of fs.readdirSync(this.at(path))) {
        if (withGit || name !== ".git") visit(join(path, name));
      }
    };
    visit(".");
    return Object.fromEntries(entries);
  }

  /** What a user would notice: the files, the index, HEAD and any unfinished operation. */
  state() {
    return {
      files: this.snapshot(),
      index: this.git("ls-files", "--stage"),
      status: this.git("status", "--untracked-files=all"),
      head: this.git("rev-parse", "--revs-only", "HEAD"),
    };
  }
}

/** A private home, environment and folder for one test. */
export class World extends Folder {
  readonly env: Record<string, string>;
  readonly dryRunLines: string[] = [];
  readonly warnings: string[] = [];
  #host: Host | undefined;
  #session: Session | undefined;

  constructor() {
    super(undefined as never, fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "git-test-"))));
    Object.assign(this, { world: this });
    this.env = {
      PATH: process.env.PATH ?? "",
      HOME: this.at("home"),
      TMPDIR: this.at("tmp"),
      GIT_CONFIG_NOSYSTEM: "1",
      TZ: "UTC",
    };
    this.write({ "home/.gitconfig": USER_CONFIG });
    fs.mkdirSync(this.env.TMPDIR);
    onTestFinished(() => fs.rmSync(this.path, { recursive: true, force: true, maxRetries: 3 }));
  }

  /** It copies `env` at first use. */
  get host(): Host {
    this.#host ??= this.newHost();
    return this.#host;
  }

  newHost(options: HostOptions = {}): Host {
    return new Host({
      cwd: this.path,
      env: this.env,
      onDryRun: (action) => this.dryRunLines.push(action),
      onWarning: (message) => this.warnings.push(message),
      ...options,
    });
  }

  get session(): Session {
    this.#session ??= new Session(this.host);
    return this.#session;
  }

  get tree() {
    return this.session.treeAt("tree");
  }

  folder(path: string): Folder {
    return new Folder(this, this.at(path));
  }

  configure(settings: Record<string, string>): this {
    for (const [key, value] of Object.entries(settings)) this.git("config", "--global", "--add", key, value);
    return this;
  }

  /** Puts shell code before each git process that scripts start. `$GIT` is the real one. */
  interceptGit(code: string): void {
    const real = this.newHost().processes.find("git");
    this.script("bin/git", `GIT="${real}"\n${code}\nexec "$GIT" "$@"`);
    this.host.env.set("PATH", `${this.at("bin")}:${this.env.PATH}`);
  }

  init(path: string, ...flags: string[]): Folder {
    this.git("init", ...flags, this.at(path));
    return this.folder(path);
  }

  clone(remote: Folder, path: string, ...flags: string[]): Folder {
    this.git("clone", ...flags, remote.path, this.at(path));
    return this.folder(path);
  }

  /** A remote with one commit, our clone of it in the tree, and a colleague's. */
  project(name = "app", files: Files = { "a.txt": "a\n", "b.txt": "b\n" }) {
    const [remote, theirs, ours] = [`remotes/${name}.git`, `theirs/${name}`, `tree/${name}`].map((path) =>
      this.folder(path),
    );
    // Making one takes a dozen processes, so it is made once for each configuration, and then copied.
    const key = JSON.stringify([files, this.read("home/.gitconfig")]);
    const known = projects.get(key);
    if (known === undefined) {
      this.init(`remotes/${name}.git`, "--bare");
      this.clone(remote, `theirs/${name}`).publish(files, "Start");
      this.clone(remote, `tree/${name}`);
      projects.set(key, { url: remote.path, copies: [remote, theirs, ours].map(({ path }) => copyOf(path)) });
      return { remote, theirs, ours };
    }
    for (const [index, folder] of [remote, theirs, ours].entries()) {
      fs.cpSync(known.copies[index], folder.path, { recursive: true });
      if (folder === remote) continue;
      folder.write({ ".git/config": folder.read(".git/config").replace(known.url, remote.path) });
    }
    return { remote, theirs, ours };
  }
}

const projects = new Map<string, { url: string; copies: string[] }>();

function copyOf(path: string): string {
  const copy = fs.mkdtempSync(join(tmpdir(), "git-test-"));
  fs.cpSync(path, copy, { recursive: true });
  return copy;
}

afterAll(() => {
  for (const copy of [...projects.values()].flatMap(({ copies }) => copies))
    fs.rmSync(copy, { recursive: true });
});

/** The error that `work` must fail with. */
export async function failureOf(work: Promise<unknown> | (() => unknown)): Promise<Caught> {
  try {
    await (typeof work === "function" ? work() : work);
  } catch (error) {
    if (error instanceof Caught) return error;
    throw error;
  }
  throw new Error("it did not fail");
}

export async function expectFailure(
  work: Promise<unknown> | (() => unknown),
  kind: string,
  ...fragments: string[]
): Promise<Caught> {
  const error = await failureOf(work);
  expect(error.kind, error.message).toBe(kind);
  for (const fragment of fragments) expect(error.message).toContain(fragment);
  return error;
}
