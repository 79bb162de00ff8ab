// Poppler, which has no part in writing them, reads the files back.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { Resvg } from "@resvg/resvg-js";
import { beforeEach, describe, expect, test } from "vitest";
import { engineWith, plot, workspace } from "./support.ts";

const FIGURE = `plot_grid([
  plot_line([1, 3, 2]).band(0.5, [2, 4, 3]).error_bars(0.4).marker("diamond").line_style("dashed").hline(2.5),
  plot_heatmap([[1, 2], [3, 5]]) + plot_contour([[1, 2], [3, 5]]),
]).title("Größe (µm) \\\\ ) Москва")`;

describe.skipIf(spawnSync("pdftotext", ["-v"]).error)("a PDF", () => {
  let file: string;
  beforeEach(() => {
    const { run, at } = workspace();
    run(`${FIGURE}.save("figure.pdf")`);
    file = at("figure.pdf");
  });
  const poppler = (tool: string, ...args: string[]) => execFileSync(tool, args, { maxBuffer: 2 ** 24 });

  test("is one page of the picture's size, with real text in its own fonts", () => {
    expect(String(poppler("pdfinfo", file))).toMatch(/Pages: +1\n.*Page size: +600 x 240 pts/s);
    expect(String(poppler("pdftotext", "-enc", "UTF-8", file, "-"))).toContain("Größe (µm) \\ ) Москва");
    expect(String(poppler("pdffonts", file)).match(/DejaVuSans.* yes yes yes/g)).toHaveLength(2);
  });

  test("looks like the SVG", () => {
    const { width, height, pixels } = new Resvg(
      plot(FIGURE)
        .toSvg()
        .replace(/<text.*<\/text>/g, ""),
      {
        font: { loadSystemFonts: false },
      },
    ).render();
    const page = poppler("pdftoppm", "-r", "96", file).subarray(-3 * width * height);
    let [inked, unlike] = [0, 0];
    for (let pixel = 0; pixel < width * height; pixel++) {
      if (pixels[4 * pixel] > 250) continue;
      inked++;
      if ([0, 1, 2].some((channel) => Math.abs(pixels[4 * pixel + channel] - page[3 * pixel + channel]) > 24))
        unlike++;
    }
    // Only edges differ, which the two smooth in their own ways.
    expect(inked).toBeGreaterThan(50_000);
    expect(unlike / inked).toBeLessThan(0.1);
  });

  test("has the same bytes every time", () => {
    expect(Buffer.from(plot(FIGURE).toPdf()).equals(readFileSync(file))).toBe(true);
  });
});

test("characters that the font lacks get a warning", () => {
  const { run, warnings } = engineWith();
  run('plot_line([1]).title("東京").to_pdf()');
  expect(warnings).toEqual([
    expect.stringContaining('the PDF\'s font, DejaVu Sans, lacks characters such as "東京"'),
  ]);
});
