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
  const top: XmlElement = { name: "", attributes: {}, text: "", children: [], line: 0 };
  const open = [top];
  const addText = (piece: string) => {
    open[open.length - 1].text += piece;
  };
  parser.on("opentag", ({ name, attributes }) => {
    const element: XmlElement = { name, attributes, text: "", children: [], line: parser.line };
    report.checkNesting(open.length, () => `line ${parser.line}`);
    report.job.tick(1);
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => {
    const element = open.pop() as XmlElement;
    if (element.children.length > 0 && element.text.trim() === "") element.text = "";
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  // A declaration must come first, but scripts and templates often put a blank line above it.
  parser.write(text.replace(/^(\s+)(<\?xml\s[^>]*>)/, "$2$1")).close();
  return top.children[0];
}

function fieldsOf({ name, attributes, text, children }: XmlElement): Fields {
  return new Map<string, Datum>([
    ["name", name],
    ["attrs", new Map(Object.entries(attributes))],
    ["text", text],
    ["children", children.map(fieldsOf)],
  ]);
}

export const parseXml = (text: string, report: Report): Fields => fieldsOf(parseXmlTree(text, report));
