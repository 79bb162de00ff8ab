/** `_x0020_` is how Office and .NET write a character that XML does not allow in that place. */

const LOOKALIKE = "_(?=x[\\da-fA-F]{4})";

/** Gives a function that escapes each code unit that `forbidden` matches. */
export function hexEscaper(forbidden: string): (text: string) => string {
  const pattern = new RegExp(`${LOOKALIKE}|${forbidden}`, "g");
  const escaped = (char: string) => `_x${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
  return (text) => text.replace(pattern, escaped);
}

export function hexUnescaped(text: string): string {
  if (!text.includes("_x")) return text;
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
}
