import { fontFile, pdfkit } from "../libraries.ts";
import type { Attributes, Element, Picture, Shape, Text } from "./drawing.ts";
import { lackOf, REGULAR } from "./fonts.ts";

type Document = PDFKit.PDFDocument;

/** A pixel is 1/96 of an inch, and a point 1/72. */
const POINTS_PER_PIXEL = 0.75;

const numbersIn = (list: Attributes[string]): number[] => String(list).split(" ").map(Number);

function trace(document: Document, { kind, attributes }: Shape): void {
  const { x, y, width, height, cx, cy, r } = attributes as Record<string, number>;
  if (kind === "rect") document.rect(x, y, width, height);
  else if (kind === "circle") document.circle(cx, cy, r);
  else document.path(kind === "path" ? String(attributes.d) : `M${attributes.points}z`);
}

function setStroke(document: Document, paint: Attributes): void {
  document
    .strokeColor(String(paint.stroke), paint["stroke-opacity"] as number | undefined)
    .lineWidth(Number(paint["stroke-width"] ?? 1))
    .lineCap((paint["stroke-linecap"] ?? "butt") as "butt")
    .lineJoin((paint["stroke-linejoin"] ?? "miter") as "miter");
  const dashes = paint["stroke-dasharray"];
  if (dashes !== undefined) document.addContent(`[${numbersIn(dashes).join(" ")}] 0 d`);
}

function drawShape(document: Document, shape: Shape, paint: Attributes): void {
  const isFilled = paint.fill !== undefined && paint.fill !== "none";
  // A viewer smooths every edge, which leaves pale seams between cells unless they overlap a little.
  const isSealed = paint["shape-rendering"] === "crispEdges";
  const stroke = isSealed ? { stroke: paint.fill, "stroke-width": 0.4 } : paint;
  const isStroked = stroke.stroke !== undefined && stroke.stroke !== "none";
  if (isFilled) document.fillColor(String(paint.fill), paint["fill-opacity"] as number | undefined);
  if (isStroked) setStroke(document, stroke);
  trace(document, shape);
  if (isFilled && isStroked) document.fillAndStroke();
  else if (isFilled) document.fill();
  else document.stroke();
}

function drawText(document: Document, { text, style, place: { x, y, anchor, angle, color } }: Text): void {
  document
    .font(fontFile(style.face.fileName))
    .fontSize(style.size)
    .fillColor(color ?? style.color);
  if (angle) document.rotate(-angle, { origin: [x, y] });
  const before = anchor === undefined ? 0 : document.widthOfString(text) * (anchor === "middle" ? 0.5 : 1);
  document.text(text, x - before, y + style.drop, { lineBreak: false, baseline: "alphabetic" });
}

function over(inherited: Attributes, own: Attributes): Attributes {
  return {
    ...inherited,
    ...Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)),
  };
}

function draw(document: Document, element: Element, inherited: Attributes): void {
  document.save();
  if (element.kind === "text") drawText(document, element);
  else if (element.kind !== "group") drawShape(document, element, over(inherited, element.attributes));
  else {
    if (element.offset) document.translate(element.offset.x, element.offset.y);
    const paint = over(inherited, element.attributes);
    for (const inner of element.elements) draw(document, inner, paint);
  }
  document.restore();
}

export function pdfOf(
  { elements, width, height, title, lacking }: Picture,
  warn: (message: string) => void,
): Uint8Array {
  if (lacking.length > 0)
    warn(`${lackOf("PDF", lacking)}, which show as boxes. SVG and HTML keep them as text`);
  const document = new (pdfkit())({
    size: [width * POINTS_PER_PIXEL, height * POINTS_PER_PIXEL],
    margin: 0,
    font: fontFile(REGULAR.fileName),
    // Transparency came with 1.4, and a fixed date keeps the bytes the same every time.
    pdfVersion: "1.4",
    info: { Title: title, Creator: "rhaikit", CreationDate: new Date(0) },
  });
  document.scale(POINTS_PER_PIXEL);
  for (const element of elements) draw(document, element, {});
  document.end();
  // Nothing in the library waits, so the whole file is in the stream by now.
  const chunks: Buffer[] = [];
  for (let chunk = document.read(); chunk !== null; chunk = document.read()) chunks.push(chunk as Buffer);
  return new Uint8Array(Buffer.concat(chunks));
}
