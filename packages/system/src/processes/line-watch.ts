import { delayOf } from "../pause.ts";
import { LineSplitter } from "./lines.ts";

export type Sighting = { kind: "line"; line: string } | { kind: "timeout" | "end" };

/** How much is kept of the output that nobody has yet looked at. */
const MAX_UNSEEN_BYTES = 4 * 2 ** 20;

type OutputName = "stdout" | "stderr";

const newSplitter = () => new LineSplitter({ maxBytes: MAX_UNSEEN_BYTES });

/** The lines of a command's two outputs, for a script that looks now and then. */
export class LineWatch {
  readonly #splitters = { stdout: newSplitter(), stderr: newSplitter() };
  /** Kept as bytes, since most are never looked at. */
  readonly #unseen: { chunk: Uint8Array; name: OutputName }[] = [];
  #unseenBytes = 0;
  #lines: string[] = [];
  #isClosed = false;
  readonly #lookers = new Set<() => void>();

  readonly add = (chunk: Uint8Array, name: OutputName): void => {
    this.#unseen.push({ chunk, name });
    this.#unseenBytes += chunk.length;
    for (const look of this.#lookers) look();
    while (this.#unseenBytes > MAX_UNSEEN_BYTES) this.#takeChunk();
  };

  close(): void {
    this.#isClosed = true;
    for (const look of this.#lookers) look();
  }

  /** Passes over lines until one matches. With 0 seconds it waits for ever. */
  next(matches: (line: string) => boolean, seconds: number): Promise<Sighting> {
    return new Promise((resolve) => {
      const settle = (sighting: Sighting) => {
        clearTimeout(timer);
        this.#lookers.delete(look);
        resolve(sighting);
      };
      const look = () => {
        const line = this.#find(matches);
        if (line !== undefined) settle({ kind: "line", line });
        else if (this.#isClosed) settle({ kind: "end" });
      };
      const timer = setTimeout(settle, delayOf(seconds || Number.POSITIVE_INFINITY), {
        kind: "timeout",
      });
      this.#lookers.add(look);
      look();
    });
  }

  #find(matches: (line: string) => boolean): string | undefined {
    for (let lines: string[] | undefined = this.#lines; lines !== undefined; lines = this.#moreLines()) {
      const index = lines.findIndex((line) => matches(line));
      this.#lines = index < 0 ? [] : lines.slice(index + 1);
      if (index >= 0) return lines[index];
    }
    return undefined;
  }

  #takeChunk(): { chunk: Uint8Array; name: OutputName } | undefined {
    const piece = this.#unseen.shift();
    this.#unseenBytes -= piece?.chunk.length ?? 0;
    return piece;
  }

  #moreLines(): string[] | undefined {
    const piece = this.#takeChunk();
    if (piece) return this.#split(piece.chunk, piece.name);
    const last = this.#isClosed
      ? Object.values(this.#splitters).flatMap((splitter) => splitter.finish())
      : [];
    return last.length > 0 ? last : undefined;
  }

  #split(chunk: Uint8Array, name: OutputName): string[] {
    try {
      return this.#splitters[name].push(chunk);
    } catch {
      // Output without line ends, such as a progress bar, is no reason to stop a server: it counts as a line.
      return this.#splitters[name].finish();
    }
  }
}
