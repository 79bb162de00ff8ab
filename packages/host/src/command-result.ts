/** What a command printed, and how it ended. */
export class CommandResult {
  readonly stdout: string;
  readonly stderr: string;
  /** 128 plus the number of a signal that ended it; 127 if the program is missing. */
  readonly code: number;
  readonly timedOut: boolean;
  /** The other machine that it ran on. */
  machine?: string;

  constructor({ stdout = "", stderr = "", code = 0, timedOut = false }: Partial<CommandResult> = {}) {
    this.stdout = stdout;
    this.stderr = stderr;
    this.code = code;
    this.timedOut = timedOut;
  }

  get success(): boolean {
    return this.code === 0 && !this.timedOut;
  }

  /** The bytes of `stdout`. */
  get blob(): Uint8Array {
    return Buffer.from(this.stdout);
  }

  /** An output for display, which never throws or warns. Past the host's limit it is only the end. */
  kept(name: "stdout" | "stderr"): { bytes: Uint8Array; isComplete: boolean } {
    return { bytes: Buffer.from(this[name]), isComplete: true };
  }
}
