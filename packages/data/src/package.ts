import { type Module, Package } from "@rhaikit/engine";
import { registerPathBuf } from "@rhaikit/host";
import { Declarations } from "./bindings/declare.ts";
import { declareDocuments } from "./bindings/documents.ts";
import { declareGroups, declareReshaping, declareSummaries } from "./bindings/groups.ts";
import { declareMatrices } from "./bindings/matrices.ts";
import { declareStreams } from "./bindings/streams.ts";
import { declareColumnChanges, declareColumnChoices } from "./bindings/table-columns.ts";
import { declareTableFiles } from "./bindings/table-files.ts";
import { declareCombining, declareRowChoices, declareSorting } from "./bindings/table-rows.ts";
import { declareTableType } from "./bindings/table-type.ts";

const SECTIONS = [
  declareTableFiles,
  declareMatrices,
  declareDocuments,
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
    const declare = new Declarations(module);
    for (const section of SECTIONS) section(declare);
  }
}
