import { delimiter, dirname } from "node:path";
import { alreadyEnded, type BackgroundProcess, inBackground } from "./background.ts";
import { CommandResult } from "./command-result.ts";
import type { Variables } from "./environment.ts";
import { attempt, HostError, systemError } from "./errors.ts";
import { makeFolders } from "./folders.ts";
import { fs, isWindows, which } from "./node.ts";
import { absolutePath } from "./paths.ts";
import { type OutputOptions, Pipeline, type PipelineHost, type PipelineOptions } from "./pipeline.ts";
import { type ProcessEntry, readProcessTable } from "./process-table.ts";
import type { Interruptible, Locator, Planner } from "./roles.ts";
import type { OpenInput, Stage } from "./stage.ts";
import { adoptChildren, type Deadline, Supervisor } from "./supervisor.ts";
import type { Data } from "./terminal.ts";

/** A program and its arguments. No shell reads them. */
export type Command = readonly string[];

export interface RunOptions extends Deadline, OutputOptions {
  cwd?: string;
  /** Changes to the engine's environment. */
  env?: Variables;
  /** How a dry run names the command, if not by its words. */
  label?: string;
  input?: Data | OpenInput;
  /** A file to read in place of `input`, or `-` for our own. */
  inputPath?: string;
  /** It changes nothing, so a dry run runs it too. */
  isReadOnly?: boolean;
}

export interface StartOptions extends RunOptions {
  /** It outlives this process. Its outputs are added to the file `logPath`, or else dropped. */
  isDetached?: boolean;
  logPath?: string;
}

/** A command that is permitted and found. */
interface Launch {
  stages: Stage[];
  options: PipelineOptions;
}

/** How supervised work ended. After a timeout it usually has an `error` too. */
export type Supervised<T> = {
  timedOut: boolean;
  /** The exit code of its last child, if one has ended. */
  code: number | undefined;
} & ({ value: T } | { error: unknown });

type ProcessesHost = Interruptible & Locator & PipelineHost & Planner;

const STDIN = 0;
const COMMAND_NOT_FOUND = 127;
/** Where the system looks when `PATH` is unset. */
const DEFAULT_PATH = "/usr/bin:/bin";

/** In order of preference. A script that narrows its PATH still needs one. */
const SHELLS = ["bash", "sh", "/bin/bash", "/bin/sh"];

/** `text` as one word of a POSIX shell. */
export function shellQuote(text: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(text) && !/^\w+=/.test(text)
    ? text
    : `'${text.replaceAll("'", "'\\''")}'`;
}

export function describeCommand(command: Command): string {
  return command.map(shellQuote).join(" ");
}

const unstarted = (ending: Partial<CommandResult>, { machine }: RunOptions) =>
  Object.assign(new CommandResult(ending), { machine });

function openInput(host: ProcessesHost, name: string): number {
  return attempt(`read ${name}`, () => {
    const file = host.overlay?.source(host.resolve(name)) ?? host.resolve(name);
    if (fs.statSync(file).isDirectory()) throw systemError("EISDIR");
    return fs.openSync(file, "r");
  });
}

function openLog(file: string, name: string): number {
  return attempt(`write ${name}`, () => {
    makeFolders(dirname(file));
    return fs.openSync(file, "a");
  });
}

export class Processes {
  readonly #host: ProcessesHost;
  #hasSkipped = false;

  constructor(host: ProcessesHost) {
    this.#host = host;
  }

  /** Whether a dry run has skipped a command, and so may have missed any change. */
  get hasSkipped(): boolean {
    return this.#hasSkipped;
  }

