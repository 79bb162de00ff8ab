import type { Data, Host } from "@rhaikit/host";
import { crypto } from "./libraries.ts";
import { UNMETERED } from "./meter.ts";

export const ALGORITHMS = ["sha256", "sha512", "sha1", "md5"] as const;
const CHUNK_BYTES = 2 ** 20;

export function digest(algorithm: (typeof ALGORITHMS)[number], data: Data): string {
  return crypto().createHash(algorithm).update(data).digest("hex");
}

export function hmacSha256(key: Data, data: Data): string {
  return crypto().createHmac("sha256", key).update(data).digest("hex");
}

/** Streams the file, so its size does not matter. */
export function fileHash(host: Host, path: string, algorithm: string, meter = UNMETERED): string {
  const name = algorithm.toLowerCase().replace("-", "");
  if (!(ALGORITHMS as readonly string[]).includes(name)) {
    throw new Error(`cannot hash ${path}: "${algorithm}" is not one of ${ALGORITHMS.join(", ")}`);
  }
  const hash = crypto().createHash(name);
  for (const chunk of host.files.readChunks(path, CHUNK_BYTES)) {
    meter.tick();
    hash.update(chunk);
  }
  return hash.digest("hex");
}

/** Takes either alphabet, with line breaks or without padding. Node alone would skip bad characters. */
export function base64Decode(text: string): Uint8Array {
  const digits = text.replace(/\s/g, "").replace(/={1,2}$/, "");
  const stray = /[^\w+/-]/u.exec(digits)?.[0];
  if (stray !== undefined) {
    throw new Error(
      `cannot decode base64: "${stray}" at character ${[...text].indexOf(stray) + 1} does not belong`,
    );
  }
  if (digits.length % 4 === 1) throw new Error("cannot decode base64: it is cut short");
  return Buffer.from(digits, "base64");
}
