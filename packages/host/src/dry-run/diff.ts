import { fs, jsDiff } from "../node.ts";

const MAX_COMPARED_BYTES = 2 ** 20;
/** The search for a diff takes time as the square of this. */
const MAX_CHANGED_LINES = 5000;

/** Undefined unless the bytes are UTF-8 text. */
function textOf(bytes: Uint8Array): string | undefined {
  const isText = !bytes.includes(0) && process.getBuiltinModule("node:buffer").isUtf8(bytes);
  return isText ? Buffer.from(bytes).toString() : undefined;
}

/** A unified diff between two files, or else a line that says why there is none. `before` may be missing. */
export function diffOf(name: string, before: string | undefined, after: string): string {
  const [oldSize, newSize] = [before, after].map((file) => (file === undefined ? 0 : fs.statSync(file).size));
  const sizes = before === undefined ? `${newSize} bytes` : `${oldSize} bytes become ${newSize}`;
  if (Math.max(oldSize, newSize) > MAX_COMPARED_BYTES) return `(too large to show: ${sizes})\n`;

  const [oldBytes, newBytes] = [before, after].map((file) =>
    file === undefined ? Buffer.alloc(0) : fs.readFileSync(file),
  );
  if (oldBytes.equals(newBytes)) return before === undefined ? "(empty)\n" : "(no change)\n";
  const [oldText, newText] = [oldBytes, newBytes].map(textOf);
  if (oldText === undefined || newText === undefined) return `(not text: ${sizes})\n`;

  const { createTwoFilesPatch, FILE_HEADERS_ONLY } = jsDiff();
  const limit = oldText === "" || newText === "" ? Number.POSITIVE_INFINITY : MAX_CHANGED_LINES;
  const options = { context: 3, maxEditLength: limit, headerOptions: FILE_HEADERS_ONLY };
  const oldName = before === undefined ? "/dev/null" : name;
  const patch = createTwoFilesPatch(oldName, name, oldText, newText, undefined, undefined, options);
  return patch ?? `(too many changed lines to show: ${sizes})\n`;
}

/** Just the added lines: to compare the whole of a log at each of them would take quadratic time. */
export function additionOf(file: string): string {
  const { size } = fs.statSync(file);
  const text = size > MAX_COMPARED_BYTES ? undefined : textOf(fs.readFileSync(file));
  if (!text) return `(${size} bytes)\n`;
  return `${text.replace(/\n$/, "").replace(/^|(?<=\n)/g, "+")}\n`;
}
