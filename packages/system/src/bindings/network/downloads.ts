import { type Define, type OptionsOf, param } from "@rhaikit/engine";
import { hostOf, pathParam } from "@rhaikit/host";
import { download, downloadFile } from "../../net/download.ts";
import { finiteParam } from "../kinds.ts";
import { urlParam } from "../urls.ts";
import { TRANSFER_OPTIONS, transferOptions } from "./options.ts";

const checksum = param.kind("string", {
  read(given, name) {
    if (/^[\da-f]{64}$/i.test(given.trim())) return given;
    throw new Error(`\`${name}\` must be 64 hexadecimal digits`);
  },
});

const OPTIONS = { ...TRANSFER_OPTIONS, sha256: checksum, minKb: finiteParam };
type Options = OptionsOf<typeof OPTIONS>;

const settings = param.optional(
  [param.kind("int", { read: (minKb): Options => ({ minKb }) }), param.options(OPTIONS)],
  {} as Options,
);

export function declareDownloads(define: Define): void {
  const lastArgument = "A number in place of the options is `min_kb`, the least size in kB.";

  define("download", {
    params: { url: urlParam, dir: pathParam, opts: settings },
    returns: "string",
    doc: `Saves a URL in a folder, or unpacks it there if it is an archive, and gives the result's path. ${lastArgument}`,
    example: 'fn fetch_notes(url) { file_read(download(url + "/notes.txt", temp_dir())) }',
    runAsync: ({ url, dir, opts }, ctx) =>
      download(hostOf(ctx.engine), url, dir, transferOptions(opts, ctx), ctx),
  });

  define("download_file", {
    params: { url: urlParam, file: pathParam, opts: settings },
    returns: "string",
    doc: `Saves a URL as a file, which appears only once it is complete and verified. ${lastArgument}`,
    example: 'fn fetch_index(url) { download_file(url, temp_dir() + "/index.json", #{ retries: 2 }) }',
    runAsync: ({ url, file, opts }, ctx) =>
      downloadFile(hostOf(ctx.engine), url, file, transferOptions(opts, ctx)),
  });
}
