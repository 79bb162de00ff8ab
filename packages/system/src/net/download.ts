import { join } from "node:path";
import {
  describeBytes,
  type FileWriter,
  type Host,
  type HttpRequest,
  type ResponseHead,
} from "@rhaikit/host";
import { naming, unpack } from "../archives/archive.ts";
import { formatOf } from "../archives/entry.ts";
import { Extraction } from "../archives/extract.ts";
import { pathBelow } from "../files/separators.ts";
import { crypto } from "../libraries.ts";
import { UNMETERED } from "../meter.ts";
import { describeStatus } from "./http.ts";

export interface DownloadOptions extends Pick<HttpRequest, "ca" | "maxRedirects" | "followsRedirects"> {
  /** The least size, in units of 1024 bytes. */
  minKb?: number;
  sha256?: string;
  headers?: Readonly<Record<string, string>>;
  /** Seconds for the whole transfer. Without it, only silence is limited. */
  timeout?: number;
  retries?: number;
  signal?: AbortSignal;
}

const SILENCE_SECONDS = 30;

/** The last segment of a URL's path, if it can name a file. */
function fileNameIn(url: string): string | undefined {
  const segment = new URL(url).pathname.split("/").at(-1) ?? "";
  const name = process.getBuiltinModule("node:querystring").unescape(segment);
  return /^\.{0,2}$|[/\\\0]/.test(name) ? undefined : name;
}

function verify(size: number, digest: string, { minKb = 0, sha256 }: DownloadOptions): void {
  if (size < minKb * 1024)
    throw new Error(`it is only ${describeBytes(size)}, and at least ${minKb} kB was expected`);
  const expected = sha256?.trim().toLowerCase() ?? digest;
  if (digest !== expected) throw new Error(`its sha256 is ${digest}, not ${expected}`);
}

/** `store` is the host that writes the file, which is another for a temporary of our own. */
function transfer(
  host: Host,
  url: string,
  store: Host,
  file: string,
  options: DownloadOptions,
): Promise<void> {
  const { timeout } = options;
  const name = fileNameIn(url) ?? "";
  const isGzipFile = [name, file].some((each) => /\.t?gz$/i.test(each));
  const headers = { "accept-encoding": "identity", ...options.headers };
  const idleTimeout = timeout === undefined ? SILENCE_SECONDS : 0;

  const save = async (head: ResponseHead, body: AsyncIterable<Uint8Array>) => {
    if (head.status < 200 || head.status >= 300) throw new Error(describeStatus(head));
    // Guarded before it is made, or Ctrl-C in between would leave the temporary file behind.
    let writer: FileWriter | undefined;
    const release = host.onInterrupt(() => writer?.abort());
    const progress = host.progress(
      `Downloading ${name}`,
      Number(head.headers["content-length"] ?? 0),
      describeBytes,
    );
    try {
      writer = store.files.createWriter(file);
      const hash = crypto().createHash("sha256");
      let size = 0;
      for await (const chunk of body) {
        writer.write(chunk);
        hash.update(chunk);
        size += chunk.length;
        progress.update(size);
      }
      verify(size, hash.digest("hex"), options);
      writer.commit();
    } finally {
      progress.finish();
      writer?.abort();
      await release();
    }
  };
  return host.network.stream({ ...options, url, headers, idleTimeout, isGzipFile }, save);
}

/** The file appears only once it is complete and verified. */
export async function downloadFile(
  host: Host,
  url: string,
  file: string,
  options: DownloadOptions = {},
): Promise<string> {
  host.network.permit(url);
  host.writable(file);
  if (!host.skips(`download ${url} to ${file}`, { creates: file }))
    await transfer(host, url, host, file, options);
  return file;
}

/** Saves a URL in `folder` under its own name, or unpacks it there if it is an archive. Gives the result's path. */
export async function download(
  host: Host,
  url: string,
  folder: string,
  options: DownloadOptions = {},
  meter = UNMETERED,
): Promise<string> {
  host.network.permit(url);
  host.writable(folder);
  const name = fileNameIn(url);
  if (name === undefined)
    throw new Error(`cannot download ${url}: it ends in no file name; use download_file`);
  const format = formatOf(name);
  if (format === undefined) return downloadFile(host, url, pathBelow(folder, name), options);
  if (host.skips(`download ${url} and unpack it in ${folder}`, { creates: folder })) return folder;

  const store = host.unrestricted();
  const temporary = store.tree.makeTemporaryFolder();
  try {
    const file = join(temporary.path, "archive");
    await transfer(host, url, store, file, options);
    await naming(`unpack ${url}`, () =>
      unpack({ host: store, file, format }, new Extraction(host, folder, {}, meter)),
    );
    return folder;
  } finally {
    temporary.remove();
  }
}
