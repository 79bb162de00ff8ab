/** The tables of a page, as its reader sees them. Nothing is fetched, and no script is run. */
import type { Report } from "../../core/job.ts";
import { htmlParser } from "../../core/libraries.ts";
import { countOf } from "../../core/text.ts";

export interface HtmlCell {
  text: string;
  readonly isHeading: boolean;
  readonly columns: number;
  readonly rows: number;
}

export interface HtmlRow {
  readonly line: number;
  readonly cells: HtmlCell[];
  /** Counts the table's `thead`, `tbody` and `tfoot`. No cell spans two. */
  readonly group: number;
  readonly isInHead: boolean;
}

export interface HtmlTable {
  readonly id: string | undefined;
  caption: string;
  readonly rows: HtmlRow[];
  /** One that has tables in it lays the page out. */
  hasInner: boolean;
}

interface OpenTable {
  readonly table: HtmlTable;
  group: number;
  isInHead: boolean;
  isInCaption: boolean;
  row?: HtmlRow | undefined;
  cell?: HtmlCell | undefined;
}

/** HTML's own bounds. A `rowspan` of 0 means to the end of its group. */
const MOST_SPANNED = { columns: 1000, rows: 65_534 };
/** Pages leave tags open, and so seem much deeper than they are. */
const MOST_OPEN_TAGS = 10_000;
const UNSEEN = new Set(["script", "style", "template", "noscript"]);
const BREAKS = new Set(["br", "p", "div", "li", "hr"]);

type Attributes = Readonly<Record<string, string | undefined>>;

const isUnseen = (name: string, { style = "", hidden }: Attributes): boolean =>
  UNSEEN.has(name) || (name === "span" && (hidden !== undefined || /display:\s*none/i.test(style)));

function cellOf(name: string, { colspan = "", rowspan = "" }: Attributes): HtmlCell {
  const span = (text: string, most: number) => Math.min(Math.max(Number.parseInt(text, 10) || 1, 1), most);
  return {
    text: "",
    isHeading: name === "th",
    columns: span(colspan, MOST_SPANNED.columns),
    rows: rowspan === "0" ? MOST_SPANNED.rows : span(rowspan, MOST_SPANNED.rows),
  };
}

class Gatherer {
  readonly tables: HtmlTable[] = [];
  language: string | undefined;
  readonly #open: OpenTable[] = [];
  /** How deep the parser is inside something that is not shown. */
  #unseen = 0;

  constructor(private readonly line: () => number) {}

  onopentag(name: string, attributes: Attributes): void {
    if (this.#unseen > 0 || isUnseen(name, attributes)) {
      this.#unseen++;
      return;
    }
    const current = this.#open.at(-1);
    if (name === "html") this.language = attributes.lang;
    if (BREAKS.has(name)) this.ontext(" ");
    if (name === "table") {
      if (current) current.table.hasInner = true;
      const table = { id: attributes.id, caption: "", rows: [], hasInner: false };
      this.tables.push(table);
      this.#open.push({ table, group: 0, isInHead: false, isInCaption: false });
    } else if (current) {
      this.#enter(current, name, attributes);
    }
  }

  #enter(current: OpenTable, name: string, attributes: Attributes): void {
    const isCell = name === "td" || name === "th";
    if (name === "caption") current.isInCaption = true;
    if (name === "thead" || name === "tbody" || name === "tfoot") {
      current.group++;
      current.isInHead = name === "thead";
    }
    if (name === "tr" || (isCell && !current.row)) {
      current.isInCaption = false;
      current.row = { line: this.line(), cells: [], group: current.group, isInHead: current.isInHead };
      current.table.rows.push(current.row);
    }
    if (!isCell) return;
    current.cell = cellOf(name, attributes);
    current.row?.cells.push(current.cell);
  }

  ontext(text: string): void {
    const current = this.#unseen === 0 ? this.#open.at(-1) : undefined;
    if (current?.cell) current.cell.text += text;
    else if (current?.isInCaption) current.table.caption += text;
  }

  onclosetag(name: string): void {
    const current = this.#open.at(-1);
    if (this.#unseen > 0) this.#unseen--;
    else if (name === "table") this.#open.pop();
    else if (BREAKS.has(name)) this.ontext(" ");
    else if (current && (name === "td" || name === "th")) current.cell = undefined;
    else if (current && name === "tr") current.row = undefined;
    else if (current && name === "thead") current.isInHead = false;
  }
}

export function tablesIn(
  page: string,
  report: Report,
): { tables: HtmlTable[]; language: string | undefined } {
  let [line, counted] = [1, 0];
  let depth = 0;
  const lineNow = () => {
    line += countOf(page.slice(counted, parser.startIndex), "\n");
    counted = parser.startIndex;
    return line;
  };
  const gatherer = new Gatherer(lineNow);
  const parser = new (htmlParser().Parser)({
    onopentag(name, attributes) {
      report.job.tick(1);
      if (++depth > MOST_OPEN_TAGS) {
        throw report.overLimit(`more tags are open than the limit of ${MOST_OPEN_TAGS}`, `line ${lineNow()}`);
      }
      gatherer.onopentag(name, attributes);
    },
    ontext: (text) => gatherer.ontext(text),
    onclosetag(name, isImplied) {
      depth--;
      if (name === "table" && isImplied && isAtEnd) {
        report.warn("cut", "a table never closes, so the page may be cut off", `line ${lineNow()}`);
      }
      gatherer.onclosetag(name);
    },
  });
  let isAtEnd = false;
  parser.write(page);
  isAtEnd = true;
  parser.end();
  return gatherer;
}
