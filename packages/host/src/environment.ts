import { HostError } from "./errors.ts";
import { isWindows, os } from "./node.ts";
import type { Permissions } from "./permissions.ts";

/** Variables by name; `undefined` unsets one. */
export type Variables = Readonly<Record<string, string | undefined>>;

interface Guarded {
  readonly permissions: Permissions;
}

const keyOf = (name: string) => (isWindows ? name.toUpperCase() : name);

function checkAssignment(name: string, value: string | undefined): void {
  if (name === "" || /[=\0]/.test(name)) {
    throw new HostError(`${JSON.stringify(name)} cannot name an environment variable`);
  }
  if (value?.includes("\0")) throw new HostError(`the value for ${name} holds a NUL character`);
}

/** One engine's environment: a copy, taken at first use, that `process.env` never sees. */
export class Environment {
  readonly #host: Guarded;
  readonly #initial: Variables;
  #copy: Map<string, string> | undefined;

  constructor(host: Guarded, initial: Variables) {
    this.#host = host;
    this.#initial = initial;
  }

  get #variables(): Map<string, string> {
    this.#copy ??= new Map(
      Object.entries(this.#initial).flatMap(([name, value]) =>
        value === undefined ? [] : [[keyOf(name), value]],
      ),
    );
    return this.#copy;
  }

  get(name: string): string | undefined {
    this.#host.permissions.checkVariable(name);
    return this.peek(name);
  }

  /** For a package's own settings, such as `TERM`. It needs no permission, so keep the value from scripts. */
  peek(name: string): string | undefined {
    return this.#variables.get(keyOf(name));
  }

  set(name: string, value: string | undefined): void {
    this.#host.permissions.checkVariable(name);
    checkAssignment(name, value);
    if (value === undefined) this.#variables.delete(keyOf(name));
    else this.#variables.set(keyOf(name), value);
  }

  /** The variables that the script may see. */
  visible(): [name: string, value: string][] {
    const { permissions } = this.#host;
    permissions.checkAny("env", "list the environment variables");
    return [...this.#variables].filter(([name]) => permissions.allowsVariable(name));
  }

  /** Everything, for a child process. A script's `changes` need permission: they can redirect a program. */
  forChild(changes: Variables = {}): Record<string, string> {
    const variables = new Map(this.#variables);
    for (const [name, value] of Object.entries(changes)) {
      this.#host.permissions.checkVariable(name);
      checkAssignment(name, value);
      if (value === undefined) variables.delete(keyOf(name));
      else variables.set(keyOf(name), value);
    }
    return Object.fromEntries(variables);
  }

  get homeFolder(): string {
    return this.peek(isWindows ? "USERPROFILE" : "HOME") || os().homedir();
  }

  get tempFolder(): string {
    return this.peek(isWindows ? "TEMP" : "TMPDIR") || os().tmpdir();
  }
}
