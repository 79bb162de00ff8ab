import { isInvisible } from "../text/width.ts";
import { BOLD, FONT_FAMILY, LABEL, type TextStyle } from "./fonts.ts";

export type Attributes = Readonly<Record<string, string | number | undefined>>;

export interface Rectangle {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface TextPlace {
  readonly x: number;
  /** Of the middle of the line. */
  readonly y: number;
  readonly anchor?: "middle" | "end";
  /** Degrees anticlockwise, around `x` and `y`. */
  readonly angle?: number;
  readonly color?: string;
  /** What a shortened label stands for, which a browser shows under the pointer. */
  readonly whole?: string;
}

export const escapeXml = (text: string): string =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll('"', "&quot;");

export const rounded = (value: number): number => Math.round(value * 100) / 100;

function attributeText(attributes: Attributes): string {
  let text = "";
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined)
      text += ` ${name}="${typeof value === "number" ? rounded(value) : escapeXml(value)}"`;
  }
  return text;
}

/** Collects the elements of an SVG document. It has no ids, so that several can share a page. */
export class Drawing {
  /** Characters of the text that our font cannot draw. */
  readonly lacking = new Set<string>();
  readonly #lines: string[] = [];

  shape(name: string, attributes: Attributes): void {
    this.#lines.push(`<${name}${attributeText(attributes)}/>`);
  }

  rectangle(area: Rectangle, attributes: Attributes): void {
    this.shape("rect", { x: area.x, y: area.y, width: area.width, height: area.height, ...attributes });
  }

  path(commands: readonly string[], attributes: Attributes): void {
    if (commands.length > 0) this.shape("path", { ...attributes, d: commands.join("") });
  }

  group(attributes: Attributes, draw: () => void): void {
    this.#lines.push(`<g${attributeText(attributes)}>`);
    draw();
    this.#lines.push("</g>");
  }

  text(text: string, style: TextStyle, { x, y, anchor, angle, color, whole = text }: TextPlace): void {
    if (text === "") return;
    for (const char of text) if (!style.face.has(char) && !isInvisible(char)) this.lacking.add(char);
    const attributes = attributeText({
      x,
      y: y + style.drop,
      "text-anchor": anchor,
      transform: angle ? `rotate(${-angle} ${rounded(x)} ${rounded(y)})` : undefined,
      "font-size": style.size === LABEL.size ? undefined : style.size,
      "font-weight": style.face === BOLD ? "bold" : undefined,
      fill: color ?? style.color,
    });
    const element = `<text${attributes}>${escapeXml(text)}</text>`;
    this.#lines.push(whole === text ? element : `<g><title>${escapeXml(whole)}</title>${element}</g>`);
  }

  /** Lines one under another, from the first at `place`. */
  lines(lines: readonly string[], style: TextStyle, place: TextPlace): void {
    lines.forEach((line, index) => {
      const offset = index * style.lineHeight;
      this.text(
        line,
        style,
        place.angle ? { ...place, x: place.x + offset } : { ...place, y: place.y + offset },
      );
    });
  }

  toSvg(width: number, height: number, title: string): string {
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
    return `<svg${root}>\n${this.#lines.join("\n")}\n</svg>\n`;
  }
}