  /** The file that `program` names on the engine's `PATH`. It needs no permission. */
  find(program: string, cwd = this.#host.cwd, searchPath = this.#host.env.peek("PATH")): string | undefined {
    if (program === "" || program.includes("\0")) return undefined;
    // The library would resolve relative folders against the process's folder, not the engine's.
    const folders = (searchPath ?? DEFAULT_PATH).split(delimiter).map((folder) => absolutePath(cwd, folder));
    const hasFolder = program.includes("/") || (isWindows && program.includes("\\"));
    const name = hasFolder ? absolutePath(cwd, this.#host.expandHome(program)) : program;
    const found = which().sync(name, {
      path: folders.join(delimiter),
      nothrow: true,
    });
    return found ?? undefined;
  }

  /** The shell for a command that is given as text, with the flags that stop it at a failure. */
  shell(searchPath?: string): Command {
    const shell = SHELLS.find((name) => this.find(name, undefined, searchPath)) ?? "sh";
    // Without --norc, Debian's bash takes a socket on stdin for a remote login, and reads .bashrc.
    return shell.endsWith("bash") ? [shell, "--norc", "-e", "-o", "pipefail"] : [shell, "-e"];
  }

  /** As `find`, but throws unless the script may run the program. */
  permit(program: string, cwd?: string, searchPath?: string): string | undefined {
    const file = this.find(program, cwd, searchPath);
    this.#host.permissions.checkRun(program, file);
    return file;
  }

  /**
   * Runs commands, each piped into the next. A failure or a missing program is a result; a refusal,
   * a missing folder or an abort throws. A dry run reports the command and gives an empty success.
   */
  async run(commands: readonly Command[], options: RunOptions = {}): Promise<CommandResult> {
    const launch = this.#prepare(commands, options);
    if (launch instanceof CommandResult) return launch;
    const begin = () => this.#launch(launch, options, () => new Supervisor(this.#host, options)).result;
    return options.output === "terminal" ? this.#host.withTerminal(begin) : begin();
  }

  /** As `run`, without waiting. Unless it is detached, the command ends when this process does, however that dies. */
  start(commands: readonly Command[], options: StartOptions = {}): BackgroundProcess {
    const launch = this.#prepare(commands, options);
    if (launch instanceof CommandResult) return alreadyEnded(launch);
    const { supervisor, result } = this.#launch(launch, options, () => new Supervisor(undefined, options));
    return inBackground(supervisor, result, options.isDetached ?? false);
  }

  /** Resolves once the commands that an abort or a timeout is ending are gone. */
  allStopped(): Promise<void> {
    return Supervisor.allStopped();
  }

  /** Gives a result at once for a command that is skipped or missing. */
  #prepare(commands: readonly Command[], options: StartOptions): Launch | CommandResult {
    const host = this.#host;
    const cwd = host.resolve(options.cwd ?? ".");
    const env = host.env.forChild(options.env);
    const found = commands.map(([program = "", ...args]) => ({
      program,
      args,
      file: this.permit(program, cwd, env.PATH),
    }));
    if (options.inputPath !== undefined && options.inputPath !== "-") host.readable(options.inputPath);
    if (options.logPath !== undefined) host.writable(options.logPath);
    const label = options.label ?? commands.map(describeCommand).join(" | ");
    const action = `run ${label}${options.cwd === undefined ? "" : ` in ${options.cwd}`}`;
    if ((!options.isReadOnly || options.isDetached) && host.skips(action)) {
      this.#hasSkipped = true;
      return unstarted({}, options);
    }

    const refuse = (cause: string) => new HostError(host.mask(`cannot run ${label}: ${cause}`));
    if (commands.some((words) => words.some((word) => word.includes("\0"))))
      throw refuse("it holds a NUL character");
    // A read-only command can look into a folder that only the dry run has, such as a clone.
    const place = attempt(`enter ${cwd}`, () => host.overlay?.source(cwd) ?? cwd);
    const folder = attempt(`enter ${cwd}`, () => fs.statSync(place, { throwIfNoEntry: false }));
    if (!folder?.isDirectory()) throw refuse(`the working folder ${cwd} does not exist`);

    const stages: Stage[] = [];
    for (const { program, args, file } of found) {
      if (file === undefined) return unstarted(this.#notFound(program, cwd), options);
      stages.push({ program, args, file });
    }
    // Some programs trust PWD over asking the system.
    return {
      stages,
      options: { ...options, input: options.input, label, cwd: place, env: { ...env, PWD: place } },
    };
  }

  #launch(
    { stages, options }: Launch,
    { inputPath, logPath, isDetached }: StartOptions,
    supervise: () => Supervisor,
  ) {
    let input: number | undefined;
    let log: number | undefined;
    try {
      if (inputPath === "-") input = STDIN;
      else if (inputPath !== undefined) input = openInput(this.#host, inputPath);
      if (logPath !== undefined) log = openLog(this.#host.resolve(logPath), logPath);
      const supervisor = supervise();
      const ends = {
        input: input ?? options.input,
        log: isDetached ? (log ?? ("ignore" as const)) : undefined,
      };
      return {
        supervisor,
        result: new Pipeline(this.#host, supervisor, stages, { ...options, ...ends }).result,
      };
    } finally {
      for (const descriptor of [input, log])
        if (descriptor !== undefined && descriptor !== STDIN) fs.closeSync(descriptor);
    }
  }

  #notFound(program: string, cwd: string): Partial<CommandResult> {
    const isThere = /[/\\]/.test(program) && fs.existsSync(absolutePath(cwd, this.#host.expandHome(program)));
    return isThere
      ? { code: COMMAND_NOT_FOUND - 1, stderr: `${program}: not an executable file\n` }
      : { code: COMMAND_NOT_FOUND, stderr: `${program}: program not found\n` };
  }

  /**
   * For a library that starts processes itself. Each child that `work` starts gets its own process
   * group and no terminal, and ends with all its descendants on a timeout, an abort or Ctrl-C. An
   * abort throws. Call `permit`, and check for a dry run, first.
   */
  async supervise<T>(deadline: Deadline, work: () => PromiseLike<T>): Promise<Supervised<T>> {
    const supervisor = new Supervisor(this.#host, deadline);
    const outcome = await adoptChildren(supervisor, async () => {
      try {
        return { value: await work() };
      } catch (error) {
        return { error };
      }
    });
    await supervisor.finish();
    return { ...outcome, timedOut: supervisor.timedOut, code: supervisor.lastExitCode };
  }

  /** Every process of the machine, by id. */
  list(): ProcessEntry[] {
    this.#host.permissions.checkAll("run", "list processes");
    return attempt("list processes", readProcessTable).sort((a, b) => a.pid - b.pid);
  }
}
