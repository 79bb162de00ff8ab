/** What a command printed, and how it ended. */
export class CommandResult {
  readonly stdout: string;
  readonly stderr: string;
  /** 128 plus the number of a signal that ended it; 127 if the program is missing. */
  readonly code: number;
  readonly timedOut: boolean;

  constructor({ stdout = "", stderr = "", code = 0, timedOut = false }: Partial<CommandResult> = {}) {
    this.stdout = stdout;
    this.stderr = stderr;
    this.code = code;
    this.timedOut = timedOut;
  }

  get success(): boolean {
    return this.code === 0 && !this.timedOut;
  }
}
