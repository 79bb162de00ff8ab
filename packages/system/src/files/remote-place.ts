/** A path on another machine, as scp and rsync write it. */
export interface RemotePlace {
  hostname: string;
  port: number;
  /** What stands before the path, with its colon. */
  start: string;
  path: string;
  /** False for one such as `web1:site`, which could also be meant as a local name. */
  isCertain: boolean;
}

const DAEMON_URL = /^(rsync:\/\/(?:[^@/]+@)?(\[[^\]]+\]|[^:/]+)(?::(\d+))?\/?)(.*)$/s;
/** A host's name has two letters or more, which tells it from a drive. */
const SHELL_FORM = /^(([^@/:\s\\]+@)?(\[[^\]]+\]|\w[\w.-]+)(::?))(.*)$/s;
const PORTS = { ssh: 22, daemon: 873 };

export function remotePlace(text: string): RemotePlace | undefined {
  const url = DAEMON_URL.exec(text);
  if (url)
    return {
      start: url[1],
      hostname: url[2],
      port: Number(url[3] ?? PORTS.daemon),
      path: url[4],
      isCertain: true,
    };
  const [, start, user, hostname, colons, path] = SHELL_FORM.exec(text) ?? [];
  if (start === undefined || path.startsWith("//")) return undefined;
  const isTimeOfDay = user === undefined && /\d$/.test(hostname) && /^\d/.test(path);
  if (isTimeOfDay) return undefined;
  const port = colons === "::" ? PORTS.daemon : PORTS.ssh;
  return { start, hostname, port, path, isCertain: user !== undefined || /^([/~]|$)/.test(path) };
}
