import { type Steps, waitFor } from "@rhaikit/engine";
import { isUrl } from "@rhaikit/host";
import { bytesSource, fileSource, type Source } from "../io/source.ts";
import type { Call } from "./convert.ts";

/** A file, stdin or a download. Only a download waits, so files can be read in a synchronous run. */
export function* openSource(path: string, call: Call): Steps<Source> {
  if (!isUrl(path)) return fileSource(call, path);
  const { host, signal } = call;
  host.network.permit(path);
  const { body } = yield* waitFor(() => host.network.read(path, signal));
  return bytesSource(path, body);
}
