import { type Module, Package } from "@rhaikit/engine";
import { defineCollections } from "./bindings/collections.ts";
import { defineDecimals } from "./bindings/decimals.ts";
import { defineNumbers } from "./bindings/numbers.ts";
import { defineRanges } from "./bindings/ranges.ts";
import { defineText } from "./bindings/text.ts";
import { defineVersions } from "./bindings/versions.ts";

/** What scripts need every day and Rhai leaves out: rounding, formatting, collections, decimals and versions. */
export class EverydayPackage extends Package {
  init(module: Module): void {
    const define = module.definer({ global: true });
    defineNumbers(define);
    defineText(define);
    defineCollections(define);
    defineRanges(define);
    defineDecimals(module, define);
    defineVersions(module, define);
  }
}
