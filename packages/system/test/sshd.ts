import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { onTestFinished } from "vitest";
import { eventually, folderWith, freePort, recorder } from "./support.ts";

const SSHD = "/usr/sbin/sshd";

export const hasSshd = existsSync(SSHD);

function makeKey(file: string): string {
  execFileSync("ssh-keygen", ["-q", "-t", "ed25519", "-N", "", "-f", file]);
  return readFileSync(`${file}.pub`, "utf8");
}

/**
 * OpenSSH's server on loopback for the length of the test, with keys and settings of its own. With `PATH`,
 * the client knows the hosts `web1` and `web2`, which are this server; `stranger`, whose key it does not
 * know; and `down`, where nothing listens.
 */
export async function startSshd() {
  const folder = folderWith({ "home/.keep": "", "bin/.keep": "" });
  const at = (name: string) => join(folder, name);
  const [port, closedPort] = [await freePort(), await freePort()];
  writeFileSync(at("known_hosts"), `server ${makeKey(at("host_key"))}`);
  makeKey(at("user_key"));
  writeFileSync(
    at("sshd_config"),
    `ListenAddress 127.0.0.1:${port}
    HostKey ${at("host_key")}
    AuthorizedKeysFile ${at("user_key.pub")}
    PidFile none
    StrictModes no
    UsePAM no
    PermitUserRC no
    SetEnv HOME=${at("home")}\n`,
  );
  writeFileSync(
    at("config"),
    `Host stranger
      HostKeyAlias stranger
    Host down
      Port ${closedPort}
    Host *
      HostName 127.0.0.1
      Port ${port}
      HostKeyAlias server
      IdentityFile ${at("user_key")}
      IdentitiesOnly yes
      IdentityAgent none
      UserKnownHostsFile ${at("known_hosts")}
      GlobalKnownHostsFile /dev/null\n`,
  );
  // The client finds its settings by the account's home, which no variable can move.
  writeFileSync(at("bin/ssh"), `#!/bin/sh\nexec /usr/bin/ssh -F ${at("config")} "$@"\n`, { mode: 0o755 });
  // The server's service would make this folder, which it needs when it runs as root.
  if (process.getuid?.() === 0) mkdirSync("/run/sshd", { recursive: true });

  const log = recorder();
  const server = spawn(SSHD, ["-D", "-e", "-f", at("sshd_config")], { stdio: ["ignore", "ignore", "pipe"] });
  server.stderr.on("data", log.write);
  const ended = once(server, "exit");
  onTestFinished(async () => {
    server.kill();
    await ended;
  });
  await eventually(() => {
    if (!log.text.includes("Server listening")) throw new Error(`sshd has not started: ${log.text}`);
  });

  return {
    PATH: at("bin") + delimiter + process.env.PATH,
    home: at("home"),
    config: at("config"),
    logins: () => log.text.split("Accepted publickey").length - 1,
  };
}
