/** A failure outside the script, in words meant for its user. `code` is the system's, such as `ENOENT`. */
export class HostError extends Error {
  readonly code: string | undefined;

  constructor(message: string, code?: string) {
    super(message);
    this.name = "HostError";
    this.code = code;
  }
}

/** Something that the sandbox does not allow. `flag` would allow it. */
export class PermissionError extends HostError {
  readonly flag: string;

  constructor(action: string, flag: string) {
    super(`not allowed to ${action}; permit it with ${flag}`);
    this.name = "PermissionError";
    this.flag = flag;
  }
}

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  EAI_AGAIN: "the host name could not be looked up",
  ECONNREFUSED: "connection refused",
  ECONNRESET: "the connection was lost",
  EEXIST: "it already exists",
  EISDIR: "it is a folder",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "the name is too long",
  ENOENT: "no such file or folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "not a folder",
  ENOTEMPTY: "the folder is not empty",
  ENOTFOUND: "no such host",
  EPERM: "permission denied",
  EPIPE: "the pipe was closed",
  EROFS: "the file system is read-only",
  E2BIG: "the arguments are too long",
};

export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

/** An error's cause in plain words, without the call and path that Node adds. */
export function causeOf(error: unknown): string {
  if (error instanceof HostError) return error.message;
  return CAUSES[codeOf(error) ?? ""] ?? (error instanceof Error ? error.message : String(error));
}

/** An error like the system's own, for `attempt` to put into words. */
export function systemError(code: string): Error {
  return Object.assign(new Error(code), { code });
}

/** Runs `work`, and rewords a failure as "cannot `action`: cause". */
export function attempt<T>(action: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof HostError) throw error;
    throw new HostError(`cannot ${action}: ${causeOf(error)}`, codeOf(error));
  }
}
