import type { SaxesParser } from "saxes";
import type { Datum, Fields } from "../../core/datum.ts";
import type { Report } from "../../core/job.ts";
import { saxes } from "../../core/libraries.ts";

export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  /** Its own text, joined. The spaces that only lay out its children are left out. */
  text: string;
  readonly children: XmlElement[];
  readonly line: number;
  /** How much of its parent's text comes before it, in UTF-16 units. */
  readonly offset: number;
}

/** A strict parser that fetches and expands nothing, and stops at the first fault. */
export function xmlParser(report: Report): SaxesParser {
  const parser = new (saxes().SaxesParser)();
  parser.on("error", (error) => {
    const cause = error.message.replace(/^\d+:\d+: |\.$/g, "");
    const advice = cause.includes("entity")
      ? "; write & as &amp;, and note that a DTD's entities are never expanded"
      : "";
    throw report.error(
      `the XML is malformed: ${cause}${advice}`,
      `line ${parser.line}, column ${parser.column}`,
    );
  });
  return parser;
}

export function parseXmlTree(text: string, report: Report): XmlElement {
  const parser = xmlParser(report);
  const top: XmlElement = { name: "", attributes: {}, text: "", children: [], line: 0, offset: 0 };
  const open = [top];
  const addText = (piece: string) => {
    open[open.length - 1].text += piece;
  };
  parser.on("opentag", ({ name, attributes }) => {
    const offset = open[open.length - 1].text.length;
    const element: XmlElement = { name, attributes, text: "", children: [], line: parser.line, offset };
    report.checkNesting(open.length, () => `line ${parser.line}`);
    report.job.tick(1);
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => open.pop());
  parser.on("text", addText);
  parser.on("cdata", addText);
  // A declaration must come first, but scripts and templates often put a blank line above it.
  parser.write(text.replace(/^(\s+)(<\?xml\s[^>]*>)/, "$2$1")).close();
  dropLayout(top.children[0]);
  return top.children[0];
}

/** Inside running text a space between two elements divides words, so it stays. */
function dropLayout(element: XmlElement): void {
  if (element.children.length === 0 || element.text.trim() !== "") return;
  element.text = "";
  element.children.forEach(dropLayout);
}

/** All the text in an element, in the order in which it is read. */
export function runningText({ text, children }: XmlElement): string {
  const parts = children.map(
    (child, at) => text.slice(children[at - 1]?.offset ?? 0, child.offset) + runningText(child),
  );
  return parts.join("") + text.slice(children.at(-1)?.offset ?? 0);
}

function fieldsOf({ name, attributes, text, children }: XmlElement): Fields {
  let [units, chars] = [0, 0];
  const placed = (child: XmlElement) => {
    if (child.offset >= text.length) return fieldsOf(child);
    chars += [...text.slice(units, child.offset)].length;
    units = child.offset;
    return fieldsOf(child).set("at", BigInt(chars));
  };
  return new Map<string, Datum>([
    ["name", name],
    ["attrs", new Map(Object.entries(attributes))],
    ["text", text],
    ["children", children.map(placed)],
  ]);
}

export const parseXml = (text: string, report: Report): Fields => fieldsOf(parseXmlTree(text, report));
