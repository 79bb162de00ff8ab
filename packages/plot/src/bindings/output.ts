import { type CallContext, type Define, param, values } from "@rhaikit/engine";
import { type Data, type Host, hostOf, pathParam } from "@rhaikit/host";
import { PlotError, quoted } from "../errors.ts";
import { TEXT_WIDTH } from "../limits.ts";
import { clamp } from "../numbers.ts";
import { Plot, USUAL_TEXT } from "../plot.ts";
import type { TextOptions } from "../terminal/text.ts";

/** On a wider terminal a plot would only get flatter. */
const WIDEST_TEXT = 100;

const SAMPLE = "let p = plot_line([3, 1, 4]);";

/** For text that a script keeps, and so without colour. */
function plainOptions(host: Host): TextOptions {
  const width = clamp(host.stdout.columns ?? USUAL_TEXT.width, TEXT_WIDTH.least, WIDEST_TEXT);
  return { width, isAscii: host.env.peek("TERM") === "dumb", colors: "none" };
}

export function terminalText(plot: Plot, ctx: CallContext): string {
  const host = hostOf(ctx.engine);
  if (!host.usesColor) return plot.toText(plainOptions(host));
  const hasTrueColor = ["truecolor", "24bit"].includes(host.env.peek("COLORTERM") ?? "");
  return plot.toText({ ...plainOptions(host), colors: hasTrueColor ? "true" : "256" });
}

const pngOf = (plot: Plot, host: Host): Uint8Array => plot.toPng((message) => host.warn(message));

const pdfOf = (plot: Plot, host: Host): Uint8Array => plot.toPdf((message) => host.warn(message));

const FORMATS = new Map<string, (plot: Plot, host: Host) => Data>([
  [".svg", (plot) => plot.toSvg()],
  [".png", pngOf],
  [".pdf", pdfOf],
  [".html", (plot) => plot.toHtml()],
  [".htm", (plot) => plot.toHtml()],
]);

function save(plot: Plot, path: string, host: Host): void {
  const render = FORMATS.get(path.slice(path.lastIndexOf(".")).toLowerCase());
  if (!render) {
    throw new PlotError(
      `cannot save a plot as ${quoted(host.mask(path))}: the name must end in .svg, .png, .pdf or .html`,
    );
  }
  // A refusal should not wait for the drawing.
  host.writable(path);
  host.files.write(path, render(plot, host));
}

/** The system package's paths are objects whose text is the path. */
const path = param.kind("value", {
  shownAs: pathParam,
  read(given, _, ctx): string {
    if (["string", "object"].includes(values.kindOf(given))) return ctx.engine.toText(given);
    throw new PlotError(`save needs a path, not ${ctx.engine.typeOf(given)}`);
  },
});

function defineTexts(define: Define): void {
  define("show", {
    params: { p: Plot },
    returns: "unit",
    doc: "Draws a plot in the terminal, as `print` does.",
    example: `${SAMPLE} p.show() // => ()`,
    run: ({ p }, ctx) => ctx.print(terminalText(p, ctx)),
  });
  define("to_text", {
    params: { p: Plot },
    returns: "string",
    doc: "The terminal form without colour.",
    example: `${SAMPLE} p.title("Digits").to_text().contains("Digits") // => true`,
    run: ({ p }, ctx) => p.toText(plainOptions(hostOf(ctx.engine))),
  });
  define("to_text", {
    params: { p: Plot, width: "number", height: "number" },
    returns: "string",
    doc: "The terminal form without colour, in at most `width` columns and `height` lines.",
    example: `${SAMPLE} p.to_text(40, 10).split("\\n").len() // => 10`,
    run: ({ p, width, height }, ctx) => p.toText({ ...plainOptions(hostOf(ctx.engine)), width, height }),
  });
}

function definePictures(define: Define): void {
  define("to_svg", {
    params: { p: Plot },
    returns: "string",
    doc: "The picture as an SVG document, which is the same every time.",
    example: `${SAMPLE} p.to_svg().starts_with("<svg") // => true`,
    run: ({ p }) => p.toSvg(),
  });
  define("to_html", {
    params: { p: Plot },
    returns: "string",
    doc: "The picture as a web page that needs no other file.",
    example: `${SAMPLE} p.to_html().contains("<svg") // => true`,
    run: ({ p }) => p.toHtml(),
  });
  define("to_png", {
    params: { p: Plot },
    returns: "blob",
    doc: "The picture as the bytes of a PNG file, at twice its size.",
    example: `${SAMPLE} p.to_png().extract(1, 3).as_string() // => "PNG"`,
    run: ({ p }, ctx) => pngOf(p, hostOf(ctx.engine)),
  });
  define("to_pdf", {
    params: { p: Plot },
    returns: "blob",
    doc: "The picture as the bytes of a one-page PDF file, with real text.",
    example: `${SAMPLE} p.to_pdf().extract(1, 3).as_string() // => "PDF"`,
    run: ({ p }, ctx) => pdfOf(p, hostOf(ctx.engine)),
  });
  define("save", {
    params: { p: Plot, path },
    returns: "unit",
    doc: "Writes the picture atomically, as .svg, .png, .pdf or .html by the path's extension.",
    example: `${SAMPLE} p.save("digits.svg") // => ()`,
    run: ({ p, path }, ctx) => save(p, path, hostOf(ctx.engine)),
  });
}

export function defineOutput(define: Define): void {
  defineTexts(define);
  definePictures(define);
}
