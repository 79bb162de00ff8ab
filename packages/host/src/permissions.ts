import { PermissionError } from "./errors.ts";
import { isWindows } from "./node.ts";
import { isInside, physicalEntry, physicalPath } from "./paths.ts";

/** `true` for everything of a kind, or the paths, programs, hosts or variable names allowed. */
export type Grant = boolean | readonly string[];

/** What a sandboxed script may do. A kind that is left out is refused. */
export interface Allow {
  read?: Grant;
  write?: Grant;
  run?: Grant;
  /** `host`, `host:port` or `*.domain`. */
  net?: Grant;
  /** Names, or prefixes such as `AWS_*`. */
  env?: Grant;
}

export interface LinkOptions {
  /** False means the link itself when the path ends in one. True unless given. */
  follow?: boolean;
}

const KINDS = ["read", "write", "run", "net", "env"] as const;
const EVERYTHING: Allow = { read: true, write: true, run: true, net: true, env: true };

function validate(allow: Allow): void {
  for (const [kind, grant] of Object.entries(allow)) {
    if (!(KINDS as readonly string[]).includes(kind)) {
      throw new TypeError(`allow.${kind} is unknown; the kinds are ${KINDS.join(", ")}`);
    }
    const isList = Array.isArray(grant) && grant.every((item) => typeof item === "string" && item !== "");
    if (grant !== undefined && typeof grant !== "boolean" && !isList) {
      throw new TypeError(`allow.${kind} must be a boolean or a list of non-empty strings`);
    }
  }
}

function permits(grant: Grant | undefined, matches: (allowed: string) => boolean): boolean {
  return typeof grant === "object" ? grant.some(matches) : grant === true;
}

function matchesHost(allowed: string, hostname: string, port: number): boolean {
  const isBareIpv6 = !allowed.startsWith("[") && allowed.indexOf(":") !== allowed.lastIndexOf(":");
  const [, name = allowed, allowedPort] = (isBareIpv6 ? null : /^(.*):(\d+)$/.exec(allowed)) ?? [];
  if (allowedPort !== undefined && Number(allowedPort) !== port) return false;
  const bare = (text: string) => text.toLowerCase().replace(/^\[|\]$|\.$/g, "");
  return name.startsWith("*.") ? bare(hostname).endsWith(bare(name.slice(1))) : bare(name) === bare(hostname);
}

function matchesVariable(allowed: string, name: string): boolean {
  const fold = (text: string) => (isWindows ? text.toUpperCase() : text);
  return allowed.endsWith("*")
    ? fold(name).startsWith(fold(allowed.slice(0, -1)))
    : fold(allowed) === fold(name);
}

interface Locators {
  resolve(path: string): string;
  findProgram(name: string): string | undefined;
}

/** Decides what a script may reach. Each `check` throws a `PermissionError` that names the flag. */
export class Permissions {
  readonly sandboxed: boolean;
  readonly #allow: Allow;
  /** The files that the allowed programs were at the start. */
  readonly #programFiles: readonly string[];

  /** Paths and programs are located once, so a later link, `chdir` or `PATH` cannot move a grant. */
  constructor(allow: Allow | undefined, { resolve, findProgram }: Locators) {
    const given = allow ?? EVERYTHING;
    validate(given);
    const located = (grant: Grant | undefined) =>
      typeof grant === "object" ? grant.map((path) => physicalPath(resolve(path))) : grant;
    this.sandboxed = allow !== undefined;
    this.#allow = { ...given, read: located(given.read), write: located(given.write) };
    const programs = typeof given.run === "object" ? given.run : [];
    this.#programFiles = programs.flatMap((name) => findProgram(name) ?? []).map(physicalEntry);
  }

  /** Whether nothing of this kind is refused. */
  allowsAll(kind: keyof Allow): boolean {
    return this.#allow[kind] === true;
  }

  /** The real paths that are listed, for a library that does its own checking. */
  listedPaths(kind: "read" | "write"): readonly string[] {
    const grant = this.#allow[kind];
    return typeof grant === "object" ? grant : [];
  }

  /** `path` is absolute. */
  checkPath(kind: "read" | "write", path: string, { follow = true }: LinkOptions = {}): void {
    if (this.allowsAll(kind)) return;
    this.checkRealPath(kind, path, follow ? physicalPath(path) : physicalEntry(path));
  }

  /** `real` is where `path` leads. */
  checkRealPath(kind: "read" | "write", path: string, real: string): void {
    if (permits(this.#allow[kind], (folder) => isInside(folder, real))) return;
    const shown = real === path ? path : `${path}, which leads to ${real}`;
    throw new PermissionError(`${kind} ${shown}`, `--allow-${kind}=${real}`);
  }

  /** `file` is where `program` was found, if it was. */
  checkRun(program: string, file: string | undefined): void {
    const allowed =
      file === undefined
        ? permits(this.#allow.run, (name) => name === program)
        : this.allowsAll("run") || this.#programFiles.includes(physicalEntry(file));
    if (allowed) return;
    const isImpostor = permits(this.#allow.run, (name) => name === program);
    const name = isImpostor ? file : program;
    throw new PermissionError(`run ${name}`, `--allow-run=${name}`);
  }

  checkNet(hostname: string, port: number): void {
    if (permits(this.#allow.net, (allowed) => matchesHost(allowed, hostname, port))) return;
    throw new PermissionError(`connect to ${hostname}:${port}`, `--allow-net=${hostname}`);
  }

  allowsVariable(name: string): boolean {
    return permits(this.#allow.env, (allowed) => matchesVariable(allowed, name));
  }

  checkVariable(name: string): void {
    if (this.allowsVariable(name)) return;
    throw new PermissionError(`use the environment variable ${name}`, `--allow-env=${name}`);
  }

  /** For what no list can cover, such as looking at every process. */
  checkAll(kind: keyof Allow, action: string): void {
    if (!this.allowsAll(kind)) throw new PermissionError(action, `--allow-${kind}`);
  }

  /** For what needs some grant of this kind, whichever it is. */
  checkAny(kind: keyof Allow, action: string): void {
    if (!permits(this.#allow[kind], () => true)) throw new PermissionError(action, `--allow-${kind}`);
  }
}
