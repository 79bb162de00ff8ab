/** A value in each form that a notebook may show. */
import { type Datum, Table } from "@rhaikit/data";
import { type Engine, Scope, type Value } from "@rhaikit/engine";
import { Plot } from "@rhaikit/plot";
import { laidOut } from "../repl/layout.ts";
import { counted } from "../terminal/words.ts";

/** Of a longer table, half as many are shown from each end. */
const MOST_ROWS = 40;
const MOST_COLUMNS = 50;
const LONGEST_CELL = 200;
const GAP = "…";

const escaped = (text: string) => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** Six decimals, or six digits of a small number. */
function floatText(value: number): string {
  const rounded = Number(Math.abs(value) < 1 ? value.toPrecision(6) : value.toFixed(6));
  return /^-?\d+$/.test(String(rounded)) ? `${rounded}.0` : String(rounded);
}

function cellHtml(engine: Engine, cell: Datum): string {
  if (cell === undefined) return "<td></td>";
  if (typeof cell === "number" && Number.isFinite(cell)) return `<td>${floatText(cell)}</td>`;
  const text = typeof cell === "string" ? cell : engine.toDebug(engine.toValue(cell));
  const shown =
    text.length > LONGEST_CELL ? [...text.slice(0, LONGEST_CELL)].slice(0, -1).join("") + GAP : text;
  return `<td${typeof cell === "bigint" ? "" : ' style="text-align:left;white-space:pre-wrap"'}>${escaped(shown)}</td>`;
}

function tableHtml(engine: Engine, table: Table): string {
  const names = table.columns.slice(0, MOST_COLUMNS);
  const line = (cells: string[]) =>
    `<tr>${cells.join("")}${names.length < table.columns.length ? `<td>${GAP}</td>` : ""}</tr>`;
  const linesOf = (part: Table) => {
    const columns = names.map((name) => part.values(name));
    return Array.from({ length: part.length }, (_, row) =>
      line(columns.map((cells) => cellHtml(engine, cells[row]))),
    );
  };
  const end = (which: string) =>
    linesOf(engine.eval(`t.${which}(${MOST_ROWS / 2})`, new Scope({ t: table })) as Table);
  const gap = line(names.map(() => `<td>${GAP}</td>`));
  const heading = (name: string) => {
    const type = table.typeOf(name);
    const style = type === "int" || type === "float" ? "" : ' style="text-align:left"';
    return `<th${style}>${escaped(name)}<br><small>${type}</small></th>`;
  };
  return [
    // These classes keep a notebook from setting `$5 or $6` as a formula.
    '<div class="tex2jax_ignore mathjax_ignore"><table>',
    `<thead>${line(names.map(heading))}</thead><tbody>`,
    ...(table.length > MOST_ROWS ? [...end("head"), gap, ...end("tail")] : linesOf(table)),
    `</tbody></table><p>${counted(table.length, "row")} × ${counted(table.columns.length, "column")}</p></div>`,
  ].join("\n");
}

/** nbconvert 6 empties an SVG when it exports to HTML, but prefers HTML, where an image is left alone. */
function picture(svg: string): Record<string, string> {
  const image = `<img alt="Plot" src="data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}">`;
  return { "image/svg+xml": svg, "text/html": image };
}

/** By media type. */
export function formsOf(engine: Engine, value: Value): Record<string, string> {
  const text = { "text/plain": laidOut(engine, value).replace(/\n$/, "") };
  const object = ["Table", "Plot"].includes(engine.typeOf(value)) ? engine.fromValue(value) : undefined;
  if (object instanceof Table) return { ...text, "text/html": tableHtml(engine, object) };
  return object instanceof Plot ? { ...text, ...picture(object.toSvg()) } : text;
}

/** Makes `disp` and `show` put out a table or a plot as a cell's result would be. */
export function defineRichOutput(engine: Engine, display: (forms: Record<string, string>) => void): void {
  engine.define(["disp", "show"], {
    params: { x: [Table, Plot] },
    returns: "unit",
    doc: "Shows a table or a plot in the notebook.",
    run: ({ x }) => display(formsOf(engine, engine.toValue(x))),
  });
}
