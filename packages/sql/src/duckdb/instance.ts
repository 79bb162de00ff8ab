/** Starts DuckDB with no more reach than the script has. */
import type { DuckDBConnection, DuckDBInstance } from "@duckdb/node-api";
import { DataError } from "@rhaikit/data/internal";
import type { Host, Temporary } from "@rhaikit/host";
import { duckdb } from "../core/libraries.ts";
import { stringLiteral } from "../core/tokens.ts";
import { hasMoved } from "./review.ts";

export interface DuckFile {
  /** With its links followed. */
  readonly path: string;
  readonly isReadOnly: boolean;
}

export interface Lease {
  readonly connection: DuckDBConnection;
  /** A private folder, for what does not fit in memory and for files on their way out. */
  readonly scratch: string;
  release(): void;
}

interface Started {
  readonly instance: DuckDBInstance;
  readonly scratch: Temporary;
}

const SETTINGS = {
  autoinstall_known_extensions: "false",
  autoload_known_extensions: "false",
  // It would fill memory with files that the system has cached already.
  enable_external_file_cache: "false",
};
const HARMLESS_SETTINGS = [
  "TimeZone",
  "memory_limit",
  "max_memory",
  "threads",
  "preserve_insertion_order",
  "schema",
  "search_path",
];
const OF_EACH_CONNECTION = ["enable_progress_bar", "enable_progress_bar_print"];

const listOf = (texts: readonly string[]): string => `[${texts.map(stringLiteral).join(", ")}]`;

/** DuckDB has one list for reading and writing. It gets what may be read, and `review` sees to writing. */
function confinement({ permissions }: Host, scratch: string): string[] {
  if (!permissions.sandboxed) return [];
  const readable = [...permissions.listedPaths("read"), scratch];
  const limits = [
    `set allowed_directories = ${listOf(readable)}`,
    `set allowed_paths = ${listOf(readable)}`,
    "set enable_external_access = false",
  ];
  return [
    ...(permissions.allowsAll("read") ? [] : limits),
    `set allowed_configs = ${listOf([...HARMLESS_SETTINGS, ...OF_EACH_CONNECTION])}`,
    "set lock_configuration = true",
  ];
}

async function start(file: DuckFile | undefined, host: Host): Promise<Started> {
  const { DuckDBInstance } = duckdb();
  const scratch = host.unrestricted().tree.makeTemporaryFolder();
  let instance: DuckDBInstance | undefined;
  try {
    const settings = {
      ...SETTINGS,
      temp_directory: scratch.path,
      // Should a statement get past `review`, it finds nothing to install.
      custom_extension_repository: scratch.path,
      ...(file?.isReadOnly && { access_mode: "READ_ONLY" }),
    };
    instance = await DuckDBInstance.create(file?.path ?? ":memory:", settings);
    const connection = await instance.connect();
    // For the paths that a query computes. It is a list, which commas divide.
    const folder = !hasMoved(host) || host.cwd.includes(",") ? "" : host.cwd;
    const setUp = ["set global TimeZone = 'UTC'", `set global file_search_path = ${stringLiteral(folder)}`];
    await connection
      .run([...setUp, ...confinement(host, scratch.path)].join("; "))
      .finally(() => connection.closeSync());
    return { instance, scratch };
  } catch (error) {
    instance?.closeSync();
    scratch.remove();
    throw error;
  }
}

interface Shared {
  readonly started: Promise<Started>;
  readonly terms: string;
  users: number;
}

/** A file's lock does not keep out its own process, and two instances would overwrite each other. */
const openFiles = new Map<string, Shared>();

export const isOpenInDuckDb = (path: string): boolean => openFiles.has(path);

export async function lease(file: DuckFile | undefined, host: Host): Promise<Lease> {
  const terms = [file?.isReadOnly, ...confinement(host, "")].join();
  const shared = (file && openFiles.get(file.path)) ?? { started: start(file, host), terms, users: 0 };
  if (shared.terms !== terms) throw new DataError("it is open in this process under other permissions");
  if (file) openFiles.set(file.path, shared);
  shared.users++;
  const isLastToLeave = () => --shared.users === 0 && (!file || openFiles.delete(file.path));
  const { instance, scratch } = await shared.started.catch((error) => {
    isLastToLeave();
    throw error;
  });
  const connection = await instance.connect();
  await connection.run("set enable_progress_bar = true; set enable_progress_bar_print = false");
  return {
    connection,
    scratch: scratch.path,
    release() {
      connection.closeSync();
      if (!isLastToLeave()) return;
      instance.closeSync();
      scratch.remove();
    },
  };
}
