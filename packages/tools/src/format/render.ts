/** Turns a layout into lines of text. */
import { type CommentLayout, isList, type Layout } from "./layout.ts";
import { Trial, widthOf } from "./measure.ts";

export interface Page {
  readonly width: number;
  /** The columns of one level of indentation. */
  readonly step: number;
  readonly usesTabs: boolean;
  readonly newline: string;
}

/** A list that is being written. */
interface Frame {
  readonly layouts: readonly Layout[];
  next: number;
  readonly margin: number;
  readonly isFlat: boolean;
}

/** Spaces and breaks are held back until text follows, so that none is doubled or left at a line's end. */
class Output {
  private readonly parts: string[] = [];
  private lineStart = 0;
  private written = 0;
  private breaks = 0;
  private margin = 0;
  private hasSpace = false;
  /** Where the code resumes after the latest comments that share a line, and where in `parts` they end. */
  private resumesAt = 0;
  private commentsEnd = -1;

  constructor(private readonly page: Page) {}

  get column(): number {
    return this.breaks > 0 ? this.margin : this.written + Number(this.hasSpace);
  }

  lineBreak(count: number, margin: number): void {
    this.breaks = Math.max(this.breaks, count);
    this.margin = margin;
  }

  write(text: string): void {
    if (text === " ") this.hasSpace = true;
    if (text === " " || text === "") return;
    this.flush();
    this.parts.push(text);
    const lastBreak = text.lastIndexOf("\n");
    if (lastBreak >= 0) this.lineStart = this.parts.length - 1;
    this.written = lastBreak >= 0 ? widthOf(text.slice(lastBreak + 1)) : this.written + widthOf(text);
  }

  comment({ text, startsLine, breaksAfter }: CommentLayout, margin: number): void {
    // Code that a comment has split where no break was planned goes on further in.
    if (startsLine && this.breaks === 0 && this.parts.length > 0) this.lineBreak(1, margin + this.page.step);
    if (this.breaks > 0 || this.parts.length === 0) this.resumesAt = this.margin;
    else if (this.commentsEnd !== this.parts.length) this.resumesAt = margin + this.page.step;
    this.write(text);
    this.commentsEnd = this.parts.length;
    if (breaksAfter > 0) this.lineBreak(breaksAfter, this.resumesAt);
  }

  continuedString(lines: readonly string[]): void {
    this.flush();
    const before = this.parts.slice(this.lineStart).join("");
    // The language counts code points here, not the columns that they take.
    const column = [...before.slice(before.lastIndexOf("\n") + 1)].length;
    this.write(lines.join(this.page.newline + " ".repeat(column + 1)));
  }

  finish(): string {
    return this.parts.length > 0 ? this.parts.join("") + this.page.newline : "";
  }

  private flush(): void {
    if (this.parts.length > 0 && this.breaks > 0) {
      this.lineStart = this.parts.length;
      const { newline, usesTabs, step } = this.page;
      const indentation = usesTabs ? "\t".repeat(this.margin / step) : " ".repeat(this.margin);
      this.parts.push(newline.repeat(this.breaks) + indentation);
      this.written = this.margin;
    } else if (this.parts.length > 0 && this.hasSpace) {
      this.parts.push(" ");
      this.written++;
    }
    this.breaks = 0;
    this.hasSpace = false;
  }
}

class Renderer {
  private readonly frames: Frame[] = [];

  constructor(
    private readonly output: Output,
    private readonly page: Page,
  ) {}

  render(root: Layout): void {
    const { frames } = this;
    this.push(root, 0, false);
    while (frames.length > 0) {
      const frame = frames[frames.length - 1];
      if (frame.next < frame.layouts.length) this.write(frame.layouts[frame.next++], frame);
      else frames.pop();
    }
  }

  private push(layout: Layout, margin: number, isFlat: boolean): void {
    this.frames.push({ layouts: isList(layout) ? layout : [layout], next: 0, margin, isFlat });
  }

  /** Whether `flat` on one line, then `rest` and all that follows up to their first break, fit. */
  private hasRoom(flat: Layout, rest: Layout = ""): boolean {
    const trial = new Trial(this.page.width - this.output.column).add(flat, true).add(rest, false);
    for (let index = this.frames.length - 1; index >= 0 && trial.fits === undefined; index--) {
      const { layouts, next, isFlat } = this.frames[index];
      trial.addFrom(layouts, next, isFlat);
    }
    return trial.fits ?? true;
  }

  private write(layout: Layout, { margin, isFlat }: Frame): unknown {
    const { output } = this;
    if (typeof layout === "string") return output.write(layout);
    if (isList(layout)) return this.push(layout, margin, isFlat);
    switch (layout.kind) {
      case "indent":
        return this.push(layout.contents, margin + this.page.step, isFlat);
      case "group":
        return this.push(
          layout.contents,
          margin,
          isFlat || (!layout.isBroken && this.hasRoom(layout.contents)),
        );
      case "hug":
        if (isFlat || (!layout.isBroken && this.hasRoom(layout.otherwise)))
          return this.push(layout.otherwise, margin, true);
        if (!this.hasRoom(layout.head, layout.tail)) return this.push(layout.otherwise, margin, false);
        this.push(layout.tail, margin, false);
        return this.push(layout.head, margin, true);
      case "line":
        return isFlat ? output.write(layout.flat) : output.lineBreak(1, margin);
      case "break":
        return layout.count > 0 && output.lineBreak(layout.count, margin);
      case "ifBroken":
        return output.write(isFlat ? "" : layout.text);
      case "comment":
        return output.comment(layout, margin);
      case "continued":
        return output.continuedString(layout.lines);
    }
  }
}

export function render(root: Layout, page: Page): string {
  const output = new Output(page);
  new Renderer(output, page).render(root);
  return output.finish();
}
