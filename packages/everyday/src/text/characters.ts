// Rhai counts and orders text by code point, where JavaScript goes by UTF-16 unit.

const isHighSurrogate = (unit: number): boolean => unit >= 0xd800 && unit < 0xdc00;

export function lengthOf(text: string): number {
  let length = text.length;
  for (let offset = 0; offset < text.length; offset++) {
    if (isHighSurrogate(text.charCodeAt(offset))) length--;
  }
  return length;
}

export function firstChars(text: string, count: number): string {
  let end = 0;
  for (let taken = 0; taken < count && end < text.length; taken++) {
    end += isHighSurrogate(text.charCodeAt(end)) ? 2 : 1;
  }
  return text.slice(0, end);
}

export function compareTexts(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let offset = 0; offset < shared; offset++) {
    if (a.charCodeAt(offset) === b.charCodeAt(offset)) continue;
    return (a.codePointAt(offset) as number) - (b.codePointAt(offset) as number);
  }
  return a.length - b.length;
}
