import { quoted } from "../errors.ts";
import { fontFile, resvg } from "../libraries.ts";
import { BOLD, FONT_FAMILY, REGULAR } from "./fonts.ts";
import type { Picture } from "./svg.ts";

const ZOOM = 2;
const MOST_LISTED = 10;

export function pngOf({ svg, lacking }: Picture, warn: (message: string) => void): Uint8Array {
  // The system's fonts are slow to load and differ between machines, so they are a last resort.
  const loadSystemFonts = lacking.length > 0;
  if (loadSystemFonts) {
    warn(
      `the PNG's font, ${FONT_FAMILY}, lacks characters such as ${quoted(lacking.slice(0, MOST_LISTED).join(""))}; ` +
        "they come from this system's fonts, or show as boxes if none has them. SVG and HTML keep them as text",
    );
  }
  const fontFiles = [REGULAR, BOLD].map(({ fileName }) => fontFile(fileName));
  const renderer = new (resvg().Resvg)(svg, {
    fitTo: { mode: "zoom", value: ZOOM },
    font: { fontFiles, loadSystemFonts, defaultFontFamily: FONT_FAMILY },
    logLevel: "off",
  });
  return new Uint8Array(renderer.render().asPng());
}
