import { join } from "node:path";
import type { Command, CommandResult, Host, StartOptions, Temporary } from "@rhaikit/host";
import type { RunScope } from "../run-scope.ts";
import { Destination } from "./destination.ts";
import { type CommandSource, commandFor } from "./shell.ts";
import { type CommandSpec, describePlace, describeSpec, type Machine, machineOf } from "./spec.ts";

export type LaunchKind = "waited" | "background" | "detached";

/** Neighbours on another machine stay one pipeline there, so that their data does not pass through here. */
function groupsOf({ stages }: CommandSpec): { machine?: Machine; sources: CommandSource[] }[] {
  const groups: ReturnType<typeof groupsOf> = [];
  for (const { source, machine } of stages) {
    const last = groups.at(-1);
    if (machine && last?.machine === machine) last.sources.push(source);
    else groups.push({ machine, sources: [source] });
  }
  return groups;
}

/** One start of a command: what the host is to run, and what must be tidied afterwards. */
export class Launch {
  readonly #scope: RunScope;
  readonly #host: Host;
  readonly #spec: CommandSpec;
  readonly #kind: LaunchKind;
  readonly #temporaries: Temporary[] = [];
  #destination: Destination | undefined;

  constructor(scope: RunScope, spec: CommandSpec, kind: LaunchKind) {
    const { host } = scope;
    this.#scope = scope;
    this.#host = host;
    this.#spec = spec;
    this.#kind = kind;
    if (spec.toFile !== undefined && spec.toFile !== "-") host.writable(spec.toFile);
  }

  get #isSkipped(): boolean {
    return this.#host.dryRun && (!this.#spec.readOnly || this.#kind === "detached");
  }

  /** Gives a result if a machine cannot be reached. */
  async connect(): Promise<CommandResult | undefined> {
    if (this.#isSkipped) return undefined;
    for (const { machine } of this.#spec.stages) {
      const failure = await machine?.connect(this.#scope, this.#spec);
      if (failure) return failure;
    }
    return undefined;
  }

  prepare(): [commands: Command[], options: StartOptions] {
    const host = this.#host;
    const spec = this.#spec;
    const machine = machineOf(spec)?.name;
    const label = describeSpec(spec) + (machine === undefined ? "" : describePlace(spec));
    const options: StartOptions = {
      // With another machine, the folder and the variables are that machine's.
      ...(machine === undefined && { cwd: spec.cwd, env: spec.env }),
      input: spec.input,
      inputPath: spec.fromFile,
      timeout: spec.timeout,
      output: spec.interactive ? "terminal" : spec.silent ? "capture" : "show",
      isReadOnly: spec.readOnly,
      prefix: spec.prefix,
      machine,
      label,
    };
    const commands = groupsOf(spec).map(({ machine, sources }, index) => {
      if (!machine) return commandFor(sources[0], () => host.processes.shell(options.env?.PATH), this.#save);
      const { command, input } = machine.commandFor(this.#scope, sources, spec, index === 0);
      if (input !== undefined) Object.assign(options, { input, inputPath: undefined });
      return command;
    });
    if (spec.log && !this.#isSkipped) host.stdout.write(`$ ${host.mask(label)}\n`);
    return [commands, { ...options, ...this.#openOutput() }];
  }

  #openOutput(): StartOptions {
    const { toFile, onLine } = this.#spec;
    if (this.#kind === "detached") return { isDetached: true, logPath: toFile };
    if (this.#isSkipped || (toFile === undefined && onLine === undefined)) return {};
    this.#destination = new Destination(this.#host, this.#spec, this.#kind === "waited" ? "file" : "log");
    return { sink: this.#destination.write };
  }

  readonly #save = (script: string): string => {
    if (this.#kind === "detached")
      throw new Error(
        "a detached command cannot be a long script or have a #! line; save it as a file, and run that",
      );
    const store = this.#host.unrestricted();
    const folder = store.tree.makeTemporaryFolder();
    this.#temporaries.push(folder);
    store.files.write(join(folder.path, "script"), script, { flush: false });
    return join(folder.path, "script");
  };

  async finish(result: CommandResult): Promise<CommandResult> {
    const { toFile, ignoreError = false } = this.#spec;
    if (this.#isSkipped && toFile !== undefined) this.#host.skips(`write ${toFile}`, { creates: toFile });
    await this.#destination?.finish({ keepsFile: result.success || ignoreError });
    return result;
  }

  readonly tidy = (): void => {
    this.#destination?.discard();
    for (const temporary of this.#temporaries.splice(0)) temporary.remove();
  };
}
