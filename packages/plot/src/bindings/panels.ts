import { type CallContext, type Define, param, type Value, values } from "@rhaikit/engine";
import { withFacetColumn, withFacetGroups } from "../edits/facets.ts";
import { checkColumn } from "../edits/layers.ts";
import { PlotError } from "../errors.ts";
import { MOST_PANELS } from "../limits.ts";
import { Plot } from "../plot.ts";
import { SALES } from "./kinds.ts";
import { list } from "./parameters.ts";

const isArray = (value: Value): boolean => values.kindOf(value) === "array";

/** A flat array is one row. Among rows, a lone plot is a row of its own. */
function rowsOf(given: Value, name: string, ctx: CallContext): (Plot | undefined)[][] {
  const plotAt = (value: Value, place: string): Plot | undefined => {
    const plot = values.objectOf(value);
    if (plot instanceof Plot || value === undefined) return plot as Plot | undefined;
    throw new PlotError(`${place} must be a plot or (), not ${ctx.engine.typeOf(value)}`);
  };
  const rowAt = (value: Value, place: string): (Plot | undefined)[] =>
    isArray(value)
      ? values.itemsOf(value).map((item, index) => plotAt(item, `${place}[${index}]`))
      : [plotAt(value, place)];
  const items = values.itemsOf(given);
  return items.some(isArray)
    ? items.map((row, index) => rowAt(row, `${name}[${index}]`))
    : [rowAt(given, name)];
}

export function defineGrid(define: Define): void {
  define("plot_grid", {
    params: { rows: param.kind("arrayValue", { read: rowsOf }) },
    returns: Plot,
    doc: "Sets plots side by side, each with its own axes. `rows` is an array of arrays of plots, or one row; `()` leaves a place empty.",
    example:
      "plot_grid([[plot_line([1, 3, 2]), plot_box([1, 3, 2])], [plot_bar([1, 3, 2])]]) // => Plot(grid, 3 plots)",
    run: ({ rows }) => Plot.grid(rows),
  });
}

export function defineFacets(define: Define): void {
  const columns = param.kind(param.integer(1, MOST_PANELS), { doc: "How many panels stand in a row." });
  const free = param.kind(param.oneOf("x", "y", "both"), { doc: "The axes that each panel has for itself." });
  const options = param.options({ columns, free });
  define("facet", {
    params: { p: Plot, by: ["string", list], options },
    returns: Plot,
    doc: "Draws a panel for each value of a column or an array, on shared axes. A layer that lacks the column is in every panel.",
    example: `${SALES} plot_line(t, "day", "sold").facet("shop") // => Plot(line, 1 series, 2 panels)`,
    run({ p, by, options }) {
      if (typeof by !== "string") return p.edited(withFacetGroups, by, options);
      checkColumn(p.figure.layers, by, "facet");
      return p.edited(withFacetColumn, { ...options, column: by });
    },
  });
}
