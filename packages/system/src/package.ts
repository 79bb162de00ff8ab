import { type Module, Package } from "@rhaikit/engine";
import { maskError } from "@rhaikit/host";
import { declareArchives } from "./bindings/archives.ts";
import { declareBackground } from "./bindings/commands/background.ts";
import { declareCommandBuilder } from "./bindings/commands/builder.ts";
import { declareImmediateCommands } from "./bindings/commands/immediate.ts";
import { declareDates } from "./bindings/dates.ts";
import { declareEnvironment } from "./bindings/environment.ts";
import { declareFiles } from "./bindings/files.ts";
import { declareHandles } from "./bindings/handles.ts";
import { declareHashes } from "./bindings/hashes.ts";
import { declareDownloads } from "./bindings/network/downloads.ts";
import { declareProbes } from "./bindings/network/probes.ts";
import { declareRequests } from "./bindings/network/requests.ts";
import { declareResponse } from "./bindings/network/responses.ts";

import { declareArguments } from "./bindings/operations/arguments.ts";
import { declareCleanups } from "./bindings/operations/cleanups.ts";
import { declareLocks } from "./bindings/operations/locks.ts";
import { declareProgress, declarePrompts } from "./bindings/operations/terminal.ts";
import { declarePaths } from "./bindings/paths.ts";
import { declarePrograms } from "./bindings/programs.ts";
import { declareReplacers } from "./bindings/replacers.ts";
import { declareSearches } from "./bindings/searches.ts";
import { declareSsh } from "./bindings/ssh.ts";
import { declareTemplates } from "./bindings/templates.ts";
import { declareText } from "./bindings/text.ts";
import { declareUrls } from "./bindings/urls.ts";

const SECTIONS = [
  declareFiles,
  declareSearches,
  declarePaths,
  declareHandles,
  declareEnvironment,
  declareCommandBuilder,
  declareImmediateCommands,
  declareBackground,
  declareSsh,
  declarePrograms,
  declareArguments,
  declarePrompts,
  declareProgress,
  declareCleanups,
  declareLocks,
  declareText,
  declareReplacers,
  declareTemplates,
  declareUrls,
  declareRequests,
  declareResponse,
  declareProbes,
  declareDownloads,
  declareHashes,
  declareDates,
  declareArchives,
];

/** Files, processes, text, HTTP, hashes, dates and archives, under the permissions of the engine's host. */
export class SystemPackage extends Package {
  init(module: Module): void {
    const define = module.definer({ onError: maskError });
    for (const declare of SECTIONS) declare(define, module);
  }
}
