/** A `postgres://` URL as settings. They are all given, or `pg` would take the rest from where a sandbox does not reach. */
import { DataError, unknownName } from "@rhaikit/data/internal";
import type { Host } from "@rhaikit/host";
import type { ClientConfig } from "pg";

const DEFAULT_PORT = 5432;
const CONNECT_SECONDS = 30;
const OPTIONS =
  "host port user password dbname sslmode sslrootcert sslcert sslkey application_name options connect_timeout channel_binding".split(
    " ",
  );
const SSL_MODES = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"];

export interface Address {
  /** With no password. */
  readonly name: string;
  /** A name, or the folder of a socket. */
  readonly server: string;
  readonly port: number;
  /** To be tried in turn, while the server says that it has no TLS. */
  configurations(): ClientConfig[];
}

function parsed(text: string): URL {
  // The text may hold a password in a place where no mask would find it.
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && !url.hash && !url.pathname.includes("@")) return url;
  throw new DataError("the URL is malformed; in a password, write # / ? and @ as %23 %2F %3F and %40");
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function tlsFor(mode: string, options: URLSearchParams, host: Host): NonNullable<ClientConfig["ssl"]>[] {
  if (!SSL_MODES.includes(mode)) throw unknownName("sslmode", mode, SSL_MODES);
  if (mode === "disable") return [false];
  const [ca, cert, key] = ["sslrootcert", "sslcert", "sslkey"].map((option) => {
    const path = options.get(option);
    return path && path !== "system" ? host.files.readText(path) : undefined;
  });
  const checksName = mode === "verify-full" || options.get("sslrootcert") === "system";
  const rejectUnauthorized = checksName || mode === "verify-ca" || ca !== undefined;
  const tls = {
    ca,
    cert,
    key,
    rejectUnauthorized,
    ...(!checksName && { checkServerIdentity: () => undefined }),
  };
  return mode === "prefer" || mode === "allow" ? [tls, false] : [tls];
}

export function addressOf(text: string, host: Host): Address {
  const url = parsed(text);
  const options = url.searchParams;
  const variable = (name: string) => (host.permissions.allowsVariable(name) ? host.env.get(name) : undefined);
  const password = options.get("password") || decoded(url.password) || variable("PGPASSWORD");
  if (password) host.secrets.add(password);
  for (const name of options.keys())
    if (!OPTIONS.includes(name)) throw unknownName("URL option", name, OPTIONS);

  const server =
    options.get("host") || decoded(url.hostname).replace(/^\[|\]$/g, "") || variable("PGHOST") || "localhost";
  const port = Number(options.get("port") || url.port || variable("PGPORT") || DEFAULT_PORT);
  const user = options.get("user") || decoded(url.username) || variable("PGUSER") || "postgres";
  const database = options.get("dbname") || decoded(url.pathname.slice(1)) || variable("PGDATABASE") || user;
  const settings: ClientConfig = {
    host: server,
    port,
    user,
    database,
    password() {
      if (password) return password;
      throw new DataError("the server asks for a password; put it in the URL, or in PGPASSWORD");
    },
    options: options.get("options") || " ",
    application_name: options.get("application_name") || "rhaikit",
    connectionTimeoutMillis: Number(options.get("connect_timeout") || CONNECT_SECONDS) * 1000,
    keepAlive: true,
    enableChannelBinding: options.get("channel_binding") !== "disable",
  };
  const mode =
    options.get("sslmode") ?? variable("PGSSLMODE") ?? (server.startsWith("/") ? "disable" : "prefer");
  return {
    name: `postgres://${server}:${port}/${database}`,
    server,
    port,
    configurations: () => tlsFor(mode, options, host).map((ssl) => ({ ...settings, ssl })),
  };
}
