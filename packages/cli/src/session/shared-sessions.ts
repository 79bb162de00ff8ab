import type { SessionOptions } from "./options.ts";
import { nearestManifest } from "./package-requests.ts";
import { openSession, type Session } from "./session.ts";

/** For tools that run nothing: gives all the scripts under one package.json the same engine. */
export function sharedSessions(options: SessionOptions): (folder: string) => Promise<Session> {
  const sessions = new Map<string | undefined, Promise<Session>>();
  return (folder) => {
    const manifest = nearestManifest(folder);
    const session = sessions.get(manifest) ?? openSession(options, { folder });
    sessions.set(manifest, session);
    return session;
  };
}
