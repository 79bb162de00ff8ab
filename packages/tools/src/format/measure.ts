/** Whether layouts fit on the current line. */
import { isList, type Layout } from "./layout.ts";

const UNUSUAL = /[^ -~]/;
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{1f300}-\u{1faff}]/gu;

/** In a terminal's columns. */
export function widthOf(text: string): number {
  if (!UNUSUAL.test(text)) return text.length;
  return [...text.replace(/\p{M}/gu, "")].length + (text.match(WIDE)?.length ?? 0);
}

/** Takes layouts one after another, until a line break or the lack of room settles the question. */
export class Trial {
  /** Undefined while it is open. */
  fits: boolean | undefined = undefined;
  private endsInSpace = false;

  constructor(private room: number) {}

  add(layout: Layout, isFlat: boolean): this {
    if (this.fits !== undefined) return this;
    if (typeof layout === "string") return this.text(layout);
    if (isList(layout)) return this.addFrom(layout, 0, isFlat);
    switch (layout.kind) {
      case "group":
      case "indent":
        return this.add(layout.contents, isFlat);
      case "hug":
        return this.add(layout.otherwise, isFlat);
      case "ifBroken":
        return isFlat ? this : this.text(layout.text);
      case "continued":
        return this.text(layout.lines[0]).endLine();
      case "line":
        return isFlat ? this.text(layout.flat) : this.endLine();
      case "break":
        return layout.count > 0 ? this.endLine() : this;
      case "comment":
        if (layout.breaksAfter > 0 || layout.startsLine) return this.endLine();
        // A long comment after some code is no reason to break that code.
        return isFlat ? this.text(layout.text) : this;
    }
  }

  addFrom(layouts: readonly Layout[], start: number, isFlat: boolean): this {
    for (let index = start; index < layouts.length && this.fits === undefined; index++)
      this.add(layouts[index], isFlat);
    return this;
  }

  private text(text: string): this {
    if (text === "") return this;
    // A space counts only once, and only if text follows it.
    if (text === " ") {
      this.endsInSpace = true;
      return this;
    }
    const lineEnd = text.length > 1 ? text.search(/[\r\n]/) : -1;
    this.room -= Number(this.endsInSpace) + widthOf(lineEnd < 0 ? text : text.slice(0, lineEnd));
    this.endsInSpace = false;
    if (this.room < 0) this.fits = false;
    return lineEnd < 0 ? this : this.endLine();
  }

  private endLine(): this {
    this.fits ??= true;
    return this;
  }
}
