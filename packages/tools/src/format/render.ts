/** Turns a layout into lines of text. */
import { type CommentLayout, isList, type Layout } from "./layout.ts";

export const INDENT_WIDTH = 4;

interface Task {
  readonly layout: Layout;
  readonly margin: number;
  readonly isFlat: boolean;
}

const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{1f300}-\u{1faff}]/gu;

function widthOf(text: string): number {
  if (!/[\u0080-\uffff]/.test(text)) return text.length;
  return [...text.replace(/\p{M}/gu, "")].length + (text.match(WIDE)?.length ?? 0);
}

/** Whether `tasks`, last first, and what follows them fit in `room` up to the first line break. */
function fits(tasks: Task[], following: readonly Task[], room: number): boolean {
  let left = room;
  let next = following.length;
  let endsInSpace = false;
  while (left + Number(endsInSpace) >= 0) {
    const task: Task | undefined = tasks.pop() ?? following[--next];
    if (!task) return true;
    const { layout, isFlat } = task;
    let text = "";
    if (typeof layout === "string") text = layout;
    else if (isList(layout)) {
      for (let index = layout.length - 1; index >= 0; index--) tasks.push({ ...task, layout: layout[index] });
    } else if (layout.kind === "group" || layout.kind === "indent")
      tasks.push({ ...task, layout: layout.contents });
    else if (layout.kind === "hug") tasks.push({ ...task, layout: layout.otherwise });
    else if (layout.kind === "ifBroken") text = isFlat ? "" : layout.text;
    else if (layout.kind === "continued") text = `${layout.lines[0]}\n`;
    else if (layout.kind === "comment") {
      if (layout.breaksAfter > 0 || layout.startsLine) return true;
      // A long comment after some code is no reason to break that code.
      text = isFlat ? layout.text : "";
    } else if (layout.kind === "line" && isFlat) text = layout.flat;
    else if (layout.kind !== "break" || layout.count > 0) return true;

    if (text === "" || (text === " " && endsInSpace)) continue;
    const lineEnd = text.search(/[\r\n]/);
    if (lineEnd >= 0) return left >= widthOf(text.slice(0, lineEnd));
    left -= widthOf(text);
    endsInSpace = text === " ";
  }
  return false;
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

  constructor(private readonly newline: string) {}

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
    if (startsLine && this.breaks === 0 && this.parts.length > 0) this.lineBreak(1, margin + INDENT_WIDTH);
    if (this.breaks > 0 || this.parts.length === 0) this.resumesAt = this.margin;
    else if (this.commentsEnd !== this.parts.length) this.resumesAt = margin + INDENT_WIDTH;
    this.write(text);
    this.commentsEnd = this.parts.length;
    if (breaksAfter > 0) this.lineBreak(breaksAfter, this.resumesAt);
  }

  continuedString(lines: readonly string[]): void {
    this.flush();
    const before = this.parts.slice(this.lineStart).join("");
    // The language counts code points here, not the columns that they take.
    const column = [...before.slice(before.lastIndexOf("\n") + 1)].length;
    this.write(lines.join(this.newline + " ".repeat(column + 1)));
  }

  finish(): string {
    return this.parts.length > 0 ? this.parts.join("") + this.newline : "";
  }

  private flush(): void {
    if (this.parts.length > 0 && this.breaks > 0) {
      this.lineStart = this.parts.length;
      this.parts.push(this.newline.repeat(this.breaks) + " ".repeat(this.margin));
      this.written = this.margin;
    } else if (this.parts.length > 0 && this.hasSpace) {
      this.parts.push(" ");
      this.written++;
    }
    this.breaks = 0;
    this.hasSpace = false;
  }
}

export function render(root: Layout, width: number, newline: string): string {
  const output = new Output(newline);
  const tasks: Task[] = [{ layout: root, margin: 0, isFlat: false }];
  for (let task = tasks.pop(); task; task = tasks.pop()) {
    const { layout, margin, isFlat } = task;
    if (typeof layout === "string") {
      output.write(layout);
      continue;
    }
    if (isList(layout)) {
      for (let index = layout.length - 1; index >= 0; index--)
        tasks.push({ layout: layout[index], margin, isFlat });
      continue;
    }
    const flat = (contents: Layout): Task => ({ layout: contents, margin, isFlat: true });
    const broken = (contents: Layout): Task => ({ layout: contents, margin, isFlat: false });
    const hasRoom = (...tried: Task[]) => fits(tried, tasks, width - output.column);
    switch (layout.kind) {
      case "indent":
        tasks.push({ layout: layout.contents, margin: margin + INDENT_WIDTH, isFlat });
        break;
      case "group": {
        const staysFlat = isFlat || (!layout.isBroken && hasRoom(flat(layout.contents)));
        tasks.push({ layout: layout.contents, margin, isFlat: staysFlat });
        break;
      }
      case "hug":
        if (isFlat || (!layout.isBroken && hasRoom(flat(layout.otherwise))))
          tasks.push(flat(layout.otherwise));
        else if (hasRoom(broken(layout.tail), flat(layout.head)))
          tasks.push(broken(layout.tail), flat(layout.head));
        else tasks.push(broken(layout.otherwise));
        break;
      case "line":
        if (isFlat) output.write(layout.flat);
        else output.lineBreak(1, margin);
        break;
      case "break":
        if (layout.count > 0) output.lineBreak(layout.count, margin);
        break;
      case "ifBroken":
        if (!isFlat) output.write(layout.text);
        break;
      case "comment":
        output.comment(layout, margin);
        break;
      case "continued":
        output.continuedString(layout.lines);
        break;
    }
  }
  return output.finish();
}
