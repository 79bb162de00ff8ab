type Encode = (text: string) => Buffer;

/** UTF-16 comes first, since one character of it may begin like UTF-8. */
const ENCODINGS: readonly Encode[] = [
  (text) => Buffer.from(text, "utf16le"),
  (text) => Buffer.from(text, "utf16le").swap16(),
  (text) => Buffer.from(text, "utf8"),
];

const WAYS_TO_SAVE: readonly Encode[] = ENCODINGS.flatMap((encode) =>
  ["\uFEFF", ""].flatMap((mark) =>
    ["\n", "\r\n", "\r"].map((lineEnd) => (text: string) => encode(mark + text.replaceAll("\n", lineEnd))),
  ),
);

/** How to save text with the encoding, byte order mark and line ends of `bytes`, which hold `text`. */
export function savedLike(bytes: Uint8Array, text: string): Encode {
  const firstLine = text.slice(0, text.indexOf("\n") + 1 || undefined);
  const fits = (save: Encode) => {
    const start = save(firstLine);
    return start.equals(bytes.subarray(0, start.length));
  };
  return WAYS_TO_SAVE.find(fits) ?? ((text) => Buffer.from(text));
}
