import { type Module, Package } from "@rhaikit/engine";
import { defineAnnotations } from "./bindings/annotations.ts";
import { defineKinds } from "./bindings/kinds.ts";
import { defineOutput, terminalText } from "./bindings/output.ts";
import { defineFacets, defineGrid } from "./bindings/panels.ts";
import { defineSetters, settersOn, warnIfChangeIsLost } from "./bindings/setters.ts";
import { defineSurfaces } from "./bindings/surfaces.ts";
import { Plot } from "./plot.ts";

/** Plots as SVG, PNG, PDF, HTML or terminal text. Files are written under the permissions of the engine's host. */
export class PlotPackage extends Package {
  init(module: Module): void {
    module.registerType(Plot, {
      name: "Plot",
      doc: "A chart. Its setters give a new plot, and printing it draws it in the terminal.",
      clone: (plot) => plot,
      toString: terminalText,
      toDebug: (plot) => plot.summary(),
      equals: (a, b) => a === b || a.toSvg() === b.toSvg(),
      onDiscard: warnIfChangeIsLost,
    });
    const define = module.definer({ global: true });
    defineKinds(define);
    defineSurfaces(define);
    defineGrid(define);
    const defineSetter = settersOn(module);
    defineSetters(defineSetter);
    defineAnnotations(defineSetter);
    defineFacets(defineSetter);
    defineOutput(define);
  }
}
