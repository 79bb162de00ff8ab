import { type Module, Package } from "@rhaikit/engine";
import { registerPathBuf } from "@rhaikit/host";
import { defineAnyTable } from "./bindings/any-table.ts";
import { defineDocuments } from "./bindings/documents.ts";
import { defineEdits } from "./bindings/edits.ts";
import { defineGroups, defineReshaping, defineSummaries } from "./bindings/groups.ts";
import { defineMatrices } from "./bindings/matrices.ts";
import { defineStreamFiles } from "./bindings/stream-files.ts";
import { defineStreams } from "./bindings/streams.ts";
import { defineColumnChanges, defineColumnChoices } from "./bindings/table-columns.ts";
import { defineTableFiles } from "./bindings/table-files.ts";
import { defineCombining, defineRowChoices, defineSorting } from "./bindings/table-rows.ts";
import { defineTableType } from "./bindings/table-type.ts";

const SECTIONS = [
  defineAnyTable,
  defineTableFiles,
  defineStreamFiles,
  defineMatrices,
  defineDocuments,
  defineEdits,
  defineTableType,
  defineColumnChoices,
  defineColumnChanges,
  defineRowChoices,
  defineSorting,
  defineCombining,
  defineGroups,
  defineSummaries,
  defineReshaping,
  defineStreams,
];

/** Tables, streams and data files, under the permissions of the engine's host. */
export class DataPackage extends Package {
  init(module: Module): void {
    registerPathBuf(module);
    // Arrays and maps are converted at once, so none is kept.
    const define = module.definer({ borrows: true });
    for (const section of SECTIONS) section(define, module);
  }
}
