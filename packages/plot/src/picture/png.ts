import { fontFile, resvg } from "../libraries.ts";
import type { Picture } from "./drawing.ts";
import { BOLD, FONT_FAMILY, lackOf, REGULAR } from "./fonts.ts";
import { svgOf } from "./svg.ts";

const ZOOM = 2;

export function pngOf(picture: Picture, warn: (message: string) => void): Uint8Array {
  // The system's fonts are slow to load and differ between machines, so they are a last resort.
  const loadSystemFonts = picture.lacking.length > 0;
  if (loadSystemFonts) {
    warn(
      `${lackOf("PNG", picture.lacking)}; ` +
        "they come from this system's fonts, or show as boxes if none has them. SVG and HTML keep them as text",
    );
  }
  const fontFiles = [REGULAR, BOLD].map(({ fileName }) => fontFile(fileName));
  const renderer = new (resvg().Resvg)(svgOf(picture), {
    fitTo: { mode: "zoom", value: ZOOM },
    font: { fontFiles, loadSystemFonts, defaultFontFamily: FONT_FAMILY },
    logLevel: "off",
  });
  return new Uint8Array(renderer.render().asPng());
}
