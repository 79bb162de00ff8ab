import { type Attributes, type Element, type Picture, rounded, type Text } from "./drawing.ts";
import { BOLD, FONT_FAMILY, LABEL } from "./fonts.ts";

export const escapeXml = (text: string): string =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll('"', "&quot;");

function attributeText(attributes: Attributes): string {
  let text = "";
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined)
      text += ` ${name}="${typeof value === "number" ? rounded(value) : escapeXml(value)}"`;
  }
  return text;
}

function textElement({ text, style, place: { x, y, anchor, angle, color, whole = text } }: Text): string {
  const attributes = attributeText({
    x,
    y: y + style.drop,
    "text-anchor": anchor,
    transform: angle ? `rotate(${rounded(-angle)} ${rounded(x)} ${rounded(y)})` : undefined,
    "font-size": style.size === LABEL.size ? undefined : style.size,
    "font-weight": style.face === BOLD ? "bold" : undefined,
    fill: color ?? style.color,
  });
  const element = `<text${attributes}>${escapeXml(text)}</text>`;
  return whole === text ? element : `<g><title>${escapeXml(whole)}</title>${element}</g>`;
}

function markupOf(element: Element): string {
  if (element.kind === "text") return textElement(element);
  if (element.kind !== "group") return `<${element.kind}${attributeText(element.attributes)}/>`;
  const { attributes, offset, elements } = element;
  const transform = offset && `translate(${rounded(offset.x)} ${rounded(offset.y)})`;
  return [`<g${attributeText({ ...attributes, transform })}>`, ...elements.map(markupOf), "</g>"].join("\n");
}

/** It has no ids, so that several can share a page. */
export function svgOf({ elements, width, height, title }: Picture): string {
  const root = attributeText({
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: "img",
    "aria-label": title,
    // Verdana has nearly the same widths, and is on the systems that lack DejaVu.
    "font-family": `${FONT_FAMILY}, Verdana, sans-serif`,
    "font-size": LABEL.size,
  });
  return `<svg${root}>\n${elements.map(markupOf).join("\n")}\n</svg>\n`;
}
