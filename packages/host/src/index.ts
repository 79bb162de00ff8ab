export type { BackgroundProcess } from "./background.ts";
export { honourNohup, interceptSignals } from "./cleanups.ts";
export { CommandResult } from "./command-result.ts";
export { RESULT_PROPERTIES, registerCommandResult } from "./command-result-type.ts";
export { maskError, pathParam, secondsParam } from "./declaring.ts";
export type { Variables } from "./environment.ts";
export { HostError, PermissionError } from "./errors.ts";
export type { FileInfo, FileKind, FolderEntry } from "./files.ts";
export { attachHost, Host, type HostOptions, hostOf } from "./host.ts";
export type { HttpRequest, ResponseHead } from "./http.ts";
export { type DataLimits, describeBytes } from "./limits.ts";
export { nextLink } from "./links.ts";
export { FileModuleResolver, type FileModuleResolverOptions } from "./module-resolver.ts";
export { type HttpResponse, isUrl } from "./network.ts";
export type { OpenFile, OpenOptions } from "./open-file.ts";
export { below, PathBuf, registerPathBuf } from "./path-buf.ts";
export { isInside } from "./paths.ts";
export type { Allow, Grant } from "./permissions.ts";
export type { ProcessEntry } from "./process-table.ts";
export {
  type Command,
  describeCommand,
  type RunOptions,
  type StartOptions,
  type Supervised,
  shellQuote,
} from "./processes.ts";
export type { Progress } from "./progress.ts";
export { decodeScript, nodeFiles, scriptFolder } from "./script-files.ts";
export type { Data, Output } from "./terminal.ts";
export type { Temporary } from "./tree.ts";
export { type FileWriter, isTemporaryName, type WriteOptions } from "./writer.ts";
