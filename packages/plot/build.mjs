// Records the widths of the fonts' characters, so that only a PNG needs the font files.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { create } from "fontkitten";

const FACES = ["DejaVuSans", "DejaVuSans-Bold"];

function metricsOf(face) {
  const file = createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${face}.ttf`);
  const font = create(readFileSync(file));
  const codes = font.characterSet.filter((code) => font.hasGlyphForCodePoint(code)).sort((a, b) => a - b);
  const runs = [];
  for (const [index, code] of codes.entries()) {
    if (codes[index - 1] !== code - 1) runs.push({ start: code, advances: [] });
    runs.at(-1).advances.push(font.glyphForCodePoint(code).advanceWidth);
  }
  // As text, which costs next to nothing until it is parsed.
  return JSON.stringify({ unitsPerEm: font.unitsPerEm, runs });
}

export default function prepare() {
  const metrics = Object.fromEntries(FACES.map((face) => [face, metricsOf(face)]));
  const generated = new URL("src/generated/", import.meta.url);
  mkdirSync(generated, { recursive: true });
  writeFileSync(
    new URL("font-metrics.ts", generated),
    `export const FONT_METRICS: Readonly<Record<string, string>> = ${JSON.stringify(metrics)};\n`,
  );
}
