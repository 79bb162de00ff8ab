import { type Module, Package } from "@rhaikit/engine";
import { registerPathBuf } from "@rhaikit/host";
import { defineAnyTable } from "./bindings/any-table.ts";
import { Declarations } from "./bindings/declare.ts";
import { defineDocuments } from "./bindings/documents.ts";
import { defineEdits } from "./bindings/edits.ts";
import { declareGroups, declareReshaping, declareSummaries } from "./bindings/groups.ts";
import { defineMatrices } from "./bindings/matrices.ts";
import { defineStreamFiles } from "./bindings/stream-files.ts";
import { declareStreams } from "./bindings/streams.ts";
import { declareColumnChanges, declareColumnChoices } from "./bindings/table-columns.ts";
import { defineTableFiles } from "./bindings/table-files.ts";
import { declareCombining, declareRowChoices, declareSorting } from "./bindings/table-rows.ts";
import { declareTableType } from "./bindings/table-type.ts";

const FILE_SECTIONS = [
  defineAnyTable,
  defineTableFiles,
  defineStreamFiles,
  defineMatrices,
  defineDocuments,
  defineEdits,
];

const SECTIONS = [
  declareTableType,
  declareColumnChoices,
  declareColumnChanges,
  declareRowChoices,
  declareSorting,
  declareCombining,
  declareGroups,
  declareSummaries,
  declareReshaping,
  declareStreams,
];

/** Tables, streams and data files, under the permissions of the engine's host. */
export class DataPackage extends Package {
  init(module: Module): void {
    registerPathBuf(module);
    // Arrays and maps are converted at once, so none is kept.
    const define = module.definer({ borrows: true });
    for (const section of FILE_SECTIONS) section(define);
    const declare = new Declarations(module);
    for (const section of SECTIONS) section(declare);
  }
}
