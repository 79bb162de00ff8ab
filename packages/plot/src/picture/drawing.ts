import { isInvisible } from "../text/width.ts";
import type { TextStyle } from "./fonts.ts";

/** By their names in SVG. */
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

export interface Shape {
  readonly kind: "rect" | "path" | "circle" | "polygon";
  readonly attributes: Attributes;
}

export interface Text {
  readonly kind: "text";
  readonly text: string;
  readonly style: TextStyle;
  readonly place: TextPlace;
}

/** What is inside takes on its attributes. */
export interface Group {
  readonly kind: "group";
  readonly attributes: Attributes;
  readonly offset?: { readonly x: number; readonly y: number };
  readonly elements: readonly Element[];
}

export type Element = Shape | Text | Group;

export const rounded = (value: number): number => Math.round(value * 100) / 100;

/** Collects the elements of a picture, which is then written as SVG or PDF. */
export class Drawing {
  /** Characters of the text that our font cannot draw. */
  readonly lacking = new Set<string>();
  readonly elements: Element[] = [];
  #open = this.elements;

  shape(kind: Shape["kind"], attributes: Attributes): void {
    this.#open.push({ kind, attributes });
  }

  rectangle(area: Rectangle, attributes: Attributes): void {
    this.shape("rect", { x: area.x, y: area.y, width: area.width, height: area.height, ...attributes });
  }

  path(commands: readonly string[], attributes: Attributes): void {
    if (commands.length > 0) this.shape("path", { ...attributes, d: commands.join("") });
  }

  group(attributes: Attributes, draw: () => void): void {
    this.#within({ attributes }, draw);
  }

  /** Draws with the origin at `x` and `y`. */
  moved({ x, y }: Pick<Rectangle, "x" | "y">, draw: () => void): void {
    this.#within({ attributes: {}, offset: { x, y } }, draw);
  }

  text(text: string, style: TextStyle, place: TextPlace): void {
    if (text === "") return;
    for (const char of text) if (!style.face.has(char) && !isInvisible(char)) this.lacking.add(char);
    this.#open.push({ kind: "text", text, style, place });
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

  #within(group: Omit<Group, "kind" | "elements">, draw: () => void): void {
    const outer = this.#open;
    this.#open = [];
    outer.push({ kind: "group", ...group, elements: this.#open });
    draw();
    this.#open = outer;
  }
}

/** What every format is written from. */
export interface Picture {
  readonly elements: readonly Element[];
  readonly width: number;
  readonly height: number;
  readonly title: string;
  /** Characters that our font cannot draw. */
  readonly lacking: readonly string[];
}
