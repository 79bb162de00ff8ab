// Starts one program of a pipeline.
import type { ChildProcess } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import { causeOf, codeOf, HostError } from "./errors.ts";
import { childProcess, crossSpawn, fs, isWindows } from "./node.ts";
import { inputFile, takePipe } from "./pipes.ts";
import { exitCodeOf } from "./supervisor.ts";
import { type Data, isData } from "./terminal.ts";

/** A program that has been found and permitted. */
export interface Stage {
  program: string;
  file: string;
  args: readonly string[];
}

/** Pieces for a program's input, which stays open after them until the program ends. */
export interface OpenInput {
  pieces: Iterable<Data>;
}

/** A number is an open file. */
export type StageInput = Data | Readable | OpenInput | number;
export type StageOutput = "pipe" | "inherit" | "ignore" | number;

export interface StageOptions {
  cwd: string;
  env: Record<string, string>;
  input: StageInput | undefined;
  outputs: readonly [stdout: StageOutput, stderr: StageOutput];
  ownsTerminal: boolean;
  /** Gets the error of an input that could not be read. */
  fail(error: unknown): void;
}

export interface StartedStage {
  child: ChildProcess;
  stdout: Readable | null;
  stderr: Readable | null;
  exit: Promise<number>;
}

function exitCode(child: ChildProcess, { program }: Stage): Promise<number> {
  return new Promise((resolve, reject) => {
    child.once("exit", () => resolve(exitCodeOf(child) ?? 1));
    child.once("error", (error) => {
      // The file was found, so what is missing is the interpreter that it names.
      const cause =
        codeOf(error) === "ENOENT"
          ? "the interpreter on its #! line is missing, or that line ends in CRLF"
          : causeOf(error);
      reject(new HostError(`cannot run ${program}: ${cause}`, codeOf(error)));
    });
  });
}

function feed(stdin: Writable, input: Exclude<StageInput, number>, fail: StageOptions["fail"]): void {
  // A program is free to ignore its input.
  stdin.on("error", () => {});
  if (isData(input)) {
    stdin.end(input);
    return;
  }
  const staysOpen = "pieces" in input;
  const source = staysOpen
    ? process
        .getBuiltinModule("node:stream")
        .Readable.from(input.pieces, { objectMode: false })
        .on("error", fail)
    : input;
  // Closing our end tells the writer that its reader has gone.
  source.pipe(stdin, { end: !staysOpen }).on("close", () => source.destroy());
}

export function startStage(
  stage: Stage,
  { cwd, env, input, outputs, ownsTerminal, fail }: StageOptions,
): StartedStage {
  const pipes = outputs.map((output) => (output === "pipe" ? takePipe() : undefined));
  const ownFile = isData(input) ? inputFile(input) : undefined;
  const file = typeof input === "number" ? input : ownFile;
  const idleInput = ownsTerminal ? "inherit" : "ignore";
  // Windows needs cross-spawn to run .cmd files and scripts, with their arguments escaped.
  const start = isWindows ? crossSpawn() : childProcess().spawn;
  try {
    const child = start(stage.file, stage.args, {
      cwd,
      env,
      argv0: isWindows ? undefined : stage.program,
      stdio: [
        file ?? (input === undefined ? idleInput : "pipe"),
        ...outputs.map((output, index) => pipes[index]?.writer ?? output),
      ],
      // A group of its own can be ended as a whole, but has no terminal. Windows ends with us all that is
      // not detached, and gives what is detached a console of its own.
      detached: isWindows ? !outputs.includes("pipe") && !ownsTerminal : !ownsTerminal,
    });
    if (input !== undefined && typeof input !== "number" && child.stdin) feed(child.stdin, input, fail);
    return {
      child,
      stdout: pipes[0]?.reader ?? child.stdout,
      stderr: pipes[1]?.reader ?? child.stderr,
      exit: exitCode(child, stage),
    };
  } finally {
    for (const pipe of pipes) if (pipe) fs.closeSync(pipe.writer);
    if (ownFile !== undefined) fs.closeSync(ownFile);
  }
}
