import { type Module, Package } from "@rhaikit/engine";
import { registerPathBuf } from "@rhaikit/host";
import { defineAnyTable } from "./bindings/any-table.ts";
import { defineDocuments } from "./bindings/documents.ts";
import { defineEdits } from "./bindings/edits.ts";
import { defineCellExprs } from "./bindings/expressions/cells.ts";
import { defineDateExprs } from "./bindings/expressions/dates.ts";
import { defineAggregateExprs, defineWindowExprs } from "./bindings/expressions/groupwise.ts";
import { defineNumberExprs } from "./bindings/expressions/numbers.ts";
import { defineExprType } from "./bindings/expressions/operators.ts";
import { defineTextExprs } from "./bindings/expressions/text.ts";
import { defineExprVerbs } from "./bindings/expressions/verbs.ts";
import { defineGroups } from "./bindings/groups.ts";
import { defineMatrices } from "./bindings/matrices.ts";
import { defineReshaping, defineSummaries } from "./bindings/reshaping.ts";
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
  defineExprVerbs,
  defineColumnChoices,
  defineColumnChanges,
  defineRowChoices,
  defineSorting,
  defineCombining,
  defineGroups,
  defineSummaries,
  defineReshaping,
  defineStreams,
  defineExprType,
  defineNumberExprs,
  defineCellExprs,
  defineTextExprs,
  defineDateExprs,
  defineAggregateExprs,
  defineWindowExprs,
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
