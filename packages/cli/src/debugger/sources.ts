import type { BreakPoint } from "@rhaikit/engine";
import { isInside } from "@rhaikit/host";
import { fs, path } from "../builtins.ts";
import { readScript, type ScriptFile } from "../scripts/files.ts";
import { Failure } from "../terminal/failures.ts";

/** The files of the script that is being debugged, by the names that the engine knows them under. */
export class Sources {
  readonly #lines = new Map<string, string[]>();

  constructor(private readonly main: ScriptFile) {
    this.#lines.set(main.source, main.text.trimEnd().split("\n"));
  }

  /** The lines around one, which is marked. */
  excerpt(source: string, line: number, around: number): string {
    const first = Math.max(1, line - around);
    const lines = this.#linesOf(source).slice(first - 1, line + around);
    const numbered = lines.map((text, index) => {
      const number = first + index;
      return `${number === line ? ">" : " "}${String(number).padStart(4)} | ${text}`.trimEnd();
    });
    return numbered.join("\n");
  }

  /** Reads `LINE`, `FILE:LINE`, `FUNCTION` or `.PROPERTY`. A bare line is one of `current`. */
  breakPoint(place: string, current: string): BreakPoint {
    if (/^\.\w+$/.test(place)) return { kind: "property", name: place.slice(1) };
    if (/^[a-z_]\w*$/i.test(place)) return { kind: "function", name: place };
    const [, file, digits] = /^(?:(.+):)?(\d+)$/.exec(place) ?? [];
    if (digits === undefined) throw new Failure("a break point is LINE, FILE:LINE, FUNCTION or .PROPERTY");
    const source = file === undefined ? current : this.#sourceOf(file);
    const line = Number(digits);
    if (line < 1 || line > this.#linesOf(source).length) throw new Failure(`${source} has no line ${line}`);
    return { kind: "position", source, line };
  }

  #linesOf(source: string): string[] {
    const lines = this.#lines.get(source) ?? readScript(source).text.trimEnd().split("\n");
    this.#lines.set(source, lines);
    return lines;
  }

  /** The resolver names a module by its real path, relative to the working folder if it is inside. */
  #sourceOf(file: string): string {
    const found = [file, path.resolve(this.main.folder, file)].find((candidate) => fs.existsSync(candidate));
    if (found === undefined) throw new Failure(`there is no file ${file}`);
    const real = fs.realpathSync(found);
    if (real === fs.realpathSync(this.main.source)) return this.main.source;
    return isInside(process.cwd(), real) ? path.relative("", real) : real;
  }
}

export function describeBreakPoint(point: BreakPoint): string {
  if ("line" in point) return `${point.source}:${point.line}`;
  return point.kind === "property" ? `.${point.name}` : `${point.name}()`;
}
