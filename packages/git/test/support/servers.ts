import type { RequestListener } from "node:http";
import { serve as serveAt } from "../../../host/test/support.ts";
import type { Folder } from "./world.ts";

/** Gives the `host:port` of a loopback server that lasts as long as the test. */
export async function serve(listener: RequestListener): Promise<string> {
  return new URL(await serveAt(listener)).host;
}

/** Serves a bare repo as `/team/app.git` by git's plain-file protocol, to those who know the password. */
export function serveWithPassword(remote: Folder, credentials: string): Promise<string> {
  remote.git("update-server-info");
  return serve((request, response) => {
    const path = (request.url ?? "").replace("/team/app.git/", "").replace(/\?.*/, "");
    if (request.headers.authorization !== `Basic ${btoa(credentials)}`) {
      response.writeHead(401, { "www-authenticate": 'Basic realm="git"' }).end();
    } else if (remote.has(path)) {
      response.end(remote.readBytes(path));
    } else {
      response.writeHead(404).end();
    }
  });
}

/** Stands in for ssh: runs `before`, then the remote command among the world's `remotes`. */
export function standInSsh(world: Folder, before = ""): string {
  return world.script(
    "bin/ssh",
    `${before}
for command; do :; done
cd "${world.at("remotes")}" && eval "$(echo "$command" | sed "s|'/|'|; s|^git-|git |")"`,
  );
}
