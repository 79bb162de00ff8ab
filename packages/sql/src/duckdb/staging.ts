import type { Host } from "@rhaikit/host";

/** Moves what DuckDB has written in its own folder to where the script asked, through the host's checks. */
export function deliver(staged: string, target: string, host: Host): void {
  const own = host.unrestricted();
  const kind = own.files.info(staged)?.kind;
  if (kind === "file") host.files.write(target, own.files.readChunks(staged));
  if (kind !== "folder") return;
  host.tree.makeFolder(target);
  for (const { name } of own.files.list(staged)) deliver(`${staged}/${name}`, `${target}/${name}`, host);
}
