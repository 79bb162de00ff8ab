import type { Report } from "../../core/job.ts";
import { hexUnescaped } from "../xml/escapes.ts";
import { type Archive, type Attributes, localName } from "./archive.ts";
import { builtInKind, type DateSystem, kindOfFormat, type NumberKind } from "./serials.ts";

export interface SheetPart {
  readonly name: string;
  readonly part: string;
  readonly isVisible: boolean;
}

interface Relationship {
  readonly id: string | undefined;
  readonly type: string;
  readonly part: string;
}

function relationshipsOf(archive: Archive, part: string): Relationship[] {
  const { posix } = process.getBuiltinModule("node:path");
  const folder = posix.dirname(part);
  const found: Relationship[] = [];
  archive.parse(posix.join(folder, "_rels", `${posix.basename(part)}.rels`), {
    open(name, { Id: id, Type = "", Target = "" }) {
      const target = Target.startsWith("/") ? Target.slice(1) : posix.join(folder, Target);
      if (name === "Relationship") found.push({ id, type: posix.basename(Type), part: target });
    },
  });
  return found;
}

/** Gathers the text of a string, which may be in several runs. A reading aid (`rPh`) is not part of it. */
export class RichText {
  #text = "";
  #isInText = false;
  #isInAid = false;

  constructor(private readonly element = "t") {}

  open(name: string): void {
    if (name === "rPh") this.#isInAid = true;
    this.#isInText = name === this.element && !this.#isInAid;
  }

  close(name: string): void {
    if (name === "rPh") this.#isInAid = false;
    this.#isInText = false;
  }

  add(text: string): void {
    if (this.#isInText) this.#text += text;
  }

  take(): string {
    const text = this.#text;
    this.#text = "";
    return hexUnescaped(text);
  }
}

/** The parts of a workbook that its sheets share. */
export class Workbook {
  readonly sheets: SheetPart[] = [];
  dateSystem: DateSystem = 1900;
  readonly #relationships: readonly Relationship[];
  #strings: string[] | undefined;
  #kinds: NumberKind[] | undefined;

  constructor(
    readonly archive: Archive,
    report: Report,
  ) {
    const main = relationshipsOf(this.archive, "").find(({ type }) => type === "officeDocument");
    const part = main?.part ?? "xl/workbook.xml";
    this.#relationships = relationshipsOf(this.archive, part);
    this.archive.parse(part, { open: (name, attributes) => this.#note(name, attributes) });
    if (this.sheets.length === 0) {
      throw report.error("the file is a zip archive with no sheets; save it as xlsx");
    }
  }

  get strings(): readonly string[] {
    this.#strings ??= this.#readStrings();
    return this.#strings;
  }

  /** What a number is, by the index of its cell's style. */
  get kinds(): readonly NumberKind[] {
    this.#kinds ??= this.#readKinds();
    return this.#kinds;
  }

  #note(name: string, attributes: Attributes): void {
    if (name === "workbookPr" && /^(?:1|true)$/.test(attributes.date1904 ?? "")) this.dateSystem = 1904;
    if (name !== "sheet") return;
    const id = Object.entries(attributes).find(([key]) => localName(key) === "id")?.[1];
    const part = this.#relationships.find((each) => each.id === id && each.type === "worksheet")?.part;
    const isVisible = (attributes.state ?? "visible") === "visible";
    if (part) this.sheets.push({ name: hexUnescaped(attributes.name ?? ""), part, isVisible });
  }

  #partOfType(type: string): string | undefined {
    return this.#relationships.find((each) => each.type === type)?.part;
  }

  #readStrings(): string[] {
    const strings: string[] = [];
    const text = new RichText();
    this.archive.parse(this.#partOfType("sharedStrings") ?? "xl/sharedStrings.xml", {
      open: (name) => text.open(name),
      text: (piece) => text.add(piece),
      close(name) {
        text.close(name);
        if (name === "si") strings.push(text.take());
      },
    });
    return strings;
  }

  #readKinds(): NumberKind[] {
    const formats = new Map<number, NumberKind>();
    const kinds: NumberKind[] = [];
    let section = "";
    this.archive.parse(this.#partOfType("styles") ?? "xl/styles.xml", {
      open(name, { numFmtId, formatCode = "" }) {
        const id = Number(numFmtId ?? 0);
        if (["numFmts", "cellXfs", "cellStyleXfs", "dxfs"].includes(name)) section = name;
        if (name === "numFmt" && section === "numFmts") formats.set(id, kindOfFormat(formatCode));
        if (name === "xf" && section === "cellXfs") kinds.push(formats.get(id) ?? builtInKind(id));
      },
    });
    return kinds;
  }
}
