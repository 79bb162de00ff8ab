import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { LAUNCHER } from "./processes.ts";
import { scratch } from "./project.ts";

export const hasTmux = spawnSync("tmux", ["-V"]).status === 0;

/** The command in a real terminal: a tmux server of the test's own. When it ends, the screen says `exit N`. */
export function inTerminal(
  args: readonly string[],
  { cwd = scratch(), env = {}, willHangUp = false, launcher = LAUNCHER } = {},
) {
  const socket = join(scratch(), "socket");
  const environment = { ...process.env, NO_COLOR: undefined, HOME: cwd, ...env };
  const tmux = (...words: string[]) =>
    execFileSync("tmux", ["-u", "-f", "/dev/null", "-S", socket, ...words], {
      encoding: "utf8",
      env: environment,
    });
  const statusFile = join(scratch(), "status");
  const script = willHangUp ? 'trap : HUP; "$@"; echo $? > "$0"' : 'trap : INT; "$@"; echo "exit $?"; read _';
  const shell = ["sh", "-c", script, statusFile];
  tmux(
    "new-session",
    "-d",
    "-x",
    "100",
    "-y",
    "80",
    "-c",
    cwd,
    ...shell,
    process.execPath,
    launcher,
    ...args,
  );
  let isOpen = true;
  const close = () => {
    if (isOpen) tmux("kill-server");
    isOpen = false;
  };
  onTestFinished(close);

  const screen = (...flags: string[]) => tmux("capture-pane", "-p", ...flags).trimEnd();
  return {
    screen,
    /** Closes the terminal under the command, and gives its exit code. Needs `willHangUp`. */
    async hangUp(): Promise<number> {
      close();
      const status = () => readFileSync(statusFile, "utf8");
      await expect.poll(status, { timeout: 40_000 }).toMatch(/\n$/);
      return Number(status());
    },
    press: (...keys: string[]) => tmux("send-keys", ...keys),
    type: (text: string) => tmux("send-keys", "-l", "--", text.replace(/;$/, "\\;")),
    shows: (pattern: RegExp | string) => expect.poll(screen, { timeout: 40_000 }).toMatch(pattern),
  };
}
